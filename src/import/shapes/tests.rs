use std::collections::HashMap;

use glam::{vec2, vec3};

use glam::DVec3;

use super::*;
use crate::import::Vertex;

fn shape(name: &str) -> Mesh {
    load_shape(name).unwrap().parts.remove(0).mesh
}

fn solids() -> impl Iterator<Item = Mesh> {
    let markers = [MarkerShape::Sphere, MarkerShape::Cube, MarkerShape::Cone].map(marker_mesh);
    ["teapot", "sphere", "cylinder", "cube"].map(shape).into_iter().chain(markers)
}

fn triangles(mesh: &Mesh) -> impl Iterator<Item = [Vertex; 3]> {
    mesh.indices.as_chunks().0.iter().map(|indices| indices.map(|index| mesh.vertices[index as usize]))
}

fn bounds(mesh: &Mesh) -> (Vec3, Vec3) {
    let positions = mesh.vertices.iter().map(|vertex| vertex.position);
    positions.fold((Vec3::MAX, Vec3::MIN), |(min, max), position| (min.min(position), max.max(position)))
}

#[test]
fn other_names_are_not_shapes() {
    assert!(load_shape("teapot.obj").is_none());
}

#[test]
fn triangles_have_area_and_face_the_way_of_their_unit_normals() {
    for mesh in solids().chain([shape("plane")]) {
        let mut is_used = vec![false; mesh.vertices.len()];
        mesh.indices.iter().for_each(|&index| is_used[index as usize] = true);
        assert!(is_used.iter().all(|&used| used));
        for [a, b, c] in triangles(&mesh) {
            let area = (b.position - a.position).cross(c.position - a.position);
            assert!(area.length() > 1e-7, "{a:?}");
            assert!([a, b, c].iter().all(|corner| corner.normal.is_normalized()), "{a:?}");
            assert!(area.dot(a.normal + b.normal + c.normal) > 0.0, "{a:?}");
        }
    }
}

#[test]
fn solids_are_watertight_to_the_bit() {
    for mesh in solids() {
        let mut edges = HashMap::new();
        for triangle in triangles(&mesh) {
            let [a, b, c] = triangle.map(|corner| corner.position.to_array().map(f32::to_bits));
            for edge in [(a, b), (b, c), (c, a)] {
                *edges.entry(edge).or_insert(0) += 1;
            }
        }
        assert!(edges.iter().all(|(&(a, b), &count)| count == 1 && edges.contains_key(&(b, a))));
    }
}

#[test]
fn all_but_the_teapot_span_one_each_way() {
    for (min, max) in solids().skip(1).map(|mesh| bounds(&mesh)) {
        assert!(min.abs_diff_eq(Vec3::NEG_ONE, 1e-6) && max.abs_diff_eq(Vec3::ONE, 1e-6), "{min} {max}");
    }
}

#[test]
fn the_plane_has_four_vertices_and_the_documented_coordinates() {
    let plane = shape("plane");
    assert_eq!((plane.vertices.len(), plane.indices.len()), (4, 6));
    for Vertex { position, normal, uv, .. } in plane.vertices {
        assert_eq!((position.abs(), normal), (vec3(1.0, 0.0, 1.0), Vec3::Y));
        assert_eq!(uv, vec2(1.0 + position.x, 1.0 - position.z) / 2.0);
    }
}

#[test]
fn each_side_of_the_cube_shows_the_whole_texture_upright() {
    let cube = shape("cube");
    assert_eq!((cube.vertices.len(), cube.indices.len()), (24, 36));
    for Vertex { position, normal, uv, .. } in cube.vertices {
        let up = if normal.y == 0.0 { Vec3::Y } else { Vec3::NEG_Z * normal.y };
        assert_eq!(position.dot(normal), 1.0);
        assert_eq!(uv, (vec2(position.dot(up.cross(normal)), position.dot(up)) + 1.0) / 2.0);
    }
}

#[test]
fn the_sphere_is_round_to_half_a_pixel_at_720p() {
    for [a, b, c] in triangles(&shape("sphere")) {
        assert!((a.position.length() - 1.0).abs() < 1e-6 && a.normal == a.position);
        assert!((1.0 - ((a.position + b.position + c.position) / 3.0).length()) * 360.0 < 0.5);
    }
}

#[test]
fn the_cone_opens_towards_positive_z() {
    for Vertex { position, .. } in marker_mesh(MarkerShape::Cone).vertices {
        assert!(position == Vec3::NEG_Z || position.z == 1.0, "{position}");
    }
}

#[test]
fn the_teapot_is_centred_with_its_spout_towards_positive_x() {
    let teapot = shape("teapot");
    let (min, max) = bounds(&teapot);
    assert!(min.abs_diff_eq(-max, 1e-6));
    assert!((max - min).truncate().abs_diff_eq(vec2(TEAPOT_LENGTH, TEAPOT_HEIGHT), 1e-4), "{}", max - min);

    // The spout reaches further from the pot's axis than the handle does.
    for (pole, normal) in [(min.y, Vec3::NEG_Y), (max.y, Vec3::Y)] {
        let at_pole: Vec<_> = teapot.vertices.iter().filter(|vertex| vertex.position.y == pole).collect();
        assert!(!at_pole.is_empty());
        assert!(at_pole.iter().all(|vertex| vertex.normal == normal && vertex.position.x < -0.1));
    }
}

/// The distance along the ray to the triangle, and whether its front is hit (Möller and Trumbore).
fn hit(origin: DVec3, direction: DVec3, [a, b, c]: [DVec3; 3]) -> Option<(f64, bool)> {
    let (p, q) = (direction.cross(c - a), (origin - a).cross(b - a));
    let determinant = (b - a).dot(p);
    let (u, v) = ((origin - a).dot(p) / determinant, direction.dot(q) / determinant);
    (u >= 0.0 && v >= 0.0 && u + v <= 1.0).then(|| ((c - a).dot(q) / determinant, determinant > 0.0))
}

#[test]
fn every_ray_meets_a_front_face_of_the_teapot_first() {
    const RAYS: u32 = 1500;
    let teapot = shape("teapot");
    let triangles: Vec<_> = triangles(&teapot).map(|corners| corners.map(|at| at.position.as_dvec3())).collect();
    // Aimed from all round at where holes would be: the lid's edge, the spout's lip and the handle's foot.
    let is_risky = |at: &&Vertex| (0.4..0.52).contains(&at.position.y) || (at.position.x + 1.18).abs() < 0.04;
    let targets: Vec<_> = teapot.vertices.iter().filter(is_risky).collect();
    let mut hits = 0;
    for ray in 0..RAYS {
        let height = 1.0 - 2.0 * (ray as f32 + 0.5) / RAYS as f32;
        let outward = (around(ray as f32 * 0.618_034) * (1.0 - height * height).sqrt()).with_y(height).as_dvec3();
        let target = targets[ray as usize * 7919 % targets.len()].position + around(ray as f32 * 0.377) * 0.01;
        let origin = target.as_dvec3() + 10.0 * outward;
        let all = triangles.iter().filter_map(|&triangle| hit(origin, -outward, triangle));
        if let Some((_, is_front)) = all.min_by(|a, b| a.0.total_cmp(&b.0)) {
            assert!(is_front, "from {origin} to {target}");
            hits += 1;
        }
    }
    assert!(hits > RAYS * 9 / 10);
}
