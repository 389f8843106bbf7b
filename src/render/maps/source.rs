//! The cube that a map is made from: the distant environment, or a capture.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use glam::Vec3;

use crate::cache::Same;
use crate::envmap::{Cube, Texels};
use crate::gl::Texture;
use crate::render::Device;
use crate::scene::load;
use crate::{EnvMap, Filter, Result};

/// The side of the largest cube that is uploaded. Finer ones are averaged down to it.
const LARGEST: u32 = 2048;

pub struct Source {
    /// With mipmaps.
    pub cube: Rc<Texture>,
    /// Different for every content that any source has had, so that it can stand for the content in a key.
    pub version: u64,
    /// For a capture: where it was taken, and 1/distance if it is a distance impostor.
    pub center: Vec3,
    pub nearness: Option<Rc<Texture>>,
    distant: bool,
    in_memory: OnceCell<Arc<EnvMap>>,
}

impl Source {
    pub fn distant(device: &Device, map: &Arc<EnvMap>) -> Result<Rc<Self>> {
        device.library.get(Same::new(map), || {
            let side = match &map.texels {
                Texels::Cube(cube) => cube.side(),
                // A small panorama gets texels to spare, so that resampling it twice loses little.
                Texels::Flat(..) => map.natural_side().max((2 * map.natural_side()).min(1024)),
            };
            Self::upload(device, map, side.min(LARGEST), true)
        })
    }

    pub fn captured(cube: &Rc<Texture>, center: Vec3, nearness: Option<Rc<Texture>>) -> Rc<Self> {
        Rc::new(Self { center, nearness, ..Self::new(cube.clone(), false) })
    }

    fn new(cube: Rc<Texture>, distant: bool) -> Self {
        static VERSIONS: AtomicU64 = AtomicU64::new(0);
        let version = VERSIONS.fetch_add(1, Ordering::Relaxed);
        Self { cube, version, center: Vec3::ZERO, nearness: None, distant, in_memory: OnceCell::new() }
    }

    pub fn upload(device: &Device, map: &Arc<EnvMap>, side: u32, distant: bool) -> Result<Rc<Self>> {
        device.gl.check_size("a cube map", crate::Size::square(side))?;
        let resampled;
        let top = match &map.texels {
            Texels::Cube(cube) if cube.side() == side => cube,
            _ => {
                resampled = map.to_cube(side);
                &resampled
            }
        };
        let halve = |cube: &Cube| (cube.side() > 1).then(|| cube.halved());
        let mipmaps: Vec<Cube> = std::iter::successors(halve(top), halve).collect();
        let levels: Vec<&Cube> = [top].into_iter().chain(&mipmaps).collect();
        let format = if map.peak() > half::f16::MAX.to_f32() { glow::RGBA32F } else { glow::RGBA16F };
        let cube = Texture::from_cubes(&device.gl, format, &levels)?;
        Ok(Rc::new(Self { in_memory: map.clone().into(), ..Self::new(cube, distant) }))
    }

    pub fn is_distant(&self) -> bool {
        self.distant
    }

    /// The same on the CPU. A capture is read back.
    pub fn in_memory(&self) -> &Arc<EnvMap> {
        self.in_memory.get_or_init(|| Arc::new(self.cube.to_cube().into()))
    }

    pub fn filtered(&self, device: &Device, filter: Filter) -> Result<Rc<Self>> {
        device.results.get((self.version, filter), || {
            let map =
                load::filtered(self.in_memory(), filter, if self.distant { &device.library } else { &device.results })?;
            Self::upload(device, &map, map.natural_side(), self.distant)
        })
    }

    /// The distant environment at the side that a body asks for. A capture has it already.
    pub fn resized(self: &Rc<Self>, device: &Device, side: Option<u32>) -> Result<Rc<Self>> {
        match side.filter(|&side| self.distant && side < self.cube.size.width) {
            Some(side) => {
                device.results.get((self.version, side), || Self::upload(device, self.in_memory(), side, true))
            }
            None => Ok(self.clone()),
        }
    }
}
