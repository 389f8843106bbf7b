//! A map that several threads fill, a tile at a time.

use std::sync::{Mutex, PoisonError};

use glam::Vec3;

use super::EnvMap;
use super::grid::{Grid, Texel};
use crate::Picture;

pub struct Canvas<'a> {
    grid: Grid,
    pictures: Vec<Mutex<&'a mut Picture>>,
}

impl Canvas<'_> {
    /// The map that `paint` leaves on a black canvas.
    pub fn paint(grid: Grid, paint: impl FnOnce(&Canvas)) -> EnvMap {
        let mut map = grid.blank();
        paint(&Canvas { grid, pictures: map.pictures_mut().iter_mut().map(Mutex::new).collect() });
        map
    }

    /// Sets some texels of one chart.
    #[inline]
    pub fn set(&self, chart: usize, texels: impl Iterator<Item = (Texel, Vec3)>) {
        let mut picture = self.pictures[self.grid.picture_of(chart)].lock().unwrap_or_else(PoisonError::into_inner);
        let pixels = &mut picture.pixels[..];
        texels.for_each(|(texel, color)| pixels[self.grid.index(texel)] = color);
    }
}
