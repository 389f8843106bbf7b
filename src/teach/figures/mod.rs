//! The gallery: a static site with every figure and table of the texts, and every demo. docs/gallery.md is its manual.

mod markup;
mod site;

mod diagrams;
mod shaders;
mod tables;

mod book;
mod names;

mod entry;
mod scans;
mod studio;

mod article;
mod page;

use std::path::{Path, PathBuf};

use crate::report::Progress;
use crate::scene::value::suggest;
use crate::{Error, RenderOptions, Result, demos};
use entry::Plan;
use scans::Scans;
use site::Site;
use studio::Studio;

pub struct Gallery {
    pub options: RenderOptions,
    /// The names of the figures, tables and demos that are wanted. With none, all are.
    pub only: Vec<String>,
    /// The user's scene files, each of which gets an entry.
    pub scenes: Vec<PathBuf>,
    /// A folder of the user's scans.
    pub scans: Option<PathBuf>,
    /// The page that runs the demos in a browser.
    pub live: Option<String>,
}

impl Gallery {
    /// Writes the site, and returns the path of its page. All that the user gave is checked before the long work.
    pub fn write(&self, folder: &Path) -> Result<PathBuf> {
        let plans = self.plans()?;
        let mut site = Site::new(folder)?;
        let scans = self.scans.as_deref().map(|folder| read_scans(folder, &plans, &mut site)).transpose()?;
        let mut studio = Studio::new(self.options)?;

        let progress = Progress::of_many("gallery", plans.len());
        let mut entries = Vec::new();
        for plan in plans {
            entries.push(plan.make(&mut studio, &mut site)?);
            progress.advance(1);
        }
        site.publish(page::page(&entries, &scans.unwrap_or_default(), &self.options, self.live.as_deref())?)
    }

    fn plans(&self) -> Result<Vec<Plan>> {
        let figures = book::figures().map(|figure| Ok(Plan::of_figure(figure)));
        let mut plans: Vec<Plan> = figures.chain(demos().iter().map(Plan::of_demo)).collect::<Result<_>>()?;
        let identify = |name: &String| {
            names::identify(name).ok_or_else(|| {
                let hint = suggest(name, plans.iter().map(|plan| plan.id.as_str()));
                Error::Invalid(format!(
                    "--only: there is no figure, table or demo `{name}`{hint} \
                     Names are like 17.14, table-7-2 or chrome."
                ))
            })
        };
        let wanted: Vec<String> = self.only.iter().map(identify).collect::<Result<_>>()?;
        plans.retain(|plan| wanted.is_empty() || wanted.contains(&plan.id));
        for (number, path) in (1..).zip(&self.scenes) {
            plans.push(Plan::of_file(path, number)?);
        }
        Ok(plans)
    }
}

fn read_scans(folder: &Path, plans: &[Plan], site: &mut Site) -> Result<Scans> {
    // A scan with the very name of a scene belongs to it, whatever else that name suggests.
    let identify = |stem: &str| {
        let named = |plan: &&Plan| plan.figure.is_none() && plan.shot.scene.file_stem().is_some_and(|own| own == stem);
        plans.iter().rfind(named).map(|plan| plan.id.clone()).or_else(|| names::identify(stem))
    };
    Scans::read(folder, identify, |id| plans.iter().any(|plan| plan.id == id), site)
}
