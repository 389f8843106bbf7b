//! What a mirror and a pane have in common: a moved eye, and the view from it.

use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::optics::{Plane, clip_polygon};
use crate::render::View;
use crate::render::fog::Fade;
use crate::render::view::{Sky, Window};
use crate::scene::Body;

#[derive(Clone, Copy)]
pub struct Portal<'a> {
    /// Where straight rays must come from to see what the bent ones do.
    pub eye: Vec3,
    /// From where things are to where they seem to be. It takes `eye` to the real eye.
    pub apparent: Mat4,
    /// The same move of the eye, by turning and reflecting alone. Lighting and texgen need an eye space that keeps
    /// angles; the rest of `apparent` goes into the projection.
    pub turn: Mat4,
    /// Only what is in front of this plane can be seen.
    pub glass: Plane,
    /// Whether the body's `fade` applies.
    pub fades: bool,
    /// The point of `glass` where the view is exact, and the way that the ray leaves it if the normal is tilted.
    pub pivot: Vec3,
    pub leaving: &'a dyn Fn(Vec3) -> Vec3,
}

impl Portal<'_> {
    /// The view from the moved eye.
    pub fn view(&self, outer: &View, body: &Body) -> View {
        let (planar, to_eye) = (&body.planar, outer.to_eye * self.turn);
        let own_fade =
            |distance| Fade { plane: self.glass, distance, curve: planar.fade_curve, color: planar.fade_color.0 };
        let inherited_fade = outer.fade.map(|fade| Fade { plane: fade.plane.before(self.apparent), ..fade });
        let refit = outer.to_eye * self.apparent * to_eye.inverse();
        View {
            to_eye,
            warp: if self.apparent == self.turn { outer.warp } else { outer.warp * refit },
            eye: self.eye,
            reversed: outer.reversed != (self.turn.determinant() < 0.0 && planar.winding),
            // A hair's breadth off the glass, so that a wall in the same plane is cut away cleanly.
            glass: planar.clip_plane.then(|| self.glass.raised(2e-5 * (body.radius + body.center.length()))),
            edges: Vec::new(),
            bounces: outer.bounces + 1,
            through: Some(body.index),
            sky: Sky::Opening(opening(body).map(|corner| self.apparent.inverse().transform_point3(corner))),
            fade: planar.fade.filter(|_| self.fades).map(own_fade).or(inherited_fade),
            ..outer.clone()
        }
    }
}

/// A rectangle in the body's plane that is a little larger than it.
fn opening(body: &Body) -> [Vec3; 4] {
    let outline = outline(body);
    let corners = outline.try_into().unwrap_or_else(|_| [0, 1, 3, 2].map(|corner| body.corners()[corner]));
    corners.map(|corner| body.center.lerp(corner, 1.05))
}

pub fn outline(body: &Body) -> &[Vec3] {
    body.flat.as_ref().map_or(&[], |flat| &flat.outline)
}

/// The body's plane, facing the eye.
pub fn plane(view: &View, body: &Body) -> Plane {
    body.flat.as_ref().map_or(Plane(Vec4::Z), |flat| flat.plane).facing(view.eye)
}

/// The part of a convex polygon that is in front of all the planes.
pub fn cut(polygon: &[Vec3], planes: impl Iterator<Item = Vec4>) -> Vec<Vec3> {
    planes.fold(polygon.to_vec(), |polygon, plane| {
        clip_polygon(&polygon, |point| plane.dot(point.extend(1.0)), Vec3::lerp)
    })
}

/// The part of the view that the body covers, if any. Mirrors in mirrors get ever smaller ones, which keeps them cheap.
pub fn window(view: &View, body: &Body) -> Option<Window> {
    let seen = cut(outline(body), view.clip_planes().map(|plane| plane.0).chain(view.sides()));
    (seen.len() >= 3).then(|| view.window_round(&seen))
}

/// The point of the body that is nearest to where the ray through `at` of the viewport meets its plane.
pub fn pivot(view: &View, body: &Body, at: Vec2) -> Vec3 {
    let sight = view.rays()(at);
    let t = plane(view, body).crossing(view.eye, sight);
    let aimed_at = if t > 0.0 && t.is_finite() { view.eye + t * sight } else { body.center };
    let bounds = body.geometry.bounds;
    let within =
        body.to_world.transform_point3(body.to_object.transform_point3(aimed_at).clamp(bounds.min, bounds.max));
    within - plane(view, body).normal() * plane(view, body).height(within)
}
