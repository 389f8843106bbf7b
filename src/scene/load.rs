//! Loading what a scene names, once.

use std::path::Path;
use std::sync::Arc;

use glam::Vec3;

use super::Scene;
use super::keys::Placement;
use super::named::{Asset, ShapeName, TextureName};
use super::value::Value;
use crate::cache::{Cache, Same};
use crate::envmap::{Cube, Texels};
use crate::files::{self, Encoding};
use crate::mesh::{Form, Geometry, models};
use crate::picture::to_srgb;
use crate::{EnvMap, Error, Filter, Layout, Picture, ReadOptions, Result, builtin};

fn not_built_in(name: &str) -> Error {
    Error::Invalid(format!("the built-in `{name}` is not to hand"))
}

fn encode(picture: &mut Picture) {
    picture.pixels.iter_mut().for_each(|pixel| *pixel = pixel.min(Vec3::ONE).map(to_srgb));
}

pub fn environment(scene: &Scene, library: &Cache) -> Result<Arc<EnvMap>> {
    let keys = &scene.environment;
    library.share((keys.clone(), scene.output.linear), || {
        let options = ReadOptions {
            from: keys.from,
            cube_axes: keys.cube_axes,
            arrangement: keys.arrangement,
            circle: keys.circle.map(Vec3::into),
            lens: keys.lens,
            fov: keys.fov,
            distance: keys.distance,
            merge: keys.merge.as_ref().and_then(|name| name.0.file()).map(Into::into),
            merge_circle: keys.merge_circle.map(Vec3::into),
            turn: keys.turn,
        };
        let mut map = match keys.map.as_ref().map(|name| &name.0) {
            None => Cube::from_fn(1, |_| keys.color.0).into(),
            Some(Asset::Builtin(name)) => builtin::environment(name).ok_or_else(|| not_built_in(name))?,
            Some(Asset::File(path)) => EnvMap::open_with(path, &options)?,
        };
        match &mut map.texels {
            _ if scene.output.linear => {}
            Texels::Cube(cube) => cube.faces.iter_mut().for_each(encode),
            Texels::Flat(_, picture) => encode(picture),
        }
        Ok(Arc::new(map))
    })
}

/// `map` through a filter, as a cube with a few texels across the lobe.
pub fn filtered(map: &Arc<EnvMap>, filter: Filter, library: &Cache) -> Result<Arc<EnvMap>> {
    let side = match filter {
        Filter::Phong(exponent) => (4.0 * exponent.sqrt()) as u32,
        _ => 0,
    };
    let own = map.clone();
    library
        .bake((Same::new(map), filter), move || own.filter(filter, Layout::Cube, side.clamp(16, 256)).map(Arc::new))?
}

pub fn texture(name: &Option<TextureName>, encoding: Encoding, library: &Cache) -> Result<Option<Arc<Picture>>> {
    let Some(TextureName(asset)) = name else { return Ok(None) };
    library.share((asset.clone(), encoding), || {
        Ok(Some(Arc::new(match asset {
            Asset::File(path) => files::read_picture(path, encoding)?,
            Asset::Builtin(name) => {
                let mut picture = builtin::texture(name).ok_or_else(|| not_built_in(name))?;
                if encoding == Encoding::Data && !name.ends_with("-height") && !name.ends_with("-control") {
                    encode(&mut picture);
                }
                picture
            }
        })))
    })
}

/// A height map from 0 to 1, with white high.
pub fn heights(name: &Option<TextureName>, white_is_deep: bool, library: &Cache) -> Result<Option<Picture>> {
    let file = name.as_ref().and_then(|name| name.0.file());
    let stored = match file {
        Some(path) => Some(files::read_heights(path)?),
        None => texture(name, Encoding::Data, library)?.map(Arc::unwrap_or_clone),
    };
    Ok(stored.map(|picture| files::right_way_up(picture, white_is_deep, file)))
}

/// A normal map with all three channels.
pub fn normals(name: &Option<TextureName>, library: &Cache) -> Result<Option<Arc<Picture>>> {
    match name.as_ref().and_then(|name| name.0.file()) {
        Some(path) => Ok(Some(Arc::new(files::read_normals(path)?))),
        None => texture(name, Encoding::Data, library),
    }
}

pub fn geometry(place: &Placement, library: &Cache) -> Result<Arc<Geometry>> {
    library.share((place.shape.clone(), place.fit, place.segments), || {
        let form = match &place.shape.0 {
            Asset::Builtin("sphere") => Form::Sphere,
            Asset::Builtin("box") => Form::Box,
            Asset::Builtin("quad") => Form::Quad,
            Asset::Builtin("disc") => Form::Disc,
            Asset::Builtin("cylinder") => Form::Cylinder,
            Asset::Builtin("torus") => Form::Torus,
            Asset::Builtin("teapot") => Form::Teapot,
            Asset::Builtin("rope") => Form::Model(Arc::new(models::rope())),
            Asset::Builtin("starfish") => Form::Model(Arc::new(models::starfish())),
            Asset::Builtin(name) => return Err(not_built_in(name)),
            Asset::File(path) => Form::Model(Arc::new(match place.fit {
                Some(half_size) => files::read_fitted_model(path, half_size)?,
                None => files::read_model(path)?,
            })),
        };
        Ok(Arc::new(Geometry::new(form, place.segments)))
    })
}

/// A built-in shape or a model file, as the command line names it.
pub fn shape(name: &Path, library: &Cache) -> Result<Arc<Geometry>> {
    let shape = ShapeName::read(&name.to_string_lossy().as_ref().into(), Path::new("")).map_err(Error::Invalid)?;
    geometry(&Placement { shape, ..Placement::default() }, library)
}
