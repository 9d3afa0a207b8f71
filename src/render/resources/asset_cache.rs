//! The models and textures on the device, kept from one scene to the next while their files are unchanged.

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
    rc::Rc,
    sync::atomic::{AtomicUsize, Ordering},
};

use glam::{DAffine3, DVec3};
use rayon::prelude::*;

use super::{
    mesh::Mesh,
    texture::{CubeMap, Texture, TextureKey},
    upload::Uploads,
};
use crate::{
    Result, Scene, embedded,
    error::Cause,
    files::{Stamp, stamp},
    import::{self, Preserve, Progress},
    scene::{Material, SHAPES, bounds::Aabb},
    text,
};

pub struct Part {
    pub mesh: Rc<Mesh>,
    /// The file's own material, and its name.
    pub material: Option<(String, Material)>,
    pub is_one_sided: bool,
    pub instances: Vec<DAffine3>,
}

pub struct Model {
    pub parts: Vec<Part>,
    pub origin: DVec3,
    pub bounds: Aabb,
    pub is_shape: bool,
    files: Vec<PathBuf>,
    images: HashMap<PathBuf, Vec<u8>>,
}

/// A shape's name or a file's path, and whether its levels of detail keep uvs. `None` leaves that to its own materials.
type ModelKey = (PathBuf, Option<bool>);

#[derive(Clone, Default)]
pub struct AssetCache {
    models: HashMap<ModelKey, Rc<Model>>,
    /// `None` for a file that is missing or unreadable.
    textures: HashMap<TextureKey, Option<Texture>>,
    /// With its name or its path.
    environment: Option<(PathBuf, CubeMap)>,
    stamps: HashMap<PathBuf, Stamp>,
}

impl AssetCache {
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.stamps.keys().filter(|path| embedded::name(path).is_none())
    }

    pub fn environment(&self) -> Option<&CubeMap> {
        self.environment.as_ref().map(|(_, cube)| cube)
    }

    /// The same assets, but for the environment.
    pub fn with_environment_of(&self, scene: &Scene, uploads: &mut Uploads) -> Result<Self> {
        let mut loader = Loader { old: self, new: self.clone(), uploads };
        loader.environment(scene).map(|()| loader.finish())
    }

    pub fn is_outdated(&self) -> bool {
        self.files().any(|path| !self.is_current(path))
    }

    fn is_current(&self, path: &Path) -> bool {
        self.stamps.get(path) == Some(&stamp(path))
    }
}

/// Builds the cache of a new scene, taking what it can from the last one.
pub struct Loader<'a> {
    old: &'a AssetCache,
    new: AssetCache,
    pub uploads: &'a mut Uploads,
}

impl<'a> Loader<'a> {
    pub fn new(old: &'a AssetCache, uploads: &'a mut Uploads) -> Self {
        Self { old, new: AssetCache::default(), uploads }
    }

    pub fn finish(self) -> AssetCache {
        self.new
    }

    /// The model that an object's `mesh` names, to be drawn with `material` or else with its own.
    pub fn model(&mut self, scene: &Scene, mesh: &str, material: Option<&Material>) -> Result<Rc<Model>> {
        let key = match SHAPES.contains(&mesh) {
            true => (mesh.into(), Some(material.is_some_and(has_maps))),
            false => (scene.resolve(Path::new(mesh)), material.map(has_maps)),
        };
        if let Some(model) = self.new.models.get(&key) {
            return Ok(model.clone());
        }
        // Stamped before reading, so that a save during a long load is noticed afterwards.
        let stamp_before = stamp(&key.0);
        let model = match self.old.models.get(&key) {
            Some(model) if model.files.iter().all(|file| self.old.is_current(file)) => model.clone(),
            _ => Rc::new(self.load_model(mesh, &key)?),
        };
        for file in &model.files {
            self.new.stamps.insert(file.clone(), if *file == key.0 { stamp_before } else { stamp(file) });
        }
        self.new.models.insert(key, model.clone());
        Ok(model)
    }

