//! Our GLSL 3.30 as WebGL's GLSL ES 3.00. The text is kept, line for line; what ES lacks is put round it.

use super::glsl::Source;
use super::listing::listing;

/// Stands for `GL_TEXTURE_LOD_BIAS`, in every lookup that finds its own level.
pub const BIAS: &str = "levelBias";
/// Two `vec4`s, with 1 for each clip plane that is enabled.
pub const ENABLED: &str = "planesEnabled";

const PRECISIONS: &str = "precision highp float; precision highp int; precision highp sampler2D;
precision highp samplerCube; precision highp sampler3D; precision highp sampler2DArray;
precision highp sampler2DShadow; precision highp sampler2DArrayShadow;
";

/// `has_clip_distance` is the extension. Without it, the distances are varyings and the fragment is discarded.
pub fn translate(stages: &[(u32, Source)], has_clip_distance: bool) -> Vec<(u32, Source)> {
    let clips = stages.iter().any(|(_, source)| listing(source).contains("gl_ClipDistance"));
    let translated = |(kind, source): &(u32, Source)| {
        let is_vertex = *kind == glow::VERTEX_SHADER;
        let mut text: String = source.text.lines().flat_map(|line| [without_version(line), "\n"]).collect();
        let mut head = String::from("#version 300 es\n");
        if clips && has_clip_distance && is_vertex {
            head += "#extension GL_ANGLE_clip_cull_distance : require\n";
        }
        head += PRECISIONS;
        if !is_vertex {
            head += &biased_lookups();
        }
        if clips && !has_clip_distance {
            head += "#define main unclippedMain\n";
            text = text.replace("out float gl_ClipDistance", "float gl_ClipDistance");
            text = text.replace("gl_ClipDistance", "clipDistances") + "#undef main\n" + &clipping_main(is_vertex);
        }
        let mut source = source.clone();
        source.text = format!("{head}#line 1\n{text}");
        (*kind, source)
    };
    stages.iter().map(translated).collect()
}

fn without_version(line: &str) -> &str {
    let directive = line.trim_start().strip_prefix('#').unwrap_or_default();
    if directive.trim_start().starts_with("version") { "" } else { line }
}

fn biased_lookups() -> String {
    let mut text = format!("uniform float {BIAS};\n");
    for (name, sampler, coord) in [
        ("texture", "sampler2D", "vec2"),
        ("texture", "samplerCube", "vec3"),
        ("texture", "sampler3D", "vec3"),
        ("texture", "sampler2DArray", "vec3"),
        ("textureProj", "sampler2D", "vec3"),
        ("textureProj", "sampler2D", "vec4"),
    ] {
        let head = format!("vec4 {name}Biased({sampler} s, {coord} c");
        text += &format!("{head}) {{ return {name}(s, c, {BIAS}); }}\n");
        text += &format!("{head}, float b) {{ return {name}(s, c, b + {BIAS}); }}\n");
    }
    for (sampler, coord) in [("sampler2D", "vec2"), ("samplerCube", "vec3")] {
        text += &format!(
            "vec4 textureGradBiased({sampler} s, {coord} c, {coord} x, {coord} y) \
             {{ return textureGrad(s, c, x * exp2({BIAS}), y * exp2({BIAS})); }}\n"
        );
    }
    text += "float textureBiased(sampler2DArrayShadow s, vec4 c) { return texture(s, c); }\n";
    text + &["texture", "textureProj", "textureGrad"].map(|name| format!("#define {name} {name}Biased\n")).concat()
}

/// The fragment is discarded last, so that its neighbours keep their derivatives.
fn clipping_main(is_vertex: bool) -> String {
    if !is_vertex {
        return "in vec4 clipped[2];
            void main() { unclippedMain(); if (any(lessThan(min(clipped[0], clipped[1]), vec4(0.0)))) discard; }\n"
            .into();
    }
    let distance = |i| format!("clipDistances[min({i}, clipDistances.length() - 1)]");
    let four =
        |i| format!("clipped[{i}] = {ENABLED}[{i}] * vec4({});", [0, 1, 2, 3].map(|j| distance(4 * i + j)).join(", "));
    format!(
        "uniform vec4 {ENABLED}[2]; out vec4 clipped[2]; void main() {{ unclippedMain(); {} {} }}\n",
        four(0),
        four(1)
    )
}

/// The compiler's log in the user's own terms, with a word on the commonest difference between the two languages.
#[cfg(target_family = "wasm")]
pub fn explained(log: &str) -> String {
    let line = |line: &str| {
        let mixes = line.contains(" int'") && line.contains("float") || line.contains("no matching overloaded");
        let hint = if mixes { " (WebGL never turns an int into a float: write 2.0, not 2)" } else { "" };
        format!("{}{hint}\n", line.replace("Biased'", "'").replace("'unclippedMain'", "'main'"))
    };
    log.lines().map(line).collect()
}
