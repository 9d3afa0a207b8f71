//! A model, as every importer hands it on: meshes with their materials, and where each stands.

use std::{collections::HashMap, path::PathBuf};

use glam::{DAffine3, DVec3, Vec3};

use super::{Mesh, point_cloud::PointCloud};
use crate::scene::{Material, bounds::Aabb};

/// The triangles of a model that share a material.
#[derive(Clone, Debug)]
pub struct Part {
    pub mesh: Mesh,
    /// The file's own material and its name. The paths of its maps are resolved already.
    pub material: Option<(String, Material)>,
    /// Other faces lie on the backs of these faces, so no material may draw the backs.
    pub is_one_sided: bool,
    /// From the mesh to the model, for each place where it stands.
    pub instances: Vec<DAffine3>,
    /// The points that the mesh stands for, from which its levels of detail are made.
    pub point_cloud: Option<PointCloud>,
}

impl Part {
    pub fn new(mesh: Mesh) -> Self {
        Self { mesh, material: None, is_one_sided: false, instances: vec![DAffine3::IDENTITY], point_cloud: None }
    }
}

/// For a scan, whose colours already hold its highlights.
pub fn matt_material() -> Material {
    Material { diffuse: Vec3::ONE, specular: Vec3::ZERO, ..Material::default() }
}

/// A built-in shape or a model file, with at least one part.
#[derive(Clone, Debug)]
pub struct Model {
    pub parts: Vec<Part>,
    /// Add this to a position to get the file's coordinates, which may be too large for `f32` to tell apart.
    pub origin: DVec3,
    /// The file and its libraries or buffers, found or not, for watching. Empty for a built-in shape.
    pub files: Vec<PathBuf>,
    /// The image files that lie within the model's own, by the paths that its maps give them.
    pub images: HashMap<PathBuf, Vec<u8>>,
}

impl Model {
    pub fn new(parts: Vec<Part>) -> Self {
        Self { parts, origin: DVec3::ZERO, files: Vec::new(), images: HashMap::new() }
    }

    pub fn bounds(&self) -> Aabb {
        let around = |part: &Part| {
            let own = part.mesh.bounds();
            part.instances.iter().map(|matrix| own.transformed(matrix.as_affine3a())).fold(Aabb::EMPTY, Aabb::union)
        };
        self.parts.iter().map(around).fold(Aabb::EMPTY, Aabb::union)
    }
}
