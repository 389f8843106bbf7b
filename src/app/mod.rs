//! The program: its command line and its window.

mod bake;
mod bake_onto;
mod bench;
mod compare;
mod doctor;
mod exercise;
mod figures;
mod info;
mod maps;
mod new;
mod probe;
mod render;
mod scene_args;
#[cfg(feature = "window")]
mod window;
#[cfg(not(feature = "window"))]
#[path = "no_window.rs"]
mod window;

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::{Error, Result, report};

/// The classic OpenGL environment-mapping texts, technique by technique.
///
/// With no command, it opens the window.
#[derive(Parser)]
#[command(
    name = "mirrorball",
    version,
    after_help = "\
Examples:
  mirrorball list
  mirrorball view chrome --env noon.hdr --model bunny.obj
  mirrorball render refraction --set '*.ior=diamond' -o diamond.png
  mirrorball show mirror > my-scene.toml
  mirrorball compare two-boundaries --against ray -o sheet.png
  mirrorball convert noon.hdr ball.exr --to sphere
  mirrorball filter noon.hdr glossy.ktx2 --ggx-chain

Exit status: 0 done, 1 bad input or a failure, 2 bad usage."
)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    /// The GPU to draw on: its number in `doctor`'s list, or a part of its name [default: $MIRRORBALL_GPU, or the first].
    #[arg(long, global = true, value_name = "GPU", display_order = 900)]
    gpu: Option<String>,
}

#[derive(Subcommand)]
enum Command {
    /// Opens the window.
    View(window::View),
    /// Lists the demos.
    List(info::List),
    /// Prints a scene file, to start your own from.
    Show(info::Show),
    /// Draws a picture, or a turntable of them. It needs no display.
    Render(render::Render),
    /// Measures a picture against the ray tracer, the fixed-function pipeline or a picture of your own.
    Compare(compare::Compare),
    /// Turns an environment map, or a scene, into another kind of map.
    Convert(maps::Convert),
    /// Prefilters an environment map for glossy or diffuse reflection.
    Filter(maps::Filter),
    /// Works one pixel through, step by step. It needs no OpenGL.
    Probe(probe::Probe),
    /// Makes a normal, horizon, cone or distance map from a height map, or a carrier's maps from a fine mesh.
    Bake(bake::Bake),
    /// Prints one frame's GL calls, by pass.
    Trace(render::Trace),
    /// Writes a recipe out as a Cargo project of its own. Alone, it lists them.
    New(new::New),
    /// Hands out the course's exercises, and marks them.
    #[command(subcommand)]
    Exercise(exercise::Command),
    /// Prints the driver, its limits and what will not work on it, and checks its pictures: for a bug report.
    Doctor,
    /// Times every demo's frames.
    Bench(bench::Bench),
    /// Writes the gallery: every figure and table of the texts, and every demo, as a site that works offline.
    Figures(figures::Figures),
    /// Prints the table of every demo's distance from `fixed` and from `ray`.
    Distances(compare::Distances),
    /// Prints every key of the scene file.
    Keys,
    /// Writes the shaders into a folder, to edit and use with --glsl.
    Glsl(info::Glsl),
    /// Prints a shell's completion script.
    Completions(info::Completions),
}

/// The whole of the `mirrorball` program. It is not part of the library's interface.
pub fn run_command_line() -> ExitCode {
    // A page has no command line. It calls the window's shell itself.
    if cfg!(target_family = "wasm") {
        return ExitCode::SUCCESS;
    }
    let CommandLine { command, gpu } = CommandLine::parse();
    gpu.into_iter().for_each(crate::gl::context::choose_gpu);
    report::speak();
    let done = match command.unwrap_or_else(|| Command::View(window::View::default())) {
        Command::View(view) => view.run(),
        Command::List(list) => list.run(),
        Command::Show(show) => show.run(),
        Command::Render(render) => render.run(),
        Command::Compare(compare) => compare.run(),
        Command::Convert(convert) => convert.run(),
        Command::Filter(filter) => filter.run(),
        Command::Probe(probe) => probe.run(),
        Command::Bake(bake) => bake.run(),
        Command::Trace(trace) => trace.run(),
        Command::New(new) => new.run(),
        Command::Exercise(exercise) => exercise.run(),
        Command::Doctor => doctor::run(),
        Command::Bench(bench) => bench.run(),
        Command::Figures(figures) => figures.run(),
        Command::Distances(distances) => distances.run(),
        Command::Keys => print(&crate::scene::manual::text()),
        Command::Glsl(glsl) => glsl.run(),
        Command::Completions(completions) => completions.run(),
    };
    done.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

/// Writes a result to stdout, ending its last line. A reader that has had enough, such as `head`, is no error.
fn print(text: &str) -> Result<()> {
    match writeln!(std::io::stdout(), "{}", text.trim_end()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(Error::file("stdout", error)),
        _ => Ok(()),
    }
}

/// Parses `N` numbers with commas between them, such as `0,1,-4`.
fn numbers<T: std::str::FromStr, const N: usize>(text: &str) -> Result<[T; N], String> {
    let parsed: Option<Vec<T>> =
        text.trim_matches(['[', ']']).split(',').map(|part| part.trim().parse().ok()).collect();
    parsed
        .and_then(|parts| parts.try_into().ok())
        .ok_or_else(|| format!("expected {N} numbers with commas between them"))
}
