//! The one page of the site: the contents, the entries by section, and the code that they share.

use std::collections::BTreeSet;

use super::article::{article, common_listing, listing};
use super::entry::Entry;
use super::markup::escape;
use super::scans::{Scan, Scans};
use super::shaders;
use crate::{RenderOptions, Result};

const STYLE: &str = include_str!("../../../assets/gallery/gallery.css");
const SCRIPT: &str = include_str!("../../../assets/gallery/gallery.js");

pub fn page(entries: &[Entry], scans: &Scans, options: &RenderOptions, live: Option<&str>) -> Result<String> {
    let (mut contents, mut body) = (String::new(), String::new());
    for section in entries.chunk_by(|a, b| a.plan.section == b.plan.section) {
        let heading = escape(&section[0].plan.section);
        contents += &format!("<h2>{heading}</h2>\n");
        body += &format!("<h2>{heading}</h2>\n");
        for entry in section {
            let plan = &entry.plan;
            let (label, title) = (escape(&plan.label), escape(&plan.title));
            let detail = if plan.figure.is_some() { title.as_str() } else { "" };
            contents += &format!("<a href=\"#{}\" title=\"{title}\"><b>{label}</b> {detail}</a>\n", plan.id);
            let beside: Vec<&Scan> = scans.matched.iter().filter(|scan| scan.entry == plan.id).collect();
            let demo_is_shown = entries.iter().any(|other| plan.figure.is_some_and(|own| own.demo == other.plan.id));
            body += &article(entry, &beside, demo_is_shown, live)?;
        }
    }
    let shared: BTreeSet<_> = entries.iter().flat_map(|one| &one.shaders).filter(|p| shaders::is_shared(p)).collect();
    let shared: String = shared.into_iter().map(|path| listing(path, true)).collect::<Result<_>>()?;
    let common = entries.iter().any(|entry| entry.plan.recipe.is_some()).then(common_listing).unwrap_or_default();
    let left_out = match scans.left_out.iter().map(|why| format!("<li>{}</li>", escape(why))).collect::<String>() {
        none if none.is_empty() => none,
        items => format!("<details class=\"left-out\"><summary>Scans left out</summary><ul>{items}</ul></details>"),
    };
    let RenderOptions { size, samples, .. } = options;
    Ok(format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Mirrorball: the figures</title>
<style>
{STYLE}</style>
</head>
<body>
<nav><details open><summary>Contents</summary>
{contents}</details></nav>
<main>
<header>
<h1>Mirrorball</h1>
<p>The figures and tables of the classic environment-mapping texts, drawn afresh, and a demo of each technique.
Drag across a picture to set OpenGL's version beside the ray-traced truth.</p>
<p class="fine">Differences are in 8-bit sRGB steps, without labels and insets.
Size: {size}. Samples a pixel: {samples}.</p>
<p><button id="project">Project</button> <span class="fine"><kbd>P</kbd> shows one entry at a time.
<kbd>←</kbd> <kbd>→</kbd> turn the page,
<kbd>T</kbd> flips to the truth and <kbd>D</kbd> to the difference.</span></p>
{left_out}
</header>
{body}<h2>Shared code</h2>
<div class="shaders appendix">
{common}{shared}</div>
</main>
<div id="remote"><button data-step="-1" aria-label="Previous">←</button>
<button data-step="1" aria-label="Next">→</button><button aria-label="Stop projecting">×</button></div>
<script>
{SCRIPT}</script>
</body>
</html>
"#
    ))
}
