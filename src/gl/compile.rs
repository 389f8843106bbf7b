//! Compiling and linking, and all that the driver has to say against a program, at its place in our files.

use std::path::PathBuf;

use glow::HasContext;

use super::glsl::Source;
use super::names::{Enum, Name};
use super::{Gl, ascii, log};
use crate::Error;

/// One error or warning in a shader.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Complaint {
    pub file: PathBuf,
    /// Counted from 1. The linker gives none.
    pub line: Option<usize>,
    pub is_warning: bool,
    /// The driver's words, without its numbering.
    pub message: String,
}

/// Why there is no program.
#[derive(Debug, Clone)]
pub enum BuildError {
    /// The text is at fault. There is at least one error, and errors come before warnings.
    Rejected(Vec<Complaint>),
    /// A file could not be read, or the driver failed.
    Other(Error),
}

impl Complaint {
    fn new(source: &Source, entry: log::Entry) -> Self {
        let origin = entry.line.and_then(|line| source.origin(line));
        let file = origin.map_or(source.files[0].as_path(), |(file, _)| file).into();
        Self { file, line: origin.map(|(_, line)| line), is_warning: entry.is_warning, message: entry.message }
    }

    fn to_error(&self) -> Error {
        let cause = format!("{}{}", if self.is_warning { "warning: " } else { "" }, self.message);
        Error::File { path: self.file.clone(), line: self.line, cause }
    }
}

impl From<Error> for BuildError {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

impl From<BuildError> for Error {
    /// At the place of the first complaint, with a line for each of the others.
    fn from(error: BuildError) -> Self {
        match error {
            BuildError::Other(error) => error,
            BuildError::Rejected(complaints) => {
                let mut first = complaints[0].clone();
                first.message.extend(complaints[1..].iter().map(|other| format!("\n{}", other.to_error())));
                first.to_error()
            }
        }
    }
}

/// Compiles each stage, given with its GL shader type, into `program`, and links it.
pub(super) fn build(gl: &Gl, program: glow::Program, stages: &[(u32, Source)]) -> Result<(), BuildError> {
    #[cfg(target_family = "wasm")]
    let stages = &super::essl::translate(stages, gl.raw.has_clip_distance);
    let mut complaints = Vec::new();
    for (kind, source) in stages {
        // What the stages of one file share is compiled with each.
        for complaint in compile(gl, program, *kind, source)?.into_iter().map(|entry| Complaint::new(source, entry)) {
            if !complaints.contains(&complaint) {
                complaints.push(complaint);
            }
        }
    }
    if let Some((_, last)) = stages.last().filter(|_| complaints.is_empty()) {
        // The linker does not say which stage a line is in.
        complaints.extend(
            link(gl, program).into_iter().map(|entry| Complaint::new(last, log::Entry { line: None, ..entry })),
        );
    }
    complaints.sort_by_key(|complaint| complaint.is_warning);
    if complaints.is_empty() { Ok(()) } else { Err(BuildError::Rejected(complaints)) }
}

/// Nothing is said of a stage that compiles.
fn compile(gl: &Gl, program: glow::Program, kind: u32, source: &Source) -> Result<Vec<log::Entry>, Error> {
    let text = match ascii::only(&source.text) {
        Ok(text) => text,
        Err(strays) => return Ok(strays.iter().map(|stray| error(Some(stray.line), stray.to_string())).collect()),
    };
    // SAFETY: glow passes each string with its length, and sizes the logs itself; see calls.rs for the rest.
    unsafe {
        let shader = gl.raw.create_shader(kind).map_err(Error::Gl)?;
        gl.raw.shader_source(shader, &text);
        gl.record(|| {
            format!("glCompileShader({})  // {}, {}", Name(Some(shader)), source.files[0].display(), Enum(kind))
        });
        gl.raw.compile_shader(shader);
        let log = (!gl.raw.get_shader_compile_status(shader)).then(|| gl.raw.get_shader_info_log(shader));
        gl.raw.attach_shader(program, shader);
        // It lives on until the program is deleted.
        gl.raw.delete_shader(shader);
        Ok(log.map(|log| reasons(&log)).unwrap_or_default())
    }
}

fn link(gl: &Gl, program: glow::Program) -> Vec<log::Entry> {
    gl.record(|| format!("glLinkProgram({})", Name(Some(program))));
    // SAFETY: as above.
    unsafe {
        gl.raw.link_program(program);
        if gl.raw.get_program_link_status(program) {
            Vec::new()
        } else {
            reasons(&gl.raw.get_program_info_log(program))
        }
    }
}

/// The log of a failure, which must hold an error.
fn reasons(log: &str) -> Vec<log::Entry> {
    let mut entries = log::parse(log);
    if entries.iter().all(|entry| entry.is_warning) {
        entries.push(error(None, "the driver refused the shader, and gave no reason".into()));
    }
    entries
}

fn error(line: Option<usize>, message: String) -> log::Entry {
    log::Entry { line, is_warning: false, message }
}
