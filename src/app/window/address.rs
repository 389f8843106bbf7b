//! A view as the query of a page's address. docs/browser.md is its manual.
//!
//! An address is written by a stranger. So it names a demo and built-in things only, and its counts stay on their sliders.
#![cfg_attr(not(target_family = "wasm"), allow(dead_code, reason = "only a page has an address to read"))]

use std::fmt::{self, Display};

use percent_encoding::percent_decode_str;

use super::actions::Tab;
use crate::app::scene_args::{Assignment, Changes, assignment};
use crate::scene::demos;
use crate::scene::keys::Object;
use crate::scene::table::Table;
use crate::scene::value::{Kind, Toml, find_name, number, suggest};
use crate::teach::{exercise, link};
use crate::{Error, RenderOptions, Result, Scene, Size};

const LONGEST: usize = 8000;
const MOST_SAMPLES: u32 = 256;
const TABS: [(&str, Tab); 4] =
    [("scene", Tab::Scene), ("compare", Tab::Compare), ("passes", Tab::Passes), ("probe", Tab::Probe)];

#[derive(Clone)]
pub struct Address {
    pub demo: &'static str,
    pub set: Vec<Assignment>,
    /// It also pauses.
    pub time: Option<f32>,
    pub samples: Option<u32>,
    pub is_bare: bool,
    pub tab: Tab,
    pub exercise: Option<String>,
}

impl Default for Address {
    fn default() -> Self {
        Self {
            demo: "chrome",
            set: Vec::new(),
            time: None,
            samples: None,
            is_bare: false,
            tab: Tab::Scene,
            exercise: None,
        }
    }
}

impl Address {
    /// Names that are not ours are passed over, since other programs add theirs to a link.
    pub fn parse(query: &str) -> Result<Self> {
        if query.len() > LONGEST {
            return Err(Error::Invalid(format!("the address is too long: the limit is {LONGEST} characters")));
        }
        let mut address = Self::default();
        for pair in query.trim_start_matches('?').split('&') {
            let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
            let value = percent_decode_str(&value.replace('+', " ")).decode_utf8_lossy().into_owned();
            let wrong = |cause: &str| Error::Invalid(format!("{name}={value}: {cause}"));
            match name {
                "demo" => address.demo = demos::find(&value)?.name(),
                "set" => address.set.push(assignment(&value).map_err(wrong)?),
                "time" => address.time = Some(value.parse().map_err(|_| wrong("expected a number of seconds"))?),
                "samples" => {
                    let samples = value.parse().ok().filter(|samples| (1..=MOST_SAMPLES).contains(samples));
                    address.samples = Some(samples.ok_or_else(|| wrong(&format!("expected 1 to {MOST_SAMPLES}")))?);
                }
                "bare" => address.is_bare = !["0", "false"].contains(&value.as_str()),
                "tab" => {
                    let tab = TABS.iter().find(|tab| tab.0 == value);
                    address.tab =
                        tab.ok_or_else(|| wrong(&format!("no such tab{}", suggest(&value, TABS.map(|tab| tab.0)))))?.1;
                }
                "exercise" => address.exercise = Some(exercise::find(&value)?.name.clone()),
                _ => {}
            }
        }
        RenderOptions::new(Size::square(1)).time(address.time.unwrap_or(0.0)).check()?;
        let mut scene = demos::find(address.demo)?.scene()?;
        address.set.iter().try_for_each(|change| apply(&mut scene, change))?;
        Ok(address)
    }

    pub fn changes(&self) -> Changes {
        Changes { set: self.set.clone(), time: self.time.unwrap_or(0.0), ..Changes::default() }
    }

    /// As near to `scene` as an address can come. Tells whether that is all the way.
    pub fn follow(&mut self, demo: &crate::Demo, scene: &Scene) -> bool {
        let Ok(mut linked) = demo.scene() else { return false };
        (self.demo, self.set) = (demo.name(), Vec::new());
        let tables = Scene::TABLES.iter().filter_map(|&name| Some((name, scene.table(name)?)));
        let changed: Vec<&Object> = scene.objects.iter().filter(|object| !linked.objects.contains(object)).collect();
        let groups = changed
            .iter()
            .flat_map(|object| object.groups().into_iter().map(|group| (&*object.place.name, group.table)));
        let mut tables: Vec<(&str, &dyn Table)> = tables.chain(groups).collect();
        // Giving the environment a colour takes its map away.
        tables.push(("environment", &scene.environment));
        for (owner, table) in tables {
            for key in table.keys() {
                let (path, text) =
                    (format!("{owner}.{}", key.name), |value: Option<Toml>| value.map_or("none".into(), spelt));
                let (old, value) = (linked.get(&path), text(table.get(key.name)));
                // A table that the demo lacks comes with its first key.
                if linked.key(&path).is_none() || text(old) != value {
                    let change = Assignment { path, value };
                    self.set.extend(apply(&mut linked, &change).ok().map(|()| change));
                }
            }
        }
        linked == *scene
    }
}

