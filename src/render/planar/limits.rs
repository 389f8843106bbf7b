//! Refusing mirrors that would take too many passes, before any is drawn.

use super::{clip, portal};
use crate::Result;
use crate::optics::Fresnel;
use crate::scene::keys::{Clip, Technique};
use crate::scene::{Body, World};

/// How many times one view may have to draw the scene again.
const MOST_PASSES: f64 = 4096.0;
/// Each level of mirrors that are captured in textures needs a framebuffer of its own.
const DEEPEST_TEXTURE: u32 = 32;

/// Counts the chains of mirrors that can see each other, whichever way the camera looks.
pub fn check_limits(world: &World) -> Result<()> {
    let portals: Vec<&Body> = world.bodies.iter().filter(|body| body.is_portal()).collect();
    let mut chains: Vec<f64> = portals.iter().map(|body| passes(body, 0)).collect();
    let mut total = 0.0;
    for depth in 1.. {
        let Some(most) =
            (0..portals.len()).filter(|&i| chains[i] > 0.0).max_by(|&a, &b| chains[a].total_cmp(&chains[b]))
        else {
            break;
        };
        let refuse = |body: &Body, cause: String| Err(world.scene.fault(&format!("{}.bounces", body.name()), cause));
        total += chains.iter().sum::<f64>();
        if total > MOST_PASSES {
            let cause = format!(
                "by bounce {depth} these mirrors may draw the scene {total} times, and the limit is {MOST_PASSES}"
            );
            return refuse(portals[most], cause);
        }
        if let Some(i) = (0..portals.len())
            .find(|&i| depth > DEEPEST_TEXTURE && chains[i] > 0.0 && clip(portals[i]) == Clip::Texture)
        {
            return refuse(
                portals[i],
                format!("the limit for mirrors in textures is {DEEPEST_TEXTURE} bounces; use clip = \"stencil\""),
            );
        }
        let leading_to = |next: &Body| -> f64 {
            portals
                .iter()
                .zip(&chains)
                .filter(|(last, _)| faces(last, next) && faces(next, last))
                .map(|(_, count)| count)
                .sum()
        };
        chains = portals.iter().map(|next| leading_to(next) * passes(next, depth)).collect();
    }
    Ok(())
}

/// How many times a body draws the scene, when it is met after so many bounces.
fn passes(body: &Body, bounces: u32) -> f64 {
    let copies = if body.planar.roughness > 0.0 { body.planar.copies } else { 1 };
    let reflects_too = body.surface.technique == Technique::Pane && body.glass.fresnel != Fresnel::None;
    if bounces < body.planar.bounces { f64::from(copies + u32::from(reflects_too)) } else { 0.0 }
}

/// Whether any of `other` is on a side of `body` that light can leave by.
fn faces(body: &Body, other: &Body) -> bool {
    let Some(flat) = body.flat.as_ref().filter(|_| body.index != other.index) else { return false };
    let side = |height: f32| if body.surface.technique == Technique::Pane { height.abs() } else { height };
    !body.planar.clip_plane
        || portal::outline(other).iter().any(|&corner| side(flat.plane.height(corner)) > 1e-4 * body.radius)
}
