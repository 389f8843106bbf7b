//! Values that may be given by name: files and built-in assets, shapes, materials and Fresnel terms.

use std::path::{Path, PathBuf};

use glam::Vec3;

use super::value::{Kind, Toml, Value, choose, decimal, decimals, expected, find_name, number, numbers, suggest};
use crate::optics::{Fresnel, MATERIALS};
use crate::{builtin, files};

/// Something built in, or a file that was there when the scene was read.
#[derive(Debug, Clone, PartialEq)]
pub enum Asset {
    Builtin(&'static str),
    File(PathBuf),
}

impl Asset {
    fn read(value: &Toml, folder: &Path, builtins: &'static [&'static str]) -> Result<Self, String> {
        let text = value.as_str().ok_or_else(|| expected("a file or a built-in name, in quotes", value))?;
        if let Some(place) = find_name(text, builtins) {
            return Ok(Self::Builtin(builtins[place]));
        }
        // A scene saved on Windows has backslashes.
        let spellings = [folder.join(text), folder.join(text.replace('\\', "/"))];
        match spellings.iter().find(|path| !text.is_empty() && files::exists(path)) {
            Some(path) => files::absolute(path).map(Self::File).map_err(|error| format!("{text}: {error}")),
            None if text.contains(['.', '/', '\\']) => Err(format!("{}: no such file", spellings[1].display())),
            None => Err(format!(
                "`{text}` is neither a file nor built in{} Built in: {}.",
                suggest(text, builtins.iter().copied()),
                builtins.join(", ")
            )),
        }
    }

    pub fn file(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    fn write(&self) -> Toml {
        match self {
            Self::Builtin(name) => (*name).into(),
            Self::File(path) => path.to_string_lossy().as_ref().into(),
        }
    }
}

macro_rules! asset {
    ($(#[$about:meta])* $name:ident, $builtins:expr) => {
        $(#[$about])*
        #[derive(Debug, Clone, PartialEq)]
        pub struct $name(pub Asset);

        impl Value for $name {
            const KIND: Kind = Kind::Asset($builtins);

            fn read(value: &Toml, folder: &Path) -> Result<Self, String> {
                Asset::read(value, folder, $builtins).map(Self)
            }

            fn write(&self) -> Option<Toml> {
                Some(self.0.write())
            }
        }
    };
}

asset!(
    #[doc = "An environment map."]
    EnvironmentName,
    builtin::ENVIRONMENTS
);
asset!(
    #[doc = "A photograph."]
    PhotoName,
    &[]
);
asset!(
    #[doc = "A texture."]
    TextureName,
    builtin::TEXTURES
);
asset!(
    #[doc = "A shape or a model."]
    ShapeName,
    &["sphere", "box", "quad", "disc", "cylinder", "torus", "teapot", "rope", "starfish"]
);

/// An index of refraction for each of red, green and blue.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ior {
    pub rgb: Vec3,
    material: Option<&'static str>,
}

impl Ior {
    pub const GLASS: Self = Self { rgb: Vec3::splat(1.5), material: Some("glass") };

    pub fn disperses(self) -> bool {
        self.rgb.min_element() != self.rgb.max_element()
    }
}

impl Value for Ior {
    const KIND: Kind = Kind::Ior;

    fn read(value: &Toml, _: &Path) -> Result<Self, String> {
        if value.is_str() {
            let (name, index) = MATERIALS[choose(value, &MATERIALS.map(|(name, _)| name))?];
            return Ok(Self { rgb: Vec3::splat(index), material: Some(name) });
        }
        let rgb = numbers(value).ok_or_else(|| expected("a number, three numbers or a material's name", value))?;
        Ok(Self { rgb: rgb.into(), material: None })
    }

    fn write(&self) -> Option<Toml> {
        Some(match self.material {
            Some(name) => name.into(),
            None if self.disperses() => decimals(&self.rgb.to_array()),
            None => decimal(self.rgb.x),
        })
    }
}

impl Value for Fresnel {
    const KIND: Kind = Kind::Fresnel;

    fn read(value: &Toml, _: &Path) -> Result<Self, String> {
        let Some(table) = value.as_inline_table() else {
            let place = choose(value, &["none", "schlick", "exact"]);
            return Ok([Self::None, Self::Schlick, Self::Exact]
                [place.map_err(|why| why + " Or give {bias, scale, power}.")?]);
        };
        const PARTS: [&str; 3] = ["bias", "scale", "power"];
        if let Some((stray, _)) = table.iter().find(|(key, _)| !PARTS.contains(key)) {
            return Err(format!("unknown key `{stray}`{}", suggest(stray, PARTS)));
        }
        let part = |name: &str, default: f32| match table.get(name) {
            Some(value) => number(value).map(|n| n as f32).ok_or_else(|| expected("a number", value)),
            None => Ok(default),
        };
        let (bias, scale, power) = (part("bias", 0.0)?, part("scale", 1.0)?, part("power", 5.0)?);
        if power < 0.0 {
            return Err(format!("the power {power} is negative"));
        }
        Ok(Self::Empirical { bias, scale, power })
    }

    fn write(&self) -> Option<Toml> {
        Some(match *self {
            Self::None => "none".into(),
            Self::Schlick => "schlick".into(),
            Self::Exact => "exact".into(),
            Self::Empirical { bias, scale, power } => {
                let parts = [("bias", bias), ("scale", scale), ("power", power)];
                Toml::InlineTable(parts.into_iter().map(|(name, part)| (name, decimal(part))).collect())
            }
        })
    }
}

/// The library's own choices, under the names that the command line gives them.
macro_rules! shared_choice {
    ($choice:ty: $($variant:ident $name:literal)+) => {
        impl Value for $choice {
            const KIND: Kind = Kind::Choice(&[$($name),+]);

            fn read(value: &Toml, _: &Path) -> Result<Self, String> {
                Ok([$(Self::$variant),+][choose(value, &[$($name),+])?])
            }

            fn write(&self) -> Option<Toml> {
                Some(match self { $(Self::$variant => $name.into()),+ })
            }
        }
    };
}

shared_choice!(crate::CubeAxes: File "file" Gl "gl");
shared_choice!(crate::Arrangement: Auto "auto" Named "named" Swapped "swapped" Quake "quake" Ring "ring" TurnedBack "turned-back");
shared_choice!(
    crate::Layout: Latlong "latlong" Cube "cube" Hcross "hcross" Vcross "vcross" Hstrip "hstrip" Vstrip "vstrip"
    Sphere "sphere" Paraboloid "paraboloid" Angular "angular" Fisheye "fisheye" DualFisheye "dual-fisheye"
);
