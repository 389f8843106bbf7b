//! The inner loop: the two terms that [`super::gather`] derives, added up over a cut. Each lane is one direction.

use glam::{Vec3, Vec4};

use super::lanes::{self, Job, Lanes, WIDEST};
use super::lobe::Lobe;
use super::tree::Cut;

/// The weighted energy in each channel, for up to [`WIDEST`] directions.
pub fn sums(lobe: Lobe, cut: &Cut, directions: &[Vec3]) -> [Vec4; WIDEST] {
    let axis = |axis| std::array::from_fn(|n| directions[n.min(directions.len() - 1)][axis]);
    let mut sums = [[0.0; WIDEST]; 4];
    lanes::run(Sum { lobe, cut, directions: [0, 1, 2].map(axis), sums: &mut sums });
    std::array::from_fn(|n| Vec4::from_array(sums.each_ref().map(|channel| channel[n])))
}

struct Sum<'a> {
    lobe: Lobe,
    cut: &'a Cut<'a>,
    directions: [[f32; WIDEST]; 3],
    sums: &'a mut [[f32; WIDEST]; 4],
}

impl Job for Sum<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self) {
        // A copy of the loop for each lobe, so that none asks which it is.
        match self.lobe {
            Lobe::Cosine => self.add_up::<L>(Lobe::Cosine),
            Lobe::Phong { exponent } => self.add_up::<L>(Lobe::Phong { exponent }),
            Lobe::Ggx { k } => self.add_up::<L>(Lobe::Ggx { k }),
        }
    }
}

impl Sum<'_> {
    #[inline(always)]
    fn add_up<L: Lanes>(self, lobe: Lobe) {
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
                    let second_term = lobe.curvature(u) * along_r * L::splat(0.5 * cluster.spread[n]);
                    let energy = L::splat(cluster.energy[n]) * (L::splat(1.0) + second_term).max(L::splat(0.0));
                    *sum = *sum + energy * lobe.weights(u);
                }
            }
            for texel in &self.cut.texels {
                let weight = lobe.weights(mean_u(r, texel.direction, 0.0));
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

/// ū, for lights with this centroid and spread.
#[inline(always)]
fn mean_u<L: Lanes>(r: [L; 3], centroid: Vec3, spread: f32) -> L {
    let (x, y, z) = (r[0] - L::splat(centroid.x), r[1] - L::splat(centroid.y), r[2] - L::splat(centroid.z));
    L::splat(0.5) * ((x * x + y * y) + (z * z + L::splat(spread)))
}

#[inline(always)]
fn dot<L: Lanes>(a: [L; 3], b: Vec3) -> L {
    a[0] * L::splat(b.x) + a[1] * L::splat(b.y) + a[2] * L::splat(b.z)
}

#[cfg(test)]
mod tests {
    use super::super::tree::{Tree, Verdict};
    use super::*;
    use crate::EnvMap;

    #[test]
    fn the_portable_lanes_give_the_same_bits_as_the_widest() {
        let map = EnvMap::from_fn(12, |r| r.map(f32::exp));
        let tree = Tree::new(&map);
        let cut = tree.cut(|cluster| if cluster.centre().x > -0.1 { Verdict::Open } else { Verdict::Take });
        let directions =
            [0, 1, 2].map(|axis| std::array::from_fn(|n| Vec3::new(n as f32 - 8.0, 2.0, 3.0).normalize()[axis]));
        for lobe in [Lobe::Cosine, Lobe::Phong { exponent: 3.0 }, Lobe::Phong { exponent: 90.0 }, Lobe::Ggx { k: 9.0 }]
        {
            let (mut widest, mut portable) = ([[0.0; WIDEST]; 4], [[1.0; WIDEST]; 4]);
            lanes::run(Sum { lobe, cut: &cut, directions, sums: &mut widest });
            Sum { lobe, cut: &cut, directions, sums: &mut portable }.run::<Vec4>();
            assert_eq!(widest, portable, "{lobe:?}");
        }
    }
}
