//! Uniforms handed on by the vertex shader, for Mesa's llvmpipe. No picture depends on this.
//!
//! That driver fetches every number of every uniform again for each eight fragments, and a dozen such fetches cost as
//! much as a bilinear lookup. A `flat` input costs it next to nothing.

use super::{Device, Result, Shader};
use crate::gl::code::{Code, Declaration};
use crate::gl::glsl::Source;
use crate::gl::listing::listing;

const KINDS: [&str; 7] = ["int", "float", "vec2", "vec3", "vec4", "mat3", "mat4"];

/// The stages of `shader`, with its fragments' uniforms as `flat` inputs. None if there is nothing to gain.
pub fn stages(device: &Device, shader: &Shader) -> Result<Option<Vec<Source>>> {
    let source = |(_, stage)| device.programs.source(shader, stage);
    let mut stages: Vec<Source> = shader.stages().into_iter().map(source).collect::<Result<_>>()?;
    let [.., vertex_source, fragment_source] = &mut stages[..] else { return Ok(None) };
    let code = |source: &Source| Code::new(&source.files[0], &listing(source));
    let (mut vertex, mut fragment) = (code(vertex_source)?, code(fragment_source)?);

    let mut uniforms = fragment.globals("uniform");
    let is_array = |name: &str| fragment.tokens.windows(2).any(|pair| pair[0].text == name && pair[1].text == "[");
    uniforms.retain(|uniform| KINDS.contains(&&*uniform.kind) && !uniform.has_value && !is_array(&uniform.name));
    let declared = vertex.globals("uniform");
    let (mut inputs, mut outputs, mut copies) = (String::new(), String::new(), String::new());
    for Declaration { kind, name, line, .. } in &uniforms {
        let uses = fragment.tokens.iter_mut().filter(|token| token.text == *name && token.line != *line);
        uses.for_each(|token| token.text += "_relayed");
        if declared.iter().all(|other| other.name != *name) {
            outputs += &format!("uniform {kind} {name}; ");
        }
        inputs += &format!("flat in {kind} {name}_relayed; ");
        outputs += &format!("flat out {kind} {name}_relayed; ");
        copies += &format!("{name}_relayed = {name}; ");
    }
    fragment.begin_with(&inputs);
    vertex.after_main(&outputs, &copies)?;
    *vertex_source = Source::plain(&vertex.path, &vertex.to_string());
    *fragment_source = Source::plain(&fragment.path, &fragment.to_string());
    Ok((!uniforms.is_empty()).then_some(stages))
}
