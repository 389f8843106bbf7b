//! Saves an environment map, or a prefiltered chain of them, in any layout.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::sheet::{HCROSS, Sheet};
use super::{CubeAxes, FACE_NAMES, Shape, WriteOptions};
use crate::envmap::{Cube, Projection, Texels};
use crate::files::curve::fits_half;
use crate::files::disk::{Draft, check_writable};
use crate::files::picture::draft_picture;
use crate::files::{Encoding, PictureFormat, check_picture_path, container, limits, write_atomically};
use crate::{EnvMap, Error, Layout, Picture, Result, report};

impl EnvMap {
    /// Writes the map, resampled only if the layout or the size differs from its own.
    ///
    /// For [`Layout::Cube`], `path` is a `.ktx2`, `.ktx` or `.dds` file, which gets a full chain of mip levels, or a
    /// folder, which gets `px nx py ny pz nz`. For other layouts it is a picture, as for [`Picture::save`].
    ///
    /// # Errors
    /// If the path does not suit the layout, the size is beyond the limits, or a file cannot be written. Older files
    /// are then left as they were.
    pub fn save(&self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<()> {
        let path = path.as_ref();
        check_env_path(path, options)?;
        let size = options.size.unwrap_or_else(|| self.natural_size(options));
        check_size(path, options, size)?;
        let Some(kind) = container::Kind::of_path(path) else {
            return self.draft(path, "", size, options)?.into_iter().try_for_each(Draft::publish);
        };
        let mut levels = vec![self.cube_of_side(size)];
        while let Some(last) = levels.last().filter(|last| last.side() > 1) {
            levels.push(Cow::Owned(last.halved()));
        }
        write_container(path, kind, levels, options.cube_axes)
    }

    /// Writes a prefiltered chain, sharpest first: as the mip levels of a container, or else as files whose names
    /// begin `m0_`, `m1_` and so on. `options.size` is that of the first level, and each is half the last.
    ///
    /// # Errors
    /// As for [`Self::save`], and if there are no levels, or more than halving allows.
    pub fn save_chain(levels: &[EnvMap], path: impl AsRef<Path>, options: &WriteOptions) -> Result<()> {
        let path = path.as_ref();
        check_env_path(path, options)?;
        let first = levels.first().ok_or_else(|| Error::file(path, "a chain needs at least one level"))?;
        let size = options.size.unwrap_or_else(|| first.natural_size(options));
        check_size(path, options, size)?;
        if levels.len() > size.ilog2() as usize + 1 {
            return Err(Error::file(path, format!("size {size} is too small to halve into {} levels", levels.len())));
        }
        let levels = levels.iter().enumerate();
        if let Some(kind) = container::Kind::of_path(path) {
            let cubes = levels.map(|(level, map)| map.cube_of_side(size >> level)).collect();
            return write_container(path, kind, cubes, options.cube_axes);
        }
        let drafts = levels.map(|(level, map)| map.draft(path, &format!("m{level}_"), size >> level, options));
        drafts.collect::<Result<Vec<_>>>()?.into_iter().flatten().try_for_each(Draft::publish)
    }

    /// Writes one picture, or six in a folder, under temporary names.
    fn draft(&self, path: &Path, prefix: &str, size: u32, options: &WriteOptions) -> Result<Vec<Draft>> {
        let faces = || options.cube_axes.to_file(self.cube_of_side(size));
        let picture = match Shape::of(options) {
            Shape::Faces => {
                let draft = |(face, path): (Picture, PathBuf)| draft_picture(&path, &face, Encoding::Color);
                return faces().zip(face_paths(path, prefix, options)).par_bridge().map(draft).collect();
            }
            Shape::Sheet(sheet) => Cow::Owned(sheet.join(size, faces())),
            Shape::Fisheye(fisheye) => Cow::Owned(fisheye.picture(self, size)),
            Shape::Flat(projection) => self.as_flat(projection, size),
        };
        let mut name = std::ffi::OsString::from(prefix);
        name.push(path.file_name().unwrap_or_default());
        Ok(vec![draft_picture(&path.with_file_name(name), &picture, Encoding::Color)?])
    }

    fn natural_size(&self, options: &WriteOptions) -> u32 {
        match (Shape::of(options), &self.texels) {
            (Shape::Flat(_), Texels::Flat(_, picture)) => picture.size().height,
            (Shape::Flat(_), Texels::Cube(cube)) => 2 * cube.side(),
            (Shape::Fisheye(_), _) => 2 * self.natural_side(),
            _ => self.natural_side(),
        }
    }

    fn cube_of_side(&self, side: u32) -> Cow<'_, Cube> {
        match &self.texels {
            Texels::Cube(cube) if cube.side() == side => Cow::Borrowed(cube),
            _ => Cow::Owned(self.to_cube(side)),
        }
    }

