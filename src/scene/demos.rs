//! The demos. Each is a scene file in assets/demos/, and a name in the list below.

use super::Scene;
use super::value::{find_name, suggest};
use crate::{Error, Result};

/// One of the built-in scenes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Demo {
    name: &'static str,
    /// The heading that it is listed under.
    pub(crate) group: &'static str,
    text: &'static str,
}

macro_rules! register {
    ($($group:literal: $($name:literal)*;)+) => {
        &[$($(Demo { name: $name, group: $group, text: include_str!(concat!("../../assets/demos/", $name, ".toml")) },)*)+]
    };
}

/// Every demo, in the order of a course.
pub fn demos() -> &'static [Demo] {
    register! {
        "Cube maps":
            "cube-faces" "chrome" "control-map" "vertex-vs-fragment" "refraction" "dispersion" "lod-bias" "texgen"
            "cube-capture" "interreflection" "flat-reflector";
        "Making maps":
            "sphere-map" "sphere-singularity" "sphere-warp" "cube-to-sphere" "paraboloid-map" "paraboloid-warp"
            "latlong-map" "cube-seams" "sampling-rate" "glossy" "irradiance" "brdf-maps" "cast-scene" "rasterised-map"
            "photographed-ball" "fisheye";
        "Flat mirrors and glass":
            "mirror" "mirror-hall" "polished-floor" "blurry-mirror" "planar-refraction" "glass-slab"
            "total-internal-reflection" "pool" "translucent";
        "Shadows and fog":
            "projected-shadow" "shadow-map" "soft-shadow" "fog";
        "Near things":
            "two-boundaries" "impostor-reflection" "impostor-refraction" "curved-reflector" "curved-refractor";
        "Surface detail":
            "tangent-space" "normal-map" "bumpy-chrome" "parallax" "horizon-map" "relief-warp" "relief" "dual-depth"
            "sphere-tracing" "cone-step" "displacement" "carrier" "displaced-subdivision" "view-dependent";
    }
}

impl Demo {
    /// The name that commands and [`Scene::open`] take.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its scene.
    pub fn scene(&self) -> Result<Scene> {
        Scene::parse(self.text, self.name)
    }
}

pub(crate) fn find(name: &str) -> Result<&'static Demo> {
    let names: Vec<&str> = demos().iter().map(Demo::name).collect();
    find_name(name, &names).map(|place| &demos()[place]).ok_or_else(|| {
        let hint = suggest(name, names.iter().copied());
        Error::Invalid(format!("there is no demo or scene file `{name}`{hint} `mirrorball list` names the demos."))
    })
}
