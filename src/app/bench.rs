//! `bench`.

use std::fmt::Write;
use std::path::PathBuf;
use std::process::Command;

use clap::Args;

use super::print;
use super::scene_args::{Changes, Drawing};
use crate::report::Progress;
use crate::teach::bench::{self, middle};
use crate::{Result, Scene, Size, demos};

/// The targets in docs/speed.md are for the first fifty demos, so these are summed up apart.
const LATER_DEMOS: [&str; 9] = [
    "flat-reflector",
    "brdf-maps",
    "cast-scene",
    "rasterised-map",
    "photographed-ball",
    "fisheye",
    "carrier",
    "displaced-subdivision",
    "view-dependent",
];

#[derive(Args)]
#[command(
    after_help = "Examples:\n  mirrorball bench\n  mirrorball bench chrome --model bunny.obj --json\n  mirrorball bench --soak 100"
)]
pub struct Bench {
    /// Demos or scene files [default: every demo].
    scenes: Vec<PathBuf>,
    /// Prints {floor_ms, demos: [{name, gl_ms, rebuilt_ms, own_ms, fixed_ms, traced_ms}], driver}, with null for a time
    /// that a demo lacks. floor_ms is the yardstick.
    #[arg(long)]
    json: bool,
    /// The pictures' size.
    #[arg(long, value_name = "WxH", default_value_t = Drawing::SIZE)]
    size: Size,
    /// How many frames of each are timed. The median is given.
    #[arg(long, value_name = "N", default_value_t = 11, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    frames: u32,
    /// Looks for leaks instead: goes through the scenes this many times, printing the GL objects and memory in use.
    #[arg(long, value_name = "ROUNDS", conflicts_with = "json")]
    soak: Option<u32>,
    /// What [`own_work`] asks of its second process.
    #[arg(long, hide = true)]
    own_work: bool,
    #[command(flatten)]
    changes: Changes,
}

struct Row {
    name: String,
    ms: bench::Times,
    own: Option<f64>,
}

impl Bench {
    pub fn run(self) -> Result<()> {
        let all = || demos().iter().map(|demo| demo.name().into()).collect();
        let names: Vec<PathBuf> = if self.scenes.is_empty() { all() } else { self.scenes.clone() };
        let scenes: Vec<Scene> = names.iter().map(|name| self.changes.open(name)).collect::<Result<_>>()?;
        let mut bench = bench::Bench::new(self.size, self.frames)?;
        if let Some(rounds) = self.soak {
            return (1..=rounds).try_for_each(|round| {
                let objects = bench.visit(&scenes)?;
                print(&format!(
                    "round {round}: {objects} GL objects, {} resident",
                    resident_memory().unwrap_or("?".into())
                ))
            });
        }
        if self.own_work {
            return print(&serde_json::json!(bench.own_work(&scenes)?).to_string());
        }

        let driver = bench.driver()?;
        let progress = Progress::new("timing", scenes.len());
        let mut own = own_work().into_iter().flatten();
        let mut rows = Vec::new();
        for (name, scene) in names.iter().zip(&scenes) {
            rows.push(Row { name: name.display().to_string(), ms: bench.time(scene)?, own: own.next() });
            progress.advance(1);
        }
        let yardstick = middle(rows.iter().map(|row| row.ms.yardstick).collect());
        if self.json {
            let row = |Row { name, ms, own }: &Row| {
                serde_json::json!({"name": name, "gl_ms": ms.gl, "rebuilt_ms": ms.rebuilt, "own_ms": own,
                    "fixed_ms": ms.fixed, "traced_ms": ms.traced})
            };
            let rows: Vec<_> = rows.iter().map(row).collect();
            let report = serde_json::json!({"floor_ms": yardstick, "demos": rows, "driver": driver});
            return print(&format!("{report:#}"));
        }
        let (later, first): (Vec<&Row>, _) = rows.iter().partition(|row| LATER_DEMOS.contains(&row.name.as_str()));
        let groups = match self.scenes.is_empty() {
            true => vec![("the first fifty demos", first), ("the later ones", later)],
            false => vec![("these scenes", rows.iter().collect())],
        };
        let (size, summary, table) = (self.size, summary(&groups, yardstick), table(&rows, yardstick));
        print(&format!("{driver}, {size}: the yardstick is {yardstick:.1} ms.\n\n{summary}\n{table}"))
    }
}

/// Mesa draws nothing if GALLIUM_NOOP is set when it is loaded, so this takes the same command in a second process.
/// None with any other driver.
fn own_work() -> Option<Vec<f64>> {
    let mut arguments: Vec<_> = std::env::args_os().skip(1).collect();
    arguments.insert(arguments.iter().position(|word| word == "--").unwrap_or(arguments.len()), "--own-work".into());
    let output = Command::new(std::env::current_exe().ok()?).args(arguments).env("GALLIUM_NOOP", "1").output().ok()?;
    serde_json::from_slice(&output.stdout).ok()?
}

fn summary(groups: &[(&str, Vec<&Row>)], yardstick: f64) -> String {
    let most = |rows: &[&Row], time: fn(&Row) -> Option<f64>| {
        let slowest = rows.iter().filter_map(|row| Some((time(row)?, &row.name))).max_by(|a, b| a.0.total_cmp(&b.0));
        slowest.map_or("–".into(), |(ms, name)| format!("{:.2}, `{name}`", ms / yardstick))
    };
    let median = |values: Vec<f64>| if values.is_empty() { "–".into() } else { format!("{:.2}", middle(values)) };
    let line = |title: &str, cell: &dyn Fn(&str, &[&Row]) -> String| {
        groups.iter().fold(format!("| {title} |"), |line, (name, rows)| format!("{line} {} |", cell(name, rows))) + "\n"
    };
    [
        line("in yardsticks", &|name, _| name.into()),
        line("---", &|_, _| "---".into()),
        line("Median frame", &|_, rows| median(rows.iter().map(|row| row.ms.gl / yardstick).collect())),
        line("Slowest frame", &|_, rows| most(rows, |row| Some(row.ms.gl))),
        line("Slowest rebuilt frame", &|_, rows| most(rows, |row| Some(row.ms.rebuilt))),
        line("Most of our own work", &|_, rows| most(rows, |row| row.own)),
        line("Median of `gl` over `fixed`, a ratio", &|_, rows| {
            median(rows.iter().filter_map(|row| Some(row.ms.gl / row.ms.fixed?)).collect())
        }),
    ]
    .concat()
}

fn table(rows: &[Row], yardstick: f64) -> String {
    let mut text =
        "| demo | `gl`, ms | yardsticks | rebuilt | own work | `fixed` | with its traced panel |\n".to_owned();
    text += "| --- | --: | --: | --: | --: | --: | --: |\n";
    for Row { name, ms, own } in rows {
        let cell = |ms: Option<f64>| ms.map_or("–".into(), |ms| format!("{:.2}", ms / yardstick));
        let cells = [Some(ms.gl), Some(ms.rebuilt), *own, ms.fixed, ms.traced].map(cell).join(" | ");
        let _ = writeln!(text, "| `{name}` | {:.1} | {cells} |", ms.gl);
    }
    text
}

/// Known on Linux only.
fn resident_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.trim().into())
}