    fn as_flat(&self, projection: Projection, height: u32) -> Cow<'_, Picture> {
        match &self.texels {
            Texels::Flat(own, picture) if *own == projection && picture.size() == own.size(height) => {
                Cow::Borrowed(picture)
            }
            _ => Cow::Owned(self.to_flat(projection, height)),
        }
    }
}

/// Refuses what [`EnvMap::save`] would, so that a command can stop before its long work.
pub fn check_env_path(path: &Path, options: &WriteOptions) -> Result<()> {
    super::options::check_lens(options.lens)?;
    options.size.map_or(Ok(()), |size| check_size(path, options, size))?;
    let is_container = container::Kind::of_path(path).is_some();
    let own_format = PictureFormat::of_path(path).ok();
    match (options.layout, is_container) {
        (Layout::Cube, true) => check_writable(path)?,
        (Layout::Cube, false) if own_format.is_some() && !path.is_dir() => {
            let advice = "a cube goes in a .ktx2, .ktx or .dds file or in a folder; for one picture use `--to hcross`";
            return Err(Error::file(path, advice));
        }
        (Layout::Cube, false) => return face_paths(path, "", options).iter().try_for_each(|face| check_writable(face)),
        (_, true) => return Err(Error::file(path, "a .ktx2, .ktx or .dds file is written as a cube: use `--to cube`")),
        (_, false) => check_picture_path(path)?,
    }
    if options.format.is_some_and(|format| Some(format) != own_format) {
        report::note(format!("{}: went by the extension; `--format` is for a folder of faces", path.display()));
    }
    Ok(())
}

fn check_size(path: &Path, options: &WriteOptions, size: u32) -> Result<()> {
    let checked = match Shape::of(options) {
        Shape::Fisheye(fisheye) => limits::check_picture(fisheye.size(size)),
        Shape::Faces => limits::check_cube(size),
        Shape::Sheet(sheet) => limits::check_picture(sheet.size(size)),
        Shape::Flat(projection) => limits::check_picture(projection.size(size.min(u32::MAX / 2))),
    };
    checked.map_err(|fault| fault.in_file(path))
}

fn face_paths(folder: &Path, prefix: &str, options: &WriteOptions) -> [PathBuf; 6] {
    let extension = options.format.unwrap_or(PictureFormat::Exr).extension();
    FACE_NAMES.map(|face| folder.join(format!("{prefix}{face}.{extension}")))
}

fn write_container(path: &Path, kind: container::Kind, levels: Vec<Cow<Cube>>, axes: CubeAxes) -> Result<()> {
    let chain = container::Chain {
        side: levels[0].side(),
        levels: levels.len() as u32,
        is_half: levels.iter().all(|cube| cube.faces.iter().all(fits_half)),
        face: &|level, face| axes.file_face(&levels[level as usize], face),
    };
    write_atomically(path, |out| kind.encode(out, &chain))
}

/// The cross or strip as a file would hold it. Any other layout gives the horizontal cross.
pub fn unfold(cube: &Cube, layout: Layout) -> Picture {
    Sheet::of(layout).unwrap_or(HCROSS).join(cube.side(), CubeAxes::File.to_file(Cow::Borrowed(cube)))
}
