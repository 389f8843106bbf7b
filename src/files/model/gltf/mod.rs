//! glTF 2 and GLB: the default scene at rest, as one mesh.

mod data;
mod material;
mod mikkt;

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Mat4, Quat, Vec3, vec2};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;
use gltf::json::{Accessor, Index, Node};

use super::finish;
use crate::files::fault::{Parsed, ensure};
use crate::files::limits;
use crate::mesh::{Mesh, Part, Vertex};
use data::Document;
use material::{Images, Look};

/// MikkTSpace is slow. A larger mesh gets it only if it has a normal map, which was baked against it.
const MIKKT_TRIANGLES: usize = 250_000;

pub fn decode(bytes: &[u8], path: &Path) -> Parsed<Mesh> {
    let document = Document::open(bytes, path)?;
    let (placements, mut uses) = (placements(&document)?, Vec::new());
    for (&index, placements) in &placements {
        uses.extend(document.get(index)?.primitives.iter().map(|primitive| (primitive, placements)));
    }
    // One mesh may be placed many times, so a small file can ask for a great deal. Count first.
    let (mut vertices, mut triangles) = (0_usize, 0_usize);
    for (primitive, placements) in &uses {
        let count = |index: Option<Index<Accessor>>| {
            index.map_or(Ok(0), |index| document.get(index).map(|a| a.count.0 as usize))
        };
        let positions = attribute(primitive, Semantic::Positions);
        vertices = vertices.saturating_add(count(positions)?.saturating_mul(placements.len()));
        triangles =
            triangles.saturating_add((count(primitive.indices.or(positions))? / 3).saturating_mul(placements.len()));
    }
    limits::check_mesh(vertices, triangles)?;

    let (mut model, mut images) = (Mesh::default(), Images::new());
    for (primitive, placements) in uses {
        let look = Look::of(&document, primitive.material, &mut images)?;
        let mesh = read_primitive(&document, primitive, &look)?;
        let start = model.triangles.len();
        limits::check_mesh(
            model.vertices.len() + mesh.vertices.len() * placements.len(),
            start + mesh.triangles.len() * placements.len(),
        )?;
        for (mesh, &matrix) in std::iter::repeat_n(mesh, placements.len()).zip(placements) {
            model.append(transformed(mesh, matrix));
        }
        if model.triangles.len() > start && !document.root.materials.is_empty() {
            model.parts.push(Part { triangles: start..model.triangles.len(), ..look.part });
        }
    }
    finish::check(&mut model)?;
    Ok(model)
}

type Placements = BTreeMap<Index<gltf::json::Mesh>, Vec<DMat4>>;

/// Every place where each mesh stands. A file with no scene shows all that it has.
fn placements(document: &Document) -> Parsed<Placements> {
    let root = &document.root;
    let scene = root.scene.map(|scene| document.get(scene)).transpose()?.or(root.scenes.first());
    let tops: Vec<Index<Node>> = match scene {
        Some(scene) => scene.nodes.clone(),
        None if root.nodes.is_empty() => {
            return Ok((0..root.meshes.len() as u32).map(|i| (Index::new(i), vec![DMat4::IDENTITY])).collect());
        }
        None => {
            let children: HashSet<_> = root.nodes.iter().flat_map(children).collect();
            (0..root.nodes.len() as u32).map(Index::new).filter(|node| !children.contains(node)).collect()
        }
    };
    let mut placements = Placements::new();
    let mut seen = vec![false; root.nodes.len()];
    let mut pending: Vec<_> = tops.into_iter().map(|node| (node, DMat4::IDENTITY)).collect();
    while let Some((index, parent)) = pending.pop() {
        let node = document.get(index)?;
        ensure!(
            !std::mem::replace(&mut seen[index.value()], true),
            "node {index} is its own ancestor, or has two parents"
        );
        let matrix = parent * local_matrix(node).as_dmat4();
        // A zero scale is how animations hide a thing.
        if let Some(mesh) = node.mesh.filter(|_| matrix.transform_vector3(DVec3::new(1.0, 2.0, 4.0)) != DVec3::ZERO) {
            // The specification has a skinned mesh ignore its node's transform.
            let matrix = if node.skin.is_some() { DMat4::IDENTITY } else { matrix };
            placements.entry(mesh).or_default().push(matrix);
        }
        pending.extend(children(node).map(|child| (child, matrix)));
    }
    Ok(placements)
}

fn children(node: &Node) -> impl Iterator<Item = Index<Node>> {
    node.children.iter().flatten().copied()
}

