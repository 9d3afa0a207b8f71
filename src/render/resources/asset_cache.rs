//! The models and textures on the device, kept from one scene to the next while their files are unchanged.

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
    rc::Rc,
};

use glam::DVec3;

use super::{
    mesh::Mesh,
    texture::{CubeMap, Texture},
    upload::Uploads,
};
use crate::{
    Result, Scene, embedded,
    error::Cause,
    files::{Stamp, stamp},
    import::{self, Preserve, TextureRole},
    scene::{Material, SHAPES, bounds::Aabb},
    text,
};

pub struct Part {
    pub mesh: Rc<Mesh>,
    /// The file's own material, and its name.
    pub material: Option<(String, Material)>,
    pub is_one_sided: bool,
}

pub struct Model {
    pub parts: Vec<Part>,
    pub origin: DVec3,
    pub bounds: Aabb,
    pub is_shape: bool,
    files: Vec<PathBuf>,
}

/// A shape's name or a file's path, and whether its levels of detail keep uvs. `None` leaves that to its own materials.
type ModelKey = (PathBuf, Option<bool>);

/// An image file, and how it is to be read.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct TextureKey {
    pub path: PathBuf,
    pub role: TextureRole,
    pub is_srgb: bool,
    /// Its own alpha hides parts of it.
    pub has_alpha: bool,
    /// An alpha map that hides parts of it.
    pub mask: Option<PathBuf>,
}

#[derive(Default)]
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
    warned_of: HashSet<PathBuf>,
}

impl<'a> Loader<'a> {
    pub fn new(old: &'a AssetCache, uploads: &'a mut Uploads) -> Self {
        Self { old, new: AssetCache::default(), uploads, warned_of: HashSet::new() }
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
        let shape = import::load_shape(name);
        let is_shape = shape.is_some();
        let import::Model { parts, origin, files } = shape.map_or_else(|| import::load_obj(path), Ok)?;
        let borders = parts.len() > 1;
        let mut model = Model { parts: Vec::new(), origin, bounds: Aabb::EMPTY, is_shape, files };
        for import::Part { mesh, material, is_one_sided } in parts {
            let uv = keeps_uv.unwrap_or_else(|| material.as_ref().is_some_and(|(_, material)| has_maps(material)));
            let name = material.as_ref().map_or(name.to_owned(), |(material, _)| format!("{name} ({material})"));
            let mesh = Mesh::new(self.uploads, &name, import::levels_of_detail(mesh, Preserve { uv, borders }))?;
            model.bounds = model.bounds.union(mesh.bounds);
            model.parts.push(Part { mesh: Rc::new(mesh), material, is_one_sided });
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

    /// `None`, after a warning, if the file is missing or unreadable.
    pub fn texture(&mut self, key: TextureKey) -> Result<Option<Texture>> {
        if let Some(texture) = self.new.textures.get(&key) {
            return Ok(texture.clone());
        }
        self.new.stamps.insert(key.path.clone(), stamp(&key.path));
        let texture = match self.old.textures.get(&key) {
            Some(texture) if key.mask.iter().chain([&key.path]).all(|path| self.old.is_current(path)) => {
                texture.clone()
            }
            _ => self.load_texture(&key)?,
        };
        self.new.textures.insert(key, texture.clone());
        Ok(texture)
    }

    fn load_texture(&mut self, key: &TextureKey) -> Result<Option<Texture>> {
        let (path, name) = (&key.path, text::escaped(key.path.display()));
        let mut texture = match import::load_texture(path, key.role) {
            Ok(texture) => texture,
            Err(error) if error.cause == Cause::PastLimit => return Err(error),
            Err(_) if !self.warned_of.insert(path.clone()) => return Ok(None),
            Err(error) => {
                let exists = embedded::name(path).map_or(path.exists(), |name| embedded::get(name).is_some());
                let cause = if exists { error.to_string() } else { format!("{name}: no such texture") };
                log::warn!("{cause}; drawing without it");
                return Ok(None);
            }
        };
        if key.has_alpha {
            texture.dilate(None);
        }
        // A mask that cannot be read gets its warning when it is loaded for itself.
        if let Some(Ok(mask)) = key.mask.as_ref().map(|mask| import::load_texture(mask, TextureRole::Alpha)) {
            texture.dilate(Some(&mask));
        }
        Texture::new(self.uploads, &name, &texture, key.is_srgb).map(Some)
    }
}

fn has_maps(material: &Material) -> bool {
    material.maps().next().is_some()
}
