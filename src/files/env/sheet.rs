//! Six faces on one picture: crosses and strips.

use glam::{UVec2, Vec3, uvec2};

use super::Faces;
use crate::files::fault::{Parsed, ensure};
use crate::files::turn::Turn;
use crate::{Layout, Picture, Size};

/// A grid of square cells.
#[derive(Debug, Clone, Copy)]
pub struct Sheet {
    grid: UVec2,
    /// The column and row of px, nx, py, ny, pz and nz.
    cells: [(u32, u32); 6],
    /// A vertical cross reaches nz by way of the floor, so it lies upside down.
    back_turn: usize,
}

pub const HCROSS: Sheet =
    Sheet { grid: uvec2(4, 3), cells: [(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (3, 1)], back_turn: 0 };
const VCROSS: Sheet =
    Sheet { grid: uvec2(3, 4), cells: [(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (1, 3)], back_turn: 2 };
const HSTRIP: Sheet =
    Sheet { grid: uvec2(6, 1), cells: [(0, 0), (1, 0), (2, 0), (3, 0), (4, 0), (5, 0)], back_turn: 0 };
pub const VSTRIP: Sheet =
    Sheet { grid: uvec2(1, 6), cells: [(0, 0), (0, 1), (0, 2), (0, 3), (0, 4), (0, 5)], back_turn: 0 };

/// Crosses that point the other way, with the arms on the third cell. They are read, never written.
const REVERSED: [Sheet; 2] = [
    Sheet { cells: [(3, 1), (1, 1), (2, 0), (2, 2), (2, 1), (0, 1)], ..HCROSS },
    Sheet { cells: [(2, 2), (0, 2), (1, 1), (1, 3), (1, 2), (1, 0)], ..VCROSS },
];

impl Sheet {
    pub fn of(layout: Layout) -> Option<Self> {
        match layout {
            Layout::Hcross => Some(HCROSS),
            Layout::Vcross => Some(VCROSS),
            Layout::Hstrip => Some(HSTRIP),
            Layout::Vstrip => Some(VSTRIP),
            _ => None,
        }
    }

    pub fn size(self, side: u32) -> Size {
        Size::new(self.grid.x.saturating_mul(side), self.grid.y.saturating_mul(side))
    }

    /// The side of a face, if a picture of this size has the sheet's shape. One that was scaled may be a pixel off.
    pub fn side(self, size: Size) -> Option<u32> {
        let cell = uvec2(size.width, size.height) / self.grid;
        let side = cell.min_element();
        (self.size(side) == size || side >= 32 && cell.max_element() - side <= 1).then_some(side)
    }

    pub fn join(self, side: u32, faces: impl Iterator<Item = Picture>) -> Picture {
        let mut sheet = Picture::filled(self.size(side), Vec3::ZERO);
        for (index, face) in faces.enumerate() {
            let (column, row) = self.cells[index];
            sheet.paste(&self.turn(index).apply(face), column * side, row * side);
        }
        sheet
    }

    pub fn split(self, picture: &Picture) -> Parsed<Faces> {
        let (size, UVec2 { x: columns, y: rows }) = (picture.size(), self.grid);
        let side = self.side(size).unwrap_or(0);
        ensure!(side > 0, "a {size} picture is not {columns} squares wide and {rows} high");
        let sheet = self.as_drawn(picture).unwrap_or(self);
        Ok(std::array::from_fn(|index| {
            let corner = sheet.corner(sheet.cells[index], size);
            sheet.turn(index).apply(Picture::paint(Size::square(side), |x, y| picture.at(corner.x + x, corner.y + y)))
        }))
    }

    /// This sheet or its reverse, whichever leaves the picture's unused cells blank. None if neither does.
    pub fn as_drawn(self, picture: &Picture) -> Option<Self> {
        let side = self.side(picture.size())?;
        let is_blank = |cell| {
            let corner = self.corner(cell, picture.size());
            let probe = |i: u32| picture.at(corner.x + side * (1 + i % 5) / 6, corner.y + side * (1 + i / 5) / 6);
            let centre = probe(12);
            (0..25).all(|i| probe(i).abs_diff_eq(centre, 0.004)).then_some(centre)
        };
        let fits = |sheet: &Self| {
            let cells = (0..self.grid.y).flat_map(|row| (0..self.grid.x).map(move |column| (column, row)));
            let mut unused = cells.filter(|cell| !sheet.cells.contains(cell));
            unused.all(|cell| is_blank(cell).zip(is_blank((0, 0))).is_some_and(|(a, b)| a.abs_diff_eq(b, 0.004)))
        };
        std::iter::once(self).chain(REVERSED).filter(|sheet| sheet.grid == self.grid).find(fits)
    }

    fn corner(self, (column, row): (u32, u32), size: Size) -> UVec2 {
        uvec2(column * size.width, row * size.height) / self.grid
    }

    fn turn(self, face: usize) -> Turn {
        Turn::clockwise(if face == 5 { self.back_turn } else { 0 })
    }
}
