//! What is open: a demo or a scene file, and the changes made to it. A change that fails leaves it as it was.

use std::path::{Path, PathBuf};

use web_time::Instant;

use crate::app::scene_args::Changes;
use crate::cache::Cache;
use crate::scene::World;
use crate::scene::keys::Camera;
use crate::scene::value::Toml;
use crate::{Error, Result, Scene, Size, demos, files, report};

#[derive(Clone)]
pub struct Lesson {
    source: PathBuf,
    /// The command line's changes, and the map and model that have been dropped since.
    changes: Changes,
    pub scene: Scene,
    /// The camera as the source has it.
    home: Camera,
    moves: bool,
    pub time: f32,
    pub paused: bool,
    ticked: Option<Instant>,
}

/// What the user has brought, which stays as demos change.
#[derive(Clone, Copy, PartialEq)]
pub enum Brought {
    Map,
    Model,
}

/// A change that a control asks for.
#[derive(Clone)]
pub enum Edit {
    Set {
        path: String,
        value: Toml,
    },
    /// The two tables that a scene may be without.
    Light(bool),
    Fog(bool),
}

impl Edit {
    /// Whether it names a map, a texture or a shape.
    pub fn loads(&self, scene: &Scene) -> bool {
        matches!(self, Self::Set { path, .. } if scene.key(path).is_some_and(|(key, _)| key.kind.built_in().is_some()))
    }

    pub fn apply(&self, scene: &mut Scene) -> Result<()> {
        match self {
            Self::Set { path, value } => {
                scene
                    .set_value(path, value, Path::new(""))
                    .map_err(|cause| Error::Invalid(format!("{path}: {cause}")))?;
            }
            Self::Light(on) => scene.light = on.then(Default::default),
            Self::Fog(on) => scene.fog = on.then(Default::default),
        }
        Ok(())
    }
}

/// Loads the scene's files, to find any that are bad, and tells whether it moves.
fn try_out(scene: &Scene, library: &Cache) -> Result<bool> {
    scene.check()?;
    let tiles = scene.tiles(Size::square(256))?;
    tiles.iter().try_for_each(|tile| World::new(&tile.scene, 0.0, library).map(drop))?;
    Ok(tiles.iter().any(|tile| tile.scene.moves()))
}

impl Lesson {
    pub fn open(source: PathBuf, changes: Changes, library: &Cache) -> Result<Self> {
        let scene = changes.open(&source)?;
        let (moves, home, time) = (try_out(&scene, library)?, scene.camera.clone(), changes.time);
        Ok(Self { source, changes, scene, home, moves, time, paused: false, ticked: None })
    }

    pub fn source(&self) -> &Path {
        &self.source
    }

    /// The scene file, if it is not a demo.
    pub fn file(&self) -> Option<&Path> {
        self.demo().is_none().then_some(&self.source)
    }

    /// Its place among the demos.
    pub fn demo(&self) -> Option<usize> {
        demos().iter().position(|demo| self.scene.path() == Path::new(demo.name()))
    }

    pub fn name(&self) -> String {
        self.scene.path().file_stem().unwrap_or_default().to_string_lossy().into()
    }

    pub fn title(&self) -> String {
        Some(self.scene.about.title.clone()).filter(|title| !title.is_empty()).unwrap_or_else(|| self.name())
    }

    pub fn moves(&self) -> bool {
        self.moves
    }

    /// Lets the scene's time pass, and tells whether it is passing.
    pub fn tick(&mut self) -> bool {
        let now = (self.moves && !self.paused).then(Instant::now);
        if let (Some(before), Some(now)) = (std::mem::replace(&mut self.ticked, now), now) {
            // After a stall or a spell out of sight, it goes on from where it was.
            self.time += (now - before).as_secs_f32().min(0.5);
        }
        now.is_some()
    }

    pub fn change(&mut self, library: &Cache, change: impl FnOnce(&mut Scene) -> Result<()>) -> Result<()> {
        let mut scene = self.scene.clone();
        change(&mut scene)?;
        (self.moves, self.scene) = (try_out(&scene, library)?, scene);
        Ok(())
    }

    pub fn open_demo(&mut self, index: usize, library: &Cache) -> Result<()> {
        let name = demos()[index].name();
        let reading = self.changes.env.as_ref().map(|_| self.changes.reading.clone()).unwrap_or_default();
        let kept = Changes { set: Vec::new(), time: 0.0, reading, ..self.changes.clone() };
        *self = Self::open(name.into(), kept.clone(), library).or_else(|error| {
            if files::shelf::is_waiting() {
                return Err(error);
            }
            // A model cannot stand in for every main object, and a map's file may have gone.
            report::note(format!("{name} is shown as it comes: {error}"));
            Self::open(name.into(), Changes::default(), library).map(|plain| Self { changes: kept, ..plain })
        })?;
        Ok(())
    }

    /// Takes a scene file, a model, or an environment map's file or folder.
    pub fn bring(&mut self, path: &Path, library: &Cache) -> Result<()> {
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
            *self = Self::open(path.into(), Changes::default(), library)?;
        } else if files::is_model(path) {
            self.change(library, |scene| scene.set_model(path))?;
            self.changes.model = Some(path.into());
        } else {
            self.change(library, |scene| scene.set_environment(path))?;
            (self.changes.env, self.changes.reading) = (Some(path.into()), Default::default());
        }
        Ok(())
    }

    /// Takes a photograph as the map, with its ball or its lens's disc at `circle`.
    pub fn place_ball(&mut self, path: &Path, circle: glam::Vec3, library: &Cache) -> Result<()> {
        let is_new = self.map_file() != Some(path);
        self.change(library, |scene| {
            if is_new {
                scene.set_environment(path)?;
            }
            scene.environment.circle = Some(circle);
            Ok(())
        })?;
        if is_new {
            (self.changes.env, self.changes.reading) = (Some(path.into()), Default::default());
        }
        // A map that was brought stays as demos change, and so does its circle.
        self.changes.reading.circle = self.changes.env.as_ref().map(|_| circle.into());
        Ok(())
    }

    pub fn map_file(&self) -> Option<&Path> {
        self.scene.environment.map.as_ref()?.0.file()
    }

    pub fn brought(&self, what: Brought) -> Option<&Path> {
        match what {
            Brought::Map => self.changes.env.as_deref(),
            Brought::Model => self.changes.model.as_deref(),
        }
    }

    /// Gives the scene its own map or objects back.
    pub fn clear(&mut self, what: Brought, library: &Cache) -> Result<()> {
        let changes = match what {
            Brought::Map => Changes { env: None, reading: Default::default(), ..self.changes.clone() },
            Brought::Model => Changes { model: None, ..self.changes.clone() },
        };
        let own = changes.open(&self.source)?;
        self.change(library, |scene| {
            match what {
                Brought::Map => scene.environment = own.environment,
                Brought::Model => scene.objects = own.objects,
            }
            Ok(())
        })?;
        self.changes = changes;
        Ok(())
    }

    pub fn reset(&mut self, library: &Cache) -> Result<()> {
        *self = Self::open(self.source.clone(), self.changes.clone(), library)?;
        Ok(())
    }

    /// Reads the file again. The camera stays where the user has put it, unless the file has moved it.
    pub fn reload(&mut self, library: &Cache) -> Result<()> {
        let mut fresh = Self::open(self.source.clone(), self.changes.clone(), library)?;
        if fresh.home == self.home {
            fresh.scene.camera = self.scene.camera.clone();
        }
        *self = Self { time: self.time, paused: self.paused, ..fresh };
        Ok(())
    }
}
