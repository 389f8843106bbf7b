use super::*;

#[test]
fn every_name_loads_and_no_other_does() {
    assert!(ENVIRONMENTS.iter().all(|name| environment(name).is_some()));
    assert!(TEXTURES.iter().all(|name| texture(name).is_some()));
    assert_eq!(TEXTURE_FILES.files().count(), TEXTURES.len());
    assert!(environment("bricks").is_none() && texture("sky").is_none() && texture("").is_none());
}
