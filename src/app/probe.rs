//! `probe`.

use std::path::PathBuf;

use clap::Args;

use super::scene_args::{Changes, Drawing};
use super::{numbers, print};
use crate::cache::Cache;
use crate::teach::probe;
use crate::{RenderOptions, Result, Size};

#[derive(Args)]
#[command(after_help = "\
Examples:
  mirrorball probe chrome --pixel 600,400
  mirrorball probe dispersion --pixel 320,200 --size 640x360 --json")]
pub struct Probe {
    /// A demo's name or a scene file.
    scene: PathBuf,
    /// The pixel, counted from 0,0 at the top left.
    #[arg(long, value_name = "X,Y", value_parser = numbers::<u32, 2>)]
    pixel: [u32; 2],
    /// The size of the picture that it is in.
    #[arg(long, value_name = "WxH", default_value_t = Drawing::SIZE)]
    size: Size,
    /// Prints {object, position, normal, incident, reflected, refracted, face, s, t, ...}, with unit world vectors.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    changes: Changes,
}

impl Probe {
    pub fn run(self) -> Result<()> {
        let scene = self.changes.open(&self.scene)?;
        let options = RenderOptions::new(self.size).time(self.changes.time);
        let probe = probe::Probe::new(&scene, &options, self.pixel, &Cache::default())?;
        print(&if self.json { probe.to_json().to_string() } else { probe.to_string() })
    }
}
