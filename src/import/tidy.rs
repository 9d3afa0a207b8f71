//! Mends two things in a mesh that was read as it stood: corners that are not finite, and map coordinates.

use glam::DVec3;

use super::{Mesh, Vertex, polygons::Extent, weld::used_vertices};

/// Returns whether there were any. The mesh may be left with no triangles.
pub fn remove_triangles_that_are_not_finite(mesh: &mut Mesh) -> bool {
    if mesh.vertices.iter().all(|vertex| vertex.position.is_finite()) {
        return false;
    }
    let is_finite =
        |triangle: &&[u32; 3]| triangle.iter().all(|&index| mesh.vertices[index as usize].position.is_finite());
    let mut indices = Vec::from_iter(mesh.indices.as_chunks().0.iter().filter(is_finite).flatten().copied());
    let has_removed_some = indices.len() < mesh.indices.len();
    *mesh = Mesh { vertices: used_vertices(&mut indices, &mesh.vertices), indices };
    has_removed_some
}

/// Far from the origin, every step of drawing would round the vertices again. Returns what has been subtracted.
pub fn move_near_origin(vertices: &mut [Vertex]) -> DVec3 {
    let origin = Extent::around(vertices.iter().map(|vertex| vertex.position.as_dvec3())).origin();
    if origin != DVec3::ZERO {
        for vertex in vertices {
            vertex.position = (vertex.position.as_dvec3() - origin).as_vec3();
        }
    }
    origin
}
