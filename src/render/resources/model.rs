//! A model on the device: a built-in shape or a file, with levels of detail for each of its parts.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    rc::Rc,
};

use glam::{DAffine3, DVec3};

use super::{mesh::Mesh, upload::Uploads};
use crate::{
    Result, Scene,
    import::{self, Progress},
    scene::{Material, SHAPES, bounds::Aabb},
};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ModelKey {
    /// A shape's name, or a file's path.
    pub source: PathBuf,
    /// Whether the levels of detail must keep the texture coordinates accurate. With `None`, each part's own material
    /// decides.
    keeps_uv: Option<bool>,
}

pub struct Model {
    pub parts: Vec<Part>,
    pub origin: DVec3,
    pub bounds: Aabb,
    pub is_shape: bool,
    /// All that it was read from.
    pub(super) files: Vec<PathBuf>,
    /// The image files that lie within it.
    pub(super) images: HashMap<PathBuf, Vec<u8>>,
}

pub struct Part {
    pub mesh: Rc<Mesh>,
    /// The file's own material, and its name.
    pub material: Option<(String, Material)>,
    pub is_one_sided: bool,
    pub instances: Vec<DAffine3>,
}

impl ModelKey {
    /// For the model that an object's `mesh` names, to be drawn with `material` or else with its own.
    pub fn new(scene: &Scene, mesh: &str, material: Option<&Material>) -> Self {
        if SHAPES.contains(&mesh) {
            Self { source: mesh.into(), keeps_uv: Some(material.is_some_and(has_maps)) }
        } else {
            Self { source: scene.resolve(Path::new(mesh)), keeps_uv: material.map(has_maps) }
        }
    }
}

impl Model {
    /// `name` is what the object's `mesh` says.
    pub fn load(name: &str, key: &ModelKey, makes_levels: bool, uploads: &mut Uploads) -> Result<Self> {
        let progress = Progress::new(&key.source);
        let shape = import::load_shape(name);
        let is_shape = shape.is_some();
        let source = match shape {
            Some(shape) => shape,
            None => import::load_model(&key.source, &progress)?,
        };
        let bounds = source.bounds();
        let import::Model { mut parts, origin, files, images } = source;

        let levels_of_parts = if is_shape {
            vec![import::levels_of_shape(&mut parts[0], key.keeps_uv == Some(true))]
        } else if makes_levels {
            import::levels_of_detail(&mut parts, key.keeps_uv, &progress)
        } else {
            import::full_detail_only(&mut parts)
        };

        let mut model = Self { parts: Vec::new(), origin, bounds, is_shape, files, images };
        for (part, levels) in parts.into_iter().zip(levels_of_parts) {
            let import::Part { material, is_one_sided, instances, .. } = part;
            let mesh_name = match &material {
                Some((material_name, _)) => format!("{name} ({material_name})"),
                None => name.to_owned(),
            };
            let mesh = Rc::new(Mesh::new(uploads, &mesh_name, levels)?);
            model.parts.push(Part { mesh, material, is_one_sided, instances });
        }
        Ok(model)
    }
}

fn has_maps(material: &Material) -> bool {
    material.maps().next().is_some()
}
