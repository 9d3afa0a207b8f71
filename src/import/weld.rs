//! Stores equal values once, which is what turns loose triangles into an indexed mesh.

use std::hash::BuildHasher;

use bytemuck::{Pod, bytes_of};
use glam::{Vec2, Vec3};
use hashbrown::{DefaultHashBuilder, HashTable};
use rayon::prelude::*;

use super::{Mesh, Vertex};

/// A list in which no two items have the same bits.
pub struct Unique<T> {
    pub items: Vec<T>,
    /// Holds indices into `items` and no keys, so it adds only a few bytes to each.
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl<T: Pod> Unique<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        Self {
            items: Vec::with_capacity(capacity),
            table: HashTable::with_capacity(capacity),
            hasher: DefaultHashBuilder::default(),
        }
    }

    /// The index of `item`, which is added if it is new.
    pub fn insert(&mut self, item: T) -> u32 {
        let Self { items, table, hasher } = self;
        let bits = |index: &u32| bytes_of(&items[*index as usize]);
        let entry = table.entry(
            hasher.hash_one(bytes_of(&item)),
            |index| bits(index) == bytes_of(&item),
            |index| hasher.hash_one(bits(index)),
        );
        let index = *entry.or_insert(items.len() as u32).get();
        if index as usize == items.len() {
            items.push(item);
        }
        index
    }
}

/// Gathers triangles into a mesh in which equal vertices are shared.
pub struct MeshBuilder {
    vertices: Unique<Vertex>,
    indices: Vec<u32>,
}

impl MeshBuilder {
    pub fn with_capacity(triangles: usize) -> Self {
        // A smooth, closed surface has half as many vertices as triangles; seams add some.
        Self { vertices: Unique::with_capacity(triangles * 2 / 3), indices: Vec::with_capacity(triangles * 3) }
    }

    /// Leaves out a triangle with two corners in one place, as at the pole of a sphere.
    fn triangle(&mut self, corners: [Vertex; 3]) {
        let [a, b, c] = corners.map(|corner| corner.position);
        if a != b && b != c && c != a {
            for corner in corners {
                self.corner(corner, 0);
            }
        }
    }

    /// Adds one corner, and returns its index. If `guess` is that index, no search is needed.
    pub fn corner(&mut self, vertex: Vertex, guess: u32) -> u32 {
        let is_right = self.vertices.items.get(guess as usize) == Some(&vertex);
        let index = if is_right { guess } else { self.vertices.insert(without_negative_zeros(vertex)) };
        self.indices.push(index);
        index
    }

    pub fn quad(&mut self, [a, b, c, d]: [Vertex; 4]) {
        self.triangle([a, b, c]);
        self.triangle([a, c, d]);
    }

    pub fn finish(self) -> Mesh {
        Mesh { vertices: self.vertices.items, indices: self.indices }
    }
}

/// Numbers the vertices in the order of their first use, and returns their old numbers.
pub fn renumber(indices: &mut [u32]) -> Vec<u32> {
    let (first, last) = indices.iter().fold((u32::MAX, 0), |(first, last), &index| (first.min(index), last.max(index)));
    // Each entry is a vertex's new number plus one, or 0 if the vertex has no new number yet.
    let (mut numbers, mut used) = (vec![0; last.saturating_sub(first) as usize + 1], Vec::new());
    for index in indices {
        let number = &mut numbers[(*index - first) as usize];
        if *number == 0 {
            used.push(*index);
            *number = used.len() as u32;
        }
        *index = *number - 1;
    }
    used
}

/// Only the vertices that `indices` use, which are renumbered to match.
pub fn used_vertices(indices: &mut [u32], vertices: &[Vertex]) -> Vec<Vertex> {
    renumber(indices).into_par_iter().with_min_len(1 << 14).map(|index| vertices[index as usize]).collect()
}

/// The same triangles, with equal vertices shared.
pub fn welded(mesh: &Mesh) -> Mesh {
    let mut builder = MeshBuilder::with_capacity(mesh.indices.len() / 3);
    for &index in &mesh.indices {
        builder.corner(mesh.vertices[index as usize], 0);
    }
    builder.finish()
}

/// -0 equals 0 but has other bits. Adding 0 turns it into 0.
fn without_negative_zeros(vertex: Vertex) -> Vertex {
    Vertex {
        position: vertex.position + Vec3::ZERO,
        normal: vertex.normal + Vec3::ZERO,
        uv: vertex.uv + Vec2::ZERO,
        ..vertex
    }
}
