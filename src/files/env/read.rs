//! Opens an environment map, whatever its layout.

use std::path::Path;

use glam::{UVec2, Vec2, Vec3, vec2};

use super::faces::read_faces;
use super::guess::{self, Reading};
use super::names::{self, Found};
use super::photo::Photo;
use super::sheet::VSTRIP;
use super::{Arrangement, CubeAxes, Faces, ReadOptions};
use crate::envmap::Projection;
use crate::files::disk::read_bytes;
use crate::files::picture::{Contents, Crop, ExrEnvironment, claimed_size, focal_length_35mm};
use crate::picture::bilinear;
use crate::{EnvMap, Error, Layout, Picture, Result, Size, report};

/// The most rows of the panorama that a part is placed in, unless the part itself has more.
const MOST_ROWS: u32 = 4096;

impl EnvMap {
    /// Reads a panorama, a cross, a strip, a sphere, paraboloid or angular map, a photograph of a mirror ball, a
    /// fisheye, a KTX, KTX2 or DDS cube map, or six faces, given their folder or any one of them. The layout
    /// is worked out from the file.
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
        options.check()?;
        let from_faces = |faces| match options.from {
            None | Some(Layout::Cube) => Ok(assemble(faces, path, options)),
            Some(_) => Err(Error::file(path, "this holds six faces, so `--from` can only be `cube`")),
        };
        if crate::files::is_dir(path) {
            let found = names::faces_in(path)?;
            let faces = read_faces(&found.paths)?;
            if found.is_numbered && options.from.is_none() && !guess::are_a_cube(&faces, found.runs_on) {
                return Err(Error::file(
                    path,
                    "its numbered pictures look like separate maps; name one, or use `--from cube`",
                ));
            }
            return from_faces(faces);
        }
        let bytes = read_bytes(path)?;
        let (contents, focal_length) = (Contents::decode_light(&bytes, path)?, focal_length_35mm(&bytes));
        drop(bytes);
        match (contents, options.from) {
            (Contents::Cube(faces), _) => from_faces(*faces),
            (Contents::Panorama(crop, picture), None | Some(Layout::Latlong)) => {
                if crop != Crop::WHOLE {
                    let Vec2 { x, y } = crop.size * vec2(360.0, 180.0);
                    let path = path.display();
                    report::note(format!(
                        "{path}: placed its {x:.0}° by {y:.0}° as its GPano data says; the rest is black"
                    ));
                }
                Ok(placed(picture, crop))
            }
            (Contents::Exr(ExrEnvironment::Latlong, picture), None | Some(Layout::Latlong)) => {
                Ok(Self::flat(Projection::Latlong, centre_samples(&picture)))
            }
            (Contents::Exr(ExrEnvironment::Cube, picture), None | Some(Layout::Cube | Layout::Vstrip))
                if let Some(strip) = VSTRIP.filling(picture.size()) =>
            {
                // OpenEXR's faces are those of a right-handed world whose panorama is centred on +z.
                let mut options = options.clone();
                if options.arrangement == Arrangement::Auto {
                    options.arrangement = Arrangement::Swapped;
                }
                Ok(assemble(strip.split(&picture).map(|face| centre_samples(&face)), path, &options))
            }
            (contents, _) => from_picture(Photo { picture: contents.into_picture(path)?, path, focal_length }, options),
        }
    }
}

