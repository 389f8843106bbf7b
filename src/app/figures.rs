//! `figures`.

use std::path::PathBuf;

use clap::Args;

use super::print;
use crate::teach::figures::Gallery;
use crate::{RenderOptions, Result, Size};

#[derive(Args)]
#[command(after_help = "\
Examples:
  mirrorball figures -o gallery
  mirrorball figures -o gallery --scans my-scans
  mirrorball figures my-scene.toml -o lecture --size 1920x1080 --only 17.14 table-7-2 chrome")]
pub struct Figures {
    /// Scene files of your own, each of which gets an entry.
    #[arg(value_name = "SCENE")]
    scenes: Vec<PathBuf>,
    /// The site's folder. Open its index.html in a browser.
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// A folder of your scans, to go beside ours. They are matched by names like fig7_4.jpg, 17.14.png or chrome.png.
    #[arg(long, value_name = "DIR")]
    scans: Option<PathBuf>,
    /// The size of the rendered pictures.
    #[arg(long, value_name = "WxH", default_value = "960x540")]
    size: Size,
    /// How many points of each pixel are averaged.
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = clap::value_parser!(u32).range(1..))]
    samples: u32,
    /// Makes only these figures, tables and demos. Put any SCENE before it.
    #[arg(long, value_name = "NAME", num_args = 1.., value_delimiter = ',')]
    only: Vec<String>,
    /// Links each entry to its demo on this page of the browser's build, such as ../index.html.
    #[arg(long, value_name = "PAGE")]
    live: Option<String>,
}

impl Figures {
    pub fn run(self) -> Result<()> {
        let Self { scenes, output, scans, size, samples, only, live } = self;
        let gallery = Gallery { options: RenderOptions::new(size).samples(samples), only, scenes, scans, live };
        print(&gallery.write(&output)?.to_string_lossy())
    }
}
