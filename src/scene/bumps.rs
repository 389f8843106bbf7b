//! A body's surface detail, loaded: its maps, and the method that will draw them.

use std::sync::Arc;

use glam::{Mat3, Vec2, Vec3};

use super::keys::{Detail, DetailMethod, Green, Object, Per, Shadows, Subdivision, Tangents, Technique};
use super::named::{Asset, TextureName};
use super::{Body, Scene, carrier, load, subdivided};
use crate::bake::{self, Edges, HeightField};
use crate::cache::{Cache, Same};
use crate::mesh::{Bounds, Form, Geometry, Mesh, Span, Vertex};
use crate::{Picture, Result, report};

pub struct Bumps {
    /// The object's `detail`, unless its shape calls for another.
    pub method: DetailMethod,
    pub field: Option<Arc<HeightField>>,
    /// The far side of a dual-depth object.
    pub back: Option<Arc<HeightField>>,
    /// With green up.
    pub normal_map: Option<Arc<Picture>>,
    pub self_shadow: bool,
}

/// The shape that is drawn for an object, and the detail on it.
pub(super) fn drawn(scene: &Scene, object: &mut Object, library: &Cache) -> Result<(Arc<Geometry>, Option<Bumps>)> {
    match object.detail.carrier.clone() {
        Some(carrier) if object.has_stand_in() => carrier::load(scene, object, carrier, library),
        None if object.has_stand_in() => Ok((subdivided::surface(object, object.detail.levels, library)?, None)),
        carrier => {
            if carrier.is_some() {
                let (name, technique) = (&object.place.name, object.surface.technique);
                report::note(format!("{name}: `{technique}` has no use for a `carrier`"));
            }
            let geometry = with_tangents(load::geometry(&object.place, library)?, &object.detail, library)?;
            Bumps::load(scene, object, &geometry, library).map(|bumps| (geometry, bumps))
        }
    }
}

impl Object {
    /// Whether its technique shades a solid surface, which can have any detail.
    fn takes_detail(&self) -> bool {
        use Technique::{Irradiance, Lit, Reflect, Refract, Unlit};
        matches!(self.surface.technique, Unlit | Lit | Reflect | Refract | Irradiance)
    }

    /// Whether what is drawn only stands for it: a carrier, or a few rounds of subdivision.
    pub fn has_stand_in(&self) -> bool {
        (self.detail.carrier.is_some() || self.detail.detail == DetailMethod::DisplacedSubdivision)
            && self.takes_detail()
    }

    /// What that stands for.
    pub fn true_shape(&self, library: &Cache) -> Result<Option<Arc<Geometry>>> {
        match self.detail.carrier {
            _ if !self.has_stand_in() => Ok(None),
            Some(_) => load::geometry(&self.place, library).map(Some),
            None => subdivided::surface(self, Some(u32::MAX), library).map(Some),
        }
    }
}

impl Bumps {
    /// None for a smooth surface.
    fn load(scene: &Scene, object: &Object, geometry: &Geometry, library: &Cache) -> Result<Option<Self>> {
        let (keys, name, technique) = (&object.detail, &object.place.name, object.surface.technique);
        let mut method = keys.detail;
        if !object.takes_detail() && !object.is_portal() {
            if method != DetailMethod::None {
                report::note(format!("{name}: `{technique}` has no use for `detail`; `reflect` and `refract` do"));
            }
            return Ok(None);
        }
        let model = if let Form::Model(mesh) = &geometry.form { Some(mesh) } else { None };
        let brings_maps = model.is_some_and(|mesh| mesh.parts.iter().any(|part| part.normal_map.is_some()));
        let is_measured = keys.height_map.is_some() && (keys.figures || keys.heat > 0.0);
        if method == DetailMethod::None && !is_measured {
            let own =
                Self { method: DetailMethod::Normal, field: None, back: None, normal_map: None, self_shadow: false };
            return Ok((brings_maps && object.surface.per != Some(Per::Vertex)).then_some(own));
        }
        if keys.height_map.is_none() && !(method == DetailMethod::Normal && (keys.normal_map.is_some() || brings_maps))
        {
            let or = if method == DetailMethod::Normal { "a `normal_map` or " } else { "" };
            let cause = format!("`{method}` needs {or}a `height_map`, such as \"stones-height\"");
            return Err(scene.fault(&format!("{name}.detail"), cause));
        }
        if model.is_some_and(|mesh| mesh.vertices.iter().all(|vertex| vertex.uv == mesh.vertices[0].uv)) {
            report::note(format!("{name}: the model has no texture coordinates, so it shows no surface detail"));
        }
        if matches!(method, DetailMethod::ReliefWarp | DetailMethod::DualDepth) && !matches!(geometry.form, Form::Quad)
        {
            report::note(format!("{name}: `{method}` works on a quad, so this shape is drawn by `relief`"));
            method = DetailMethod::Relief;
        }
        if object.is_portal() && method != DetailMethod::None {
            report::note(format!(
                "{name}: only the own colour of a {technique} has detail; `reflect` and `refract` bend rays too"
            ));
            // Its polygon is its opening in the stencil, and must stay whole.
            use DetailMethod::{DisplacedSubdivision, Displacement, DualDepth, ReliefWarp, ViewDependent};
            if matches!(method, ReliefWarp | DualDepth | Displacement | DisplacedSubdivision | ViewDependent) {
                method = DetailMethod::Relief;
            }
        }
        let field = heights(keys, library)?;
        let back = match &field {
            Some(front) if method == DetailMethod::DualDepth => Some(back(scene, object, front, library)?),
            _ => None,
        };
        let self_shadow = field.is_some() && shades_itself(scene, object, method);
        Ok(Some(Self { method, field, back, normal_map: normal_map(object, library)?, self_shadow }))
    }

