//! One entry as HTML. Whatever came from a scene file or a file's name goes through `escape`.

use std::path::Path;

use super::entry::{Entry, Visual};
use super::markup::{escape, highlight};
use super::scans::Scan;
use super::shaders;
use super::site::Image;
use super::studio::Comparison;
use super::tables::Table;
use crate::teach::colour::Language;
use crate::teach::link;
use crate::teach::recipes::{COMMON, Recipe};
use crate::{Difference, Result, demos};

/// `demo_is_shown` says whether a figure's demo has an entry to link to.
pub fn article(entry: &Entry, scans: &[&Scan], demo_is_shown: bool, live: Option<&str>) -> Result<String> {
    let Entry { plan, visual, comparison, command, .. } = entry;
    let (id, label, title) = (&plan.id, escape(&plan.label), escape(&plan.title));
    let ours = match visual {
        // A figure of the texts is first shown whole.
        Visual::Comparison => slider(comparison, &plan.title, plan.figure.is_none()),
        Visual::Diagram(svg) => format!(r#"<a class="diagram" href="{}">{}</a>"#, svg.path, image(svg, &plan.title)),
        Visual::Disc(disc) => format!(r#"<div class="disc">{}</div>"#, image(disc, &plan.title)),
        Visual::Cross(cross) => {
            let names = ["+Y", "−X", "−Z", "+X", "+Z", "−Y"].map(|name| format!("<span>{name}</span>")).concat();
            format!(r#"<div class="cross">{}{names}</div>"#, image(cross, &plan.title))
        }
        Visual::Table(rows) => table(rows),
    };
    let scans: String = scans.iter().map(|one| scan(one)).collect();
    let at_work = match plan.figure.filter(|_| !matches!(visual, Visual::Comparison)) {
        Some(figure) => {
            let demo = figure.demo.as_str();
            let name = if demo_is_shown { format!(r##"<a href="#{demo}">{demo}</a>"##) } else { demo.into() };
            format!(r#"<div class="at-work"><h4>At work in {name}</h4>{}</div>"#, slider(comparison, demo, true))
        }
        None => String::new(),
    };
    let places = [("In GL", &plan.gl), ("On the CPU", &plan.cpu)].into_iter().filter(|(_, work)| !work.is_empty());
    let runs: String =
        places.map(|(at, work)| format!(r#"<p class="runs"><b>{at}</b> {}</p>"#, escape(work))).collect();
    let lines = plan.equation.split("  ").map(str::trim).filter(|line| !line.is_empty());
    let equation: String = lines.map(|line| format!("<span>{}</span>", escape(line))).collect();
    let mut commands = vec![
        ("Remake", command.clone()),
        ("Measure", comparison.compare.clone()),
        ("Explore", format!("mirrorball view {}", plan.shot.arguments())),
    ];
    commands.extend(plan.recipe.map(|Recipe { name, .. }| ("Take home", format!("mirrorball new {name} my-{name}"))));
    let commands = commands.iter().map(|(verb, line)| format!("<dt>{verb}</dt><dd><code>{}</code></dd>", escape(line)));
    let demo = demos().iter().find(|demo| plan.shot.scene == Path::new(demo.name()));
    let live = live.zip(demo).map(|(page, demo)| {
        let address = escape(&(page.to_owned() + &link::query(demo.name(), plan.shot.changes.to_vec())));
        format!(r#"<p><a class="live" href="{address}">► Run {} live</a></p>"#, demo.name())
    });
    Ok(format!(
        r##"<article id="{id}"{class}>
<header><a class="label" href="#{id}">{label}</a><h3>{title}</h3><span class="source">{source}</span></header>
<div class="stage"><div class="ours">{ours}</div>{scans}<p class="equation">{equation}</p></div>
<div class="words"><p class="caption">{caption}</p>{runs}{live}{at_work}</div>
<footer><dl>{commands}</dl>{recipe}{listings}</footer>
</article>
"##,
        class = if scans.is_empty() { "" } else { r#" class="with-scan""# },
        live = live.unwrap_or_default(),
        source = escape(&plan.source),
        caption = escape(&plan.caption),
        commands = commands.collect::<String>(),
        recipe = plan.recipe.map(|own| recipe(own, id)).unwrap_or_default(),
        listings = listings(entry)?,
    ))
}

fn image(image: &Image, description: &str) -> String {
    let (Image { path, size }, description) = (image, escape(description));
    format!(r#"<img src="{path}" width="{}" height="{}" alt="{description}" loading="lazy">"#, size.width, size.height)
}

fn scan(scan: &Scan) -> String {
    let (path, name, picture) = (&scan.image.path, escape(&scan.file_name), image(&scan.image, &scan.file_name));
    format!(r#"<figure class="scan"><a href="{path}">{picture}</a><figcaption>Your scan, {name}</figcaption></figure>"#)
}

fn slider(comparison: &Comparison, title: &str, split: bool) -> String {
    let Difference { mean, p99, .. } = comparison.difference;
    let start = if split && !comparison.has_variants { 50 } else { 100 };
    format!(
        r#"<figure class="compare" style="--split:{start}%;--aspect:{aspect}">
<div class="layers">{ours}{truth}{heat}</div>
<div class="track"><p>Ours <i>← drag for the truth</i></p><p>Ray traced</p>
<input type="range" value="{start}" aria-label="How much of ours is shown"></div>
<figcaption><span>Difference: mean <b>{mean:.2}</b>, 99th percentile <b>{p99}</b></span>
<label><input type="checkbox"> Show where</label></figcaption>
</figure>"#,
        aspect = comparison.ours.size.aspect(),
        ours = image(&comparison.ours, title),
        truth = image(&comparison.truth, "The same scene, ray traced"),
        heat = image(&comparison.heat, "Their difference: black for none, through red to white"),
    )
}

fn table(table: &Table) -> String {
    let heads: String = table.heads.iter().map(|head| format!("<th>{}</th>", escape(head))).collect();
    let cells = |row: &Vec<String>| row.iter().map(|cell| format!("<td>{}</td>", escape(cell))).collect::<String>();
    let rows: String = table.rows.iter().map(|row| format!("<tr>{}</tr>\n", cells(row))).collect();
    format!("<div class=\"table\"><table><thead><tr>{heads}</tr></thead><tbody>\n{rows}</tbody></table></div>")
}

/// The recipe's files in full. A demo of another name goes beyond it.
fn recipe(recipe: &Recipe, demo: &str) -> String {
    let name = recipe.name;
    let heading =
        if name == demo { "As a program of its own".into() } else { format!("It builds on the {name} recipe") };
    let files: String = recipe.files().iter().map(|file| code(file.name, file.text, None)).collect();
    let shared = format!(r##"<p>Shared: <a href="#{}">{}</a></p>"##, anchor(Path::new(COMMON.name)), COMMON.name);
    format!(r#"<h4>{heading}</h4><div class="shaders recipe">{files}{shared}</div><h4>In the engine</h4>"#)
}

/// The technique's own files in full, and links to those that it shares with the rest.
fn listings(entry: &Entry) -> Result<String> {
    let fog = entry.comparison.has_fog.then_some("glsl/lib/fog.glsl");
    let chosen = entry.plan.figure.and_then(|figure| figure.shader.as_deref()).or(fog).map(Path::new);
    let (mut own, shared): (Vec<&Path>, Vec<&Path>) =
        entry.shaders.iter().map(AsRef::as_ref).partition(|&path| Some(path) == chosen || !shaders::is_shared(path));
    let leads = |path: &Path| Some(path) == chosen || path.file_stem().is_some_and(|stem| *stem == *entry.plan.id);
    own.sort_by_key(|&path| (!leads(path), path.ends_with("lit.glsl"), path.components().count()));
    let own: String = own.into_iter().map(|path| listing(path, false)).collect::<Result<_>>()?;
    let link = |path: &&Path| {
        let name = shaders::name(path);
        format!(r##" <a href="#{}">{}</a>"##, anchor(path), name.trim_start_matches("glsl/"))
    };
    Ok(format!(r#"<div class="shaders">{own}<p>Shared:{}</p></div>"#, shared.iter().map(link).collect::<String>()))
}

fn anchor(path: &Path) -> String {
    shaders::name(path).replace(['/', '.'], "-")
}

pub fn listing(path: &Path, is_target: bool) -> Result<String> {
    Ok(code(&shaders::name(path), shaders::text(path)?, is_target.then(|| anchor(path))))
}

/// The file that the recipes share, for their entries to link to.
pub fn common_listing() -> String {
    code(COMMON.name, COMMON.text, Some(anchor(Path::new(COMMON.name))))
}

fn code(name: &str, text: &str, anchor: Option<String>) -> String {
    let id = anchor.map(|anchor| format!(r#" id="{anchor}""#)).unwrap_or_default();
    format!("<details{id}><summary>{name}</summary><pre>{}</pre></details>\n", highlight(text, Language::of(name)))
}
