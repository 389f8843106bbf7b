//! The arguments that go with a SCENE, wherever one is taken.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::{Arrangement, CubeAxes, Layout, ReadOptions, RenderOptions, Renderer, RendererKind, Result, Scene, Size};

/// Changes to a scene.
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Changing the scene")]
pub struct Changes {
    /// Surrounds it with another environment map: a file, a folder of faces or a built-in name.
    #[arg(long, value_name = "MAP")]
    pub env: Option<PathBuf>,
    /// Puts a model (OBJ, glTF, GLB, PLY, STL or OFF) in the place of its main object, centred and fitted.
    #[arg(long, value_name = "FILE")]
    pub model: Option<PathBuf>,
    /// The moment to show.
    #[arg(long, value_name = "SECONDS", default_value_t = 0.0, allow_negative_numbers = true)]
    pub time: f32,
    /// Sets table.key or objectname.key, as in ball.ior=diamond or 'camera.eye=[0,1,4]'. * names every object.
    #[arg(long, value_name = "PATH=VALUE", value_parser = assignment)]
    pub set: Vec<Assignment>,
    #[command(flatten)]
    pub reading: Reading,
}

/// How an environment map is read.
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Reading a map")]
pub struct Reading {
    /// The map's layout, where its shape cannot tell.
    #[arg(long, value_name = "LAYOUT", ignore_case = true)]
    pub from: Option<Layout>,
    /// The handedness of cube files, in and out.
    #[arg(long, value_name = "AXES", ignore_case = true)]
    pub cube_axes: Option<CubeAxes>,
    /// How a cube file's faces are really arranged. By default their edges are matched to find out.
    #[arg(long, value_name = "HOW", ignore_case = true)]
    pub arrangement: Option<Arrangement>,
    /// Where a photograph's ball or lens's disc is, in pixels from the top left. By default it is sought.
    #[arg(long, value_name = "X,Y,R", value_parser = super::numbers::<f32, 3>)]
    pub circle: Option<[f32; 3]>,
    /// A fisheye's field of view, in and out [default: 180; a pair's is found when read, and 190 when written].
    #[arg(long, value_name = "DEGREES")]
    pub lens: Option<f32>,
    /// The vertical field of view of the camera that took a ball, or a band of a panorama.
    #[arg(long, value_name = "DEGREES")]
    pub fov: Option<f32>,
    /// How far the camera was from the ball's centre, in the ball's radii. This corrects for a camera that was near.
    #[arg(long, value_name = "RADII")]
    pub distance: Option<f32>,
    /// A second photograph of the ball, about a quarter turn round it, which removes the photographer and the rim.
    #[arg(long, value_name = "PHOTO")]
    pub merge: Option<PathBuf>,
    /// Where the ball is in that one.
    #[arg(long, value_name = "X,Y,R", value_parser = super::numbers::<f32, 3>)]
    pub merge_circle: Option<[f32; 3]>,
    /// How far round to the right it was taken. By default it is where the two agree.
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true)]
    pub turn: Option<f32>,
}

#[derive(Clone)]
pub struct Assignment {
    pub path: String,
    pub value: String,
}

pub fn assignment(text: &str) -> Result<Assignment, &'static str> {
    let (path, value) = text.split_once('=').ok_or("expected PATH=VALUE, such as ball.ior=diamond")?;
    Ok(Assignment { path: path.into(), value: value.into() })
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            from: self.from,
            cube_axes: self.cube_axes.unwrap_or_default(),
            arrangement: self.arrangement.unwrap_or_default(),
            circle: self.circle,
            lens: self.lens,
            fov: self.fov,
            distance: self.distance,
            merge: self.merge.clone(),
            merge_circle: self.merge_circle,
            turn: self.turn,
        }
    }
}

impl Changes {
    /// The demo or scene file, with these changes made.
    pub fn open(&self, scene: &Path) -> Result<Scene> {
        let mut scene = Scene::open(scene)?;
        if let Some(map) = &self.env {
            scene.set_environment(map)?;
        }
        let (keys, reading) = (&mut scene.environment, &self.reading);
        keys.from = reading.from.or(keys.from);
        keys.cube_axes = reading.cube_axes.unwrap_or(keys.cube_axes);
        keys.arrangement = reading.arrangement.unwrap_or(keys.arrangement);
        keys.circle = reading.circle.map(Into::into).or(keys.circle);
        keys.lens = reading.lens.or(keys.lens);
        keys.fov = reading.fov.or(keys.fov);
        keys.distance = reading.distance.or(keys.distance);
        keys.merge_circle = reading.merge_circle.map(Into::into).or(keys.merge_circle);
        keys.turn = reading.turn.or(keys.turn);
        if let Some(photo) = &reading.merge {
            scene.set("environment.merge", &photo.to_string_lossy())?;
        }
        if let Some(model) = &self.model {
            scene.set_model(model)?;
        }
        self.set.iter().try_for_each(|Assignment { path, value }| scene.set(path, value))?;
        scene.check()?;
        Ok(scene)
    }
}

/// How a picture is drawn.
#[derive(Args, Clone)]
pub struct Drawing {
    /// The picture's size [default: 1280x720].
    #[arg(long, value_name = "WxH")]
    pub size: Option<Size>,
    /// How many points of each pixel are averaged. 1 samples pixel centres.
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub samples: Option<u32>,
    /// What draws it.
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub renderer: RendererKind,
    /// Takes shaders from this folder, which `mirrorball glsl` makes.
    #[arg(long, value_name = "DIR")]
    pub glsl: Option<PathBuf>,
}

impl Drawing {
    pub const SIZE: Size = Size::new(1280, 720);

    pub fn options(&self, default_samples: u32, time: f32) -> RenderOptions {
        RenderOptions::new(self.size.unwrap_or(Self::SIZE)).samples(self.samples.unwrap_or(default_samples)).time(time)
    }

    pub fn renderer(&self, scene: &Scene, options: &RenderOptions) -> Result<Renderer> {
        let mut renderer = Renderer::for_scene(self.renderer, scene, options)?;
        self.glsl.iter().try_for_each(|folder| renderer.use_shaders(folder))?;
        Ok(renderer)
    }
}

/// The default number of samples: enough to smooth edges, and for the ray tracer its noise too.
pub fn usual_samples(kind: RendererKind) -> u32 {
    if kind == RendererKind::Ray { 16 } else { 4 }
}
