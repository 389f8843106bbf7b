//! Nothing is lost or half written.

use mirrorball::{Layout, PictureFormat, WriteOptions};

use super::*;

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::new();
    let path = folder.write("a.webp", "old");
    // WebP stops at 16,384 pixels, which only its encoder knows.
    assert_refused(Picture::from_fn(Size::new(20_000, 1), |_, _| [0.5; 3]).save(&path), &["a.webp", "cannot write"]);
    assert_eq!(std::fs::read(&path).unwrap(), b"old");
    assert_eq!(folder.names(""), ["a.webp"]);
}

#[test]
fn no_face_is_replaced_unless_all_can_be() {
    let (folder, mut options) = (Folder::new(), WriteOptions::new(Layout::Cube));
    options.format = Some(PictureFormat::Png);
    folder.write("m0_px.png", "old");
    std::fs::create_dir(folder.path("m1_nz.png")).unwrap();
    assert_refused(EnvMap::save_chain(&[sky_map(), sky_map()], folder.path(""), &options), &["m1_nz.png", "a folder"]);
    assert_eq!(std::fs::read(folder.path("m0_px.png")).unwrap(), b"old");
    assert_eq!(folder.names(""), ["m0_px.png", "m1_nz.png"]);
}

#[cfg(unix)]
#[test]
fn permissions_are_ordinary_and_links_are_followed() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (folder, picture) = (Folder::new(), panorama(2));
    let mode = |path: PathBuf| path.metadata().unwrap().permissions().mode() & 0o777;
    assert_eq!(mode(folder.save("new.png", &picture)), mode(folder.write("old.png", "old")));

    std::fs::set_permissions(folder.path("old.png"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("old.png", folder.path("link.png")).unwrap();
    assert!(folder.save("link.png", &picture).is_symlink());
    assert_eq!(Picture::open(folder.path("old.png")).unwrap().size(), picture.size());
    assert_eq!(mode(folder.path("old.png")), 0o640);
}

#[test]
fn paths_and_sizes_that_cannot_work_are_refused() {
    let (folder, map) = (Folder::new(), sky_map());
    folder.write("file", "");
    let cases = [
        ("a.xyz", Layout::Latlong, None, ".png"),
        ("a.ktx2", Layout::Hcross, None, "--to cube"),
        ("a.png", Layout::Cube, None, "folder"),
        ("file/a.png", Layout::Latlong, None, "not a folder"),
        ("file", Layout::Cube, None, "not a folder"),
        ("a.png", Layout::Latlong, Some(0), "no pixels"),
        ("a.png", Layout::Latlong, Some(u32::MAX), "limit"),
        ("a.png", Layout::Hstrip, Some(6000), "limit"),
        ("a.dds", Layout::Cube, Some(100_000), "limit"),
    ];
    for (name, layout, size, cause) in cases {
        let mut options = WriteOptions::new(layout);
        options.size = size;
        assert_refused(map.save(folder.path(name), &options), &[name, cause]);
    }
    assert_refused(EnvMap::save_chain(&[], folder.path("a.dds"), &WriteOptions::new(Layout::Cube)), &["one level"]);
    assert_eq!(folder.names(""), ["file"]);
}
