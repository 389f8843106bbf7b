//! Reflected and refracted rays. I points at the surface, N points back against it, and η = n1/n2.

use glam::Vec3;

/// Indices of refraction: AGP Table 17.1, with Cg Table 7-2's finer figures where it has them.
pub const MATERIALS: [(&str, f32); 9] = [
    ("vacuum", 1.0),
    ("air", 1.0003),
    ("ice", 1.3),
    ("water", 1.3333),
    ("glass", 1.5),
    ("plastic", 1.5),
    ("emerald", 1.57),
    ("ruby", 1.77),
    ("diamond", 2.417),
];

/// R = I − 2N(N·I) (Cg Eq. 7-1).
#[inline]
pub fn reflect(i: Vec3, n: Vec3) -> Vec3 {
    i - 2.0 * n * n.dot(i)
}

/// T = ηI − N(η(N·I) + √(1 − η²(1 − (N·I)²))) (AGP 17.2.1). None past the critical angle.
#[inline]
pub fn refract(i: Vec3, n: Vec3, eta: f32) -> Option<Vec3> {
    let cos = n.dot(i);
    let root = 1.0 - eta * eta * (1.0 - cos * cos);
    (root >= 0.0).then(|| eta * i - n * (eta * cos + root.sqrt()))
}

/// Where the light really goes: through the boundary if it can, else back by total internal reflection.
#[inline]
pub fn refract_or_reflect(i: Vec3, n: Vec3, eta: f32) -> Vec3 {
    refract(i, n, eta).unwrap_or_else(|| reflect(i, n))
}

/// T = I − (1 − n)N(N·I), where n = n2/n1 (AGP 17.2.1). Not a unit vector.
pub fn refract_cheaply(i: Vec3, n: Vec3, eta: f32) -> Vec3 {
    i - (1.0 - 1.0 / eta) * n * n.dot(i)
}

/// The angle in radians past which light cannot leave a medium of index `ior` (AGP Fig. 17.15).
pub fn critical_angle(ior: f32) -> f32 {
    (1.0 / ior).asin()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn incident(degrees: f32) -> Vec3 {
        Vec3::new(degrees.to_radians().sin(), -degrees.to_radians().cos(), 0.0)
    }

    fn assert_leaves_at(t: Vec3, degrees: f32) {
        let found = t.x.atan2(-t.y).to_degrees();
        assert!((found - degrees).abs() < 0.006, "{found}° is not {degrees}°");
    }

    #[test]
    fn air_to_glass_at_thirty_degrees() {
        assert_leaves_at(refract(incident(30.0), Vec3::Y, 1.0 / 1.5).unwrap(), 19.47);
        assert_leaves_at(refract_cheaply(incident(30.0), Vec3::Y, 1.0 / 1.5), 21.05);
        // The cheap form as printed, with the ratio the other way up, bends away from the normal.
        assert_leaves_at(refract_cheaply(incident(30.0), Vec3::Y, 1.5), 40.89);
    }

    #[test]
    fn past_the_critical_angle_light_is_reflected() {
        for (material, degrees) in [("glass", 41.81), ("water", 48.59)] {
            let ior = MATERIALS.iter().find(|(name, _)| *name == material).unwrap().1;
            assert!((critical_angle(ior).to_degrees() - degrees).abs() < 0.006);
            assert!(refract(incident(degrees - 0.02), Vec3::Y, ior).is_some());
            let past = incident(degrees + 0.02);
            assert_eq!(refract_or_reflect(past, Vec3::Y, ior), past * Vec3::new(1.0, -1.0, 1.0));
        }
    }

    #[test]
    fn the_materials_round_to_table_17_1() {
        let table = [("vacuum", 1.0), ("air", 1.0), ("glass", 1.5), ("ice", 1.3), ("diamond", 2.42), ("water", 1.33)];
        for (name, index) in table.into_iter().chain([("ruby", 1.77), ("emerald", 1.57)]) {
            assert!(MATERIALS.iter().any(|ours| ours.0 == name && (ours.1 - index).abs() < 0.005), "{name}");
        }
    }
}
