//! What every pass of one frame shares.

use std::cell::RefCell;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use super::shading::Run;
use super::{Device, Result, Shader, Source, View};
use crate::cache::Cache;
use crate::gl::{Program, Texture};
use crate::mesh::Mesh;
use crate::scene::keys::Overlay;
use crate::scene::{Body, World};

/// It derefs to its device.
pub struct Frame<'a> {
    device: &'a Device,
    pub world: &'a World,
    /// Which panel this is. Each keeps captures and shadows of its own.
    pub tile: usize,
    /// The distant surroundings, as a cube map.
    pub environment: Rc<Source>,
    pub slots: Vec<Box<dyn Slot>>,
    /// What techniques have made ready for this frame, each found by its type.
    pub ready: Cache,
    pub shown: RefCell<Vec<Shown>>,
}

/// A technique that joins in the shading of any body, by filling a slot of glsl/lib/surface.glsl.
pub trait Slot {
    fn variant(&self, frame: &Frame, body: &Body, shader: Shader) -> Shader;
    /// Gives the current program its maps and parameters.
    fn set(&self, frame: &Frame, view: &View, body: &Body, program: &Program) -> Result<()>;
    /// The triangles to draw, if it needs others than the view would choose.
    fn mesh(&self, frame: &Frame, view: &View, body: &Body) -> Option<Arc<Mesh>>;
    /// How many times the triangles are drawn.
    fn layers(&self, _: &Body) -> u32 {
        1
    }
    /// Sets what differs from one material or layer to the next.
    fn set_layer(&self, _: &Frame, _: &View, _: &Body, _: &Program, _: &Run, _layer: u32) -> Result<()> {
        Ok(())
    }
}

/// A texture that an inset or the pass stepper can show.
#[derive(Clone)]
pub struct Shown {
    pub name: String,
    pub texture: Rc<Texture>,
    /// How many layers it has, if it is an array.
    pub layers: u32,
    /// How many discs side by side it is, if it is a sphere or paraboloid map. The rest of it is padding.
    pub discs: u32,
    /// All six, if it is the first of six pictures that stand for a cube.
    pub faces: Vec<Rc<Texture>>,
}

impl Shown {
    pub fn new(name: &str, texture: &Rc<Texture>) -> Self {
        Self { name: name.into(), texture: texture.clone(), layers: 1, discs: 0, faces: Vec::new() }
    }
}

impl<'a> Frame<'a> {
    pub fn new(device: &'a Device, world: &'a World, tile: usize) -> Result<Self> {
        let _pass = device.gl.pass(|| "load the environment".into());
        let environment = Source::distant(device, &world.environment)?;
        let shown = vec![Shown::new("environment", &environment.cube)].into();
        Ok(Self { device, world, tile, environment, slots: Vec::new(), ready: Cache::default(), shown })
    }

    /// The format of colour buffers: half floats, unless the environment is too bright for them.
    pub fn format(&self) -> u32 {
        self.environment.cube.format
    }

    pub fn show(&self, name: &str, texture: &Rc<Texture>) {
        self.publish(Shown::new(name, texture));
    }

    pub fn publish(&self, new: Shown) {
        let mut shown = self.shown.borrow_mut();
        shown.retain(|other| other.name != new.name);
        shown.push(new);
    }

    /// Whether a body's lighting and lookup vectors are worked out at its vertices.
    pub fn per_vertex(&self, body: &Body) -> bool {
        self.is_fixed() || body.per_vertex()
    }

    /// Whether anything could tell how a flat body is cut into triangles.
    fn needs_vertices(&self, body: &Body) -> bool {
        self.per_vertex(body)
            || !(body.is_plain() || body.is_portal())
            || body.bumps.is_some()
            || body.shaders.fragment_shader.is_some()
            || body.detail.overlay != Overlay::None
            || self.world.scene.fog.is_some()
    }

    /// A body's triangles, fine enough for the size that it has in this view.
    pub fn mesh(&self, view: &View, body: &Body) -> Arc<Mesh> {
        let chosen = self.slots.iter().find_map(|slot| slot.mesh(self, view, body));
        if let Some(mesh) = chosen.or_else(|| body.geometry.plain_disc().filter(|_| !self.needs_vertices(body))) {
            return mesh;
        }
        let pixels = view.pixel_radius(body);
        let segments = if body.geometry.is_straight() {
            // Flat sides need vertices only if something varies between their corners.
            let varies = (self.per_vertex(body) || body.has_vertex_vectors())
                && (body.lit || !(body.is_plain() || body.is_portal()));
            match pixels {
                _ if !varies => 1,
                ..100.0 => 8,
                _ if body.flat.is_some() => 32,
                _ => 16,
            }
        } else {
            // A chord of 1/n of a circle falls r·π²/2n² short of it. That is kept to a sixth of a pixel, and less
            // where a lookup magnifies it.
            let sharp = (3.0 * pixels).sqrt() * std::f32::consts::PI;
            // The copies of a blur smear each outline, so large ones do with half as many.
            let wanted = if view.sky_blur > 0.0 { sharp.min(32.0).max(0.5 * sharp) } else { sharp };
            let least = if body.is_plain() && body.bumps.is_none() || !view.is_direct() { 16 } else { 64 };
            [16, 24, 32, 48, 64, 96, 128, 192].into_iter().find(|&n| n >= least && n as f32 >= wanted).unwrap_or(256)
        };
        body.geometry.mesh(segments)
    }
}

impl Deref for Frame<'_> {
    type Target = Device;

    fn deref(&self) -> &Device {
        self.device
    }
}
