//! The editor: a demo's shader in Code, and an exercise.

use std::fs;
use std::ops::RangeInclusive;

use mirrorball::{Picture, Size};

use super::desktop::{Desktop, Process, Shot, patiently};
use super::{ERROR, PANEL, SCENE, folder_with};
use crate::common::{run, stdout};

const SIZE: Size = Size::new(780, 580);
const BLUE: [u8; 3] = [0, 0, 255];
/// The window's own colours: the text cursor, and the cards of a pass and of a mistake.
const CURSOR: [u8; 3] = [192, 222, 255];
const PASSED: [u8; 3] = [28, 104, 60];
const NOT_YET: [u8; 3] = [120, 90, 20];

fn rows(places: impl Iterator<Item = (u32, u32)>) -> Option<RangeInclusive<u32>> {
    let rows: Vec<u32> = places.map(|(_, y)| y).collect();
    Some(*rows.first()?..=*rows.last()?)
}

/// How many lines under the cursor's the line is whose number is on red.
fn error_below_cursor(shot: &Shot) -> Option<i32> {
    // The strip that repeats the error is red across the whole width.
    let band = rows(shot.find(ERROR).into_iter().filter(|&(x, y)| x == 2 && shot.at(SIZE.width - 8, y) != ERROR))?;
    let is_upright = |&(x, y): &(u32, u32)| y > SIZE.height / 2 && (1..8).all(|up| shot.at(x, y - up) == shot.at(x, y));
    let cursor = rows(shot.find(CURSOR).into_iter().filter(is_upright))?;
    Some(((*band.end() as f32 - *cursor.end() as f32) / band.count() as f32).round() as i32)
}

impl Desktop {
    /// Asks to quit, sees the question dim the window, and cancels.
    fn is_asked_before_quitting(&mut self) {
        self.keys("ctrl+q");
        self.see("the question", |shot| shot.at(2, 2) != PANEL);
        self.keys("Escape");
        self.see("the question go", |shot| shot.at(2, 2) == PANEL);
        assert!(self.program.0.try_wait().unwrap().is_none());
    }

    fn quits(&mut self) {
        self.keys("ctrl+q");
        assert!(patiently(|| self.program.0.try_wait().unwrap()).unwrap().success());
    }
}

#[test]
fn typing_changes_the_picture_an_error_shows_at_its_line_and_nothing_is_lost() {
    let mut desktop = Desktop::open(folder_with(SCENE), SIZE, 1.0, &["scene.toml"]);
    let is_blue = |shot: &Shot| shot.find(BLUE).len() > 10_000;
    desktop.keys("5");
    desktop.see("the editor", |shot| !shot.find(CURSOR).is_empty() && !is_blue(shot));
    // To the end of the last statement of the ball's `main`.
    desktop.keys("ctrl+End Up Up End Return");
    // This line is pasted from another program.
    fs::write(desktop.path("copied"), "color = vec4(0, 0, 1, 1);").unwrap();
    let xclip = || {
        let mut xclip = desktop.command("xclip");
        xclip.args(["-selection", "clipboard"]);
        xclip
    };
    let _owner = Process::start(xclip().arg("-quiet").arg(desktop.path("copied")));
    desktop.wait("the clipboard", || xclip().arg("-o").output().unwrap().status.success().then_some(()));
    desktop.keys("ctrl+v");
    desktop.see("the ball turn blue", |shot| is_blue(shot) && shot.find(ERROR).is_empty());

    desktop.keys("Return");
    desktop.type_text("color.r = nonsense;");
    desktop.see("the error at the cursor, under the last good picture", |shot| {
        error_below_cursor(shot) == Some(0) && is_blue(shot)
    });
    desktop.keys("Up Up Up");
    desktop.see("the error stay at its line", |shot| error_below_cursor(shot) == Some(3));
    desktop.keys("Down Down Down End shift+Home BackSpace");
    desktop.see("the error go", |shot| shot.find(ERROR).is_empty());
    desktop.type_text("while (color.b > 0.5) color.r += 1.0;");
    desktop.keys("Up");
    desktop.see("the endless loop stopped", |shot| error_below_cursor(shot) == Some(1) && is_blue(shot));
    desktop.keys("Down End shift+Home BackSpace");
    desktop.see("the loop go", |shot| shot.find(ERROR).is_empty());

    desktop.is_asked_before_quitting();
    desktop.enter("ctrl+s", "work");
    desktop.hear("saved");
    desktop.quits();
    stdout(&desktop.path(""), &["render", "scene.toml", "--glsl", "work", "--size", "80x60", "-o", "blue.png"]);
    assert_eq!(Shot::of(&Picture::open(desktop.path("blue.png")).unwrap()).at(40, 30), BLUE);

    let again = Desktop::open(folder_with(SCENE), SIZE, 1.0, &["scene.toml"]);
    fs::copy(desktop.path("work/reflect.glsl"), again.path("saved.glsl")).unwrap();
    again.enter("ctrl+o", "saved.glsl");
    again.see("the edit come back", is_blue);
    again.keys("Escape Right");
    again.wait("a demo", || (again.title() != "A test - Mirrorball").then_some(()));
    again.enter("ctrl+o", "scene.toml");
    again.see("the edit kept for its scene", is_blue);
}

#[test]
fn an_exercise_is_written_marked_and_handed_in_from_the_window() {
    let folder = folder_with(SCENE);
    stdout(folder.path(), &["exercise", "start", "reflect", "begun"]);
    let mut desktop = Desktop::open(folder, SIZE, 1.0, &["scene.toml"]);
    desktop.enter("ctrl+o", "begun");
    desktop.see("the stub's mark", |shot| shot.find(NOT_YET).len() > 3000);

    desktop.keys("shift+Home");
    desktop
        .type_text("R = reflect((modelToWorld * position).xyz - eyePositionW, normalize(mat3(modelToWorld) * normal))");
    desktop.see("the missing semicolon", |shot| shot.find(ERROR).len() > 3000);
    desktop.type_text(";");
    desktop.keys("ctrl+Return");
    desktop.see("the pass", |shot| shot.find(PASSED).len() > 3000 && shot.find(ERROR).is_empty());

    desktop.is_asked_before_quitting();
    desktop.enter("ctrl+s", "handed-in");
    desktop.hear("saved");
    desktop.quits();
    let marks = ["handed-in", "begun"].map(|work| run(&desktop.path(""), &["exercise", "check", work]).status.code());
    assert_eq!(marks, [Some(0), Some(1)]);
}
