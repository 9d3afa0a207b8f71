//! The coarsest levels have lost size, and their normals have drifted. Neither shows in one instance, but both change
//! the tone of a distant crowd. So they are fitted to a finer level.

use glam::{Mat3, Vec3};

use super::level::positions;
use crate::import::{Mesh, Vertex};

const ITERATIONS: usize = 8;

/// Scales `mesh` until it covers as much of the screen as `wanted`, moving no vertex by more than `error`.
pub fn keep_coverage(mesh: &mut Mesh, wanted: f32, error: f32) {
    let sphere = mesh.bounds().sphere();
    let scale = (wanted / coverage(mesh)).sqrt().min(1.0 + error / sphere.radius);
    if scale.is_finite() && scale > 1.0 {
        mesh.vertices.iter_mut().for_each(|vertex| vertex.position = sphere.center.lerp(vertex.position, scale));
    }
}

/// The area of its silhouettes along the three axes.
pub fn coverage(mesh: &Mesh) -> f32 {
    let found = meshopt::analyze_coverage(&mesh.indices, &positions(&mesh.vertices));
    found.coverage.iter().sum::<f32>() * found.extent * found.extent
}

/// Least squares: the normals that, interpolated, come nearest to those of `finer`.
pub fn fit_normals(mesh: &mut Mesh, finer: &Mesh) {
    let samples: Vec<_> = corners(finer).filter_map(|(_, triangle)| Sample::nearest(mesh, triangle)).collect();
    for _ in 0..ITERATIONS {
        let mut steps = vec![(Vec3::ZERO, f32::MIN_POSITIVE); mesh.vertices.len()];
        for Sample { indices, barycentric, normal, area } in &samples {
            let [a, b, c] = indices.map(|index| mesh.vertices[index].normal);
            let residual = normal - Mat3::from_cols(a, b, c) * *barycentric;
            for (&index, weight) in indices.iter().zip((area * barycentric).to_array()) {
                steps[index].0 += weight * residual;
                steps[index].1 += weight;
            }
        }
        for (vertex, (step, weight)) in mesh.vertices.iter_mut().zip(steps) {
            vertex.normal = (vertex.normal + step / weight).normalize_or(vertex.normal);
        }
    }
}

/// The middle of a fine triangle, and where it falls on a coarse one.
struct Sample {
    indices: [usize; 3],
    barycentric: Vec3,
    normal: Vec3,
    area: f32,
}

impl Sample {
    fn nearest(mesh: &Mesh, fine: [&Vertex; 3]) -> Option<Self> {
        let middle = fine.iter().map(|vertex| vertex.position).sum::<Vec3>() / 3.0;
        let normal = fine.iter().map(|vertex| vertex.normal).sum::<Vec3>().try_normalize()?;
        let facing = (fine[1].position - fine[0].position).cross(fine[2].position - fine[0].position);
        let candidates = corners(mesh).filter_map(|(indices, coarse)| {
            let [a, b, c] = coarse.map(|vertex| vertex.position - middle);
            let face = (b - a).cross(c - a);
            let weights = Vec3::new(b.cross(c).dot(face), c.cross(a).dot(face), a.cross(b).dot(face)).max(Vec3::ZERO);
            let barycentric = weights / weights.element_sum();
            // The other side of a thin wall is near too, and must not count.
            (face.dot(facing) > 0.0 && barycentric.is_finite())
                .then(|| ((Mat3::from_cols(a, b, c) * barycentric).length_squared(), indices, barycentric))
        });
        let (_, indices, barycentric) = candidates.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Self { indices, barycentric, normal, area: 0.5 * facing.length() })
    }
}

fn corners(mesh: &Mesh) -> impl Iterator<Item = ([usize; 3], [&Vertex; 3])> {
    let triangles = mesh.indices.as_chunks().0.iter().map(|triangle: &[u32; 3]| triangle.map(|index| index as usize));
    triangles.map(|indices| (indices, indices.map(|index| &mesh.vertices[index])))
}

#[cfg(test)]
mod tests {
    use std::f32::consts::PI;

    use super::*;
    use crate::import::{Lod, levels_of_shape, load_shape};

    fn sphere_levels() -> Vec<Lod> {
        levels_of_shape(&mut load_shape("sphere").unwrap().parts[0], false)
    }

    #[test]
    fn every_level_of_a_sphere_covers_what_the_sphere_does() {
        let levels = sphere_levels();
        assert!(levels.last().unwrap().mesh.indices.len() <= 3 * 12);
        for Lod { mesh, .. } in levels {
            // Cauchy: a convex body's silhouette is on average a quarter of its surface.
            let area =
                |[a, b, c]: [&Vertex; 3]| 0.5 * (b.position - a.position).cross(c.position - a.position).length();
            let silhouette = corners(&mesh).map(|(_, triangle)| area(triangle)).sum::<f32>() / 4.0;
            assert!((silhouette / PI - 1.0).abs() < 0.1, "{silhouette} with {} indices", mesh.indices.len());
        }
    }

    #[test]
    fn normals_that_have_drifted_point_outward_again() {
        let levels = sphere_levels();
        let mut mesh = levels.iter().find(|level| level.mesh.indices.len() < 150).unwrap().mesh.clone();
        mesh.vertices.iter_mut().for_each(|vertex| vertex.normal = (vertex.normal + 0.7 * Vec3::X).normalize());
        fit_normals(&mut mesh, &levels[1].mesh);
        assert!(mesh.vertices.iter().all(|vertex| vertex.normal.dot(vertex.position.normalize()) > 0.98));
    }
}
