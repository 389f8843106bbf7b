//! The mirror in z between a cube file and the world.
//!
//! GL's face table is left-handed: seen from inside a right-handed world, each face is back to front. Files hold
//! faces that read the right way round, so z is negated: pz and nz change places, and every face is flipped along
//! whichever of its axes runs with z, or for those two along s.

use std::borrow::Cow;

use super::{CubeAxes, Faces};
use crate::Picture;
use crate::envmap::Cube;
use crate::files::turn::Turn;

impl CubeAxes {
    /// Where face `index` comes from, and how it is flipped. A mirror is its own inverse, so this serves both ways.
    fn source(self, index: usize) -> (usize, Turn) {
        match (self, index) {
            (Self::Gl, _) => (index, Turn::NONE),
            (Self::File, 0 | 1) => (index, Turn::FLIP_X),
            (Self::File, 2 | 3) => (index, Turn::FLIP_Y),
            (Self::File, _) => (index ^ 1, Turn::FLIP_X),
        }
    }

    pub(super) fn to_world(self, faces: Faces) -> Cube {
        Cube { faces: rearrange(faces, std::array::from_fn(|index| self.source(index))) }
    }

    /// A copy of one face as a file holds it.
    pub(super) fn file_face(self, cube: &Cube, index: usize) -> Picture {
        let (from, turn) = self.source(index);
        turn.apply(cube.faces[from].clone())
    }

    /// The faces as a file holds them. A borrowed cube is copied one face at a time.
    pub(super) fn to_file(self, cube: Cow<Cube>) -> impl Iterator<Item = Picture> {
        let mut faces = match cube {
            Cow::Owned(cube) => cube.faces.map(|face| Some(Cow::Owned(face))),
            Cow::Borrowed(cube) => cube.faces.each_ref().map(|face| Some(Cow::Borrowed(face))),
        };
        let sources = (0..6).map(move |index| self.source(index));
        sources.filter_map(move |(from, turn)| Some(turn.apply(faces[from].take()?.into_owned())))
    }
}

/// Each face of the result is taken from the given place and turned. The places must all differ.
pub fn rearrange(faces: Faces, sources: [(usize, Turn); 6]) -> Faces {
    let mut faces = faces.map(Some);
    sources.map(|(from, turn)| turn.apply(faces[from].take().expect("each face is used once")))
}
