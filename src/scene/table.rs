//! Declaring keys. A key is declared once; its parsing, range check, slider and line in the manual follow.

use std::ops::RangeInclusive;
use std::path::Path;

use super::value::{Kind, Toml};

/// All that is known of a key without reading it.
#[derive(Debug, Clone)]
pub struct Key {
    pub name: &'static str,
    pub doc: &'static str,
    pub kind: Kind,
    /// Every number in the value must lie in here.
    pub limits: RangeInclusive<f64>,
    /// The useful part of the limits.
    pub slider: RangeInclusive<f64>,
}

impl Key {
    /// The limits of a key that declares none: roomy, yet safe to square in single precision.
    pub const ANY: RangeInclusive<f64> = -1e6..=1e6;

    pub fn check(&self, value: &Toml) -> Result<(), String> {
        match value {
            Toml::Array(items) => items.iter().try_for_each(|item| self.check(item)),
            Toml::InlineTable(items) => items.iter().try_for_each(|(_, item)| self.check(item)),
            _ => match super::value::number(value) {
                Some(number) if !number.is_finite() => Err(format!("{number} is not a finite number")),
                Some(number) if !self.limits.contains(&number) => Err(format!(
                    "{number} is not between {} and {}. {}",
                    self.limits.start(),
                    self.limits.end(),
                    self.doc()
                )),
                _ => Ok(()),
            },
        }
    }

    pub fn doc(&self) -> &'static str {
        self.doc.trim()
    }
}

/// A group of keys that can be read and written by name.
pub trait Table {
    fn keys(&self) -> &'static [Key];
    /// None where the key is unset, or not this table's.
    fn get(&self, name: &str) -> Option<Toml>;
    /// Paths in `value` are relative to `folder`.
    fn set(&mut self, name: &str, value: &Toml, folder: &Path) -> Result<(), String>;
}

/// Declares a struct of keys: `name: Type = default, in limits, slider range;` under a comment that is its doc line.
macro_rules! keys {
    ($(#[$about:meta])* $table:ident {
        $($(#[doc = $doc:literal])+ $name:ident: $type:ty = $default:expr $(, in $limits:expr)? $(, slider $slider:expr)?;)*
    }) => {
        $(#[$about])*
        #[derive(Debug, Clone, PartialEq)]
        pub struct $table {
            $($(#[doc = $doc])+ pub $name: $type,)*
        }

        impl Default for $table {
            fn default() -> Self {
                Self { $($name: $default,)* }
            }
        }

        impl $crate::scene::table::Table for $table {
            fn keys(&self) -> &'static [$crate::scene::table::Key] {
                use $crate::scene::{table::Key, value::Value};
                // Of several candidates, the first that was given.
                const fn first(ranges: &[std::ops::RangeInclusive<f64>]) -> std::ops::RangeInclusive<f64> {
                    *ranges[0].start()..=*ranges[0].end()
                }
                const KEYS: &[Key] = &[$(Key {
                    name: stringify!($name),
                    doc: concat!($($doc),+),
                    kind: <$type>::KIND,
                    limits: first(&[$($limits,)? Key::ANY]),
                    slider: first(&[$($slider,)? $($limits,)? -10.0..=10.0]),
                }),*];
                KEYS
            }

            fn get(&self, name: &str) -> Option<$crate::scene::value::Toml> {
                match name {
                    $(stringify!($name) => $crate::scene::value::Value::write(&self.$name),)*
                    _ => None,
                }
            }

            fn set(&mut self, name: &str, value: &$crate::scene::value::Toml, folder: &std::path::Path) -> Result<(), String> {
                match name {
                    $(stringify!($name) => self.$name = $crate::scene::value::Value::read(value, folder)?,)*
                    _ => return Err("no such key".into()),
                }
                Ok(())
            }
        }
    };
}

/// Declares an enum that a scene file spells by name, in any letter case.
macro_rules! choices {
    ($(#[$about:meta])* $choice:ident { $($(#[$doc:meta])* $variant:ident = $name:literal,)+ }) => {
        $(#[$about])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum $choice {
            $($(#[$doc])* $variant,)+
        }

        impl std::fmt::Display for $choice {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str([$($name),+][*self as usize])
            }
        }

        impl $crate::scene::value::Value for $choice {
            const KIND: $crate::scene::value::Kind = $crate::scene::value::Kind::Choice(&[$($name),+]);

            fn read(value: &$crate::scene::value::Toml, _: &std::path::Path) -> Result<Self, String> {
                Ok([$(Self::$variant),+][$crate::scene::value::choose(value, &[$($name),+])?])
            }

            fn write(&self) -> Option<$crate::scene::value::Toml> {
                Some(self.to_string().into())
            }
        }
    };
}

pub(super) use {choices, keys};
