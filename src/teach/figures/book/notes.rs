//! The SIGGRAPH course notes on advanced OpenGL, section 11.2.1.3.

use super::Text::Notes;
use super::{Figure, Shows};

/// The `chrome` demo turned into a plain ball, seen through a long lens.
const BALL: &[(&str, &str)] = &[
    ("*.shape", "sphere"),
    ("*.reflectivity", "1"),
    ("environment.map", "cafe"),
    ("camera.eye", "[0,0,9]"),
    ("camera.fov", "14.5"),
];

pub const FIGURES: &[Figure] = &[
    Figure {
        citation: Notes.figure(68),
        title: "A photograph of a mirror ball",
        caption: "From far off, a chrome ball shows nearly the whole room: what is behind the camera at its \
            centre, and what is behind the ball squeezed into its rim. Cropped to the ball, the picture is a \
            sphere map. A real one has the photographer in the middle.",
        equation: "R = 2N(N·E) − E,  E = (0, 0, 1)",
        shows: Shows::Demo(BALL),
        demo: "chrome",
        shader: Some("glsl/reflect.glsl"),
    },
    Figure {
        citation: Notes.figure(69),
        title: "Six views of a café",
        caption: "Six pictures from one spot, each with a 90° field of view, hold all that a ray from that spot \
            can meet. Our café is modelled and ray traced, where the notes photographed theirs.",
        equation: "colour = face(R) at cube(R)",
        shows: Shows::Cross("cafe"),
        demo: "sphere-warp",
        shader: Some("glsl/lib/cube-face.glsl"),
    },
    Figure {
        citation: Notes.figure(70),
        title: "The sphere map made from them",
        caption: "Each texel is a point on a unit ball, and so a normal. Its reflected ray is followed into the \
            six views. Unlike a photograph, the result has no camera in it, and reaches all the way round.",
        equation: "N = (s, t, √(1 − s² − t²))  R = (2NxNz, 2NyNz, 2Nz² − 1)",
        shows: Shows::SphereMap("cafe"),
        demo: "sphere-map",
        shader: Some("glsl/maps/sphere.glsl"),
    },
];
