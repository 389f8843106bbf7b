//! The ray tracer: what the scene would really look like. It needs no GL, and gives the same picture every run.

mod bare;
mod boundary;
mod bumpy;
mod bundle;
mod glass;
mod height_field;
mod lighting;
pub mod maps;
pub mod photograph;
mod rays;
mod reflectors;
pub mod tables;
mod water;

use std::sync::Arc;

pub use bare::meet;
pub use boundary::Boundary;
pub use bumpy::TrueSurface;
use bundle::Bundle;
use glam::{Vec2, Vec3, vec2};
use rayon::prelude::*;
pub use rays::{Lens, Ray};

use crate::cache::Cache;
use crate::mesh::{Crossing, Hit};
use crate::optics::sampling;
use crate::report::Progress;
use crate::scene::keys::Technique;
use crate::scene::rate_map::RateMap;
use crate::scene::{Body, World, load};
use crate::{EnvMap, Filter, Picture, Result, Size};

pub struct Tracer<'a> {
    world: &'a World,
    /// A body that is left out, because a map is being made from inside it.
    hidden: Option<usize>,
    /// For each glossy or diffuse reflector, the environment under its lobe.
    filtered: Vec<Option<Arc<EnvMap>>>,
    /// What a ray that is dropped sees: the sky's usual colour, so that no light is lost and no sun is misplaced.
    usual_sky: Vec3,
    surfaces: Vec<TrueSurface>,
    /// For each body, whether it is bare.
    bare: Vec<bool>,
    /// And whether it does nothing to a ray but split it.
    clear: Vec<bool>,
}

impl<'a> Tracer<'a> {
    pub fn new(world: &'a World, hidden: Option<usize>, library: &Cache) -> Result<Self> {
        let filtered = world.bodies.iter().map(|body| {
            body.geometry.prepare_for_rays();
            let filter = match body.surface.technique {
                Technique::Irradiance => Some(Filter::Irradiance),
                // A blur much narrower than the metal's lobe, so that no lamp falls between two of its directions.
                Technique::Reflect if body.lookup.brdf.is_some() => {
                    Some(Filter::Phong(10.0 / body.lookup.brdf_alpha.powi(2)))
                }
                Technique::Reflect | Technique::Refract => body.lookup.gloss.map(Filter::Phong),
                _ => None,
            };
            filter.map(|filter| load::filtered(&world.environment, filter, library)).transpose()
        });
        let surfaces = world.bodies.iter().map(|body| TrueSurface::of(body, library)).collect::<Result<_>>()?;
        let sky =
            (0..64).map(|i| world.environment.sample(sampling::sphere(sampling::lattice(i, 64))).min(Vec3::splat(4.0)));
        let usual_sky = world.plain_sky().unwrap_or(sky.sum::<Vec3>() / 64.0);
        let bare = world.bodies.iter().map(bare::is_bare).collect();
        let clear = world.bodies.iter().map(|body| world.falloff().is_none() && glass::is_clear(body)).collect();
        Ok(Self { world, hidden, surfaces, bare, clear, usual_sky, filtered: filtered.collect::<Result<_>>()? })
    }

    /// The camera's picture, on all cores.
    pub fn render(&self, size: Size, samples: u32, progress: &Progress) -> Picture {
        let mut picture = Picture::filled(size, Vec3::ZERO);
        self.render_rows(size, samples, 0, &mut picture.pixels, &|pixels| progress.advance(pixels), &|| false);
        picture
    }

    /// Its rows from `top` down, into `pixels`, which are black. They are left unfinished once `gives_up` says so.
    /// `done` is told how many more pixels there are.
    pub fn render_rows(
        &self,
        size: Size,
        samples: u32,
        top: usize,
        pixels: &mut [Vec3],
        done: &(dyn Fn(usize) + Sync),
        gives_up: &(dyn Fn() -> bool + Sync),
    ) {
        let lens = Lens::new(self.world, size);
        let offsets: Vec<Vec2> = (0..samples).map(|i| sampling::pixel_offset(i, samples) + 0.5).collect();
        // The more samples a pixel has, the less one ray's luck shows.
        let splits_above = (0.004 * (samples - 1) as f32).min(0.06);
        pixels.par_chunks_mut(size.width as usize).enumerate().for_each(|(y, row)| {
            let mut bundle = Bundle::default();
            for (x, pixel) in row.iter_mut().enumerate().take_while(|_| !gives_up()) {
                let corner = vec2(x as f32, (top + y) as f32);
                bundle.rays.extend(offsets.iter().map(|&offset| Ray { splits_above, ..lens.ray(corner + offset) }));
                *pixel = bundle.light(self) / samples as f32;
            }
            done(row.len());
        });
    }

    /// The book's `cast_ray` (AGP 17.3.1).
    pub fn cast_ray(&self, origin: Vec3, direction: Vec3) -> Vec3 {
        self.trace(&Ray::new(origin, direction))
    }

    /// The first thing that a ray meets.
    #[inline]
    pub fn nearest(&self, origin: Vec3, direction: Vec3) -> Option<(&'a Body, Hit)> {
        self.nearest_but(None, origin, direction)
    }

