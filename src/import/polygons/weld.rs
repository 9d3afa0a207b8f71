//! Makes meshes of some of a file's triangles, with normals for the corners that have none.

use glam::Vec3;

use super::normals::{Triangle, generate_normals};
use crate::import::{Mesh, Vertex, progress::Progress, weld::MeshBuilder};

pub struct Welder<'a> {
    vertices: &'a [Vertex],
    triangles: &'a [Triangle],
    generated: Vec<Vec3>,
    /// Where each vertex went the last time that it was used, which is nearly always where it goes next.
    last_index: Vec<u32>,
    progress: &'a Progress,
}

impl<'a> Welder<'a> {
    /// A vertex with no normal has a zero one.
    pub fn new(vertices: &'a [Vertex], triangles: &'a [Triangle], progress: &'a Progress) -> Self {
        let lacks_normals = vertices.iter().any(|vertex| vertex.normal == Vec3::ZERO);
        let generated = if lacks_normals { generate_normals(vertices, triangles, progress) } else { Vec::new() };
        Self { vertices, triangles, generated, last_index: vec![0; vertices.len()], progress }
    }

    /// `chosen` holds `count` places among the triangles.
    pub fn mesh(&mut self, count: usize, chosen: impl Iterator<Item = usize>) -> Mesh {
        let mut builder = MeshBuilder::with_capacity(count);
        for index in self.progress.track("joining triangles", count, chosen) {
            let triangle = &self.triangles[index];
            for (corner, source) in triangle.vertices.map(|at| at as usize).into_iter().enumerate() {
                let mut vertex = self.vertices[source];
                if vertex.normal == Vec3::ZERO {
                    vertex.normal = self.generated[3 * index + corner];
                } else if triangle.is_against_normals {
                    vertex.normal = -vertex.normal;
                }
                self.last_index[source] = builder.corner(vertex, self.last_index[source]);
            }
        }
        builder.finish()
    }
}
