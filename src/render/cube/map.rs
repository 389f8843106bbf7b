//! A finished map, and how a shader looks it up. Each kind has a file in glsl/maps/ that fills the `<map>` slot.

use std::cell::RefCell;
use std::rc::Rc;

use glam::{Mat3, Mat4, Vec3, vec4};

use crate::envmap::Projection;
use crate::gl::{Program, Sampling, Texture};
use crate::render::{Body, Frame, Shader, Shown};
use crate::scene::keys::{Localize, Seams, Technique, TexgenMode};
use crate::{Error, Result};

/// The texture matrices from a unit R to the left and the right disc. They leave 1 + z and 1 − z in q.
pub const PARABOLOID_FRONT: Mat4 = paraboloid(1.0, 0.25);
pub const PARABOLOID_BACK: Mat4 = paraboloid(-1.0, 0.75);

const fn paraboloid(side: f32, center: f32) -> Mat4 {
    Mat4::from_cols(
        vec4(0.25 * side, 0.0, 0.0, 0.0),
        vec4(0.0, 0.5, 0.0, 0.0),
        vec4(center * side, 0.5 * side, 0.0, side),
        vec4(center, 0.5, 0.0, 1.0),
    )
}

#[derive(Clone)]
pub struct Map {
    pub texture: Rc<Texture>,
    pub kind: Kind,
    pub sampling: Sampling,
}

#[derive(Clone)]
pub enum Kind {
    Cube,
    Bordered {
        last_level: u32,
    },
    Repeating,
    /// For a driver that cannot filter each face by itself.
    Clamped,
    Glossy {
        level: f32,
    },
    /// With 1/distance for the scene.
    Impostor {
        nearness: Rc<Texture>,
        center: Vec3,
    },
    Sphere {
        to_map: Mat3,
    },
    Paraboloid,
    Latlong,
}

impl Kind {
    pub fn flat(projection: Projection, to_map: Mat3) -> Self {
        match projection {
            Projection::Sphere | Projection::Angular => Self::Sphere { to_map },
            Projection::Paraboloid => Self::Paraboloid,
            Projection::Latlong => Self::Latlong,
        }
    }
}

/// The layout that a body's technique can look up: None for a cube.
pub fn projection(body: &Body) -> Option<Projection> {
    match body.surface.technique {
        Technique::Texgen => (body.diagram.texgen == TexgenMode::SphereMap).then_some(Projection::Sphere),
        Technique::Pane | Technique::Water => None,
        _ if body.lookup.localize == Localize::Explosion => None,
        _ => body.lookup.map.projection(),
    }
}

type Worn = Rc<RefCell<Option<Map>>>;

impl Map {
    /// The environment map that a body looks up.
    pub fn of(frame: &Frame, body: &Body) -> Result<Self> {
        let map = frame.ready.find(&body.index).and_then(|worn: Worn| worn.borrow().clone());
        map.ok_or_else(|| Error::Gl(format!("{} has no map yet", body.name())))
    }

    pub fn give_to(self, frame: &Frame, body: &Body) -> Result<()> {
        let discs = match self.kind {
            Kind::Sphere { .. } => 1,
            Kind::Paraboloid => 2,
            _ => 0,
        };
        frame.publish(Shown { discs, ..Shown::new(&format!("{}.map", body.name()), &self.texture) });
        frame.ready.get(body.index, || Ok(Worn::default())).map(|worn| drop(worn.replace(Some(self))))
    }

    pub fn new(body: &Body, texture: &Rc<Texture>, kind: Kind) -> Self {
        // A blur that was asked for is the same with any number of samples.
        let mipmapped = Sampling { sharpens: body.lookup.lod_bias == 0.0, ..Sampling::MIPMAPPED };
        let sampling = if body.lookup.mipmaps { mipmapped } else { Sampling::LINEAR };
        let seamless = body.lookup.seams == Seams::Seamless || body.is_portal();
        let kind =
            if matches!(kind, Kind::Cube) && !seamless && texture.is_always_seamless() { Kind::Clamped } else { kind };
        let sampling = match kind {
            Kind::Bordered { .. } | Kind::Repeating | Kind::Clamped => Sampling::BY_LEVEL,
            Kind::Latlong => Sampling { wrap: [glow::REPEAT, glow::CLAMP_TO_EDGE], ..sampling },
            _ => sampling,
        };
        Self { texture: texture.clone(), kind, sampling: Sampling { seamless, ..sampling } }
    }

    pub fn variant(&self, body: &Body, shader: Shader) -> Shader {
        let file = match self.kind {
            Kind::Cube => "maps/cube",
            Kind::Bordered { .. } => "maps/bordered",
            Kind::Repeating | Kind::Clamped => "maps/repeating",
            Kind::Glossy { .. } => "maps/glossy",
            Kind::Impostor { .. } => "maps/impostor",
            Kind::Sphere { .. } => "maps/sphere",
            Kind::Paraboloid => "maps/paraboloid",
            Kind::Latlong => "maps/latlong",
        };
        shader
            .slot("map", file)
            .slot("search", if body.lookup.march { "impostor/march" } else { "impostor/iterate" })
            .define("CLAMPED", matches!(self.kind, Kind::Clamped))
            .define("WRAP_GRADIENTS", matches!(self.kind, Kind::Latlong) && body.lookup.wrap_gradients)
    }

    pub fn set(&self, body: &Body, program: &Program) {
        program.bind("environmentMap", &self.texture, self.sampling);
        program.set("lodBias", body.lookup.lod_bias);
        let set_last_level =
            |level: u32| program.set("lastLevel", if body.lookup.mipmaps { level as f32 } else { 0.0 });
        match &self.kind {
            Kind::Cube | Kind::Latlong => {}
            Kind::Bordered { last_level } => set_last_level(*last_level),
            Kind::Repeating | Kind::Clamped => set_last_level(self.texture.size.width.ilog2()),
            Kind::Glossy { level } => program.set("glossLevel", *level),
            Kind::Sphere { to_map } => program.set("worldToMap", *to_map),
            Kind::Paraboloid => {
                program.set("frontMatrix", PARABOLOID_FRONT);
                program.set("backMatrix", PARABOLOID_BACK);
            }
            Kind::Impostor { nearness, center, .. } => {
                program.bind(
                    "nearnessMap",
                    nearness,
                    Sampling { seamless: self.sampling.seamless, ..Sampling::LINEAR },
                );
                program.set("mapCenter", *center);
                program.set("iterations", body.lookup.iterations as i32);
            }
        }
    }
}
