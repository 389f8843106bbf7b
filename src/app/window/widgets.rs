//! One widget for each kind of value. Each gives the new value, if the user has changed it.

use std::ops::RangeInclusive;

use egui::{ComboBox, DragValue, Slider, SliderClamping, TextEdit, Ui};

use crate::optics::MATERIALS;
use crate::scene::table::Key;
use crate::scene::value::{Kind, Toml, decimal, decimals, number, numbers};

/// The room beside a slider for its number.
const NUMBER: f32 = 58.0;

pub fn edit(ui: &mut Ui, key: &Key, kind: Kind, value: Option<&Toml>) -> Option<Toml> {
    let text = value.and_then(Toml::as_str);
    match kind {
        Kind::Optional(Kind::Choice(names)) => choice(ui, text.unwrap_or("auto"), &[&["auto"], *names].concat()),
        Kind::Optional(Kind::Asset(names)) => asset(ui, text.unwrap_or("none"), &[&["none"], *names].concat()),
        Kind::Optional(Kind::Switch) => {
            let now = value.and_then(Toml::as_bool).map_or("auto", |on| if on { "on" } else { "off" });
            choice(ui, now, &["auto", "on", "off"])
        }
        Kind::Optional(inner) => optional(ui, key, *inner, value),
        Kind::Switch => {
            let mut on = value?.as_bool()?;
            ui.checkbox(&mut on, "").changed().then(|| on.into())
        }
        Kind::Count | Kind::Number => slider(ui, number(value?)?, key, kind == Kind::Count).map(decimal),
        Kind::Pair => drags::<2>(ui, numbers(value?)?, key, &key.slider),
        Kind::Vector => drags::<3>(ui, numbers(value?)?, key, &key.slider),
        Kind::Color => color(ui, numbers(value?)?, key),
        Kind::Choice(names) => choice(ui, text?, names),
        Kind::Asset(names) => asset(ui, text?, names),
        Kind::Text => line(ui, text?).map(Toml::from),
        Kind::Lines => line(ui, value?.to_string().trim()).map(|list| list.parse().unwrap_or(list.into())),
        Kind::Ior => ui.vertical(|ui| ior(ui, key, value?)).inner,
        Kind::Fresnel => ui.vertical(|ui| fresnel(ui, key, value?)).inner,
    }
}

fn optional(ui: &mut Ui, key: &Key, kind: Kind, value: Option<&Toml>) -> Option<Toml> {
    let mut is_set = value.is_some();
    let unset = if is_set { "" } else { "unset" };
    if !ui.checkbox(&mut is_set, unset).changed() {
        return value.and_then(|value| edit(ui, key, kind, Some(value)));
    }
    let (low, high) = key.slider.clone().into_inner();
    let middle = if is_logarithmic(key) { (low * high).sqrt().round() } else { 0.5 * (low + high) };
    Some(match kind {
        _ if !is_set => "none".into(),
        Kind::Text => "".into(),
        Kind::Color => decimal(1.0),
        Kind::Count => decimal(middle.round() as f32),
        _ => decimal(middle as f32),
    })
}

fn is_logarithmic(key: &Key) -> bool {
    *key.slider.start() > 0.0 && key.slider.end() / key.slider.start() >= 30.0
}

/// The rail covers the useful range. The number beside it can be dragged or typed as far as the limits.
fn slider(ui: &mut Ui, old: f64, key: &Key, is_whole: bool) -> Option<f32> {
    let mut value = old;
    let changed = ui.horizontal(|ui| {
        ui.spacing_mut().slider_width = (ui.available_width() - NUMBER - 8.0).max(30.0);
        let rail = Slider::new(&mut value, key.slider.clone()).clamping(SliderClamping::Never).show_value(false);
        let slid = ui.add(rail.logarithmic(is_logarithmic(key))).changed();
        let number = drag(&mut value, key, &key.slider);
        slid | ui
            .add_sized(
                [NUMBER, ui.spacing().interact_size.y - 2.0],
                if is_whole { number.max_decimals(0) } else { number },
            )
            .changed()
    });
    let value = if is_whole { value.round() } else { value };
    (changed.inner && value != old).then(|| value.clamp(*key.limits.start(), *key.limits.end()) as f32)
}

fn drag<'a>(value: &'a mut f64, key: &Key, useful: &RangeInclusive<f64>) -> DragValue<'a> {
    let number = DragValue::new(value).range(key.limits.clone()).clamp_existing_to_range(false);
    let short = |value: f64, _| format!("{value:.3}").trim_end_matches('0').trim_end_matches('.').into();
    number.speed((useful.end() - useful.start()) / 600.0).custom_formatter(short).update_while_editing(false)
}

fn drags<const N: usize>(ui: &mut Ui, parts: [f32; N], key: &Key, useful: &RangeInclusive<f64>) -> Option<Toml> {
    let (mut parts, mut changed) = (parts.map(f64::from), false);
    ui.spacing_mut().item_spacing.x = 3.0;
    ui.spacing_mut().button_padding.x = 2.0;
    let width = (ui.available_width() - 3.0 * N as f32) / N as f32;
    for part in &mut parts {
        changed |= ui.add_sized([width, ui.spacing().interact_size.y - 2.0], drag(part, key, useful)).changed();
    }
    changed.then(|| decimals(&parts.map(|part| part as f32)))
}

