//! Turns tobj's polygons into one triangle mesh for each material.

use std::{collections::HashMap, iter, ops::Range};

use glam::{DVec3, Vec2, Vec3};

use super::{back_to_back, faces::Style};
use crate::import::{
    Mesh, Vertex,
    mtl::MaterialId,
    polygons::{Triangle, Triangulator, Welder, area_vector},
    progress::Progress,
};

/// What the triangles of one mesh share: their material, and whether they are one-sided.
pub type MeshKey = (Option<MaterialId>, bool);

/// tobj keeps only the vertices that faces use.
pub fn has_face_that_is_not_finite(groups: &[tobj::Mesh]) -> bool {
    groups.iter().flat_map(|group| &group.positions).any(|coordinate| !coordinate.is_finite())
}

/// The meshes in the order in which their materials are first used.
pub fn meshes(groups: Vec<tobj::Mesh>, styles: &[Style], progress: &Progress) -> Vec<(MeshKey, Mesh)> {
    let (vertices, mut triangles) = triangulate(groups, styles, progress);
    choose_fronts(&vertices, &mut triangles);
    let mut welder = Welder::new(&vertices, &triangles, progress);
    let mut weld = |runs: Vec<Range<usize>>| {
        welder.mesh(runs.iter().map(ExactSizeIterator::len).sum(), runs.into_iter().flatten())
    };
    runs_by_material(&triangles).into_iter().map(|(material, runs)| (material, weld(runs))).collect()
}

/// The normals say which side of a face is its front, unless another face has that side already.
fn choose_fronts(vertices: &[Vertex], triangles: &mut [Triangle]) {
    back_to_back::mark(vertices, triangles);
    let mut any_turned = false;
    for triangle in triangles.iter_mut().filter(|triangle| triangle.is_against_normals && !triangle.is_one_sided) {
        triangle.vertices.swap(1, 2);
        (triangle.normal, triangle.is_against_normals, any_turned) = (-triangle.normal, false, true);
    }
    if any_turned {
        back_to_back::mark(vertices, triangles);
    }
}

fn runs_by_material(triangles: &[Triangle]) -> Vec<(MeshKey, Vec<Range<usize>>)> {
    let (mut materials, mut places, mut start) = (Vec::new(), HashMap::new(), 0);
    let key = |triangle: &Triangle| (triangle.material, triangle.is_one_sided);
    for run in triangles.chunk_by(|a, b| key(a) == key(b)) {
        let place = *places.entry(key(&run[0])).or_insert_with(|| {
            materials.push((key(&run[0]), Vec::new()));
            materials.len() - 1
        });
        materials[place].1.push(start..start + run.len());
        start += run.len();
    }
    materials
}

/// A file's vertex colours run from 0 to 1, or from 0 to 255 if any channel is above 2.
pub fn white_level(mut channels: impl Iterator<Item = f32>) -> f32 {
    if channels.any(|channel| channel > 2.0) { 255.0 } else { 1.0 }
}

/// All the vertices, with a zero normal where they have none, and the triangles that have any area.
fn triangulate(groups: Vec<tobj::Mesh>, styles: &[Style], progress: &Progress) -> (Vec<Vertex>, Vec<Triangle>) {
    let white = white_level(groups.iter().flat_map(|group| &group.vertex_color).copied());
    let mut styles = styles.iter().flat_map(|style| iter::repeat_n(style, style.faces));
    let (mut vertices, mut triangles) = (Vec::new(), Vec::new());
    let (mut triangulator, mut points) = (Triangulator::default(), Vec::new());
    let total = groups.len();
    for (done, group) in groups.into_iter().enumerate() {
        progress.show("cutting polygons", done, total);
        let first = vertices.len();
        vertices.extend((0..group.positions.len() / 3).map(|index| vertex(&group, index, white)));
        let own = &vertices[first..];
        for (polygon, style) in polygons(&group).zip(&mut styles) {
            points.clear();
            points.extend(polygon.iter().map(|&index| own[index as usize].position.as_dvec3()));
            let Some(normal) = area_vector(&points).try_normalize() else { continue };
            let first_triangle = triangles.len() as u32;
            let is_against_normals = is_wound_against(polygon.iter().map(|&index| own[index as usize].normal), normal);
            triangles.extend(triangulator.cut(&points, normal).map(|corners| Triangle {
                vertices: corners.map(|at| first as u32 + polygon[at]),
                normal: normal.as_vec3(),
                smoothing: style.smoothing,
                material: style.material,
                polygon: first_triangle,
                is_against_normals,
                is_one_sided: false,
            }));
        }
    }
    (vertices, triangles)
}

fn polygons(group: &tobj::Mesh) -> impl Iterator<Item = &[u32]> {
    // tobj lists no sizes when all are triangles.
    let mut sizes = group.face_arities.iter().map(|&size| size as usize);
    let mut indices = group.indices.as_slice();
    iter::from_fn(move || indices.split_off(..sizes.next().unwrap_or(3)))
}

fn vertex(group: &tobj::Mesh, index: usize, white: f32) -> Vertex {
    let triple = |numbers: &[f32]| numbers.get(3 * index..3 * index + 3).map(Vec3::from_slice);
    let color = triple(&group.vertex_color).filter(|color| color.is_finite());
    Vertex {
        position: Vec3::from_slice(&group.positions[3 * index..]),
        normal: triple(&group.normals).unwrap_or_default().as_dvec3().normalize_or_zero().as_vec3(),
        uv: group.texcoords.get(2 * index..2 * index + 2).map_or(Vec2::ZERO, Vec2::from_slice),
        color: color.map_or(Vec3::ONE, |color| (color / white).clamp(Vec3::ZERO, Vec3::ONE)),
        ..Vertex::default()
    }
}

/// This is true only if every given normal points behind the polygon. At a sharp bend, a single correct normal may do
/// that.
fn is_wound_against(given: impl Iterator<Item = Vec3>, normal: DVec3) -> bool {
    let mut given = given.filter(|&given| given != Vec3::ZERO).peekable();
    given.peek().is_some() && given.all(|given| given.as_dvec3().dot(normal) < 0.0)
}
