//! Which layout a single picture has: by its shape, and where that cannot tell, by its look and its name.

use std::f32::consts::TAU;
use std::path::Path;

use glam::{Vec2, Vec3, vec2};

use super::arrange::contrast;
use super::sheet::Sheet;
use crate::files::fault::Parsed;
use crate::{Layout, Picture, report};

const PROBES: u32 = 64;

pub fn layout(picture: &Picture, path: &Path) -> Parsed<Layout> {
    let size = picture.size();
    let assume = |layout, what: &str, other: &str| {
        report::note(format!("{}: assumed that this {size} picture is {what}; if not, use {other}", path.display()));
        Ok(layout)
    };
    for layout in [Layout::Hcross, Layout::Vcross, Layout::Hstrip, Layout::Vstrip] {
        if let Some(sheet) = Sheet::of(layout).filter(|sheet| sheet.side(size).is_some()) {
            return match sheet.as_drawn(picture) {
                Some(_) => Ok(layout),
                None => assume(layout, "a cross, though its corners are not blank", "`--from`"),
            };
        }
    }
    let name = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    match size.aspect() {
        // Debevec's light probes, which made the angular map known, are all named so.
        0.9..1.1 if name.contains("angular") || name.ends_with("_probe") => {
            assume(Layout::Angular, "an angular map, going by its name", "`--from sphere`")
        }
        0.9..1.1 => assume(Layout::Sphere, "a sphere map", "`--from angular`"),
        1.8..2.2 => match two_to_one(picture) {
            Some(Layout::Latlong) if size.width.abs_diff(2 * size.height) <= 2 => Ok(Layout::Latlong),
            Some(Layout::Paraboloid) => assume(Layout::Paraboloid, "a paraboloid pair", "`--from latlong`"),
            _ => assume(Layout::Latlong, "a latlong panorama", "`--from paraboloid`"),
        },
        _ => Err(format!(
            "a {size} picture is not a panorama (2:1), a cross (4:3, 3:4), a strip (6:1, 1:6) or a disc (1:1); \
             `--from latlong` or `--from sphere` stretches it into one"
        )
        .into()),
    }
}

/// A panorama's top row is all one point, and so is its bottom row. The rims of a paraboloid pair are one circle.
/// None where both or neither hold.
fn two_to_one(picture: &Picture) -> Option<Layout> {
    let size = picture.size();
    let at = |st: Vec2| {
        let texel = (st * size.as_vec2()).as_uvec2();
        picture.at(texel.x.min(size.width - 1), texel.y.min(size.height - 1))
    };
    let mean = |unlikeness: &dyn Fn(f32) -> f32| {
        (0..PROBES).map(|i| unlikeness((i as f32 + 0.5) / PROBES as f32)).sum::<f32>() / PROBES as f32
    };
    let on_left = |turn: f32, radius: f32| vec2(0.25, 0.5) + vec2(0.25, 0.5) * radius * Vec2::from_angle(TAU * turn);
    let rim = |turn: f32| on_left(turn, 1.0 - 1.5 / size.height as f32);
    let across = |st: Vec2| contrast(at(st), at(vec2(1.0 - st.x, st.y)));
    let (rims, insides) = (mean(&|turn| across(rim(turn))), mean(&|turn| across(on_left(turn, 0.6))));
    let pole = |t: f32| mean(&|s| contrast(at(vec2(s, t)), at(vec2((s + 0.3).fract(), t))));
    let poles = 0.5 * (pole(0.0) + pole(1.0));

    let has_blank_corners = backdrop(picture, 2).is_some_and(|blank| {
        let lit = |turn| f32::from(contrast(at(on_left(turn, 0.9)), blank) > 0.05);
        mean(&lit) > 0.75
    });
    if has_blank_corners || rims < 0.5 * poles && rims < 0.5 * insides {
        Some(Layout::Paraboloid)
    } else {
        (poles < rims).then_some(Layout::Latlong)
    }
}

/// The one colour that surrounds a row of `discs` discs, if there is one.
pub fn backdrop(picture: &Picture, discs: u32) -> Option<Vec3> {
    let cell = picture.size().as_vec2() / vec2(discs as f32, 1.0);
    let blank = picture.at(0, 0);
    let is_blank = |i: u32| {
        let p = 1.1 * Vec2::from_angle(TAU * i as f32 / PROBES as f32);
        let texel = ((0.5 * p + vec2(0.5 + (i / PROBES) as f32, 0.5)) * cell).as_uvec2();
        p.abs().max_element() > 0.99 || picture.at(texel.x, texel.y).abs_diff_eq(blank, 0.004)
    };
    (0..discs * PROBES).all(is_blank).then_some(blank)
}