    fn load_model(&mut self, name: &str, (path, keeps_uv): &ModelKey) -> Result<Model> {
        let (shape, progress) = (import::load_shape(name), Progress::new(path));
        let is_shape = shape.is_some();
        let source = shape.map_or_else(|| import::load_model(path, &progress), Ok)?;
        let (bounds, borders, count) = (source.bounds(), source.parts.len() > 1, source.parts.len());
        let import::Model { parts, origin, files, images } = source;
        let done = AtomicUsize::new(0);
        let simplify = |import::Part { mesh, material, is_one_sided, instances }| {
            progress.show("levels of detail", done.fetch_add(1, Ordering::Relaxed), count);
            let uv = keeps_uv.unwrap_or_else(|| material.as_ref().is_some_and(|(_, material)| has_maps(material)));
            (import::levels_of_detail(mesh, Preserve { uv, borders }), material, is_one_sided, instances)
        };
        let mut model = Model { parts: Vec::new(), origin, bounds, is_shape, files, images };
        for (lods, material, is_one_sided, instances) in parts.into_par_iter().map(simplify).collect::<Vec<_>>() {
            let name = material.as_ref().map_or(name.to_owned(), |(material, _)| format!("{name} ({material})"));
            let mesh = Rc::new(Mesh::new(self.uploads, &name, lods)?);
            model.parts.push(Part { mesh, material, is_one_sided, instances });
        }
        Ok(model)
    }

    pub fn environment(&mut self, scene: &Scene) -> Result<()> {
        let Some(name) = &scene.render.environment else { return Ok(()) };
        let file = scene.render.environment_file().map(|file| scene.resolve(Path::new(file)));
        self.new.stamps.extend(file.iter().map(|file| (file.clone(), stamp(file))));
        let key = file.clone().unwrap_or(name.into());
        let cube = match &self.old.environment {
            Some((old, cube)) if *old == key && file.is_none_or(|file| self.old.is_current(&file)) => cube.clone(),
            _ => {
                let cube = import::builtin_environment(name).map_or_else(|| import::load_environment(&key), Ok)?;
                CubeMap::new(self.uploads, &text::escaped(name), &cube)?
            }
        };
        self.new.environment = Some((key, cube));
        Ok(())
    }

    /// Decodes on every core. A file that is missing or unreadable gets a warning.
    pub fn load_textures(&mut self, keys: impl Iterator<Item = TextureKey>) -> Result<()> {
        let mut waiting = Vec::new();
        for key in keys {
            self.new.stamps.entry(key.path.clone()).or_insert_with(|| stamp(&key.path));
            let is_current = key.mask.iter().chain([&key.path]).all(|path| self.old.is_current(path));
            let known = self.old.textures.get(&key).filter(|_| is_current);
            if self.new.textures.insert(key.clone(), known.cloned().flatten()).is_none() && known.is_none() {
                waiting.push(key);
            }
        }
        let images: HashMap<_, _> = self.new.models.values().flat_map(|model| &model.images).collect();
        let (progress, mut warned_of) = (Progress::new(Path::new("textures")), HashSet::new());
        // A few at a time, since each is held twice until it is in its staging buffer.
        let batch = 4 * rayon::current_num_threads();
        for (index, keys) in waiting.chunks(batch).enumerate() {
            progress.show("decoding", index * batch, waiting.len());
            let decoded: Vec<_> = keys.par_iter().with_max_len(1).map(|key| key.read(&images)).collect();
            for (key @ TextureKey { path, .. }, decoded) in keys.iter().zip(decoded) {
                let name = text::escaped(path.display());
                match decoded {
                    Ok(texture) => {
                        let texture = Texture::new(self.uploads, &name, &texture, key.is_srgb)?;
                        self.new.textures.insert(key.clone(), Some(texture));
                    }
                    Err(error) if error.cause == Cause::PastLimit => return Err(error),
                    Err(_) if !warned_of.insert(path) => {}
                    Err(error) if images.contains_key(path) || exists(path) => {
                        log::warn!("{error}; drawing without it")
                    }
                    Err(_) => log::warn!("{name}: no such texture; drawing without it"),
                }
            }
        }
        Ok(())
    }

    /// One that `load_textures` was given, unless it could not be read.
    pub fn texture(&self, key: &TextureKey) -> Option<&Texture> {
        self.new.textures.get(key)?.as_ref()
    }
}

fn exists(path: &Path) -> bool {
    embedded::name(path).map_or(path.exists(), |name| embedded::get(name).is_some())
}

fn has_maps(material: &Material) -> bool {
    material.maps().next().is_some()
}