fn color(ui: &mut Ui, old: [f32; 3], key: &Key) -> Option<Toml> {
    // The picker knows nothing above 1, so it is given the colour at that brightness.
    let peak = old.into_iter().fold(1.0, f32::max);
    let mut picked = old.map(|part| part / peak);
    ui.spacing_mut().interact_size.x = 26.0;
    let was_picked = ui.color_edit_button_rgb(&mut picked).changed();
    let picked = was_picked.then(|| decimals(&picked.map(|part| (1e3 * part * peak).round() / 1e3)));
    drags(ui, old, key, &(0.0..=2.0)).or(picked)
}

pub fn choice(ui: &mut Ui, old: &str, names: &[&str]) -> Option<Toml> {
    menu(ui, old, |ui| names.iter().filter(|&&name| ui.selectable_label(name == old, name).clicked()).last().copied())
        .map(Toml::from)
}

fn menu<T>(ui: &mut Ui, shown: &str, items: impl FnOnce(&mut Ui) -> Option<T>) -> Option<T> {
    let menu = ComboBox::from_id_salt("menu").selected_text(shown).width(ui.available_width() - 3.0).truncate();
    menu.show_ui(ui, items).inner.flatten()
}

/// A built-in name from a menu, or a path that is typed.
fn asset(ui: &mut Ui, old: &str, names: &[&str]) -> Option<Toml> {
    const FILE: &str = "a file…";
    let (id, is_file) = (ui.scope_id().with("is typed"), !names.contains(&old));
    let is_typed = is_file || ui.data(|data| data.get_temp(id)).unwrap_or(false);
    let edited = ui.vertical(|ui| {
        let chosen = choice(ui, if is_typed { FILE } else { old }, &[names, &[FILE]].concat());
        let wants_file = chosen.as_ref().map(|name| name.as_str() == Some(FILE));
        let typed = is_typed.then(|| line(ui, if is_file { old } else { "" })).flatten();
        if let Some(wants_file) = wants_file.or(typed.as_ref().map(|_| false)) {
            ui.data_mut(|data| data.insert_temp(id, wants_file));
        }
        chosen.filter(|_| wants_file == Some(false)).or(typed.map(Toml::from))
    });
    edited.inner
}

/// Text counts once it has been entered, not letter by letter.
fn line(ui: &mut Ui, old: &str) -> Option<String> {
    let id = ui.scope_id().with("draft");
    let mut text: String = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_else(|| old.into());
    let field = ui.add(TextEdit::singleline(&mut text).desired_width(ui.available_width() - 3.0));
    if field.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text.clone()));
    }
    (field.lost_focus() && text != old).then_some(text)
}

fn ior(ui: &mut Ui, key: &Key, value: &Toml) -> Option<Toml> {
    const ONE: &str = "a number";
    const THREE: &str = "one for each colour";
    let material = MATERIALS.iter().find(|material| Some(material.0) == value.as_str());
    let rgb: [f32; 3] = material.map(|material| [material.1; 3]).or(numbers(value))?;
    let now = material.map_or(if value.is_array() { THREE } else { ONE }, |material| material.0);
    let names = [&MATERIALS.map(|material| material.0)[..], &[ONE, THREE]].concat();
    let chosen = choice(ui, now, &names).map(|name| match name.as_str() {
        Some(ONE) => decimal(rgb[1]),
        Some(THREE) => decimals(&[-0.02, 0.0, 0.02].map(|spread| rgb[1] + spread)),
        _ => name,
    });
    if !value.is_array() {
        return slider(ui, rgb[1].into(), key, false).map(decimal).or(chosen);
    }
    let slid = [0, 1, 2].map(|channel| part(ui, ["red", "green", "blue"][channel], rgb[channel].into(), key));
    let changed = slid.iter().any(Option::is_some);
    changed.then(|| decimals(&[0, 1, 2].map(|channel| slid[channel].unwrap_or(rgb[channel])))).or(chosen)
}

fn fresnel(ui: &mut Ui, key: &Key, value: &Toml) -> Option<Toml> {
    const BOOK: &str = "Cg Eq. 7-3";
    let chosen = choice(ui, value.as_str().unwrap_or(BOOK), &["none", "schlick", "exact", BOOK]);
    let mut edited =
        chosen.map(|name| if name.as_str() == Some(BOOK) { toml_edit::InlineTable::new().into() } else { name });
    let Some(parts) = value.as_inline_table() else { return edited };
    for (name, slider) in [("bias", 0.0..=1.0), ("scale", 0.0..=3.0), ("power", 0.0..=8.0)] {
        if let Some(slid) = part(ui, name, number(parts.get(name)?)?, &Key { slider, ..key.clone() }) {
            let mut parts = parts.clone();
            parts.insert(name, decimal(slid));
            edited = Some(parts.into());
        }
    }
    edited
}

/// A named slider for one part of a value.
fn part(ui: &mut Ui, name: &str, value: f64, key: &Key) -> Option<f32> {
    let row = ui.horizontal(|ui| {
        ui.add_sized([38.0, 20.0], egui::Label::new(egui::RichText::new(name).small().weak()));
        slider(ui, value, key, false)
    });
    row.inner
}
