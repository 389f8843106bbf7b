//! Fernando and Kilgard, *The Cg Tutorial*, chapter 7.

use super::Text::Cg;
use super::{Figure, Shows};
use crate::teach::figures::diagrams::{snell, surroundings};
use crate::teach::figures::tables;

pub const FIGURES: &[Figure] = &[
    Figure {
        citation: Cg.figure(1),
        title: "The six pictures of a cube map",
        caption: "Six square views from one point, each 90° wide, meet edge to edge and cover every direction. \
            They are unfolded here as seen from inside, looking along −z.",
        equation: "colour = texCUBE(environmentMap, direction)",
        shows: Shows::Cross("sky"),
        demo: "cube-faces",
        shader: Some("glsl/maps/cube.glsl"),
    },
    Figure {
        citation: Cg.figure(2),
        title: "Environment mapping",
        caption: "The eye's ray I meets the object and leaves as R. The surface shows whatever the map holds in \
            that direction. The map is taken to be infinitely far away, so where R starts makes no \
            difference.",
        equation: "colour = texCUBE(environmentMap, R)",
        shows: Shows::Diagram(surroundings::reflection),
        demo: "chrome",
        shader: Some("glsl/reflect.glsl"),
    },
    Figure {
        citation: Cg.figure(3),
        title: "The reflected ray",
        caption: "R leaves at the angle at which I arrived. To find it, carry I on through the surface and take \
            away twice its part along the normal. N must be a unit vector; I need not be.",
        equation: "R = I − 2N(N·I)",
        shows: Shows::Diagram(snell::mirror),
        demo: "chrome",
        shader: Some("glsl/reflect.glsl"),
    },
    Figure {
        citation: Cg.figure(4),
        title: "Reflective environment mapping",
        caption: "One reflected ray at each vertex and one lookup at each pixel make chrome, here with a little of \
            the decal mixed in. Slide to the truth to see what a map leaves out: the teapot's reflections of \
            itself.",
        equation: "R = reflect(I, N)  colour = lerp(decal, texCUBE(R), reflectivity)",
        shows: Shows::Demo(&[]),
        demo: "chrome",
        shader: Some("glsl/reflect.glsl"),
    },
    Figure {
        citation: Cg.table(1),
        title: "What the reflection shader is given",
        caption: "Three values come with each vertex, and six hold for the whole object. The types are those that \
            our shader declares.",
        equation: "I = positionW − eyePositionW",
        shows: Shows::Table(tables::reflection_parameters),
        demo: "chrome",
        shader: Some("glsl/reflect.glsl"),
    },
    Figure {
        citation: Cg.figure(5),
        title: "Refractive environment mapping",
        caption: "The same lookup with a refracted ray makes the teapot look clear. The ray bends only where it \
            enters. The truth is very different, and yet few viewers can tell which is which.",
        equation: "T = refract(I, N, etaRatio)  colour = lerp(decal, texCUBE(T), transmittance)",
        shows: Shows::Demo(&[]),
        demo: "refraction",
        shader: Some("glsl/refract.glsl"),
    },
    Figure {
        citation: Cg.figure(6),
        title: "Snell's law",
        caption: "On a unit circle, the sine of each angle is the ray's distance from the normal. Whatever the \
            angle of incidence, the two distances keep the ratio of the indices.",
        equation: "η₁ sin θI = η₂ sin θT",
        shows: Shows::Diagram(snell::sines),
        demo: "refraction",
        shader: Some("glsl/lib/glass.glsl"),
    },
    Figure {
        citation: Cg.table(2),
        title: "Indices of refraction",
        caption: "A shader needs only the ratio of two indices, worked out once for the object. The denser the \
            material, the more it bends light and the more it reflects.",
        equation: "etaRatio = η₁/η₂  head on: ((η₁ − η₂)/(η₁ + η₂))²",
        shows: Shows::Table(tables::ratios),
        demo: "refraction",
        shader: Some("glsl/refract.glsl"),
    },
    Figure {
        citation: Cg.figure(7),
        title: "Refraction into an environment map",
        caption: "Each ray from the eye bends at the first face that it meets, and T looks up the map. Only its \
            direction counts, so the thickness of the glass makes no difference.",
        equation: "colour = texCUBE(environmentMap, T)",
        shows: Shows::Diagram(surroundings::refraction),
        demo: "refraction",
        shader: Some("glsl/refract.glsl"),
    },
    Figure {
        citation: Cg.figure(8),
        title: "One refraction, or two",
        caption: "A real ray bends again as it leaves, and reaches B. The shader stops at the first bend, and \
            looks up A. The picture is wrong, but it is distorted in the way that the eye expects of glass.",
        equation: "T = refract(I, N, 1/η)  T′ = refract(T, N′, η)",
        shows: Shows::Diagram(surroundings::once_or_twice),
        demo: "two-boundaries",
        shader: Some("glsl/two-boundaries.glsl"),
    },
    Figure {
        citation: Cg.figure(9),
        title: "Chromatic dispersion",
        caption: "The index depends on the wavelength, so white light fans out; in glass and water, blue bends \
            most. Three rays stand in for the spectrum, each for one channel of the lookup. The indices here \
            are far wider apart than any real glass has them.",
        equation: "TRed = refract(I, N, etaRatio.x)  TGreen = refract(I, N, etaRatio.y)  TBlue = refract(I, N, etaRatio.z)",
        shows: Shows::Diagram(snell::dispersion),
        demo: "dispersion",
        shader: Some("glsl/dispersion.glsl"),
    },
    Figure {
        citation: Cg.figure(10),
        title: "The Fresnel effect and dispersion",
        caption: "Three refracted lookups put coloured fringes on every edge. A fourth, the reflection, takes over \
            where the surface turns away from the eye.",
        equation: "f = clamp(bias + scale·(1 + I·N)^power, 0, 1)  colour = lerp(refracted, reflected, f)",
        shows: Shows::Demo(&[]),
        demo: "dispersion",
        shader: Some("glsl/dispersion.glsl"),
    },
    Figure {
        citation: Cg.table(3),
        title: "What the dispersion shader is given",
        caption: "Four more uniforms describe the material. Three of them shape a curve that stands in for \
            Fresnel's equations. With the true head-on share as its bias, the rest as its scale and a power of 5, \
            it is Schlick's.",
        equation: "f = clamp(bias + scale·(1 + I·N)^power, 0, 1)",
        shows: Shows::Table(tables::dispersion_parameters),
        demo: "dispersion",
        shader: Some("glsl/dispersion.glsl"),
    },
];
