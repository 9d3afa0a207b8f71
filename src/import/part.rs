//! A model, as every importer hands it on: meshes with their materials, and where each stands.

use std::{collections::HashMap, path::PathBuf, sync::Arc};

use glam::{DAffine3, DVec3, Vec3};

use super::{Mesh, deformation::Deformation, point_cloud::PointCloud};
use crate::scene::{Material, animation::clip::Clip, bounds::Aabb};

/// The triangles of a model that share a material.
#[derive(Clone, Debug)]
pub struct Part {
    pub mesh: Mesh,
    /// The file's own material and its name. The paths of its maps are resolved already.
    pub material: Option<(String, Material)>,
    /// Other faces lie on the backs of these faces, so no material may draw the backs.
    pub is_one_sided: bool,
    /// From the mesh to the model, for each place where it stands at rest.
    pub instances: Vec<DAffine3>,
    /// For each instance, the node that moves it, if any does. It is empty in a model that plays no clip.
    pub carriers: Vec<Option<Carrier>>,
    /// `None` unless the clip bends the mesh.
    pub deformation: Option<Deformation>,
    /// The points that the mesh stands for, from which its levels of detail are made.
    pub point_cloud: Option<PointCloud>,
}

impl Part {
    pub fn new(mesh: Mesh) -> Self {
        Self {
            mesh,
            material: None,
            is_one_sided: false,
            instances: vec![DAffine3::IDENTITY],
            carriers: Vec::new(),
            deformation: None,
            point_cloud: None,
        }
    }

    pub fn is_animated(&self) -> bool {
        self.deformation.is_some() || self.carriers.iter().any(Option::is_some)
    }
}

/// A node of a clip, which an instance of a mesh moves with.
#[derive(Clone, Copy, Debug)]
pub struct Carrier {
    /// Its place among the clip's nodes.
    pub node: u32,
    pub mesh_to_node: DAffine3,
    /// Whether the instance may be mirrored at some time.
    pub may_mirror: bool,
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
    /// The clip that it was loaded to play, and the names of all that its file has.
    pub clip: Option<Arc<Clip>>,
    pub clip_names: Vec<Option<String>>,
}

impl Model {
    pub fn new(parts: Vec<Part>) -> Self {
        Self {
            parts,
            origin: DVec3::ZERO,
            files: Vec::new(),
            images: HashMap::new(),
            clip: None,
            clip_names: Vec::new(),
        }
    }

    pub fn bounds(&self) -> Aabb {
        let around = |part: &Part| {
            let own = part.mesh.bounds();
            part.instances.iter().map(|matrix| own.transformed(matrix.as_affine3a())).fold(Aabb::EMPTY, Aabb::union)
        };
        self.parts.iter().map(around).fold(Aabb::EMPTY, Aabb::union)
    }
}
