//! A map made by ray casting (AGP 17.3.1), through the ray tracer: of another map, or of the scene itself.

use std::rc::Rc;
use std::sync::Arc;

use glam::Mat3;

use super::interreflection::Contents;
use super::{Kind, Map, Recipe, Source, projection, to_map};
use crate::cache::Same;
use crate::envmap::Texels;
use crate::gl::Texture;
use crate::ray::{Tracer, maps::cast};
use crate::render::{Body, Device, Frame, mistakes};
use crate::scene::keys::Rays;
use crate::{EnvMap, Result};

pub fn of_map(frame: &Frame, source: &Source, recipe: &Recipe) -> Result<Rc<Texture>> {
    frame.gl.check_size("a map", recipe.projection.size(recipe.height))?;
    let (map, recipe, is_exact) =
        (source.in_memory().clone(), *recipe, recipe.rays == Rays::Beam && !mistakes::any(frame));
    let (is_still, aim) =
        (recipe.to_map == Mat3::IDENTITY, mistakes::in_ray(frame, Some(recipe.projection), recipe.height));
    let make = move || {
        Arc::new(if is_exact && is_still {
            // Against a map, a beam's mean can be had exactly.
            EnvMap::flat(recipe.projection, map.to_flat(recipe.projection, recipe.height))
        } else {
            cast(Some(recipe.projection), recipe.height, recipe.rays, |r| {
                map.sample(recipe.to_map.transpose() * aim(r))
            })
        })
    };
    let key = (Same::new(source.in_memory()), recipe, frame.world.scene.mistakes.clone());
    let made = if is_still && source.is_distant() { frame.library.bake(key, make)? } else { make() };
    upload(frame, source.cube.format, &made)
}

pub fn of_scene(frame: &Frame, body: &Body) -> Result<Map> {
    let (projection, to_map) = (projection(body), to_map(frame.world, body));
    let texture = frame.results.get((Contents::of(frame, body), body.index, to_map), || {
        let tracer = Tracer::new(frame.world, Some(body.index), &frame.library)?;
        let resolution = body.lookup.resolution.unwrap_or(256);
        let aim = mistakes::in_ray(frame, projection, resolution);
        let cast_ray = |r| tracer.cast_ray(body.center, to_map.transpose() * aim(r));
        let map = cast(projection, resolution, body.lookup.rays, cast_ray);
        upload(frame, frame.format(), &map)
    })?;
    Ok(Map::new(body, &texture, projection.map_or(Kind::Cube, |projection| Kind::flat(projection, to_map))))
}

pub fn upload(device: &Device, format: u32, map: &EnvMap) -> Result<Rc<Texture>> {
    let texture = match &map.texels {
        Texels::Cube(cube) => Texture::from_cubes(&device.gl, format, &[cube])?,
        Texels::Flat(_, picture) => Texture::from_picture(&device.gl, format, picture)?,
    };
    texture.make_mipmaps();
    Ok(texture)
}
