//! The checks can fail: each classic mistake is put into a shader, and all three kinds of witness object to it.

use mirrorball::{RenderOptions, Renderer, RendererKind};

use crate::common::{Errors, fixed, ray, stdout};
use crate::lookups::{ball, cameras, degrees_off, reflect, snell};

struct Mistake {
    file: &'static str,
    right: &'static str,
    wrong: &'static str,
    scene: &'static [&'static str],
}

#[test]
fn a_flipped_face_a_swapped_s_and_t_and_an_inverted_ratio_are_each_caught() {
    let mistakes = [
        Mistake {
            file: "maps/cube.glsl",
            right: "return texture(",
            wrong: "if (coord.y > max(abs(coord.x), abs(coord.z))) coord.z = -coord.z;\nreturn texture(",
            scene: &[],
        },
        Mistake {
            file: "lib/texgen.glsl",
            right: "return r.xy /",
            wrong: "return r.yx /",
            scene: &["ball.map=sphere"],
        },
        Mistake {
            file: "lib/glass.glsl",
            right: "refract(I, N, eta)",
            wrong: "refract(I, N, 1.0 / eta)",
            scene: &["ball.technique=refract", "ball.ior=1.2"],
        },
    ];
    let (camera, mut renderer) = (cameras()[0], Renderer::new(RendererKind::Gl).unwrap());
    for Mistake { file, right, wrong, scene: changes } in mistakes {
        let (folder, scene) = (tempfile::tempdir().unwrap(), ball(&camera, changes));
        stdout(folder.path(), &["glsl", "."]);
        let text = std::fs::read_to_string(folder.path().join(file)).unwrap();
        assert!(text.contains(right), "{file} has changed");
        for (text, is_right) in [(text.clone(), true), (text.replace(right, wrong), false)] {
            std::fs::write(folder.path().join(file), text).unwrap();
            renderer.use_shaders(folder.path()).unwrap();
            let picture = renderer.render(&scene, &RenderOptions::new(camera.size)).unwrap();
            let refracts = changes.len() > 1;
            let closed_form =
                degrees_off(&picture, &camera, |i, n| if refracts { snell(i, n, 1.0, 1.2) } else { reflect(i, n) });
            assert_eq!(closed_form.percentile(99.0) < 2.0, is_right, "{file} against the closed form: {closed_form}");
            let legacy = Errors::steps(&picture, &fixed(&scene, camera.size));
            assert_eq!(legacy.percentile(99.0) <= 2.0, is_right, "{file} against fixed: {legacy}");
            // The ray tracer refracts twice, so it is a witness for reflection only.
            if !refracts {
                let truth = Errors::steps_off_edges(&picture, &ray(&scene, camera.size));
                assert_eq!(truth.percentile(98.0) <= 4.0, is_right, "{file} against ray: {truth}");
            }
        }
    }
}

#[test]
fn a_broken_shader_is_reported_with_its_own_file_and_line() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("maps")).unwrap();
    let (camera, mut renderer) = (cameras()[0], Renderer::new(RendererKind::Gl).unwrap());
    for (text, place) in
        [("// One.\n\nvec3 broken = nothing;\n", "cube.glsl:3:"), ("\n#include \"nowhere.glsl\"\n", "cube.glsl:2:")]
    {
        std::fs::write(folder.path().join("maps/cube.glsl"), text).unwrap();
        renderer.use_shaders(folder.path()).unwrap();
        let error = renderer.render(&ball(&camera, &[]), &RenderOptions::new(camera.size)).unwrap_err().to_string();
        assert!(error.contains(place) && error.contains("no"), "{error}");
    }
}
