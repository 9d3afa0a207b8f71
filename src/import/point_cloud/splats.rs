//! The tiny meshes that stand for points: a disc for a point with a normal, and otherwise a solid that looks much the
//! same from every side.

use glam::{Mat3, Vec3, vec3};
use rayon::prelude::*;

use crate::import::{Mesh, Vertex};

/// In a cloud of more points than this, each is only a pixel or two, and gets the plainer shape.
const MAX_ROUND_SPLATS: usize = 100_000;

#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub vertex: Vertex,
    pub radius: f32,
}

/// Each covers about as much as a disc of radius 1. The flat ones face +Z.
struct Shape {
    corners: &'static [Vec3],
    triangles: &'static [[u32; 3]],
}

const HEXAGON: Shape = Shape {
    corners: &[
        vec3(1.1, 0.0, 0.0),
        vec3(0.55, 0.95, 0.0),
        vec3(-0.55, 0.95, 0.0),
        vec3(-1.1, 0.0, 0.0),
        vec3(-0.55, -0.95, 0.0),
        vec3(0.55, -0.95, 0.0),
    ],
    triangles: &[[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 5]],
};

const SQUARE: Shape = Shape {
    corners: &[vec3(1.25, 0.0, 0.0), vec3(0.0, 1.25, 0.0), vec3(-1.25, 0.0, 0.0), vec3(0.0, -1.25, 0.0)],
    triangles: &[[0, 1, 2], [0, 2, 3]],
};

const OCTAHEDRON: Shape = Shape {
    corners: &[
        vec3(1.35, 0.0, 0.0),
        vec3(0.0, 1.35, 0.0),
        vec3(-1.35, 0.0, 0.0),
        vec3(0.0, -1.35, 0.0),
        vec3(0.0, 0.0, 1.35),
        vec3(0.0, 0.0, -1.35),
    ],
    triangles: &[[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4], [1, 0, 5], [2, 1, 5], [3, 2, 5], [0, 3, 5]],
};

const TETRAHEDRON: Shape = Shape {
    corners: &[vec3(1.0, 1.0, 1.0), vec3(1.0, -1.0, -1.0), vec3(-1.0, 1.0, -1.0), vec3(-1.0, -1.0, 1.0)],
    triangles: &[[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]],
};

pub fn mesh(points: &[Point], has_normals: bool) -> Mesh {
    let is_round = points.len() <= MAX_ROUND_SPLATS;
    let shape = match (has_normals, is_round) {
        (true, true) => HEXAGON,
        (true, false) => SQUARE,
        (false, true) => OCTAHEDRON,
        (false, false) => TETRAHEDRON,
    };
    let mut vertices = vec![Vertex::default(); points.len() * shape.corners.len()];
    vertices.par_chunks_mut(shape.corners.len()).zip(points).for_each(|(vertices, point)| {
        let facing = point.vertex.normal.normalize_or(Vec3::Z);
        let (across, up) = facing.any_orthonormal_pair();
        let turn = if has_normals { Mat3::from_cols(across, up, facing) } else { Mat3::IDENTITY };
        for (vertex, &corner) in vertices.iter_mut().zip(shape.corners) {
            let position = point.vertex.position + point.radius * (turn * corner);
            *vertex = Vertex {
                position: position.clamp(Vec3::MIN, Vec3::MAX),
                // A solid's normals matter only if a scene gives it a lit material.
                normal: if has_normals { facing } else { corner.normalize() },
                tangent: [0; 4],
                ..point.vertex
            };
        }
    });

    let mut indices = Vec::with_capacity(3 * points.len() * shape.triangles.len());
    for first_vertex in (0..vertices.len() as u32).step_by(shape.corners.len()) {
        indices.extend(shape.triangles.as_flattened().iter().map(|corner| first_vertex + corner));
    }
    Mesh { vertices, indices }
}
