//! Virtual vertices: where each vertex of the scene seems to be, in a curved reflector or refractor.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{Vec3, Vec4};
use rayon::prelude::*;

use super::explosion_map::Owners;
use super::paths::{Leg, enter, follow};
use crate::Result;
use crate::cache::Same;
use crate::mesh::{Mesh, Vertex};
use crate::optics::reflect;
use crate::render::Frame;
use crate::scene::Body;
use crate::scene::keys::Technique;

/// The triangles of a reflector or refractor that face the eye, and the ray that leaves each vertex.
pub struct Surface {
    pub rays: Vec<VertexRay>,
    pub triangles: Vec<[u32; 3]>,
    /// The triangle across the edge that is opposite each corner.
    neighbours: Vec<[Option<u32>; 3]>,
}

pub struct VertexRay {
    /// Where the eye sees it.
    pub position: Vec3,
    pub normal: Vec3,
    /// N·V.
    pub facing: f32,
    pub leg: Leg,
}

impl Surface {
    pub fn new(frame: &Frame, eye: Vec3, body: &Body, mesh: &Arc<Mesh>) -> Result<Self> {
        body.geometry.prepare_for_rays();
        let ior = body.glass.ior.rgb.y;
        let ray = |vertex: &Vertex| {
            let point = body.place_vertex(vertex);
            let incident = (point.position - eye).normalize();
            let facing = -incident.dot(point.normal);
            // A vertex just past the outline is taken as met at a graze, so that the map does not fold over.
            let normal = (point.normal - incident * (0.01 - facing).max(0.0)).normalize_or(point.normal);
            let leg = match body.surface.technique {
                Technique::Refract if facing > -0.3 => {
                    let inside = enter(body, eye, &Vertex { normal, ..point }, ior);
                    if body.glass.boundaries == 2 { follow(body, inside, ior).exit } else { inside }
                }
                _ => Leg { origin: point.position, direction: reflect(incident, normal) },
            };
            VertexRay { position: point.position, normal, facing, leg }
        };
        let rays: Vec<VertexRay> = mesh.vertices.par_iter().map(ray).collect();

        let shows = |triangle: &[u32; 3]| triangle.iter().any(|&i| rays[i as usize].facing > 0.0);
        let whole = frame.library.get(Same::new(mesh), || Ok(Arc::new(neighbours(mesh))))?;
        let kept: Vec<usize> =
            (0..mesh.triangles.len()).filter(|&t| shows(&mesh.triangles[t]) && whole[t] != [None; 3]).collect();
        let renumber = |old: u32| kept.binary_search(&(old as usize)).ok().map(|new| new as u32);
        Ok(Self {
            triangles: kept.iter().map(|&t| mesh.triangles[t]).collect(),
            neighbours: kept.iter().map(|&t| whole[t].map(|next| next.and_then(renumber))).collect(),
            rays,
        })
    }

    /// The virtual vertex of `point`, with w = 1; or with w = 0, a place on the outline, if no ray reaches it.
    pub fn image(&self, eye: Vec3, [near, far]: [&Owners; 2], point: Vec3) -> Vec4 {
        // A map is exact only for points on its sphere. The nearer one gives a first triangle, and the point's own
        // weights in that lead to the right one.
        let mut triangle =
            if point.distance_squared(near.center) < near.radius * far.radius { near } else { far }.of(point);
        let (mut weights, mut came_from, mut found) = (self.weights(triangle, point), triangle, false);
        for _ in 0..64 {
            let worst = weights.min_position();
            let next = self.neighbours[triangle as usize][worst];
            // On an edge, each side may point to the other.
            found = weights[worst] > -1e-3 || next == Some(came_from) && weights[worst] > -1.0;
            let Some(next) = next.filter(|&next| !found && next != came_from) else { break };
            (came_from, triangle, weights) = (triangle, next, self.weights(next, point));
        }
        let weights = weights.max(Vec3::splat(1e-6));
        let rays = self.triangles[triangle as usize].map(|i| &self.rays[i as usize]);
        let blend = |of: fn(&VertexRay) -> Vec3| {
            glam::Mat3::from_cols(of(rays[0]), of(rays[1]), of(rays[2])) * weights / weights.element_sum()
        };
        let (seen_at, onward) = (blend(|ray| ray.position), point - blend(|ray| ray.leg.origin));
        let reached = found && onward.dot(blend(|ray| ray.leg.direction)) > 0.0;
        // The point mirrored in the tangent plane there: as far behind the surface as it is from it.
        (seen_at + (seen_at - eye).normalize() * onward.length()).extend(f32::from(reached))
    }

    /// The barycentric weights of `point` among a triangle's three rays, where they have gone as far as it is.
    fn weights(&self, triangle: u32, point: Vec3) -> Vec3 {
        let legs = self.triangles[triangle as usize].map(|i| self.rays[i as usize].leg);
        let [a, b, c] = legs.map(|leg| leg.origin + leg.direction * leg.origin.distance(point) - point);
        let across = (b - a).cross(c - a);
        let weights =
            Vec3::new(b.cross(c).dot(across), c.cross(a).dot(across), a.cross(b).dot(across)) / across.length_squared();
        if weights.is_finite() { weights } else { Vec3::NEG_ONE }
    }
}

/// Triangles with no area, as at a sphere's poles, are nobody's neighbours.
fn neighbours(mesh: &Mesh) -> Vec<[Option<u32>; 3]> {
    let place = mesh.welded();
    let edges = |triangle: usize| {
        let [a, b, c] = mesh.triangles[triangle].map(|i| place[i as usize]);
        (a != b && b != c && c != a).then_some([[b, c], [c, a], [a, b]])
    };
    let all = 0..mesh.triangles.len();
    let owners: HashMap<[u32; 2], u32> =
        all.clone().flat_map(|t| edges(t).into_iter().flatten().map(move |edge| (edge, t as u32))).collect();
    all.map(|t| edges(t).map_or([None; 3], |edges| edges.map(|[from, to]| owners.get(&[to, from]).copied()))).collect()
}

/// A body's mesh in the world, cut finely enough to bend: the nearer to the reflector, the finer.
pub fn bendable(frame: &Frame, body: &Body, reflector: &Body) -> Result<Arc<Mesh>> {
    frame.results.get(
        (Same::new(&body.geometry), body.to_world, body.surface.tiling, reflector.center, reflector.radius),
        || {
            let mut mesh = Mesh::clone(&body.geometry.mesh(if body.geometry.is_straight() { 1 } else { 32 }));
            mesh.vertices.iter_mut().for_each(|vertex| *vertex = body.place_vertex(vertex));
            mesh.subdivide(12, |a, b| {
                let distance = a.position.midpoint(b.position).distance(reflector.center);
                a.position.distance(b.position) > 0.1 * distance.max(reflector.radius)
            });
            Ok(Arc::new(mesh))
        },
    )
}
