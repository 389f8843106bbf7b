//! The eight ways to turn or mirror a picture.

use rayon::prelude::*;

use crate::{Picture, Size};

/// A transposition, then flips.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Turn {
    pub transpose: bool,
    pub flip_x: bool,
    pub flip_y: bool,
}

impl Turn {
    pub const NONE: Self = Self { transpose: false, flip_x: false, flip_y: false };
    pub const FLIP_X: Self = Self { flip_x: true, ..Self::NONE };
    pub const FLIP_Y: Self = Self { flip_y: true, ..Self::NONE };

    /// A rotation by so many quarter turns clockwise.
    pub fn clockwise(quarters: usize) -> Self {
        Self { transpose: quarters % 2 == 1, flip_x: matches!(quarters % 4, 1 | 2), flip_y: quarters % 4 >= 2 }
    }

    /// Only a transposition makes a copy.
    pub fn apply(self, mut picture: Picture) -> Picture {
        if self.transpose {
            let Size { width, height } = picture.size();
            picture = Picture::paint(Size::new(height, width), |x, y| picture.at(y, x));
        }
        let width = picture.size().width as usize;
        if self.flip_x {
            picture.pixels.par_chunks_mut(width).for_each(|row| row.reverse());
        }
        if self.flip_y {
            let mut rows = picture.pixels.chunks_mut(width);
            while let (Some(top), Some(bottom)) = (rows.next(), rows.next_back()) {
                top.swap_with_slice(bottom);
            }
        }
        picture
    }
}