    /// The shape's box, with room for what sinks below a flat one.
    pub(super) fn bounds(&self, geometry: &Geometry, depth: f32) -> Bounds {
        let sinks = matches!(self.method, DetailMethod::Displacement | DetailMethod::DualDepth);
        let drop = geometry.flat.as_ref().filter(|_| sinks).map_or(Vec3::ZERO, |flat| depth * flat.plane.0.truncate());
        Bounds::of(geometry.bounds.corners().into_iter().flat_map(|corner| [corner, corner - drop]))
    }
}

fn field(name: &Option<TextureName>, white_is_deep: bool, library: &Cache) -> Result<Option<Arc<HeightField>>> {
    library.share(("heights", name.clone(), white_is_deep), || {
        let picture = load::heights(name, white_is_deep, library)?;
        Ok(picture.map(|picture| Arc::new(HeightField::new(&picture, Edges::Repeat))))
    })
}

pub(super) fn heights(keys: &Detail, library: &Cache) -> Result<Option<Arc<HeightField>>> {
    field(&keys.height_map, keys.white_is_deep, library)
}

/// A bidirectional texture has its shadows in it, whatever is asked.
pub(super) fn shades_itself(scene: &Scene, object: &Object, method: DetailMethod) -> bool {
    let casts = scene.light.as_ref().is_some_and(|light| light.shadows != Shadows::None);
    method == DetailMethod::Bidirectional
        || object.detail.self_shadow.unwrap_or(casts || method == DetailMethod::Horizon)
}

fn back(scene: &Scene, object: &Object, front: &Arc<HeightField>, library: &Cache) -> Result<Arc<HeightField>> {
    match field(&object.detail.back_map, object.detail.white_is_deep, library)? {
        None => library.share(("back", Same::new(front)), || Ok(Arc::new(front.upside_down()))),
        Some(back) if back.size == front.size => Ok(back),
        Some(back) => {
            let cause = format!("it is {} and the height map is {}, but they share one texture", back.size, front.size);
            Err(scene.fault(&format!("{}.back_map", object.place.name), cause))
        }
    }
}

fn normal_map(object: &Object, library: &Cache) -> Result<Option<Arc<Picture>>> {
    let keys = &object.detail;
    library.share(("green up", keys.normal_map.clone(), keys.green), || {
        let Some(map) = load::normals(&keys.normal_map, library)? else { return Ok(None) };
        let green = match (keys.green, &keys.normal_map) {
            (None, Some(TextureName(Asset::File(path)))) => guess_green(&map, path),
            (given, _) => given.unwrap_or(Green::Up),
        };
        Ok(Some(if green == Green::Up { map } else { Arc::new(bake::flip_green(&map)) }))
    })
}

fn guess_green(map: &Picture, path: &std::path::Path) -> Green {
    let name = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let named_down =
        name.contains("directx") || name.split(|c: char| !c.is_alphabetic()).any(|word| word.ends_with("dx"));
    let (green, witness) = match bake::green_is_up(map) {
        Some(up) => (if up { Green::Up } else { Green::Down }, "slopes"),
        None if named_down => (Green::Down, "name"),
        None => return Green::Up,
    };
    if green == Green::Down || named_down {
        report::note(format!(
            "{}: by its {witness}, green points {green}; the key `green` overrules that",
            path.display()
        ));
    }
    green
}

