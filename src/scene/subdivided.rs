//! An object whose shape is the cage of a displaced subdivision surface (Texturing 30, 31, 37).

use std::sync::Arc;

use glam::Vec3;

use super::keys::{HeightFunction, Object};
use super::{bumps, load};
use crate::cache::{Cache, Same};
use crate::mesh::{Cage, Form, Geometry};
use crate::{Error, Result, report};

/// Without `levels`, no more triangles than this are drawn.
const USUAL: usize = 140_000;
/// Nor ever more than this, which is what rays meet.
const MOST: usize = 560_000;

/// The surface after `levels` rounds. `u32::MAX` asks for as many as there is room for.
pub fn surface(object: &Object, levels: Option<u32>, library: &Cache) -> Result<Arc<Geometry>> {
    let (keys, tiling, name) = (&object.detail, object.surface.tiling, &object.place.name);
    let shape = load::geometry(&object.place, library)?;
    let (field, function, depth) = (bumps::heights(keys, library)?, keys.height_function, keys.depth);
    library.share(
        (Same::new(&shape), field.as_ref().map(Same::new), function, depth, tiling, levels, keys.map_level),
        || {
            let mut cage = Cage::new(&shape.mesh(if shape.is_straight() { 1 } else { 8 }));
            let (usual, most) = (cage.rounds_within(USUAL), cage.rounds_within(MOST));
            if levels.is_some_and(|levels| levels > most && levels < u32::MAX) {
                report::note(format!("{name}: subdivision stops at level {most}, to keep within {MOST} triangles"));
            }
            let levels = levels.unwrap_or(usual).min(most);
            // A map holds one value for each point of one level. A function has values for any.
            let stored =
                if function == HeightFunction::None { keys.map_level.unwrap_or(usual).min(levels) } else { levels };
            (0..stored).for_each(|_| cage.subdivide());
            match (function, &field) {
                (HeightFunction::None, None) => {}
                (HeightFunction::None, Some(field)) => cage.displace(|_, uv| depth * (field.height(uv * tiling) - 1.0)),
                (HeightFunction::Coral, _) => cage.displace(|p, _| depth * (coral(tiling.x * p) - 1.0)),
                (HeightFunction::Ripples, _) => cage.displace(|p, _| depth * (ripples(tiling.x * p) - 1.0)),
            }
            (stored..levels).for_each(|_| cage.subdivide());
            let mesh = cage.surface();
            if mesh.triangles.is_empty() {
                return Err(Error::Invalid(format!(
                    "{name}: its shape has no triangle with three corners to subdivide"
                )));
            }
            Ok(Arc::new(Geometry::new(Form::Model(Arc::new(mesh)), None)))
        },
    )
}

/// Ridges where a gyroid passes through the surface.
fn coral(p: Vec3) -> f32 {
    let Vec3 { x, y, z } = 7.0 * p;
    let gyroid = x.sin() * y.cos() + y.sin() * z.cos() + z.sin() * x.cos();
    (-1.5 * gyroid * gyroid).exp()
}

/// Waves that spread from the origin.
fn ripples(p: Vec3) -> f32 {
    0.5 + 0.5 * (20.0 * p.length()).cos()
}
