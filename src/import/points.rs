//! From a file's points to a part of a model.

use super::{Part, Vertex, part::matt_material, point_cloud::PointCloud};
use crate::scene::Material;

/// A larger cloud is thinned, since its splats would take gibibytes.
const MAX_POINTS: usize = 2_000_000;

/// What `part` did to the points that it was given.
#[derive(Default)]
pub struct Changes {
    not_finite: usize,
    thinned_to: Option<usize>,
}

impl Changes {
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.not_finite > 0 {
            warnings.push("points that are not finite are left out".to_owned());
        }
        if let Some(count) = self.thinned_to {
            warnings.push(format!("it has over {MAX_POINTS} points, so {count} evenly spaced ones are drawn"));
        }
        warnings
    }
}

/// A part that shows `vertices` as points, or `None` if none of them is finite. Points without normals are unlit.
pub fn part(mut vertices: Vec<Vertex>, name: String, mut material: Material, changes: &mut Changes) -> Option<Part> {
    let given = vertices.len();
    vertices.retain(|vertex| vertex.position.is_finite());
    changes.not_finite += given - vertices.len();
    if vertices.is_empty() {
        return None;
    }
    let mut cloud = PointCloud::new(vertices);
    let mut cell = cloud.typical_spacing();
    while cloud.point_count() > MAX_POINTS {
        cloud = cloud.thinned(cell);
        changes.thinned_to = Some(cloud.point_count());
        cell *= 1.25;
    }

    material.unlit |= !cloud.has_normals;
    // Discs are seen from both sides. The other splats are closed.
    material.double_sided = Some(cloud.has_normals);
    let mesh = cloud.mesh();
    Some(Part { material: Some((name, material)), point_cloud: Some(cloud), ..Part::new(mesh) })
}

/// The same, for a format whose points have no material.
pub fn plain_part(vertices: Vec<Vertex>, changes: &mut Changes) -> Option<Part> {
    part(vertices, "points".into(), matt_material(), changes)
}
