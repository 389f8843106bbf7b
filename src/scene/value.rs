//! The plain kinds of value that a key can hold, from TOML and back.

use std::path::Path;

use glam::{Vec2, Vec3};

pub type Toml = toml_edit::Value;

/// What a key holds, as far as the panel and the manual need to know.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Switch,
    Count,
    Number,
    Pair,
    Vector,
    Color,
    Choice(&'static [&'static str]),
    Text,
    Lines,
    /// A file, or one of these built-in names.
    Asset(&'static [&'static str]),
    Ior,
    Fresnel,
    /// It may also be left unset, or set to "none" or "auto".
    Optional(&'static Kind),
}

impl Kind {
    /// For one that may name a file, the names that are built in.
    pub fn built_in(self) -> Option<&'static [&'static str]> {
        match self {
            Self::Asset(names) | Self::Optional(&Self::Asset(names)) => Some(names),
            _ => None,
        }
    }
}

pub trait Value: Sized {
    const KIND: Kind;
    fn read(value: &Toml, folder: &Path) -> Result<Self, String>;
    fn write(&self) -> Option<Toml>;
}

pub fn number(value: &Toml) -> Option<f64> {
    value.as_float().or(value.as_integer().map(|whole| whole as f64))
}

pub fn expected(what: &str, found: &Toml) -> String {
    format!("expected {what}, found {}", found.clone().decorated("", ""))
}

/// An array of N numbers, or one number for all N.
pub fn numbers<const N: usize>(value: &Toml) -> Option<[f32; N]> {
    let Some(items) = value.as_array() else { return number(value).map(|all| [all as f32; N]) };
    items.iter().map(|item| number(item).map(|n| n as f32)).collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// The shortest decimal that reads back as the same `f32`.
pub fn decimal(number: f32) -> Toml {
    match number.to_string().parse::<f64>() {
        Ok(whole) if whole.fract() == 0.0 => (whole as i64).into(),
        exact => exact.unwrap_or(f64::NAN).into(),
    }
}

pub fn decimals(numbers: &[f32]) -> Toml {
    Toml::Array(numbers.iter().copied().map(decimal).collect())
}

/// The place in `names` of the one that `value` spells.
pub fn choose(value: &Toml, names: &[&str]) -> Result<usize, String> {
    let text = value.as_str().ok_or_else(|| expected(&format!("one of {}", names.join(", ")), value))?;
    find_name(text, names).ok_or_else(|| {
        format!("unknown choice `{text}`{} The choices are {}.", suggest(text, names.iter().copied()), names.join(", "))
    })
}

/// Letter case does not matter, nor `_` for `-`.
pub fn find_name(text: &str, names: &[&str]) -> Option<usize> {
    names.iter().position(|name| name.eq_ignore_ascii_case(&text.trim().replace('_', "-")))
}

/// The end of a sentence about a wrong name: the nearest right one, if any is near.
pub fn suggest<'a>(wrong: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let wrong = wrong.to_lowercase();
    let likeness =
        |name: &str| strsim::normalized_damerau_levenshtein(&wrong, name) + strsim::jaro_winkler(&wrong, name);
    let nearest = names.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    nearest.filter(|name| likeness(name) > 1.05).map_or(".".into(), |name| format!("; did you mean `{name}`?"))
}

impl Value for bool {
    const KIND: Kind = Kind::Switch;

    fn read(value: &Toml, _: &Path) -> Result<Self, String> {
        let spelt = || find_name(value.as_str()?, &["false", "true", "off", "on"]).map(|place| place % 2 == 1);
        value.as_bool().or_else(spelt).ok_or_else(|| expected("true or false", value))
    }

    fn write(&self) -> Option<Toml> {
        Some((*self).into())
    }
}

impl Value for u32 {
    const KIND: Kind = Kind::Count;

    fn read(value: &Toml, _: &Path) -> Result<Self, String> {
        let whole = number(value).filter(|n| n.fract() == 0.0 && *n >= 0.0);
        whole.map(|n| n as u32).ok_or_else(|| expected("a whole number", value))
    }

    fn write(&self) -> Option<Toml> {
        Some(i64::from(*self).into())
    }
}

impl Value for f32 {
    const KIND: Kind = Kind::Number;

    fn read(value: &Toml, _: &Path) -> Result<Self, String> {
        number(value).map(|n| n as f32).ok_or_else(|| expected("a number", value))
    }

    fn write(&self) -> Option<Toml> {
        Some(decimal(*self))
    }
}

impl Value for Vec2 {
    const KIND: Kind = Kind::Pair;

    fn read(value: &Toml, _: &Path) -> Result<Self, String> {
        numbers(value).map(Self::from).ok_or_else(|| expected("one number or two", value))
    }

    fn write(&self) -> Option<Toml> {
        Some(decimals(&self.to_array()))
    }
}

impl Value for Vec3 {
    const KIND: Kind = Kind::Vector;

    fn read(value: &Toml, _: &Path) -> Result<Self, String> {
        numbers(value).map(Self::from).ok_or_else(|| expected("three numbers such as [0, 1, 4]", value))
    }

    fn write(&self) -> Option<Toml> {
        Some(decimals(&self.to_array()))
    }
}

/// Linear red, green and blue.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Color(pub Vec3);

impl Color {
    pub const fn grey(level: f32) -> Self {
        Self(Vec3::splat(level))
    }
}

impl Value for Color {
    const KIND: Kind = Kind::Color;

    fn read(value: &Toml, _: &Path) -> Result<Self, String> {
        numbers(value).map(|rgb| Self(rgb.into())).ok_or_else(|| expected("a colour [r, g, b] or one number", value))
    }

    fn write(&self) -> Option<Toml> {
        self.0.write()
    }
}

impl Value for String {
    const KIND: Kind = Kind::Text;

    fn read(value: &Toml, _: &Path) -> Result<Self, String> {
        value.as_str().map(Self::from).ok_or_else(|| expected("text in quotes", value))
    }

    fn write(&self) -> Option<Toml> {
        Some(self.into())
    }
}

impl Value for Vec<String> {
    const KIND: Kind = Kind::Lines;

    fn read(value: &Toml, folder: &Path) -> Result<Self, String> {
        let items = value.as_array().ok_or_else(|| expected("a list of texts", value))?;
        items.iter().map(|item| String::read(item, folder)).collect()
    }

    fn write(&self) -> Option<Toml> {
        Some(Toml::Array(self.iter().collect()))
    }
}

impl<T: Value> Value for Option<T> {
    const KIND: Kind = Kind::Optional(&T::KIND);

    fn read(value: &Toml, folder: &Path) -> Result<Self, String> {
        match T::read(value, folder) {
            Err(_) if value.as_str().is_some_and(|text| find_name(text, &["none", "auto"]).is_some()) => Ok(None),
            read => read.map(Some),
        }
    }

    fn write(&self) -> Option<Toml> {
        self.as_ref()?.write()
    }
}
