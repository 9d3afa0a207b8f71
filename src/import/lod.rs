//! Levels of detail: coarser copies of a mesh, each with how far it strays from the original.

use glam::{Vec2, Vec3};
use meshopt::{SimplifyOptions, VertexDataAdapter};

use super::{Mesh, Vertex};

/// Each level aims for this share of the triangles of the one before.
const REDUCTION: f32 = 0.55;
/// A mesh as small as a cube is left alone.
const SMALLEST_SIMPLIFIED: usize = 12;
const FEWEST_TRIANGLES: usize = 8;
/// Above this, careful simplification would take longer than reading the file did.
const LARGE_MESH: usize = 200_000;
const LARGE_MESH_REDUCED: usize = 50_000;
/// How much a change of normal, colour or uv counts against a change of shape.
const NORMAL_WEIGHT: f32 = 0.25;
const PAINT_WEIGHT: f32 = 2.0;

/// An error of this share of the mesh's size counts double, and a larger one more still. Such levels have
/// lost whole features, which shows in the tone of a distant crowd even when each is under a pixel.
const SHAPE_LOST: f32 = 0.14;
const SAME_NORMAL_COS: f32 = 0.999;

pub struct Level {
    pub mesh: Mesh,
    /// In the mesh's units. It grows from each level to the next.
    pub error: f32,
}

/// What must survive simplification, besides shape, normals and vertex colours.
#[derive(Clone, Copy)]
pub struct Keep {
    pub uv: bool,
    /// Open edges, where another part of the model may join on.
    pub borders: bool,
}

/// The mesh itself, then ever coarser copies.
pub fn levels_of_detail(mesh: Mesh, mut keep: Keep) -> Vec<Level> {
    let has_colors = mesh.has_colors();
    let size = meshopt::simplify_scale(&positions(&mesh.vertices));
    let mut levels = Vec::new();
    if triangles(&mesh) <= LARGE_MESH {
        levels.push(Level { mesh: tidied(&mesh.vertices, &mesh.indices), error: 0.0 });
    } else {
        // Merging vertices by grid cell is quick, but blind to paint and borders.
        let quick = if keep.uv || keep.borders || has_colors { None } else { clustered(&mesh) };
        levels.push(Level { mesh, error: 0.0 });
        levels.extend(quick);
    }
    if triangles(&levels[0].mesh) <= SMALLEST_SIMPLIFIED {
        return levels;
    }
    while let Some(last) = levels.last().filter(|last| triangles(&last.mesh) > FEWEST_TRIANGLES) {
        match simplified(last, keep, has_colors) {
            Some(level) => levels.push(level),
            // So little is left that a crack between parts would be smaller than the error.
            None if keep.borders => keep.borders = false,
            None => break,
        }
    }
    for level in &mut levels {
        level.error *= 1.0 + (level.error / (SHAPE_LOST * size)).powi(2);
    }
    levels
}

fn triangles(mesh: &Mesh) -> usize {
    mesh.indices.len() / 3
}

/// The next level, or `None` if it would be hardly any smaller.
fn simplified(level: &Level, keep: Keep, has_colors: bool) -> Option<Level> {
    let vertices = &level.mesh.vertices;
    let mut indices = without_needless_seams(&level.mesh, keep);
    let mut positions: Vec<_> = vertices.iter().map(|vertex| vertex.position.to_array()).collect();
    let attributes = |&Vertex { normal, uv, color, .. }: &Vertex| {
        [normal.x, normal.y, normal.z, uv.x, uv.y, color.x, color.y, color.z]
    };
    let mut attributes: Vec<_> = vertices.iter().map(attributes).collect();
    let [uv, color] = [keep.uv, has_colors].map(|matters| if matters { PAINT_WEIGHT } else { 0.0 });
    let weights = [NORMAL_WEIGHT, NORMAL_WEIGHT, NORMAL_WEIGHT, uv, uv, color, color, color];

    let mut options = SimplifyOptions::ErrorAbsolute | SimplifyOptions::Permissive;
    options.set(SimplifyOptions::LockBorder, keep.borders);
    let target = ((triangles(&level.mesh) as f32 * REDUCTION) as usize).max(FEWEST_TRIANGLES);
    let mut error = 0.0;
    let kept = meshopt::simplify_with_update(
        &mut indices,
        &mut positions,
        attributes.as_flattened_mut(),
        &weights,
        size_of::<[f32; 8]>(),
        None,
        3 * target,
        f32::MAX,
        options,
        Some(&mut error),
    );
    if kept == 0 || kept * 10 > indices.len() * 9 || !error.is_finite() {
        return None;
    }
    let moved = vertices.iter().zip(positions).zip(attributes).map(|((before, position), attributes)| Vertex {
        position: position.into(),
        normal: Vec3::from_slice(&attributes).normalize_or(before.normal),
        uv: Vec2::from_slice(&attributes[3..]),
        color: Vec3::from_slice(&attributes[5..]),
    });
    // The errors of successive steps are independent, so they add as squares.
    Some(Level { mesh: tidied(&moved.collect::<Vec<_>>(), &indices[..kept]), error: level.error.hypot(error) })
}

/// The indices, with each vertex replaced by the first at its position if the two look alike.
/// A seam costs vertices at every level, and stiffens the mesh against simplification.
fn without_needless_seams(mesh: &Mesh, keep: Keep) -> Vec<u32> {
    let first_at_position = meshopt::generate_position_remap(&positions(&mesh.vertices));
    let merged = |&index: &u32| {
        let first = first_at_position[index as usize];
        let (a, b) = (&mesh.vertices[index as usize], &mesh.vertices[first as usize]);
        if a.normal.dot(b.normal) > SAME_NORMAL_COS && a.color == b.color && (!keep.uv || a.uv == b.uv) {
            first
        } else {
            index
        }
    };
    mesh.indices.iter().map(merged).collect()
}

fn positions(vertices: &[Vertex]) -> VertexDataAdapter<'_> {
    VertexDataAdapter::new(bytemuck::cast_slice(vertices), size_of::<Vertex>(), 0)
        .expect("a vertex begins with its position")
}

fn clustered(mesh: &Mesh) -> Option<Level> {
    let positions = positions(&mesh.vertices);
    let mut share_of_size = 0.0;
    let indices =
        meshopt::simplify_sloppy(&mesh.indices, &positions, 3 * LARGE_MESH_REDUCED, 1.0, Some(&mut share_of_size));
    let error = share_of_size * meshopt::simplify_scale(&positions);
    (!indices.is_empty()).then(|| Level { mesh: tidied(&mesh.vertices, &indices), error })
}

/// Orders triangles and vertices for the GPU's caches, and drops unused vertices.
fn tidied(vertices: &[Vertex], indices: &[u32]) -> Mesh {
    let mut indices = meshopt::optimize_vertex_cache(indices, vertices.len());
    Mesh { vertices: meshopt::optimize_vertex_fetch(&mut indices, vertices), indices }
}
