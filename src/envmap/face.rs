//! The six faces of a cube map: direction to face and (s, t), and back (AGP Tables 17.2 and 17.3).

use glam::{Vec2, Vec3};

/// A cube face, in the order of GL's targets.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Face {
    PosX,
    NegX,
    PosY,
    NegY,
    PosZ,
    NegZ,
}

impl Face {
    pub const ALL: [Self; 6] = [Self::PosX, Self::NegX, Self::PosY, Self::NegY, Self::PosZ, Self::NegZ];

    pub fn name(self) -> &'static str {
        ["+X", "-X", "+Y", "-Y", "+Z", "-Z"][self as usize]
    }

    /// The major axis.
    #[inline]
    pub fn axis(self) -> Vec3 {
        [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z][self as usize]
    }

    /// The direction in which s grows: Table 17.3's sc.
    #[inline]
    pub fn s_axis(self) -> Vec3 {
        [Vec3::NEG_Z, Vec3::Z, Vec3::X, Vec3::X, Vec3::X, Vec3::NEG_X][self as usize]
    }

    /// The direction in which t grows: Table 17.3's tc.
    #[inline]
    pub fn t_axis(self) -> Vec3 {
        [Vec3::NEG_Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z, Vec3::NEG_Y, Vec3::NEG_Y][self as usize]
    }

    /// The face that direction `r` selects: its largest component.
    #[inline]
    pub fn of(r: Vec3) -> Self {
        let size = r.abs();
        if size.x >= size.y && size.x >= size.z {
            if r.x >= 0.0 { Self::PosX } else { Self::NegX }
        } else if size.y >= size.z {
            if r.y >= 0.0 { Self::PosY } else { Self::NegY }
        } else if r.z >= 0.0 {
            Self::PosZ
        } else {
            Self::NegZ
        }
    }

    /// Table 17.2: s = (sc/|ma| + 1)/2 and t = (tc/|ma| + 1)/2.
    #[inline]
    pub fn coord(self, r: Vec3) -> Vec2 {
        (Vec2::new(r.dot(self.s_axis()), r.dot(self.t_axis())) / r.dot(self.axis()) + 1.0) * 0.5
    }

    /// The inverse of [`Self::coord`]: the point of the cube, not a unit vector.
    #[inline]
    pub fn direction(self, st: Vec2) -> Vec3 {
        let c = 2.0 * st - 1.0;
        self.axis() + c.x * self.s_axis() + c.y * self.t_axis()
    }
}
