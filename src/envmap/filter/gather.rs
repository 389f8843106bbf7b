//! The filter's sum for a bundle of nearby directions.
//!
//! Over a cluster of texels with energies eᵢ, expand the weight w about the energy-weighted mean ū of u:
//!
//! ```text
//! Σ eᵢ w(uᵢ) = E w(ū) + ½ E w″ var(u) + …        ū = ½ (|r − centroid|² + spread)
//! ```
//!
//! The linear term vanishes, wherever in the cluster a sun may be. So a cluster counts as one light if the second term
//! is a tiny share of the result, and is opened if not. No light is sampled, and every term is positive.

use glam::{Vec3, Vec4};

use super::lanes::{self, Job, Lanes, WIDEST};
use super::lobe::Lobe;
use super::tree::{Cluster, Cut, Tree, Verdict, physical};
use crate::envmap::EnvMap;

/// The error that one cluster may cause, as a share of the bundle's darkest result.
const TOLERANCE: f32 = 2e-3;
/// How much more errors at the horizon count. They are not corrected, and add up all along it.
const HORIZON: f32 = 4.0;
/// Results darker than this share of the map's mean are held to that level's error, so that black is not endless work.
const DARKEST: f32 = 1e-4;

/// Directions, and a ball that holds them.
pub struct Bundle {
    pub directions: Vec<Vec3>,
    centre: Vec3,
    pub radius: f32,
}

impl Bundle {
    pub fn new(directions: Vec<Vec3>) -> Self {
        let centre = directions.iter().sum::<Vec3>() / directions.len() as f32;
        let radius = directions.iter().map(|r| r.distance_squared(centre)).fold(0.0, f32::max).sqrt();
        Self { directions, centre, radius }
    }
}

pub struct Gatherer<'a> {
    map: &'a EnvMap,
    tree: &'a Tree<'a>,
    lobe: Lobe,
    /// The u at which the lobe has halved.
    shoulder: f32,
    /// The sum of the weights for a direction that falls between texels.
    total_weight: f32,
}

impl<'a> Gatherer<'a> {
    pub fn new(map: &'a EnvMap, tree: &'a Tree, lobe: Lobe) -> Self {
        let total_weight = lobe.integral_beyond(0.5 * map.grid().texel_angle().min(1.0));
        Self { map, tree, lobe, shoulder: 0.5 * lobe.width().powi(2), total_weight }
    }

    /// The filtered radiance in each direction of the bundle.
    pub fn gather(&self, bundle: &Bundle) -> Vec<Vec3> {
        // The error allowed depends on the result. Start from a bright guess, which is cheap, and lower it until it holds.
        let floor = (DARKEST * self.tree.mean()).max(Vec3::splat(1e-20));
        let mut guess = (64.0 * self.tree.mean()).max(floor).extend(64.0);
        loop {
            let per_allowed = (TOLERANCE * self.total_weight * guess).max(Vec4::splat(1e-30)).recip();
            let means = self.means(bundle, &self.tree.cut(|cluster| self.judge(cluster, bundle, per_allowed)));
            let darkest = means.iter().fold(Vec3::MAX, |a, &b| a.min(b)).max(floor).extend(1.0);
            if !(2.0 * darkest).cmplt(guess).any() {
                return means;
            }
            guess = guess.min(darkest);
        }
    }

    #[inline]
    fn judge(&self, cluster: &Cluster, bundle: &Bundle, per_allowed: Vec4) -> Verdict {
        let (distance, slack) = (cluster.centre().distance(bundle.centre), cluster.radius + bundle.radius);
        let (nearest, furthest) = (0.5 * (distance - slack).max(0.0).powi(2), 0.5 * (distance + slack).powi(2));
        // Long thin clusters, as near a pole, come in crowds whose errors add up. A square has a spread of Ω/6.
        let crowd = (6.0 * cluster.spread.w / (cluster.energy.w + f32::MIN_POSITIVE)).clamp(1.0, 64.0);
        let (energy, weight) = (cluster.energy * per_allowed * crowd, self.lobe.weight(nearest));
        if energy.max_element() * weight < 0.01 {
            return Verdict::Ignore;
        }
        // var(u) is about u·spread. Within the lobe's shoulder the worst u is the shoulder's own.
        let u = nearest.max(self.shoulder);
        let mut error = 0.5 * self.lobe.curvature(nearest) * u * weight * cluster.spread;
        if furthest > 1.0 {
            // The expansion fails at the horizon, where the cluster's near side may be all that counts.
            error += HORIZON * self.lobe.weights(1.0 - cluster.spread.sqrt().min(Vec4::ONE), Vec4::ZERO);
        }
        if (energy * error.min(Vec4::splat(weight))).max_element() > 1.0 { Verdict::Open } else { Verdict::Take }
    }