    #[inline]
    fn nearest_but(&self, left_behind: Option<usize>, origin: Vec3, direction: Vec3) -> Option<(&'a Body, Hit)> {
        let mut whole = None;
        let (body, crossing) = self.first_crossing(left_behind, origin, direction, &mut whole)?;
        Some((body, whole.unwrap_or_else(|| bare::hit(body, origin, direction, crossing))))
    }

    /// Unless the body is bare, its whole hit had to be found, and is left in `whole`.
    #[inline(always)]
    fn first_crossing(
        &self,
        left_behind: Option<usize>,
        origin: Vec3,
        direction: Vec3,
        whole: &mut Option<Hit>,
    ) -> Option<(&'a Body, Crossing)> {
        let (mut nearest, mut limit) = (None, f32::MAX);
        for body in self.visible().filter(|body| Some(body.index) != left_behind) {
            let crossing = match self.bare[body.index] {
                true => bare::cross(body, origin, direction, limit).inspect(|_| *whole = None),
                false => self.intersect(body, origin, direction, limit).map(|hit| Crossing::at(whole.insert(hit).t)),
            };
            if let Some(crossing) = crossing {
                (nearest, limit) = (Some((body, crossing)), crossing.t);
            }
        }
        nearest
    }

    fn visible(&self) -> impl Iterator<Item = &'a Body> {
        self.world.bodies.iter().filter(|body| Some(body.index) != self.hidden)
    }

    /// Where a ray meets a body's true surface.
    fn intersect(&self, body: &Body, origin: Vec3, direction: Vec3, limit: f32) -> Option<Hit> {
        match body.surface.technique {
            _ if self.bare[body.index] => meet(body, origin, direction, limit),
            Technique::Water => water::intersect(body, self.world.time, origin, direction, limit),
            _ if body.bumps.is_none() && !body.has_stand_in() => body.intersect(origin, direction, limit),
            _ => self.surfaces[body.index].intersect(body, origin, direction, limit),
        }
    }

    /// The light that comes back along a ray.
    #[inline]
    fn trace(&self, ray: &Ray<'a>) -> Vec3 {
        if ray.is_spent() {
            return self.usual_sky;
        }
        match (self.nearest_but(ray.left_behind, ray.origin, ray.direction), ray.haze) {
            (Some((body, hit)), _) => self.light_from(body, &hit, ray),
            (None, Some((planar, _))) => planar.fade_color.0,
            (None, None) => self.world.environment.sample(ray.direction),
        }
    }

    /// What is left of a surface's light when it has come back along the ray.
    fn light_from(&self, body: &'a Body, hit: &Hit, ray: &Ray<'a>) -> Vec3 {
        let arrived = Ray { fog_distance: ray.fog_distance + hit.t * ray.fog_rate, haze: None, ..*ray };
        let mut color = self.shade(body, hit, &arrived);
        if let Some(clarity) = ray.clarity {
            color *= clarity.map(|share| share.powf(hit.t));
        }
        if let Some((planar, plane)) = ray.haze {
            let far = plane.height(hit.point.position).abs() / planar.fade.unwrap_or(f32::MAX);
            color = planar.fade_color.0.lerp(color, planar.fade_curve.share(far));
        }
        match (self.world.falloff(), &self.world.scene.fog) {
            // Each stretch of a path takes its own part of f, so that the parts multiply up to f of the whole.
            (Some(falloff), Some(fog)) => fog
                .color
                .0
                .lerp(color, falloff.share(arrived.fog_distance) / falloff.share(ray.fog_distance).max(1e-20)),
            _ => color,
        }
    }

    fn shade(&self, body: &'a Body, hit: &Hit, ray: &Ray<'a>) -> Vec3 {
        let boundary = Boundary::new(body, hit, ray.direction);
        let own = |share: f32| {
            if share > 0.0 || body.surface.specular.0 != Vec3::ZERO {
                self.own_color(body, hit, &boundary, ray)
            } else {
                Default::default()
            }
        };
        match body.surface.technique {
            Technique::Unlit | Technique::Lit => own(1.0).total(),
            Technique::Reflect => {
                let control = body.control_map.as_ref().map_or(1.0, |map| map.sample(hit.point.uv).x);
                let share = body.surface.reflectivity * control;
                own(1.0 - share).mixed(self.reflection(body, &boundary, ray, share), share)
            }
            Technique::Refract => {
                let share = body.glass.transmittance;
                // The decal is on the outside.
                if boundary.entering || body.flat.is_some() {
                    own(1.0 - share).mixed(self.through_glass(body, &boundary, ray, share), share)
                } else {
                    self.through_glass(body, &boundary, ray, 1.0)
                }
            }
            Technique::Irradiance => own(1.0).total() * self.under_lobe(body, &boundary, ray, boundary.normal, 1.0),
            Technique::Texgen => self.texgen(body, &boundary, ray),
            Technique::Sampling => own(1.0).total() * RateMap::of(body).color(boundary.normal),
            Technique::Mirror => {
                let share = if boundary.entering { body.surface.reflectivity } else { 0.0 };
                own(1.0 - share).total().lerp(self.in_mirror(body, &boundary, ray, share), share)
            }
            Technique::Pane => {
                let share = body.glass.transmittance;
                own(1.0 - share).total().lerp(self.through_pane(body, &boundary, ray, share), share)
            }
            Technique::Water => self.through_water(body, &boundary, ray),
        }
    }
}
