//! A small separate piece of a mesh, such as a leaf or a rivet, can collapse to nothing at no cost in the simplifier's
//! estimate. So the pieces' areas are measured before and after.

use super::level::positions;
use crate::import::{Vertex, triangle_area};

/// A piece that keeps less than this share of its area counts as lost.
const LEAST_SHARE_KEPT: f32 = 0.5;

/// The connected pieces of a mesh.
pub struct Pieces {
    /// For each vertex, one vertex that stands for its whole piece.
    leaders: Vec<u32>,
    /// By leader.
    areas: Vec<f32>,
}

impl Pieces {
    pub fn of(vertices: &[Vertex], indices: &[u32]) -> Self {
        // A disjoint-set forest. Vertices in one place begin in one set, so that seams do not part a piece.
        let mut parents = meshopt::generate_position_remap(&positions(vertices));
        for &[a, b, c] in indices.as_chunks().0 {
            let leader = find_leader(&mut parents, a);
            for other in [b, c] {
                let other_leader = find_leader(&mut parents, other);
                parents[other_leader as usize] = leader;
            }
        }
        let leaders = Vec::from_iter((0..vertices.len() as u32).map(|vertex| find_leader(&mut parents, vertex)));
        Self { areas: areas(&leaders, vertices, indices), leaders }
    }

    /// About how wide the largest lost piece looks, given the same vertices and the triangles that are left of them.
    pub fn largest_lost(&self, vertices: &[Vertex], indices: &[u32]) -> f32 {
        let mut largest_area = 0.0_f32;
        for (before, after) in self.areas.iter().zip(areas(&self.leaders, vertices, indices)) {
            if after < LEAST_SHARE_KEPT * before {
                largest_area = largest_area.max(before - after);
            }
        }
        // On average, a closed surface covers a quarter of its area on the screen.
        (largest_area / 4.0).sqrt()
    }
}

fn find_leader(parents: &mut [u32], mut vertex: u32) -> u32 {
    while parents[vertex as usize] != vertex {
        // Skipping a generation keeps later searches short.
        let grandparent = parents[parents[vertex as usize] as usize];
        parents[vertex as usize] = grandparent;
        vertex = grandparent;
    }
    vertex
}

fn areas(leaders: &[u32], vertices: &[Vertex], indices: &[u32]) -> Vec<f32> {
    let mut areas = vec![0.0; leaders.len()];
    for triangle in indices.as_chunks::<3>().0 {
        let corners = triangle.map(|index| vertices[index as usize].position);
        areas[leaders[triangle[0] as usize] as usize] += triangle_area(corners);
    }
    areas
}
