//! When to capture, and reflectors in each other (AGP 17.1.4): each is captured with the others wearing their latest
//! maps, so every round shows one reflection more.

use std::cell::RefCell;
use std::rc::Rc;

use super::capture::{Shot, six_faces};
use super::{Kind, Map, Source, build};
use crate::gl::Texture;
use crate::render::Frame;
use crate::render::near::impostor;
use crate::render::scene_loop::draw_scene;
use crate::scene::keys::{Localize, Rounds};
use crate::scene::{Body, Scene};
use crate::{Result, Size};

/// All that a capture depends on. The camera is not part of it.
#[derive(Clone, PartialEq)]
pub struct Contents {
    scene: Scene,
    time: f32,
}

impl Contents {
    pub fn of(frame: &Frame, body: &Body) -> Self {
        let (scene, interval) = (frame.world.scene.without_camera(), body.lookup.interval);
        let time = if scene.moves() { frame.world.time } else { 0.0 };
        Self { scene, time: if interval > 0.0 { (time / interval).floor() } else { time } }
    }
}

/// One body's textures, kept from frame to frame, and what they last captured.
struct Kept {
    cube: Rc<Texture>,
    nearness: Option<Rc<Texture>>,
    latest: RefCell<Option<(Contents, Rc<Source>)>>,
}

pub fn capture_all(frame: &Frame, bodies: &[&Body]) -> Result<()> {
    let settings = &frame.world.scene.interreflection;
    let mut stale = Vec::new();
    for &body in bodies {
        let kept = keep(frame, body)?;
        match kept.latest.borrow().as_ref() {
            Some((contents, source))
                if settings.mode == Rounds::LastFrame || *contents == Contents::of(frame, body) =>
            {
                frame.set_map(body, build(frame, body, source)?);
                if settings.mode != Rounds::LastFrame {
                    continue;
                }
            }
            // Until it has been captured, it reflects the distant environment.
            _ => frame.set_map(body, Map::new(body, &frame.environment.cube, Kind::Cube)),
        }
        stale.push((body, kept));
    }

    let rounds = if bodies.len() > 1 && settings.mode != Rounds::LastFrame { settings.rounds } else { 1 };
    for round in 1..=rounds {
        let mut change: f32 = 0.0;
        for (body, kept) in &stale {
            let _pass = frame.gl.pass(|| format!("capture the surroundings of {}, round {round}", body.name()));
            let source = capture(frame, body, kept)?;
            frame.set_map(body, build(frame, body, &source)?);
            let before = kept.latest.replace(Some((Contents::of(frame, body), source.clone())));
            if settings.mode == Rounds::Settle {
                // Read back now, before the next round draws over it.
                source.in_memory();
                change =
                    change.max(before.filter(|_| round > 1).map_or(f32::MAX, |(_, old)| difference(&old, &source)));
            }
        }
        if settings.mode == Rounds::Settle && change < settings.tolerance {
            break;
        }
    }
    Ok(())
}

fn keep(frame: &Frame, body: &Body) -> Result<Rc<Kept>> {
    let size = Size::square(body.lookup.resolution.unwrap_or(256));
    let with_distances = body.lookup.localize == Localize::Impostor;
    let kept = frame.results.get((frame.tile, body.index, size, frame.format(), with_distances), || {
        let blank = |format| Texture::blank(&frame.gl, glow::TEXTURE_CUBE_MAP, format, size);
        let nearness = with_distances.then(|| blank(glow::R32F)).transpose()?;
        Ok(Rc::new(Kept { cube: blank(frame.format())?, nearness, latest: RefCell::default() }))
    })?;
    if let Some(nearness) = &kept.nearness {
        frame.show(&format!("{}.nearness", body.name()), nearness);
    }
    Ok(kept)
}

fn capture(frame: &Frame, body: &Body, kept: &Kept) -> Result<Rc<Source>> {
    let shot = Shot::of(frame, body);
    six_faces(frame, &shot, &kept.cube, &draw_scene, &|face, view| match &kept.nearness {
        Some(nearness) => impostor::store_distances(frame, &shot, view, nearness, face),
        None => Ok(()),
    })?;
    kept.cube.make_mipmaps();
    Ok(Source::captured(&kept.cube, body.center, kept.nearness.clone()))
}

/// The mean change of a colour channel, over a grid of directions on each face.
fn difference(old: &Source, new: &Source) -> f32 {
    let (old, new) = (old.in_memory(), new.in_memory());
    let changes = crate::envmap::Cube::from_fn(64, |r| (old.sample(r) - new.sample(r)).abs());
    changes.faces.iter().flat_map(|face| face.floats()).sum::<f32>() / (6.0 * 64.0 * 64.0 * 3.0)
}