fn local_matrix(node: &Node) -> Mat4 {
    let rotation = node.rotation.and_then(|rotation| glam::Vec4::from(rotation.0).try_normalize());
    let composed = Mat4::from_scale_rotation_translation(
        node.scale.map_or(Vec3::ONE, Vec3::from),
        rotation.map_or(Quat::IDENTITY, Quat::from_vec4),
        node.translation.map_or(Vec3::ZERO, Vec3::from),
    );
    node.matrix.as_ref().map_or(composed, Mat4::from_cols_array)
}

fn attribute(primitive: &Primitive, semantic: Semantic) -> Option<Index<Accessor>> {
    primitive.attributes.get(&Checked::Valid(semantic)).copied()
}

/// Empty for points and lines.
fn read_primitive(document: &Document, primitive: &Primitive, look: &Look) -> Parsed<Mesh> {
    let mut mesh = Mesh::default();
    let (Some(positions), Checked::Valid(mode @ (Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan))) =
        (attribute(primitive, Semantic::Positions), primitive.mode)
    else {
        return Ok(mesh);
    };
    mesh.vertices =
        document.read(positions, |xyz| Vertex { position: DVec3::from(xyz).as_vec3(), ..<_>::default() })?;
    if let Some(normals) = attribute(primitive, Semantic::Normals) {
        fill(&mut mesh, document.read(normals, |xyz| DVec3::from(xyz).as_vec3())?, |vertex, n| vertex.normal = n)?;
    }
    let uvs = attribute(primitive, Semantic::TexCoords(look.uv_set));
    if let Some(uvs) = uvs {
        // glTF's v runs down from the top of the picture.
        let set = |vertex: &mut Vertex, uv| {
            vertex.uv = vec2(0.0, 1.0) + vec2(1.0, -1.0) * look.uv_transform.transform_point2(uv)
        };
        fill(&mut mesh, document.read(uvs, |uv| DVec2::from(uv).as_vec2())?, set)?;
    }
    let tangents = attribute(primitive, Semantic::Normals).and(attribute(primitive, Semantic::Tangents));
    if let Some(tangents) = tangents {
        fill(&mut mesh, document.read(tangents, |xyzw| DVec4::from(xyzw).as_vec4())?, |vertex, t| vertex.tangent = t)?;
    }

    let indices = match primitive.indices {
        Some(indices) => document.read(indices, |[index]| index as u32)?,
        None => (0..mesh.vertices.len() as u32).collect(),
    };
    let windows = indices.array_windows();
    mesh.triangles = match mode {
        Mode::TriangleStrip => {
            windows.enumerate().map(|(i, &[a, b, c])| if i % 2 == 0 { [a, b, c] } else { [a, c, b] }).collect()
        }
        Mode::TriangleFan => windows.map(|&[_, b, c]| [indices[0], b, c]).collect(),
        _ => indices.as_chunks().0.to_vec(),
    };

    finish::check(&mut mesh)?;
    finish::complete_normals(&mut mesh);
    if tangents.is_none() && uvs.is_some() && !mesh.triangles.is_empty() {
        if look.part.normal_map.is_some() || mesh.triangles.len() <= MIKKT_TRIANGLES {
            mikkt::make_tangents(&mut mesh);
        } else {
            mesh.make_tangents();
        }
    }
    Ok(mesh)
}

fn fill<T>(mesh: &mut Mesh, values: Vec<T>, set: impl Fn(&mut Vertex, T)) -> Parsed<()> {
    let count = mesh.vertices.len();
    ensure!(values.len() >= count, "a mesh has {count} positions, but an attribute with only {} values", values.len());
    mesh.vertices.iter_mut().zip(values).for_each(|(vertex, value)| set(vertex, value));
    Ok(())
}

/// A mirroring transform reverses the winding and the handedness of the tangent frame, so both are put back.
fn transformed(mut mesh: Mesh, matrix: DMat4) -> Mesh {
    let linear @ DMat3 { x_axis: x, y_axis: y, z_axis: z } = DMat3::from_mat4(matrix);
    let hand = if linear.determinant() < 0.0 { -1.0 } else { 1.0 };
    // The inverse transpose but for its scale, and defined even where the transform flattens the mesh.
    let for_normals = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * hand;
    for Vertex { position, normal, tangent, .. } in &mut mesh.vertices {
        *position = matrix.transform_point3(position.as_dvec3()).as_vec3();
        let n = (for_normals * normal.as_dvec3()).normalize_or(normal.as_dvec3());
        let t = (linear * tangent.truncate().as_dvec3()).normalize_or_zero().reject_from_normalized(n);
        let t = if t.length_squared() > 1e-6 { t.normalize() } else { n.any_orthonormal_vector() };
        *normal = n.as_vec3();
        *tangent = t.extend(if tangent.w < 0.0 { -hand } else { hand }).as_vec4();
    }
    if hand < 0.0 {
        mesh.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
    }
    mesh
}
