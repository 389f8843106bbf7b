//! McReynolds and Blythe, *Advanced Graphics Programming Using OpenGL*, sections 17.2 and 17.3.

use super::Text::Agp;
use super::{Figure, Shows};
use crate::teach::figures::diagrams::{making, pool, snell, surroundings, viewpoint};
use crate::teach::figures::tables;

pub const FIGURES: &[Figure] = &[
    Figure {
        citation: Agp.figure(14),
        title: "Refraction into a denser medium",
        caption: "A ray that enters glass from air turns towards the normal, and stays in the plane that it shares \
            with the normal. The book's shortcut saves the square root. It is right head on, and bends too \
            little at a slant.",
        equation: "n₁ sin θ₁ = n₂ sin θ₂  R = nU − N(n(N·U) + √(1 − n²(1 − (N·U)²)))  n = n₁/n₂",
        shows: Shows::Diagram(snell::into_glass),
        demo: "refraction",
        shader: Some("glsl/lib/glass.glsl"),
    },
    Figure {
        citation: Agp.figure(15),
        title: "Total internal reflection",
        caption: "Light that leaves water turns away from the normal. At the critical angle it runs along the \
            surface, and beyond that none gets out. From below, the whole sky fits in one cone, and round it \
            the surface is a mirror.",
        equation: "sin θc = n₂/n₁",
        shows: Shows::Diagram(snell::out_of_water),
        demo: "total-internal-reflection",
        shader: Some("glsl/lib/glass.glsl"),
    },
    Figure {
        citation: Agp.table(1),
        title: "Indices of refraction",
        caption: "An index says how many times slower light is in a material than in a vacuum. The last two \
            columns follow from it. A scene's ior takes any of these names.",
        equation: "n = c/v  sin θc = 1/n",
        shows: Shows::Table(tables::indices),
        demo: "refraction",
        shader: Some("glsl/lib/glass.glsl"),
    },
    Figure {
        citation: Agp.figure(16),
        title: "Moving the eye back",
        caption: "Inside glass the eye's rays spread more slowly, as if they came from farther off. So the scene \
            behind a flat boundary can be drawn with straight rays from an eye that has been moved back. The \
            match is close near the axis and drifts away from it.",
        equation: "d′ = d/n,  n = n₁/n₂",
        shows: Shows::Diagram(viewpoint::distance),
        demo: "planar-refraction",
        shader: None,
    },
    Figure {
        citation: Agp.figure(17),
        title: "Turning the eye",
        caption: "At a slant, refraction scales the part of the ray that lies along the boundary. The eye is swung \
            round one point V of the boundary until it looks along the refracted ray, and is then moved \
            back. That is exact for the ray through V.",
        equation: "R∥ = n U∥  cos α = U·R  eye′ = V − R |V − eye|/n",
        shows: Shows::Diagram(viewpoint::angle),
        demo: "planar-refraction",
        shader: None,
    },
    Figure {
        citation: Agp.figure(18),
        title: "Painting the pool on its surface",
        caption: "Each vertex of the water refracts the eye's ray and follows it to a wall. The vertex takes that \
            wall's texture, and the coordinate of the point that was hit. Only the surface is drawn: the \
            pool beneath is a picture on it.",
        equation: "(s, t) = wall(P + R · distance)",
        shows: Shows::Diagram(pool::sample_points),
        demo: "pool",
        shader: None,
    },
    Figure {
        citation: Agp.figure(19),
        title: "Refraction vectors as texture coordinates",
        caption: "The refracted ray at each vertex becomes its (s, t, r). A cube map knows only directions, so \
            every lookup starts from the centre, wherever the vertex is. The nearer the surroundings, the \
            more that matters.",
        equation: "(s, t, r) = refract(U, N, n)",
        shows: Shows::Diagram(surroundings::from_each_vertex),
        demo: "refraction",
        shader: Some("glsl/refract.glsl"),
    },
    Figure {
        citation: Agp.figure(20),
        title: "A second sample point",
        caption: "The refracted ray is followed from point 1 to the far side, and refracted again at point 2. That \
            second vector is stored at point 1. The lookup costs the same as before, and a ball now turns \
            the world upside down.",
        equation: "(s, t, r) = refract(refract(U, N₁, n), N₂, 1/n)",
        shows: Shows::Diagram(surroundings::in_and_out),
        demo: "two-boundaries",
        shader: Some("glsl/two-boundaries.glsl"),
    },
    Figure {
        citation: Agp.figure(21),
        title: "Making a map by casting rays",
        caption: "A grid stands between the viewpoint and the scene, with a square for each texel. A ray through \
            the square's centre brings back its colour. More rays to a square smooth the edges, and a curved \
            grid makes any other kind of map.",
        equation: "sc, tc = (2i + 1)/r − 1, (2j + 1)/r − 1",
        shows: Shows::Diagram(making::ray_casting),
        demo: "sphere-map",
        shader: None,
    },
    Figure {
        citation: Agp.figure(22),
        title: "Making a map by warping",
        caption: "One direction has a place on a cube face and a place in the sphere map. Give a vertex the first \
            as its texture coordinate and the second as its position, and the six faces fall into a jigsaw. \
            The face behind is turned inside out into the ring.",
        equation: "position = env(R)  texture coordinate = cube(R)",
        shows: Shows::Diagram(making::warping),
        demo: "sphere-warp",
        shader: Some("glsl/maps/sphere.glsl"),
    },
    Figure {
        citation: Agp.table(2),
        title: "From a direction to a texel",
        caption: "The component of largest size is the major axis, ma, and picks the face. The other two, divided \
            by its size, run from −1 to 1 across that face. Here the rule is worked for one direction on \
            each face.",
        equation: "s = (sc/|ma| + 1)/2  t = (tc/|ma| + 1)/2",
        shows: Shows::Table(tables::face_coordinates),
        demo: "cube-faces",
        shader: Some("glsl/lib/cube-face.glsl"),
    },
    Figure {
        citation: Agp.table(3),
        title: "The axes of each face",
        caption: "The components of a direction that serve as sc and tc, for each of GL's six targets. On the four \
            side faces t runs downward, which is why a capture reverses its frustum.",
        equation: "target = GL_TEXTURE_CUBE_MAP_POSITIVE_X + face",
        shows: Shows::Table(tables::face_axes),
        demo: "cube-faces",
        shader: Some("glsl/lib/cube-face.glsl"),
    },
];
