//! The window under headless Weston.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use mirrorball::Picture;

use super::desktop::{Process, Shot, patiently, view};
use super::{PANEL, SCENE, folder_with};

#[test]
fn the_window_opens_under_weston_and_follows_its_file() {
    let folder = folder_with(SCENE);
    let folder = folder.path();
    fs::set_permissions(folder, fs::Permissions::from_mode(0o700)).unwrap();
    let on_weston = |command: &mut Command| {
        Process::start(command.current_dir(folder).env("XDG_RUNTIME_DIR", folder).env("WAYLAND_DISPLAY", "weston"))
    };
    // Only with --debug may a client take a screenshot.
    let options =
        "--backend=headless-backend.so --use-pixman --socket=weston --no-config --debug --width=800 --height=600";
    let _weston = on_weston(Command::new("weston").args(options.split(' ')).stderr(Stdio::null()));
    patiently(|| folder.join("weston").exists().then_some(())).expect("Weston did not start");
    let _program = on_weston(&mut view(folder, &["scene.toml", "--size", "640x400"]));

    let see_box = |color: [u8; 3]| {
        let seen = patiently(|| {
            on_weston(Command::new("weston-screenshooter").env("XDG_PICTURES_DIR", folder)).0.wait().unwrap();
            let mut files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
            let path = files.find(|path| path.extension().is_some_and(|end| end == "png"))?;
            let shot = Shot::of(&Picture::open(&path).unwrap());
            fs::remove_file(path).unwrap();
            (shot.find(color).len() > 400 && shot.find(PANEL).len() > 50_000).then_some(())
        });
        seen.unwrap_or_else(|| panic!("never saw {color:?}\n{}", fs::read_to_string(folder.join("log")).unwrap()));
    };
    see_box([255, 0, 0]);
    fs::write(folder.join("scene.toml"), SCENE.replace("[1, 0, 0]", "[1, 0, 1]")).unwrap();
    see_box([255, 0, 255]);
}