fn from_picture(photo: Photo, options: &ReadOptions) -> Result<EnvMap> {
    let (path, size) = (photo.path, photo.picture.size());
    if let Some(faces) = faces_beside(&photo.picture, path, options)? {
        return Ok(assemble(faces, path, options));
    }
    if options.outline(size).is_some_and(|circle| circle.centre.cmpge(size.as_vec2()).any()) {
        return Err(Error::file(path, format!("the circle's centre is outside this {size} picture")));
    }
    let reading = guess::reading(&photo.picture, path, options).map_err(|fault| fault.in_file(path))?;
    if options.is_for_a_ball() && !matches!(reading, Reading::Ball(_)) {
        return Err(Error::file(
            path,
            "`--distance` and `--merge` are for a photograph of a ball: use `--from sphere`",
        ));
    }
    Ok(match reading {
        Reading::Flat(projection) => EnvMap::flat(projection, pad(photo.picture, projection)),
        Reading::Eye(eye) => EnvMap::from_panorama(photo.picture.cropped(UVec2::ZERO, eye)),
        Reading::Band(fov) => {
            let size = vec2(fov * size.aspect() / 360.0, fov / 180.0);
            placed(photo.picture, Crop { corner: 0.5 - 0.5 * size, size })
        }
        Reading::Sheet(laid) => {
            let faces = laid.split(&photo.picture);
            drop(photo);
            assemble(faces, path, options)
        }
        Reading::Ball(outline) => photo.to_map(outline, options)?,
        Reading::Angular(disc) => {
            report::note(format!("{}: took its disc to be at `--circle {disc}`", path.display()));
            let side = (2.0 * disc.radius).min(size.width.max(size.height) as f32).min(MOST_ROWS as f32).round();
            let at = |x: u32, y: u32| disc.centre + disc.radius * (2.0 * (vec2(x as f32, y as f32) + 0.5) / side - 1.0);
            EnvMap::flat(
                Projection::Angular,
                Picture::paint(Size::square(side as u32), |x, y| disc.sample(&photo.picture, at(x, y))),
            )
        }
        Reading::Fisheye(fisheye, disc) => {
            let (path, rest) =
                (path.display(), if fisheye.is_pair || fisheye.lens == 360.0 { "" } else { "; the rest is black" });
            report::note(format!("{path}: read the fisheye with `--lens {} --circle {disc}`{rest}", fisheye.lens));
            fisheye.to_map(&photo.picture, disc)
        }
    })
}

/// The cube of which this picture is a face, if it is one.
fn faces_beside(picture: &Picture, path: &Path, options: &ReadOptions) -> Result<Option<Faces>> {
    let (Size { width, height }, is_told) = (picture.size(), options.from == Some(Layout::Cube));
    let found = match names::faces_beside(path) {
        found if is_told => return found?.map(|found| read_faces(&found.paths)).transpose(),
        _ if options.from.is_some() || options.is_for_a_disc() => None,
        Err(_) if guess::shows_a_disc(picture) => None,
        found if width == height => found?,
        // Half-height sides are told from panoramas by their square top.
        Ok(Some(found)) if width == 2 * height && !found.is_numbered => {
            claimed_size(&read_bytes(&found.paths[2])?).is_some_and(|top| top.width == top.height).then_some(found)
        }
        _ => None,
    };
    let Some(Found { paths, is_numbered, runs_on }) = found else { return Ok(None) };
    if !is_numbered {
        return read_faces(&paths).map(Some);
    }
    let faces = match read_faces(&paths) {
        Err(_) if runs_on || guess::shows_a_disc(picture) => None,
        faces => Some(faces?).filter(|faces| guess::are_a_cube(faces, runs_on)),
    };
    if faces.is_some() {
        let path = path.display();
        report::note(format!("{path}: assumed that this is one of six numbered faces; `--from sphere` reads it alone"));
    }
    Ok(faces)
}

/// A part of a panorama in its place, with black round it. It may run over the panorama's right edge.
fn placed(part: Picture, crop: Crop) -> EnvMap {
    if crop == Crop::WHOLE {
        return EnvMap::from_panorama(part);
    }
    let own = part.size();
    let rows = ((own.height as f32 / crop.size.y).round() as u32).clamp(1, own.height.clamp(MOST_ROWS, 2 * MOST_ROWS));
    let whole = Projection::Latlong.size(rows);
    let [corner, extent] = [crop.corner, crop.size].map(|share| (share * whole.as_vec2()).round().as_ivec2());
    let extent = Size::new(extent.x.max(1) as u32, extent.y.max(1) as u32);
    let part = if extent == own { part } else { part.resized(extent) };
    EnvMap::from_panorama(Picture::paint(whole, |x, y| {
        let (x, y) = ((x as i32 - corner.x).rem_euclid(whole.width as i32) as u32, (y as i32 - corner.y) as u32);
        if x < extent.width && y < extent.height { part.at(x, y) } else { Vec3::ZERO }
    }))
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
    if projection == Projection::Latlong || width.min(height) < 16 || !guess::has_backdrop(&picture, discs) {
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
