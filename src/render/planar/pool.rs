//! Texture mapped refraction (AGP 17.2.3, Fig. 17.18). From each vertex of the waves a refracted ray is cast to the
//! wall that it meets, and the vertex takes that wall's texture coordinate. So the walls' textures are drawn on the
//! water itself. Fresnel's reflection of the environment is blended on top.
//!
//! The walls are the scene's plain quads. From under water the two rays change places.

use glam::{Vec3, Vec3Swizzles, Vec4};
use rayon::prelude::*;

use crate::gl::{Painted, Sampling};
use crate::mesh::{Form, Mesh};
use crate::optics::{clip_polygon, reflect, refract_or_reflect};
use crate::render::cube::map::Map;
use crate::render::painted::Batch;
use crate::render::{Frame, Result, View};
use crate::scene::{Body, World};

/// A vertex of the surface, and its two rays.
struct Sample {
    position: Vec3,
    into_water: Vec3,
    into_air: Vec3,
    air_share: f32,
    /// The wall that `into_water` meets, by its place in the list.
    wall: Option<usize>,
}

pub fn draw(frame: &Frame, view: &View, water: &Body) -> Result<()> {
    let (gl, world) = (&frame.gl, frame.world);
    let is_wall = |body: &&Body| body.is_plain() && matches!(body.geometry.form, Form::Quad);
    let walls: Vec<&Body> = world.bodies.iter().filter(is_wall).collect();
    let mesh = water.geometry.mesh(if view.is_direct() { 128 } else { 32 });
    let samples = cast_rays(world, view, water, &walls, &mesh);
    let map = Map::of(frame, water)?;

    let batches: Vec<Batch> =
        (0..walls.len()).into_par_iter().map(|wall| showing(world, water, &walls, wall, &mesh, &samples)).collect();
    let mut open_water = Batch::default();
    for triangle in
        mesh.triangles.iter().filter(|triangle| triangle.iter().any(|&i| samples[i as usize].wall.is_none()))
    {
        open_water.add_polygon(
            &triangle.map(|i| &samples[i as usize]).map(|s| Painted::new(s.position, Vec4::ONE, s.into_water)),
        );
    }

    // Where a ray meets no wall it finds the environment. Pieces that did meet one go over this.
    gl.enable(glow::POLYGON_OFFSET_FILL);
    gl.polygon_offset(1.0, 4.0);
    open_water.draw(frame, view, map.texture.paint(map.sampling))?;
    gl.disable(glow::POLYGON_OFFSET_FILL);
    for (wall, mut batch) in walls.iter().zip(batches).filter(|(_, batch)| !batch.indices.is_empty()) {
        let _pass = gl.pass(|| format!("draw the water where it shows {}", wall.name()));
        batch.vertices.iter_mut().for_each(|vertex| vertex.coord *= wall.surface.tiling.extend(0.0).extend(1.0));
        batch.draw(frame, view, frame.decal(wall.texture.as_ref())?.paint(Sampling::MIPMAPPED.repeating()))?;
    }

    let _pass = gl.pass(|| "blend Fresnel's share of the environment over the water".into());
    let vertices =
        samples.iter().map(|s| Painted::new(s.position, Vec3::ONE.extend(s.air_share), s.into_air)).collect();
    gl.enable(glow::POLYGON_OFFSET_FILL);
    gl.polygon_offset(-1.0, -4.0);
    gl.depth_mask(false);
    gl.enable(glow::BLEND);
    gl.blend_func(glow::SRC_ALPHA, glow::ONE_MINUS_SRC_ALPHA);
    Batch { vertices, indices: mesh.triangles.as_flattened().to_vec() }.draw(
        frame,
        view,
        map.texture.paint(map.sampling),
    )?;
    gl.disable(glow::POLYGON_OFFSET_FILL);
    view.apply(frame);
    Ok(())
}

