//! What the tests share: drawing, running the program, closed-form geometry and statistics.

use std::cell::RefCell;
use std::path::Path;
use std::process::{Command, Output};

use glam::Vec3;
use mirrorball::{Picture, RenderOptions, Renderer, RendererKind, Result, Scene, Size};

pub fn scene(text: &str) -> Scene {
    Scene::parse(text, "test.toml").unwrap_or_else(|error| panic!("{error}"))
}

/// The scene with changes, each written as `--set` takes it.
pub fn with(scene: &Scene, changes: &[&str]) -> Scene {
    let mut scene = scene.clone();
    for change in changes {
        let (path, value) = change.split_once('=').unwrap();
        scene.set(path, value).unwrap_or_else(|error| panic!("{error}"));
    }
    scene
}

/// Draws with a renderer that this thread keeps, so that files and shaders are loaded once a test.
pub fn try_render(kind: RendererKind, scene: &Scene, options: &RenderOptions) -> Result<Picture> {
    thread_local!(static KEPT: RefCell<Vec<(RendererKind, Renderer)>> = const { RefCell::new(Vec::new()) });
    KEPT.with_borrow_mut(|kept| {
        if !kept.iter().any(|(known, _)| *known == kind) {
            kept.push((kind, Renderer::new(kind).unwrap_or_else(|error| panic!("{error}"))));
        }
        kept.iter_mut().find(|(known, _)| *known == kind).unwrap().1.render(scene, options)
    })
}

/// One sample a pixel. A GL error fails the test.
pub fn render(kind: RendererKind, scene: &Scene, size: Size) -> Picture {
    try_render(kind, scene, &RenderOptions::new(size)).unwrap_or_else(|error| panic!("{error}"))
}

pub fn gl(scene: &Scene, size: Size) -> Picture {
    render(RendererKind::Gl, scene, size)
}

pub fn fixed(scene: &Scene, size: Size) -> Picture {
    render(RendererKind::Fixed, scene, size)
}

pub fn ray(scene: &Scene, size: Size) -> Picture {
    render(RendererKind::Ray, scene, size)
}

/// Runs the program in `folder`, with no display.
pub fn run(folder: &Path, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mirrorball"));
    command.args(arguments).current_dir(folder).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap()
}

/// The same, where it must succeed: its stdout.
pub fn stdout(folder: &Path, arguments: &[&str]) -> String {
    let output = run(folder, arguments);
    assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

pub fn color(picture: &Picture, x: u32, y: u32) -> Vec3 {
    picture.pixel(x, y).into()
}

/// The direction that a pixel of the `directions` environment stands for.
pub fn decode(color: Vec3) -> Vec3 {
    (2.0 * color - 1.0).normalize()
}

pub fn pixels(size: Size) -> impl Iterator<Item = (u32, u32)> {
    (0..size.height).flat_map(move |y| (0..size.width).map(move |x| (x, y)))
}

/// A pinhole camera with +y up, written apart from the product's.
#[derive(Clone, Copy)]
pub struct Pinhole {
    pub eye: Vec3,
    pub target: Vec3,
    pub fov: f32,
    pub size: Size,
}

impl Pinhole {
    /// Its `[camera]` table.
    pub fn toml(&self) -> String {
        format!("[camera]\neye = {}\ntarget = {}\nfov = {}\n", self.eye, self.target, self.fov)
    }

    /// The unit ray through a pixel's centre.
    pub fn ray(&self, x: u32, y: u32) -> Vec3 {
        let forward = (self.target - self.eye).normalize();
        let right = forward.cross(Vec3::Y).normalize();
        let step = 2.0 * (0.5 * self.fov.to_radians()).tan() / self.size.height as f32;
        let across = x as f32 + 0.5 - 0.5 * self.size.width as f32;
        let down = y as f32 + 0.5 - 0.5 * self.size.height as f32;
        (forward + step * (across * right - down * right.cross(forward))).normalize()
    }
}

/// Where a unit ray first meets a sphere.
pub fn hit_sphere(origin: Vec3, direction: Vec3, center: Vec3, radius: f32) -> Option<Vec3> {
    let along = (center - origin).dot(direction);
    let t = along - (radius * radius - (origin + along * direction).distance_squared(center)).sqrt();
    (t > 0.0).then(|| origin + t * direction)
}

/// Errors, one for each pixel or sample. There must be enough of them for a percentile to mean something.
pub struct Errors(Vec<f32>);

impl FromIterator<f32> for Errors {
    fn from_iter<I: IntoIterator<Item = f32>>(errors: I) -> Self {
        let mut errors: Vec<f32> = errors.into_iter().collect();
        assert!(errors.len() >= 100, "only {} errors were measured", errors.len());
        assert!(errors.iter().all(|error| error.is_finite()), "an error is not finite");
        errors.sort_by(f32::total_cmp);
        Self(errors)
    }
}

impl Errors {
    /// Each pixel's largest difference in 8-bit sRGB steps, where `counts` says so.
    pub fn steps_where(a: &Picture, b: &Picture, counts: impl Fn(u32, u32) -> bool) -> Self {
        assert_eq!(a.size(), b.size());
        let (left, right) = (a.to_srgb8(), b.to_srgb8());
        let steps =
            left.chunks(3).zip(right.chunks(3)).map(|(a, b)| (0..3).map(|i| a[i].abs_diff(b[i])).max().unwrap());
        pixels(a.size()).zip(steps).filter(|&((x, y), _)| counts(x, y)).map(|(_, steps)| f32::from(steps)).collect()
    }

    pub fn steps(a: &Picture, b: &Picture) -> Self {
        Self::steps_where(a, b, |_, _| true)
    }

    /// The same, away from the edges in `truth`: where its 3 by 3 neighbourhood is within 8 steps.
    pub fn steps_off_edges(ours: &Picture, truth: &Picture) -> Self {
        let (size, bytes) = (truth.size(), truth.to_srgb8());
        let at =
            |x: u32, y: u32| &bytes[3 * (y.min(size.height - 1) * size.width + x.min(size.width - 1)) as usize..][..3];
        Self::steps_where(ours, truth, |x, y| {
            let near = |(dx, dy): (u32, u32)| at((x + dx).saturating_sub(1), (y + dy).saturating_sub(1));
            pixels(Size::new(3, 3)).all(|offset| near(offset).iter().zip(at(x, y)).all(|(a, b)| a.abs_diff(*b) <= 8))
        })
    }

    pub fn mean(&self) -> f32 {
        (self.0.iter().map(|&error| f64::from(error)).sum::<f64>() / self.0.len() as f64) as f32
    }

    pub fn percentile(&self, percent: f32) -> f32 {
        self.0[((self.0.len() - 1) as f32 * percent / 100.0).round() as usize]
    }

    /// The percentage that are above `limit`.
    pub fn percent_over(&self, limit: f32) -> f32 {
        100.0 * self.0.iter().filter(|&&error| error > limit).count() as f32 / self.0.len() as f32
    }
}

impl std::fmt::Display for Errors {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "mean {:.3}, 99% {:.3}, most {:.3}", self.mean(), self.percentile(99.0), self.percentile(100.0))
    }
}
