//! The path of a ray through a refractor, found by casting it against the body's own shape (AGP 17.2.5, Fig. 17.20).

use glam::Vec3;

use crate::mesh::Vertex;
use crate::optics::{Fresnel, refract_or_reflect};
use crate::ray::{Boundary, meet};
use crate::scene::Body;

/// How many more boundaries our `follow_rays` crosses, counting total internal reflections and concave parts.
const MOST_BOUNDARIES: usize = 16;

#[derive(Debug, Clone, Copy)]
pub struct Leg {
    pub origin: Vec3,
    pub direction: Vec3,
}

pub struct Path {
    /// The ray as it last leaves the body.
    pub exit: Leg,
    /// What Fresnel's term sends back in where it first leaves, and that light's share.
    pub echo: Option<(Leg, f32)>,
}

/// The ray from `eye` just after it has entered at a point of the surface, which is given in the world.
pub fn enter(body: &Body, eye: Vec3, point: &Vertex, ior: f32) -> Leg {
    let direction = refract_or_reflect((point.position - eye).normalize(), point.normal, 1.0 / ior);
    // Just inside. At a box's corner that takes a step towards the middle too.
    let inward = (body.center - point.position).normalize_or_zero() - 2.0 * point.normal;
    Leg { origin: point.position + 5e-5 * body.radius * inward, direction }
}

/// The book casts the ray once, and takes the direction that it has after that boundary, whatever it would meet next.
pub fn follow(body: &Body, mut leg: Leg, ior: f32) -> Path {
    let mut echo = None;
    for _ in 0..if body.glass.follow_rays { MOST_BOUNDARIES } else { 1 } {
        let Some(hit) = meet(body, leg.origin, leg.direction, f32::MAX) else { break };
        let boundary = Boundary::new(body, &hit, leg.direction);
        let towards = |direction| Leg { origin: boundary.start(direction), direction };
        let Some(refracted) = boundary.refracted(ior) else {
            leg = towards(boundary.reflected());
            continue;
        };
        if echo.is_none() && body.glass.fresnel != Fresnel::None {
            echo = Some((towards(boundary.reflected()), boundary.reflected_share(body.glass.fresnel, ior)));
        }
        leg = towards(refracted);
        if body.is_convex() && !boundary.entering {
            break;
        }
    }
    Path { exit: leg, echo }
}
