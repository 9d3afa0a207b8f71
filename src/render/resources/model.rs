//! A model on the device: a built-in shape or a file, with levels of detail for each of its parts.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    rc::Rc,
    sync::Arc,
};

use glam::{DAffine3, DVec3};

use super::{mesh::Mesh, upload::Uploads};
use crate::{
    Result, Scene,
    import::{self, Carrier, Progress},
    scene::{Material, NameOrIndex, Object, animation::clip::Clip, bounds::Aabb},
};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ModelKey {
    /// A shape's name, or a file's path.
    pub source: PathBuf,
    /// Whether the levels of detail must keep the texture coordinates accurate. With `None`, each part's own material
    /// decides.
    keeps_uv: Option<bool>,
    is_shape: bool,
    is_in_a_crowd: bool,
    /// All the objects that play one clip have the same pose, so they can share its meshes.
    clip: Option<NameOrIndex>,
}

pub struct Model {
    pub parts: Vec<Part>,
    pub origin: DVec3,
    /// A box around it at rest.
    pub bounds: Aabb,
    pub is_shape: bool,
    pub clip: Option<Arc<Clip>>,
    pub clip_names: Vec<Option<String>>,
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
    pub carriers: Vec<Option<Carrier>>,
}

/// A model that is drawn this many times is worth the full check of its levels of detail.
const SMALLEST_CROWD: u64 = 8;

impl ModelKey {
    /// One for each of the scene's objects that has a mesh.
    pub fn of_objects(scene: &Scene) -> Vec<Option<Self>> {
        let mut instances = HashMap::new();
        for object in &scene.objects {
            *instances.entry(&object.mesh).or_insert(0) += object.grid.instances();
        }
        let key_of = |object: &Object| {
            let mesh = object.mesh.as_deref()?;
            let keeps_uv = object.material.as_ref().and_then(|name| scene.material(name)).as_ref().map(has_maps);
            Some(match object.model_file() {
                Some(file) => Self {
                    source: scene.resolve(Path::new(file)),
                    is_shape: false,
                    keeps_uv,
                    is_in_a_crowd: instances[&object.mesh] >= SMALLEST_CROWD,
                    clip: object.animation.clone(),
                },
                None => Self {
                    source: mesh.into(),
                    is_shape: true,
                    keeps_uv: Some(keeps_uv == Some(true)),
                    is_in_a_crowd: true,
                    clip: None,
                },
            })
        };
        scene.objects.iter().map(key_of).collect()
    }

    /// The part of loading that runs on any core.
    pub fn read(&self, makes_levels: bool) -> Result<ReadModel> {
        let progress = Progress::new(&self.source);
        let mut source = match import::load_shape(&self.source.to_string_lossy()).filter(|_| self.is_shape) {
            Some(shape) => shape,
            None => import::load_model(&self.source, self.clip.as_ref(), &progress)?,
        };
        let bounds = source.bounds();
        let levels_of_parts = if self.is_shape {
            vec![import::levels_of_shape(&mut source.parts[0], self.keeps_uv == Some(true))]
        } else if makes_levels {
            import::levels_of_detail(&mut source.parts, self.keeps_uv, self.is_in_a_crowd, &progress)
        } else {
            import::full_detail_only(&mut source.parts)
        };
        Ok(ReadModel { source, bounds, levels_of_parts, is_shape: self.is_shape })
    }
}

/// A model that is ready to be uploaded.
pub struct ReadModel {
    /// Its meshes have been moved into the levels.
    source: import::Model,
    bounds: Aabb,
    levels_of_parts: Vec<Vec<import::Lod>>,
    is_shape: bool,
}

impl Model {
    /// `name` is what the object's `mesh` says.
    pub fn upload(name: &str, read: ReadModel, uploads: &mut Uploads) -> Result<Self> {
        let ReadModel { source, bounds, levels_of_parts, is_shape } = read;
        let import::Model { parts, origin, files, images, clip, clip_names } = source;
        let mut model = Self { parts: Vec::new(), origin, bounds, is_shape, clip, clip_names, files, images };
        for (part, levels) in parts.into_iter().zip(levels_of_parts) {
            let import::Part { material, is_one_sided, instances, carriers, deformation, .. } = part;
            let mesh_name = match &material {
                Some((material_name, _)) => format!("{name} ({material_name})"),
                None => name.to_owned(),
            };
            let mesh = Rc::new(Mesh::new(uploads, &mesh_name, levels, deformation)?);
            model.parts.push(Part { mesh, material, is_one_sided, instances, carriers });
        }
        Ok(model)
    }
}

fn has_maps(material: &Material) -> bool {
    material.maps().next().is_some()
}
