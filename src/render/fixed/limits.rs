//! What legacy GL could not do.

use crate::envmap::Projection;
use crate::render::{maps, surface};
use crate::scene::keys::{DetailMethod, FogDistance, Localize, Per, Seams, Shadows, Technique};
use crate::scene::{Body, World};
use crate::{Error, Result};

pub fn check(world: &World) -> Result<()> {
    let radial_fog =
        world.falloff().and(world.scene.fog.as_ref()).is_some_and(|fog| fog.distance == FogDistance::Radial);
    let cause = if world.light.shadows == Shadows::Map {
        Some("the light's shadow map is tested by a shader; try --set light.shadows=projected".into())
    } else if radial_fog {
        Some("glFog measures distance along the line of sight only; try --set fog.distance=planar".into())
    } else {
        world.bodies.iter().find_map(|body| Some(format!("`{}` {}", body.name(), beyond(body)?)))
    };
    cause.map_or(Ok(()), |cause: String| {
        Err(Error::Unsupported(format!("legacy fixed-function GL cannot draw this scene: {cause}")))
    })
}

fn beyond(body: &Body) -> Option<&'static str> {
    let (lookup, technique) = (&body.lookup, body.surface.technique);
    let looks_up =
        matches!(technique, Technique::Reflect | Technique::Refract | Technique::Irradiance | Technique::Sampling);
    let projection = maps::projection(body).filter(|_| looks_up);
    let many_lookups = match technique {
        Technique::Refract => body.glass.ior.disperses() || body.glass.fresnel != crate::optics::Fresnel::None,
        Technique::Reflect => body.control_map.is_some(),
        _ => true,
    };
    Some(if body.surface.per == Some(Per::Fragment) {
        "has per-fragment vectors, and they were worked out at vertices only; try --set '*.per=vertex'"
    } else if body.bumps.is_some() && body.detail.detail != DetailMethod::None && !surface::is_legacy(body) {
        "has surface detail that takes a shader; legacy GL had only `relief-warp`, and `displacement` on the CPU"
    } else if looks_up && super::detail::is_cut_out(body) {
        "needs the alpha of its texture units both to cut out its detail and to mix in a lookup"
    } else if looks_up && lookup.localize == Localize::Impostor {
        "searches a distance impostor, which takes a fragment shader"
    } else if projection == Some(Projection::Latlong) {
        "has a latlong map, for which there was no texgen mode"
    } else if projection == Some(Projection::Paraboloid) && many_lookups {
        "needs more of a paraboloid map than the texture units can combine"
    } else if looks_up && projection.is_none() && matches!(lookup.seams, Seams::BorderCopy | Seams::BorderFrustum) {
        "needs texture borders, which today's drivers strip off"
    } else if looks_up && projection.is_none() && lookup.seams == Seams::Repeat {
        "needs GL_REPEAT on a cube map, which today's drivers clamp"
    } else if body.lit && body.surface.specular.0.max_element() > 0.0 && body.surface.shininess > 128.0 {
        "has a shininess above 128"
    } else {
        return None;
    })
}
