//! The numbered figures and tables of the texts, and what stands for each.

mod agp;
mod cg;
mod notes;

use std::fmt;

use super::diagrams::Svg;
use super::tables::Table;
use crate::Result;

pub struct Figure {
    pub citation: Citation,
    pub title: &'static str,
    pub caption: &'static str,
    /// Two spaces part one line from the next, as in a scene file.
    pub equation: &'static str,
    pub shows: Shows,
    /// The demo that puts it to work.
    pub demo: &'static str,
    /// The shader that holds its equation, if one does.
    pub shader: Option<&'static str>,
}

#[derive(Clone, Copy)]
pub enum Shows {
    /// The demo's picture, with these keys set.
    Demo(&'static [(&'static str, &'static str)]),
    Diagram(fn() -> Svg),
    Table(fn() -> Result<Table>),
    /// A built-in environment's six faces.
    Cross(&'static str),
    /// A built-in environment as a sphere map.
    SphereMap(&'static str),
}

pub fn figures() -> impl Iterator<Item = &'static Figure> {
    [agp::FIGURES, cg::FIGURES, notes::FIGURES].into_iter().flatten()
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Text {
    Agp,
    Cg,
    Notes,
}

impl Text {
    pub fn title(self) -> &'static str {
        match self {
            Self::Agp => "Advanced Graphics Programming Using OpenGL",
            Self::Cg => "The Cg Tutorial",
            Self::Notes => "SIGGRAPH course notes",
        }
    }

    const fn figure(self, number: u32) -> Citation {
        Citation { text: self, kind: Kind::Figure, number }
    }

    const fn table(self, number: u32) -> Citation {
        Citation { text: self, kind: Kind::Table, number }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Figure,
    Table,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Citation {
    pub text: Text,
    pub kind: Kind,
    number: u32,
}

impl Citation {
    /// Its chapter, if it has one, and its number.
    pub fn numbers(self) -> Vec<u32> {
        match self.text {
            Text::Agp => vec![17, self.number],
            Text::Cg => vec![7, self.number],
            Text::Notes => vec![self.number],
        }
    }

    /// Such as `agp-fig-17-14`.
    pub fn id(self) -> String {
        self.to_string().to_lowercase().replace(". ", "-").replace([' ', '.'], "-")
    }
}

impl fmt::Display for Citation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (kind, number) = (if self.kind == Kind::Table { "Table" } else { "Fig." }, self.number);
        match self.text {
            Text::Agp => write!(f, "AGP {kind} 17.{number}"),
            Text::Cg => write!(f, "Cg {kind} 7-{number}"),
            Text::Notes => write!(f, "Notes {kind} {number}"),
        }
    }
}
