use std::collections::HashMap;

use super::*;

const SEGMENTS: [u32; 8] = [0, 28, 32, 45, 48, 64, 96, 128];

/// The triangles, with the vertices that lie at one place given one index.
fn welded(mesh: &Mesh) -> Vec<[usize; 3]> {
    let mut order: Vec<usize> = (0..mesh.vertices.len()).collect();
    let at = |i: usize| mesh.vertices[i].position;
    let key = |i: usize| at(i).dot(Vec3::new(0.5, 0.6, 0.3));
    order.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    let mut names = vec![0; order.len()];
    for (rank, &i) in order.iter().enumerate() {
        let mut near = order[..rank].iter().rev().take_while(|&&j| key(i) - key(j) < 1e-5);
        names[i] = near.find(|&&j| at(i).distance(at(j)) < 1e-5).map_or(i, |&j| names[j]);
    }
    mesh.triangles.iter().map(|triangle| triangle.map(|i| names[i as usize])).collect()
}

#[test]
fn it_is_one_closed_surface_with_one_handle() {
    for segments in SEGMENTS {
        let triangles = welded(&teapot(segments));
        let mut edges = HashMap::new();
        for &[a, b, c] in &triangles {
            [(a, b), (b, c), (c, a)].into_iter().for_each(|edge| *edges.entry(edge).or_insert(0) += 1);
        }
        assert!(edges.iter().all(|(&(a, b), &uses)| uses == 1 && edges.contains_key(&(b, a))), "{segments}");
        let vertices: std::collections::HashSet<_> = triangles.iter().flatten().collect();
        assert_eq!(vertices.len() + triangles.len(), edges.len() / 2, "V − E + F is 0 for a torus ({segments})");
    }
}

#[test]
fn rays_enter_and_leave_by_turns() {
    let mesh = teapot(48);
    // Rays along +x near the plane of the spout and handle, where pieces could overlap.
    for step in 0..400 {
        let ray = Vec2::new(-0.69 + 0.003_47 * step as f32, 0.0013 + 0.031 * (step % 5) as f32);
        let hit = |triangle| {
            let p = mesh.corners(triangle).map(|vertex| vertex.position);
            let [a, b, c] = p.map(|p| Vec2::new(p.y, p.z) - ray);
            let w = Vec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
            let x = w.dot(p.map(|p| p.x).into()) / w.element_sum();
            (w.min_element() > 0.0 || w.max_element() < 0.0).then_some((x, w.x < 0.0))
        };
        let mut hits: Vec<_> = (0..mesh.triangles.len()).filter_map(hit).collect();
        hits.sort_by(|a, b| a.0.total_cmp(&b.0));
        assert!(hits.len() % 2 == 0 && hits.chunks(2).all(|pair| pair[0].1 && !pair[1].1), "{ray}: {hits:?}");
    }
}

#[test]
fn normals_and_tangents_agree_with_the_triangles() {
    for segments in [64, 128] {
        let mesh = teapot(segments);
        for triangle in 0..mesh.triangles.len() {
            let [a, b, c] = mesh.corners(triangle);
            let (q1, q2, st1, st2) = (b.position - a.position, c.position - a.position, b.uv - a.uv, c.uv - a.uv);
            let normal = (a.normal + b.normal + c.normal).normalize();
            assert!(q1.cross(q2).normalize().dot(normal) > 0.7, "normal at {} of {segments}", a.position);
            assert!(st1.perp_dot(st2) > 0.0, "mirrored UVs at {} of {segments}", a.position);
            let along_u = (st2.y * q1 - st1.y * q2).normalize();
            assert!(along_u.dot(a.tangent.truncate()) > 0.3, "tangent at {} of {segments}", a.position);
        }
        assert!(
            mesh.vertices.iter().all(|v| v.normal.is_normalized() && v.normal.dot(v.tangent.truncate()).abs() < 1e-3)
        );
    }
}

#[test]
fn it_stands_centred_on_its_foot_with_the_decal_facing_front() {
    for segments in SEGMENTS {
        let mesh = teapot(segments);
        let bounds = mesh.bounds();
        assert_eq!(bounds.min.y, -0.7);
        assert!(bounds.center().length() < 0.02 && (bounds.max.x - 1.4).abs() < 0.03, "{bounds:?}");
        assert!(mesh.vertices.iter().any(|v| v.position.z == bounds.max.z && v.uv.x == 0.5));
    }
    assert!((8_000..11_000).contains(&teapot(64).triangles.len()), "{}", teapot(64).triangles.len());
}