/// The shape with the tangents that the object asks for.
fn with_tangents(geometry: Arc<Geometry>, keys: &Detail, library: &Cache) -> Result<Arc<Geometry>> {
    if keys.tangents == Tangents::Own && (keys.handedness || !matches!(geometry.form, Form::Model(_))) {
        return Ok(geometry);
    }
    library.share((Same::new(&geometry), keys.tangents, keys.handedness), || {
        let mut mesh = Mesh::clone(&geometry.mesh(if geometry.is_straight() { 8 } else { 64 }));
        for Vertex { uv, .. } in &mut mesh.vertices {
            match keys.tangents {
                Tangents::Mirrored => uv.x = 0.5 - (uv.x - 0.5).abs(),
                Tangents::Sheared => uv.x += uv.y,
                Tangents::Own | Tangents::Solved => {}
            }
        }
        if keys.tangents != Tangents::Own {
            mesh.make_tangents();
        }
        if !keys.handedness {
            mesh.vertices.iter_mut().for_each(|vertex| vertex.tangent.w = 1.0);
        }
        Ok(Arc::new(Geometry::new(Form::Model(Arc::new(mesh)), None)))
    })
}

impl Body {
    pub fn method(&self) -> DetailMethod {
        self.bumps.as_ref().map_or(DetailMethod::None, |bumps| bumps.method)
    }

    /// How it is displaced, if it is.
    pub fn displacement(&self) -> Option<Subdivision> {
        (self.method() == DetailMethod::Displacement).then_some(self.detail.subdivision)
    }

    /// Whether its detail needs no more than lighting at vertices and the alpha test.
    pub fn has_legacy_detail(&self) -> bool {
        self.method() == DetailMethod::ReliefWarp || self.displacement().is_some_and(|by| by != Subdivision::Hardware)
    }

    /// Whether L and H are worked out at its vertices, in tangent space (Texturing 55).
    pub fn has_vertex_vectors(&self) -> bool {
        matches!(self.method(), DetailMethod::Normal | DetailMethod::Parallax | DetailMethod::Horizon)
            && self.detail.light_vectors == super::keys::Per::Vertex
    }

    /// T, B and N as columns, in the world, at each vertex of one of its meshes (Texturing 50-54).
    pub fn tangent_frames(&self, mesh: &Mesh) -> Vec<Mat3> {
        let unskewed = |Vertex { normal, tangent, .. }| {
            let along_u = tangent.truncate().reject_from_normalized(normal).normalize_or_zero();
            Mat3::from_cols(along_u, tangent.w * normal.cross(along_u), normal)
        };
        let mut frames: Vec<Mat3> = mesh.vertices.iter().map(|vertex| unskewed(self.place_vertex(vertex))).collect();
        if !self.detail.gram_schmidt {
            for (frame, Span { along_u, along_v }) in frames.iter_mut().zip(mesh.spans()) {
                [frame.x_axis, frame.y_axis] =
                    [along_u, along_v].map(|span| self.to_world.transform_vector3(span).normalize_or_zero());
            }
        }
        // A negative tiling turns its axis round.
        let turn = Mat3::from_diagonal(self.surface.tiling.signum().extend(1.0));
        frames.iter().map(|frame| *frame * turn).collect()
    }

    /// A height field as this body wears it.
    pub fn carving<'a>(&self, field: &'a HeightField) -> Carving<'a> {
        Carving { field, depth: self.detail.depth, tiling: self.surface.tiling }
    }
}

/// The true surface: p′ = p − depth·(1 − h)·n, in the object's own space (Texturing 28).
#[derive(Clone, Copy)]
pub struct Carving<'a> {
    pub field: &'a HeightField,
    pub depth: f32,
    pub tiling: Vec2,
}

impl Carving<'_> {
    /// Sinks each vertex along its normal. The normals stay as they were.
    pub fn displace(self, mesh: &mut Mesh) {
        mesh.displace(|vertex| -self.depth * (1.0 - self.field.height(vertex.uv * self.tiling)));
    }

    /// Gives a displaced mesh the normals of the true surface.
    pub fn tilt_normals(self, mesh: &mut Mesh) {
        let spans = mesh.spans();
        mesh.vertices.iter_mut().zip(spans).for_each(|(vertex, span)| vertex.normal = self.normal(vertex, span));
    }

    /// The true normal under a point of the polygon.
    pub fn normal(self, point: &Vertex, span: Span) -> Vec3 {
        let rise = self.depth * self.tiling * self.field.slope(point.uv * self.tiling);
        let to_world = Mat3::from_cols(span.along_u, span.along_v, point.normal).inverse().transpose();
        (to_world * (-rise).extend(1.0)).normalize_or(point.normal)
    }
}
