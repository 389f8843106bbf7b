//! Remakes the built-in environments and textures: all of them, or those named on the command line.

mod cafe;
#[path = "../../src/builtin/curve.rs"]
mod curve;
mod draw;
mod font;
mod noise;
mod raster;
mod sky;
mod store;
mod test_cube;
mod textures;

use std::process::ExitCode;

use draw::from_srgb;
use raster::Raster;
use store::{Format, Outcome};

type Faces = fn() -> [Raster<glam::Vec3>; 6];

const ENVIRONMENTS: [(&str, Faces, Format); 3] = [
    ("test-cube", test_cube::faces, Format::Png),
    ("sky", sky::faces, Format::Jpeg { quality: 94 }),
    ("cafe", cafe::faces, Format::Jpeg { quality: 94 }),
];

fn main() -> ExitCode {
    match make(&std::env::args().skip(1).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn make(names: &[String]) -> Outcome {
    let known = [&ENVIRONMENTS.map(|asset| asset.0)[..], &textures::ALL.map(|asset| asset.0)].concat();
    if let Some(unknown) = names.iter().find(|name| !known.contains(&name.as_str())) {
        return Err(format!("there is no asset `{unknown}`; the names are {}", known.join(", ")).into());
    }
    let is_wanted = |name| names.is_empty() || names.iter().any(|wanted| wanted == name);
    for (name, size, source) in textures::ALL.into_iter().filter(|asset| is_wanted(asset.0)) {
        store::texture(name, size, source)?;
    }
    for (name, faces, format) in ENVIRONMENTS.into_iter().filter(|asset| is_wanted(asset.0)) {
        store::environment(name, faces(), format)?;
    }
    // Cargo sees that a source file has changed, but not that an embedded one has.
    let embedder = concat!(env!("CARGO_MANIFEST_DIR"), "/src/builtin.rs");
    Ok(std::fs::File::options().append(true).open(embedder)?.set_modified(std::time::SystemTime::now())?)
}
