//! Opens an environment map, whatever its layout.

use std::path::{Path, PathBuf};

use glam::{Vec2, vec2};
use rayon::prelude::*;

use super::sheet::VSTRIP;
use super::{Arrangement, CubeAxes, Faces, ReadOptions, Shape, guess, names};
use crate::envmap::Projection;
use crate::files::disk::read_bytes;
use crate::files::picture::{Contents, ExrEnvironment, claimed_size};
use crate::files::{Encoding, decode_picture, limits};
use crate::picture::bilinear;
use crate::{EnvMap, Error, Layout, Picture, Result, Size};

impl EnvMap {
    /// Reads a panorama, a cross, a strip, a sphere, paraboloid or angular map, a KTX, KTX2 or DDS cube map, or six
    /// faces, given their folder or any one of them. The layout is worked out from the file.
    ///
    /// # Errors
    /// If a file cannot be read, is damaged or too large, or is no environment map.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &ReadOptions::default())
    }

    /// Like [`Self::open`], with choices for what the file cannot tell.
    ///
    /// # Errors
    /// As for [`Self::open`], and if the file cannot have the layout that `options` names.
    pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        let from_faces = |faces| match options.from {
            None | Some(Layout::Cube) => Ok(assemble(faces, path, options)),
            Some(_) => Err(Error::file(path, "this holds six faces, so `--from` can only be `cube`")),
        };
        if path.is_dir() {
            return from_faces(read_faces(&names::faces_in(path)?, None)?);
        }
        let contents = Contents::decode(&read_bytes(path)?, path, Encoding::Color)?;
        match (contents, options.from) {
            (Contents::Cube(faces), _) => from_faces(*faces),
            (Contents::Exr(ExrEnvironment::Latlong, picture), None | Some(Layout::Latlong)) => {
                Ok(Self::flat(Projection::Latlong, centre_samples(&picture)))
            }
            (Contents::Exr(ExrEnvironment::Cube, picture), None | Some(Layout::Cube | Layout::Vstrip))
                if picture.size().height == 6 * picture.size().width =>
            {
                // OpenEXR's faces are those of a right-handed world whose panorama is centred on +z.
                let mut options = options.clone();
                if options.arrangement == Arrangement::Auto {
                    options.arrangement = Arrangement::Swapped;
                }
                let faces = VSTRIP.split(&picture).map_err(|fault| fault.in_file(path))?;
                Ok(assemble(faces.map(|face| centre_samples(&face)), path, &options))
            }
            (Contents::Picture(picture) | Contents::Exr(_, picture), _) => from_picture(picture, path, options),
        }
    }
}

fn from_picture(picture: Picture, path: &Path, options: &ReadOptions) -> Result<EnvMap> {
    let is_square = picture.size().width == picture.size().height;
    if (options.from == Some(Layout::Cube) || options.from.is_none() && is_square)
        && let Some(paths) = names::faces_beside(path)?
    {
        return Ok(assemble(read_faces(&paths, Some((path, picture)))?, path, options));
    }
    let layout = options.from.map_or_else(|| guess::layout(&picture, path), Ok).map_err(|fault| fault.in_file(path))?;
    match Shape::of(layout) {
        Shape::Flat(projection) => Ok(EnvMap::flat(projection, pad(picture, projection))),
        Shape::Sheet(sheet) => {
            let faces = sheet.split(&picture).map_err(|fault| fault.in_file(path))?;
            drop(picture);
            Ok(assemble(faces, path, options))
        }
        Shape::Faces => Err(Error::file(path, "this is one picture, and no other faces of a cube are beside it")),
    }
}

/// `known` is a face that has been read already.
fn read_faces(paths: &[PathBuf; 6], mut known: Option<(&Path, Picture)>) -> Result<Faces> {
    let files = paths.iter().map(|path| read_bytes(path)).collect::<Result<Vec<_>>>()?;
    // The headers go first, so that a bad set is refused before it is decoded.
    check_faces(paths.iter().zip(&files).filter_map(|(path, bytes)| Some((path, claimed_size(bytes)?))))?;
    let known = paths.each_ref().map(|path| known.take_if(|(known, _)| known.file_name() == path.file_name()));
    let faces: Vec<Result<Picture>> = (paths, files, known)
        .into_par_iter()
        .map(|(path, bytes, known)| {
            known.map_or_else(|| decode_picture(&bytes, path, Encoding::Color), |(_, face)| Ok(face))
        })
        .collect();
    let faces = faces.into_iter().collect::<Result<Vec<_>>>()?;
    check_faces(paths.iter().zip(faces.iter().map(Picture::size)))?;
    Ok(faces.try_into().expect("one face for each of six paths"))
}

fn check_faces<'a>(faces: impl Iterator<Item = (&'a PathBuf, Size)>) -> Result<()> {
    let mut first = None;
    for (path, size) in faces {
        if size.width != size.height {
            return Err(Error::file(path, format!("a cube face must be square, but this is {size}")));
        }
        limits::check_cube(size.width).map_err(|fault| fault.in_file(path))?;
        let (other, usual) = *first.get_or_insert((path.file_name().unwrap_or_default(), size));
        if size != usual {
            let other = other.display();
            return Err(Error::file(path, format!("the faces differ in size: this is {size}, but {other} is {usual}")));
        }
    }
    Ok(())
}

fn assemble(faces: Faces, path: &Path, options: &ReadOptions) -> EnvMap {
    let arrangement = match (options.cube_axes, options.arrangement) {
        (CubeAxes::Gl, Arrangement::Auto) => Arrangement::Named,
        (_, arrangement) => arrangement,
    };
    options.cube_axes.to_world(arrangement.apply(faces, path)).into()
}

/// OpenEXR's maps put their outermost samples on the very edge. Ours, like GL's, lie half a texel in.
fn centre_samples(picture: &Picture) -> Picture {
    let size = picture.size();
    let last = size.as_vec2() - 1.0;
    Picture::paint(size, |x, y| {
        let at = (vec2(x as f32, y as f32) + 0.5) / size.as_vec2() * last + 0.5;
        bilinear(at, |x, y| picture.at((x as u32).min(size.width - 1), (y as u32).min(size.height - 1)))
    })
}

/// Spreads the rim of each disc over a blank backdrop, which filtering would otherwise draw into the map.
fn pad(mut picture: Picture, projection: Projection) -> Picture {
    let Size { width, height } = picture.size();
    let discs = if projection == Projection::Paraboloid { 2 } else { 1 };
    if projection == Projection::Latlong || width.min(height) < 16 || guess::backdrop(&picture, discs).is_none() {
        return picture;
    }
    let radius = vec2(width as f32 / discs as f32, height as f32) / 2.0;
    for (y, x) in (0..height).flat_map(|y| (0..width).map(move |x| (y, x))) {
        let centre = radius * vec2((2 * (x * discs / width) + 1) as f32, 1.0);
        let p: Vec2 = (vec2(x as f32, y as f32) + 0.5 - centre) / radius;
        if p.length_squared() > 1.0 {
            let inside = (centre + p.normalize() * (radius - 1.0)).as_uvec2();
            picture.pixels[(y * width + x) as usize] = picture.at(inside.x, inside.y);
        }
    }
    picture
}