/// As `--set` takes it, in few characters.
fn spelt(value: Toml) -> String {
    match value.as_str() {
        Some(text) if text.trim() == text && text.parse::<Toml>().is_err() => text.into(),
        Some(_) => value.decorated("", "").to_string(),
        None if value.is_array() => value.to_string().replace(", ", ","),
        None => value.decorated("", "").to_string(),
    }
}

fn apply(scene: &mut Scene, Assignment { path, value }: &Assignment) -> Result<()> {
    let refuse = |cause: String| Err(Error::Invalid(format!("{path}={value}: {cause}")));
    let mut changed = scene.clone();
    let plain = value.trim().parse::<Toml>().ok().and_then(|parsed| parsed.as_str().map(String::from));
    if let Some(names) = scene.key(path.trim()).and_then(|(key, _)| key.kind.built_in())
        && find_name(plain.as_deref().unwrap_or(value.trim()), &[names, &["none", "auto"]].concat()).is_none()
    {
        return refuse(format!("a link cannot name a file. It may name: {}.", [names, &["none"]].concat().join(", ")));
    }
    changed.set(path, value)?;
    if let Some((key, _)) =
        changed.key(path.trim()).filter(|(key, _)| matches!(key.kind, Kind::Count | Kind::Optional(Kind::Count)))
    {
        let count = |scene: &Scene| scene.get(path.trim()).as_ref().and_then(number).unwrap_or(0.0);
        if count(&changed) > key.slider.end().max(count(scene)) {
            return refuse(format!("a link goes as far as the slider, which ends at {}", key.slider.end()));
        }
    }
    *scene = changed;
    Ok(())
}

impl Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&link::query(
            self.demo,
            self.set.iter().map(|change| format!("{}={}", change.path, change.value)),
        ))?;
        let tab = TABS[1..].iter().find(|tab| tab.1 == self.tab).map(|tab| tab.0.into());
        let rest = [
            ("time", self.time.map(|time| time.to_string())),
            ("samples", self.samples.map(|samples| samples.to_string())),
            ("tab", tab),
            ("exercise", self.exercise.clone()),
            ("bare", self.is_bare.then(|| "1".into())),
        ];
        rest.iter().try_for_each(|(name, value)| value.iter().try_for_each(|value| write!(f, "&{name}={value}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_opens_as_the_scene_that_it_was_copied_from() {
        let changes = [
            "camera.eye=[0.1,-2.5e-3,7.25]",
            "*.ior=diamond",
            "*.fresnel={bias=0.1,scale=0.5,power=2}",
            "about.title=R & D + 100% = #1?",
            "fog.density=0.25",
            "environment.color=[0.2,0.3,0.4]",
            "environment.map=cafe",
            "*.texture=none",
        ];
        for demo in crate::demos() {
            let (mut scene, mut address) = (demo.scene().unwrap(), Address { time: Some(1.5), ..Address::default() });
            assert!(address.follow(demo, &scene));
            assert_eq!(address.to_string(), format!("?demo={}&time=1.5", demo.name()));
            changes
                .iter()
                .flat_map(|change| change.split_once('='))
                .for_each(|(path, value)| scene.set(path, value).unwrap());
            assert!(address.follow(demo, &scene), "{}", demo.name());
            if scene.check().is_ok() && address.to_string().len() < LONGEST {
                let read = Address::parse(&address.to_string()).unwrap();
                assert!(read.changes().open(read.demo.as_ref()).unwrap() == scene, "{address}");
            }
        }
    }

    #[test]
    fn an_address_names_no_file_and_asks_for_no_endless_work() {
        for (query, cause) in [
            ("demo=assets/demos/chrome.toml", "no demo"),
            ("set=environment.map=Cargo.toml", "cannot name a file"),
            ("set=%20environment.map%20=%22./assets%22", "cannot name a file"),
            ("set=*.texture=https://example.org/a.png", "cannot name a file"),
            ("set=teapot.fragment_shader=a.frag", "cannot name a file"),
            ("set=teapot.segments=1024", "as far as the slider"),
            ("set=light.resolution=8192", "as far as the slider"),
            ("set=teapot.reflectivity=7", "not between"),
            ("set=teapot", "expected PATH=VALUE"),
            ("samples=65536", "expected 1 to 256"),
            ("time=NaN", "a time of NaN"),
            ("exercise=../x", "no exercise"),
        ] {
            let refusal = Address::parse(query).err().map(|error| error.to_string()).unwrap_or_default();
            assert!(refusal.contains(cause), "{query}: {refusal}");
        }
    }
}
