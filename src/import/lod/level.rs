//! One level of detail, and what both ways of making one share.

use meshopt::VertexDataAdapter;

use crate::import::{Mesh, Vertex, weld::used_vertices};

pub const FEWEST_TRIANGLES: usize = 8;

/// For a vertex's normal, uv, colour, second uv and transparency, number by number.
pub type Weights = [f32; 11];

pub struct Lod {
    pub mesh: Mesh,
    /// In the mesh's units. It grows from each level to the next.
    pub error: f32,
    /// The first levels of a large mesh all consist of the same chunks.
    pub chunks: Vec<ChunkLod>,
}

pub struct ChunkLod {
    pub indices: std::ops::Range<usize>,
    pub error: f32,
}

impl Lod {
    pub fn new(mesh: Mesh, error: f32) -> Self {
        Self { mesh, error, chunks: Vec::new() }
    }

    pub fn raise_error_to(&mut self, least: f32) {
        self.error = self.error.max(least);
        for chunk in &mut self.chunks {
            chunk.error = chunk.error.max(least);
        }
    }
}

/// What must survive simplification, besides shape, normals and vertex colours.
#[derive(Clone, Copy)]
pub struct Preserve {
    pub uv: bool,
    /// Open edges, where another part of the model may join on.
    pub borders: bool,
}

pub fn triangles(mesh: &Mesh) -> usize {
    mesh.indices.len() / 3
}

pub fn positions(vertices: &[Vertex]) -> VertexDataAdapter<'_> {
    VertexDataAdapter::new(bytemuck::cast_slice(vertices), size_of::<Vertex>(), 0)
        .expect("a vertex begins with its position")
}

/// Orders triangles and vertices for the GPU's caches, and drops unused vertices.
pub fn optimized(vertices: &[Vertex], indices: &[u32]) -> Mesh {
    let mut indices = meshopt::optimize_vertex_cache(indices, vertices.len());
    Mesh { vertices: used_vertices(&mut indices, vertices), indices }
}