    fn means(&self, bundle: &Bundle, cut: &Cut) -> Vec<Vec3> {
        let mut means = Vec::with_capacity(bundle.directions.len());
        for directions in bundle.directions.chunks(WIDEST) {
            let mut sums = [[0.0; WIDEST]; 4];
            lanes::run(Sum::new(self.lobe, cut, directions, &mut sums));
            means.extend(directions.iter().enumerate().map(|(n, &r)| {
                let (light, weight) = (Vec3::new(sums[0][n], sums[1][n], sums[2][n]), sums[3][n]);
                // A narrow lobe can fall between the long texels at a disc's rim. There it fades to a plain lookup.
                let missing = 1e-3 * self.total_weight - weight;
                if missing > 0.0 {
                    (light + missing * physical(self.map.sample(r))) / (weight + missing)
                } else {
                    light / weight
                }
            }));
        }
        means
    }
}

/// Σ E w(ū) over a cut, in each channel, for a few directions.
struct Sum<'a> {
    lobe: Lobe,
    cut: &'a Cut<'a>,
    directions: [[f32; WIDEST]; 3],
    sums: &'a mut [[f32; WIDEST]; 4],
}

impl<'a> Sum<'a> {
    fn new(lobe: Lobe, cut: &'a Cut, directions: &[Vec3], sums: &'a mut [[f32; WIDEST]; 4]) -> Self {
        let axis = |axis| std::array::from_fn(|n| directions[n.min(directions.len() - 1)][axis]);
        Self { lobe, cut, directions: [0, 1, 2].map(axis), sums }
    }
}

impl Job for Sum<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self) {
        for lane in (0..WIDEST).step_by(L::COUNT) {
            let [x, y, z] = &self.directions;
            let r = [L::load(&x[lane..]), L::load(&y[lane..]), L::load(&z[lane..])];
            let mut sums = [L::splat(0.0); 4];
            let squares = [r[0] * r[0], r[1] * r[1], r[2] * r[2]];
            let products = [r[0] * r[1], r[1] * r[2], r[2] * r[0]];
            for cluster in &self.cut.clusters {
                // u = 1 − r·d, so its variance is that of the directions d along r.
                let along_r = dot(squares, cluster.shape[0]) + dot(products, 2.0 * cluster.shape[1]);
                for (n, sum) in sums.iter_mut().enumerate() {
                    let u = mean_u(r, Vec3::new(cluster.x[n], cluster.y[n], cluster.z[n]), cluster.spread[n]);
                    let variance = along_r.max(L::splat(0.0)) * L::splat(cluster.spread[n]);
                    *sum = *sum + L::splat(cluster.energy[n]) * self.lobe.weights(u, variance);
                }
            }
            for texel in &self.cut.texels {
                let weight = self.lobe.weights(mean_u(r, texel.direction, 0.0), L::splat(0.0));
                for (n, sum) in sums.iter_mut().enumerate() {
                    *sum = *sum + L::splat(texel.energy[n]) * weight;
                }
            }
            for (sum, out) in sums.iter().zip(self.sums.iter_mut()) {
                sum.store(&mut out[lane..]);
            }
        }
    }
}

#[inline(always)]
fn mean_u<L: Lanes>(r: [L; 3], centroid: Vec3, spread: f32) -> L {
    let (x, y, z) = (r[0] - L::splat(centroid.x), r[1] - L::splat(centroid.y), r[2] - L::splat(centroid.z));
    L::splat(0.5) * ((x * x + y * y) + (z * z + L::splat(spread)))
}

#[inline(always)]
fn dot<L: Lanes>(a: [L; 3], b: Vec3) -> L {
    a[0] * L::splat(b.x) + a[1] * L::splat(b.y) + a[2] * L::splat(b.z)
}
