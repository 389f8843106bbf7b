//! When to capture, and reflectors in each other (AGP 17.1.4): each is captured with the others wearing their latest
//! maps, so every round shows one reflection more.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::estimate::Estimate;
use super::{Kind, Map, Pictures, Source, build, warped, warps_capture};
use crate::gl::Texture;
use crate::render::cube::capture::{Shot, six_faces};
use crate::render::near::impostor;
use crate::render::{Frame, View, draw_scene, mistakes};
use crate::scene::keys::{Interreflection, Localize, Rounds};
use crate::scene::{Body, Scene};
use crate::{EnvMap, Result, Size};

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

/// A body's six views.
#[derive(Clone)]
enum Views {
    Cube(Rc<Source>),
    Pictures(Pictures),
}

impl Views {
    fn capture(frame: &Frame, body: &Body, is_retake: bool) -> Result<Self> {
        let (shot, size) =
            (Shot { is_retake, ..Shot::of(frame, body) }, Size::square(body.lookup.resolution.unwrap_or(256)));
        if warps_capture(body) {
            return Pictures::capture(frame, &shot, size).map(Self::Pictures);
        }
        let blank = |format| {
            let make = || Texture::blank(&frame.gl, glow::TEXTURE_CUBE_MAP, format, size);
            frame.results.get((frame.tile, body.index, size, format), make)
        };
        let cube = blank(frame.format())?;
        let nearness = (body.lookup.localize == Localize::Impostor).then(|| blank(glow::R32F)).transpose()?;
        let after = |face, view: &View| match &nearness {
            Some(nearness) => impostor::store_distances(frame, &shot, view, nearness, face),
            None => Ok(()),
        };
        match mistakes::spoil_capture(frame) {
            false => six_faces(frame, &shot, &cube, &draw_scene, &after)?,
            true => mistakes::six_faces(frame, &cube, &|target, face| shot.view(frame, target, face), &after)?,
        }
        cube.make_mipmaps();
        Ok(Self::Cube(Source::captured(&cube, body.center, nearness)))
    }

    fn map(&self, frame: &Frame, body: &Body) -> Result<Map> {
        match self {
            Self::Cube(source) => build(frame, body, source),
            Self::Pictures(pictures) => warped(frame, body, pictures),
        }
    }

    fn read_back(&self) -> Arc<EnvMap> {
        match self {
            Self::Cube(source) => source.in_memory().clone(),
            Self::Pictures(pictures) => Arc::new(pictures.read_back()),
        }
    }
}

/// What a body last captured, kept from frame to frame.
type Latest = Rc<RefCell<Option<(Contents, Views)>>>;

pub fn capture_all(frame: &Frame, bodies: &[&Body]) -> Result<()> {
    let settings = &frame.world.scene.interreflection;
    let mut stale = Vec::new();
    for &body in bodies {
        let key = (frame.tile, body.index, body.lookup.resolution, body.lookup.localize, warps_capture(body));
        let latest = frame.results.get(key, || Ok(Latest::default()))?;
        match latest.borrow().as_ref() {
            Some((contents, views)) if settings.mode == Rounds::LastFrame || *contents == Contents::of(frame, body) => {
                views.map(frame, body)?.give_to(frame, body)?;
                if settings.mode != Rounds::LastFrame {
                    continue;
                }
            }
            // Until it has been captured, it reflects the distant environment.
            _ => Map::new(body, &frame.environment.cube, Kind::Cube).give_to(frame, body)?,
        }
        stale.push((body, latest, None::<Arc<EnvMap>>));
    }

    let rounds = most_rounds(settings, bodies);
    for round in 1..=rounds {
        let mut change: f32 = 0.0;
        for (body, latest, last_round) in &mut stale {
            let _pass = frame.gl.pass(|| format!("capture the surroundings of {}, round {round}", body.name()));
            let views = Views::capture(frame, body, round > 1)?;
            views.map(frame, body)?.give_to(frame, body)?;
            if settings.mode == Rounds::Settle {
                let now = views.read_back();
                change = change.max(last_round.replace(now.clone()).map_or(f32::MAX, |old| difference(&old, &now)));
            }
            latest.replace(Some((Contents::of(frame, body), views)));
        }
        if settings.mode == Rounds::Settle && change < settings.tolerance {
            break;
        }
    }
    Ok(())
}

pub fn most_rounds(settings: &Interreflection, bodies: &[&Body]) -> u32 {
    match settings.mode {
        _ if bodies.len() < 2 => 1,
        Rounds::LastFrame => 1,
        Rounds::Area => Estimate::of(bodies).rounds(settings.tolerance, settings.rounds),
        Rounds::Count | Rounds::Settle => settings.rounds,
    }
}

/// The mean change of a colour channel, over a grid of directions on each face.
fn difference(old: &EnvMap, new: &EnvMap) -> f32 {
    let changes = crate::envmap::Cube::from_fn(64, |r| (old.sample(r) - new.sample(r)).abs());
    changes.faces.iter().flat_map(|face| face.floats()).sum::<f32>() / (6.0 * 64.0 * 64.0 * 3.0)
}