fn cast_rays(world: &World, view: &View, water: &Body, walls: &[&Body], mesh: &Mesh) -> Vec<Sample> {
    let (waves, to_world, ior) = (water.waves(world.time), water.unscaled(), water.glass.ior.rgb.y);
    let (eye, under_water) = (view.eye, water.holds(view.eye));
    let sample = |at: Vec3| {
        // A hair inside the rim, so that the rays there start on the pool's side of its walls.
        let at = at.xy() * water.place.scale.xy().abs() * 0.9999;
        let (height, normal) = waves.at(at);
        let (position, normal) = (to_world.transform_point3(at.extend(height)), to_world.transform_vector3(normal));
        let (normal, eta) = if under_water { (-normal, ior) } else { (normal, 1.0 / ior) };
        let incident = (position - eye).normalize();
        let (reflected, refracted) = (reflect(incident, normal), refract_or_reflect(incident, normal, eta));
        let share = water.glass.fresnel.share(-incident.dot(normal), eta);
        let (into_water, into_air, air_share) =
            if under_water { (reflected, refracted, 1.0 - share) } else { (refracted, reflected, share) };
        let hits = walls.iter().enumerate().filter_map(|(i, wall)| {
            // In its own axes, a wall is the square from −1 to 1 where z is 0.
            let (from, along) = (
                wall.to_object.transform_point3a(position.into()),
                wall.to_object.transform_vector3a(into_water.into()),
            );
            let t = -from.z / along.z;
            (t > 0.0 && (from + t * along).xy().abs().max_element() <= 1.0).then_some((i, t))
        });
        Sample {
            position,
            into_water,
            into_air,
            air_share,
            wall: hits.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(i, _)| i),
        }
    };
    mesh.vertices.par_iter().map(|vertex| sample(vertex.position)).collect()
}

/// The water's triangles that show one of the walls.
fn showing(world: &World, water: &Body, walls: &[&Body], wall: usize, mesh: &Mesh, samples: &[Sample]) -> Batch {
    let mut batch = Batch::default();
    if samples.iter().all(|sample| sample.wall != Some(wall)) {
        return batch;
    }
    // Where in the batch each sample is, once it is there.
    let mut places = vec![None; samples.len()];
    for triangle in &mesh.triangles {
        let corners = triangle.map(|i| &samples[i as usize]);
        match corners.map(|corner| corner.wall) {
            [None, None, None] => {}
            [Some(a), Some(b), Some(c)] if a == b && b == c || !water.water.split => {
                for (&i, met) in triangle.iter().zip([a, b, c]).filter(|_| a == wall) {
                    batch.indices.push(*places[i as usize].get_or_insert_with(|| {
                        batch.vertices.push(divided(on_wall(world, water, walls[met], &samples[i as usize])));
                        batch.vertices.len() as u32 - 1
                    }));
                }
            }
            // Its rays straddle a corner of the pool, so it is cut into a piece for each wall.
            _ => add_piece(&mut batch, corners.map(|corner| on_wall(world, water, walls[wall], corner))),
        }
    }
    batch
}

/// The vertex with the colour and coordinate of the point where its ray meets a wall's plane. The coordinate is left
/// as (s·q, t·q, 0, q), which varies evenly over a triangle even where the ray is parallel to the wall.
fn on_wall(world: &World, water: &Body, wall: &Body, sample: &Sample) -> Painted {
    let (from, along) =
        (wall.to_object.transform_point3(sample.position), wall.to_object.transform_vector3(sample.into_water));
    let q = -along.z * from.z.signum();
    let hit_times_q = from.xy() * q + along.xy() * from.z.abs();
    let distance = (from.z.abs() / q.max(1e-6)).min(2.0 * (wall.radius + water.radius));

    let mut color = wall.surface.color.0 * water.water.clarity.0.map(|share| share.powf(distance));
    if wall.lit {
        let normal = (wall.normal_to_world * Vec3::Z * from.z.signum()).normalize();
        let light = world.lighting(wall, sample.position + distance * sample.into_water, normal, -sample.into_water);
        color *= world.light.ambient.0 + light.diffuse;
    }
    Painted {
        position: sample.position.extend(1.0),
        color: color.extend(1.0),
        coord: (0.5 * (hit_times_q + q)).extend(0.0).extend(q),
    }
}

fn divided(vertex: Painted) -> Painted {
    Painted { coord: vertex.coord / vertex.coord.w.max(1e-9), ..vertex }
}

/// Adds the part of a triangle whose rays land within the wall.
fn add_piece(batch: &mut Batch, triangle: [Painted; 3]) {
    // 0 ≤ s ≤ 1 and 0 ≤ t ≤ 1, with a hair to spare so that neighbouring pieces overlap.
    const SPARE: f32 = 2e-4;
    let sides = [Vec4::X, Vec4::Y, Vec4::W - Vec4::X, Vec4::W - Vec4::Y].map(|side| side + SPARE * Vec4::W);
    let piece =
        sides.iter().fold(triangle.to_vec(), |piece, side| clip_polygon(&piece, |v| side.dot(v.coord), Painted::lerp));
    batch.add_polygon(&piece.into_iter().map(divided).collect::<Vec<_>>());
}
