//! Makes normals for the corners that have none.

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    iter, mem,
};

use glam::Vec3;

use crate::import::{Mesh, Vertex, mtl::MaterialId, progress::Progress, weld::Unique};

/// The cosine of 50°: a prism with six sides keeps its edges, and one with eight looks round.
const CREASE_COSINE: f32 = 0.643;
/// Finding creases compares every pair of faces at a point. Where more meet, they stay flat there.
const MAX_FACES_AT_A_CREASE: usize = 256;
const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Triangle {
    pub vertices: [u32; 3],
    /// The unit normal of the polygon that it was cut from.
    pub normal: Vec3,
    pub smoothing: Smoothing,
    pub material: Option<MaterialId>,
    /// Which polygon it was cut from.
    pub polygon: u32,
    /// Every normal that the file gives its polygon points behind it.
    pub is_against_normals: bool,
    /// Another face covers its back.
    pub is_one_sided: bool,
}

/// Which neighbours a face shares its normals with.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Smoothing {
    Flat,
    /// Those in the same `s` group.
    Group(u32),
    /// Those that meet it at a shallow angle. This is for files with no `s` at all.
    UpToCrease,
}

impl Smoothing {
    /// Reads the argument of `s`.
    pub fn from_word(word: &str) -> Self {
        match word.parse() {
            Ok(0) => Self::Flat,
            Ok(group) => Self::Group(group),
            Err(_) if word.eq_ignore_ascii_case("off") || word.eq_ignore_ascii_case("null") => Self::Flat,
            Err(_) => {
                let mut hasher = DefaultHasher::new();
                word.to_ascii_lowercase().hash(&mut hasher);
                Self::Group(hasher.finish() as u32)
            }
        }
    }
}

/// A triangle's corner, as seen from the point where it meets others.
struct Wedge {
    /// Three times the triangle's index, plus 0, 1 or 2.
    corner: usize,
    smoothing: Smoothing,
    normal: Vec3,
    /// Weighting by angle makes the result the same however a polygon was cut up.
    angle: f32,
}

/// A unit normal for each corner of each triangle.
pub fn generate_normals(vertices: &[Vertex], triangles: &[Triangle], progress: &Progress) -> Vec<Vec3> {
    let mut normals: Vec<Vec3> = triangles.iter().flat_map(|triangle| [triangle.normal; 3]).collect();
    let (first, next) = link_smooth_corners(vertices, triangles);
    let mut wedges = Vec::new();
    for first in progress.track("making normals", first.len(), first) {
        let corners = iter::successors(Some(first), |&corner| next.get(corner as usize).copied());
        wedges.clear();
        wedges.extend(corners.take_while(|&at| at != END).map(|at| wedge(at as usize, vertices, triangles)));
        wedges.sort_by_key(|wedge| wedge.smoothing);
        for group in wedges.chunk_by(|a, b| a.smoothing == b.smoothing) {
            blend(group, &mut normals);
        }
    }
    normals
}

/// Gives each vertex that the file left with a zero normal that of one of its triangles.
pub fn replace_zero_normals(Mesh { vertices, indices }: &mut Mesh) {
    if vertices.iter().any(|vertex| vertex.normal == Vec3::ZERO) {
        for triangle in indices.as_chunks::<3>().0 {
            let [a, b, c] = triangle.map(|index| vertices[index as usize].position);
            for vertex in triangle.map(|index| index as usize) {
                if vertices[vertex].normal == Vec3::ZERO {
                    vertices[vertex].normal = (b - a).cross(c - a).normalize_or(Vec3::Y);
                }
            }
        }
    }
}

/// Lists the corners that lie on each point: its first, and each one's next, up to [`END`].
/// Vertices in one place are one point.
fn link_smooth_corners(vertices: &[Vertex], triangles: &[Triangle]) -> (Vec<u32>, Vec<u32>) {
    let mut points = Unique::with_capacity(vertices.len());
    // Adding 0 turns -0 into 0.
    let point_of: Vec<u32> = vertices.iter().map(|vertex| points.insert(vertex.position + 0.0)).collect();
    let (mut first, mut next) = (vec![END; vertices.len()], vec![END; 3 * triangles.len()]);
    for (index, triangle) in triangles.iter().enumerate().filter(|(_, it)| it.smoothing != Smoothing::Flat) {
        for (corner, vertex) in (3 * index..).zip(triangle.vertices) {
            next[corner] = mem::replace(&mut first[point_of[vertex as usize] as usize], corner as u32);
        }
    }
    (first, next)
}

fn wedge(corner: usize, vertices: &[Vertex], triangles: &[Triangle]) -> Wedge {
    let triangle = &triangles[corner / 3];
    let [here, next, previous] =
        [0, 1, 2].map(|step| vertices[triangle.vertices[(corner + step) % 3] as usize].position.as_dvec3());
    let (a, b) = (next - here, previous - here);
    let cosine = (a.dot(b) / (a.length_squared() * b.length_squared()).sqrt()) as f32;
    let angle = cosine.clamp(-1.0, 1.0).acos();
    Wedge { corner, smoothing: triangle.smoothing, normal: triangle.normal, angle }
}

/// Sets the normals of wedges that meet at one point and have the same smoothing.
fn blend(group: &[Wedge], normals: &mut [Vec3]) {
    let of_all = mean(group.iter());
    for wedge in group {
        let is_gentle = |other: &Wedge| other.normal.dot(wedge.normal) > CREASE_COSINE;
        let normal = match wedge.smoothing {
            Smoothing::UpToCrease if group.len() > MAX_FACES_AT_A_CREASE => None,
            Smoothing::UpToCrease if !group.iter().all(is_gentle) => {
                mean(group.iter().filter(|other| is_gentle(other)))
            }
            _ => of_all,
        };
        // The two sides of a thin sheet cancel out, and may leave a mean that points behind this one.
        normals[wedge.corner] = normal.filter(|normal| normal.dot(wedge.normal) > 0.0).unwrap_or(wedge.normal);
    }
}

fn mean<'a>(wedges: impl Iterator<Item = &'a Wedge>) -> Option<Vec3> {
    wedges.map(|wedge| wedge.normal * wedge.angle).sum::<Vec3>().try_normalize()
}
