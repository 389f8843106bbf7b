//! The filter's sum for a bundle of nearby directions.
//!
//! Over a cluster of texels with energies eᵢ that add up to E, expand the weight w about ū, the mean of u by energy:
//!
//! ```text
//! Σ eᵢ w(uᵢ) = E w(ū) + ½ E w″(ū) var(u) + …        ū = ½ (|r − centroid|² + spread)
//! ```
//!
//! There is no linear term, wherever in the cluster a sun may be. A cluster is summed by these two terms if the second
//! is a tiny share of the result, and is opened if not. No light is sampled, and none counts as negative.

use glam::{Vec3, Vec4};

use super::lanes::WIDEST;
use super::lobe::Lobe;
use super::sum::sums;
use super::tree::{Cluster, Cut, Tree, Verdict, physical};
use crate::envmap::EnvMap;

// What one cluster may add to a sum, as a share of the bundle's darkest result:
/// through its second term under a GGX lobe,
const GGX_TOLERANCE: f32 = 2e-3;
/// and under a Phong lobe, for which the two terms are nearer the truth;
const PHONG_TOLERANCE: f32 = 6e-3;
/// through lying across the horizon, where the expansion fails;
const HORIZON_TOLERANCE: f32 = 5e-4;
/// and in all, if it is to be left out.
const NEGLIGIBLE: f32 = 2e-5;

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
    tolerance: f32,
    /// The u at which the lobe has halved.
    shoulder: f32,
    /// The sum of the weights for a direction that falls between texels.
    total_weight: f32,
}

impl<'a> Gatherer<'a> {
    pub fn new(map: &'a EnvMap, tree: &'a Tree, lobe: Lobe) -> Self {
        let total_weight = lobe.integral_beyond(0.5 * map.grid().texel_angle().min(1.0));
        let tolerance = if matches!(lobe, Lobe::Ggx { .. }) { GGX_TOLERANCE } else { PHONG_TOLERANCE };
        Self { map, tree, lobe, tolerance, shoulder: 0.5 * lobe.width().powi(2), total_weight }
    }

    /// The filtered radiance in each direction of the bundle.
    pub fn gather(&self, bundle: &Bundle) -> Vec<Vec3> {
        // The error allowed depends on the result. Start from a bright guess, which is cheap, and lower it until it holds.
        let floor = (DARKEST * self.tree.mean()).max(Vec3::splat(1e-20));
        let mut guess = (64.0 * self.tree.mean()).max(floor).extend(64.0);
        loop {
            let per_result = (self.total_weight * guess).max(Vec4::splat(1e-30)).recip();
            let means = self.means(bundle, &self.tree.cut(|cluster| self.judge(cluster, bundle, per_result)));
            let darkest = means.iter().fold(Vec3::MAX, |a, &b| a.min(b)).max(floor).extend(1.0);
            if !(2.0 * darkest).cmplt(guess).any() {
                return means;
            }
            guess = guess.min(darkest);
        }
    }

    #[inline]
    fn judge(&self, cluster: &Cluster, bundle: &Bundle, per_result: Vec4) -> Verdict {
        let (distance, slack) = (cluster.centre().distance(bundle.centre), cluster.radius + bundle.radius);
        let (nearest, furthest) = (0.5 * (distance - slack).max(0.0).powi(2), 0.5 * (distance + slack).powi(2));
        // Long thin clusters, as near a pole, come in crowds whose errors add up. A square has a spread of Ω/6.
        let crowd = (6.0 * cluster.spread.w / (cluster.energy.w + f32::MIN_POSITIVE)).clamp(1.0, 64.0);
        let (share, weight) = (cluster.energy * per_result * crowd, self.lobe.weight(nearest));
        if share.max_element() * weight < NEGLIGIBLE {
            return Verdict::Ignore;
        }
        // var(u) is about u·spread. Within the lobe's shoulder the worst u is the shoulder's own.
        let variance = nearest.max(self.shoulder) * cluster.spread;
        let second_term = 0.5 * weight * self.lobe.curvature(Vec4::splat(nearest)).abs() * variance;
        let mut excess = second_term.min(Vec4::splat(weight)) / self.tolerance;
        if furthest > 1.0 {
            let near_side = self.lobe.weights(1.0 - cluster.spread.sqrt().min(Vec4::ONE));
            excess += near_side.min(Vec4::splat(0.25 * weight)) / HORIZON_TOLERANCE;
        }
        if (share * excess).max_element() > 1.0 { Verdict::Open } else { Verdict::Take }
    }

    fn means(&self, bundle: &Bundle, cut: &Cut) -> Vec<Vec3> {
        let mut means = Vec::with_capacity(bundle.directions.len());
        for directions in bundle.directions.chunks(WIDEST) {
            means.extend(directions.iter().zip(sums(self.lobe, cut, directions)).map(|(&r, sum)| {
                let (light, weight) = (sum.truncate(), sum.w);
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
