//! An object drawn as its `carrier`, with maps baked from its own shape (Texturing 40-44).

use std::sync::Arc;

use glam::Vec2;

use super::keys::{DetailMethod, Object, Placement};
use super::named::ShapeName;
use super::{Bumps, Scene, bumps, load};
use crate::bake::{Edges, HeightField, Transfer};
use crate::cache::{Cache, Same};
use crate::mesh::{Form, Geometry, Mesh};
use crate::{Result, report};

/// What is drawn. The object's keys are changed to those that the baked maps need.
pub fn load(
    scene: &Scene,
    object: &mut Object,
    carrier: ShapeName,
    library: &Cache,
) -> Result<(Arc<Geometry>, Option<Bumps>)> {
    use DetailMethod::{ConeStep, Displacement, Horizon, Normal, Parallax, Relief, SphereTracing};
    let (name, method, side) = (object.place.name.clone(), object.detail.detail, object.detail.bake_size);
    if !matches!(
        method,
        DetailMethod::None | Normal | Parallax | Horizon | Relief | SphereTracing | ConeStep | Displacement
    ) {
        return Err(scene.fault(&format!("{name}.detail"), format!("`{method}` cannot draw a carrier; try `normal`")));
    }
    let shape = load::geometry(&Placement { shape: carrier, segments: None, ..object.place.clone() }, library)?;
    let mesh = shape.mesh(object.detail.carrier_segments);
    let raised = |by: f32| {
        library.share(("carrier", Same::new(&mesh), by), || {
            let mut mesh = Mesh::clone(&mesh);
            mesh.displace(|_| by);
            Ok(Arc::new(Geometry::new(Form::Model(Arc::new(mesh)), None)))
        })
    };
    if method == DetailMethod::None {
        return Ok((raised(0.0)?, None));
    }

    let fine = load::geometry(&object.place, library)?;
    let (normals, field, above, depth) = library.share((Same::new(&fine), Same::new(&mesh), side), || {
        let Transfer { normals, heights, above, depth } =
            Transfer::new(&fine, &mesh, &format!("{name}.carrier"), side, None)
                .map_err(|cause| scene.fault(&format!("{name}.carrier"), cause))?;
        Ok((Arc::new(normals), Arc::new(HeightField::new(&heights, Edges::Repeat)), above, depth))
    })?;
    if object.surface.tiling != Vec2::ONE {
        report::note(format!("{name}: baked maps cover their carrier once, so `tiling` is taken to be 1"));
    }
    (object.detail.depth, object.detail.slope_map, object.surface.tiling) = (depth, false, Vec2::ONE);
    let self_shadow = bumps::shades_itself(scene, object, method);
    let bumps = Bumps { method, field: Some(field), back: None, normal_map: Some(normals), self_shadow };
    // Heights go down from the polygon, so for a method that follows them the carrier swells to where white lies.
    Ok((raised(if matches!(method, Normal | Horizon) { 0.0 } else { above })?, Some(bumps)))
}
