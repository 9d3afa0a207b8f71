//! The models and textures on the device, kept from one scene to the next while their files are unchanged.

use std::{
    collections::{BTreeSet, HashMap, HashSet},
    path::{Path, PathBuf},
    rc::Rc,
    sync::Arc,
};

use rayon::prelude::*;

use super::{
    fixed_images::FixedImages,
    model::{Model, ModelKey},
    texture::{CookieArray, CubeMap, Texture, TextureKey, TextureLoad},
    upload::Uploads,
};
use crate::{
    Result, Scene,
    brdf::BrdfFile,
    embedded,
    files::{Stamp, stamp},
    gpu::Image,
    import,
    scene::ColorSpace,
    shading::cookie::Cookie,
    text,
};

/// A model this large keeps every core busy by itself, and takes much memory while it is read. So it is read alone.
const LARGE_MODEL_BYTES: u64 = 16 << 20;
const MOST_READ_AT_ONCE: usize = 32;

#[derive(Clone, Default)]
pub struct AssetCache {
    models: HashMap<ModelKey, Rc<Model>>,
    /// `None` for a file that is missing or unreadable.
    textures: HashMap<TextureKey, Option<Texture>>,
    environment: Option<LoadedEnvironment>,
    cookies: Option<Rc<CookieArray>>,
    brdf_files: HashMap<PathBuf, Arc<BrdfFile>>,
    stamps: HashMap<PathBuf, Stamp>,
    /// Model files get no levels of detail. Making them is most of a large model's load.
    pub skips_levels: bool,
}

#[derive(Clone)]
struct LoadedEnvironment {
    /// A built-in environment's name, or a file's path.
    source: PathBuf,
    cube: CubeMap,
}

impl AssetCache {
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.stamps.keys().filter(|path| embedded::name(path).is_none())
    }

    /// The model's own file, and its libraries or buffers.
    pub fn files_of_model(&self, source: &Path) -> &[PathBuf] {
        self.model(source).map_or(&[], |model| &model.files)
    }

    /// Any of the models that were read from this file.
    pub fn model(&self, source: &Path) -> Option<&Model> {
        self.models.iter().find(|(key, _)| key.source == source).map(|(_, model)| &**model)
    }

    pub fn environment(&self) -> Option<&CubeMap> {
        self.environment.as_ref().map(|environment| &environment.cube)
    }

    /// Without cookies no shader reads the binding, so any image that has layers will do.
    pub fn cookie_image<'a>(&'a self, fixed_images: &'a FixedImages) -> &'a Rc<Image> {
        self.cookies.as_ref().map_or(&fixed_images.brdf_tables, |array| &array.image)
    }

    pub fn cookies(&self) -> &[Cookie] {
        self.cookies.as_ref().map_or(&[], |array| &array.cookies)
    }

    pub fn brdf_file(&self, path: &Path) -> Option<&Arc<BrdfFile>> {
        self.brdf_files.get(path)
    }

    /// A copy of this cache that holds the environment of `scene`.
    pub fn with_environment_of(&self, scene: &Scene, uploads: &mut Uploads) -> Result<Self> {
        let mut loader = Loader { old: self, new: self.clone(), uploads, anisotropy: 1 };
        loader.environment(scene)?;
        Ok(loader.finish())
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
    /// For the materials' anisotropic samplers.
    pub anisotropy: u32,
}

impl<'a> Loader<'a> {
    pub fn new(old: &'a AssetCache, uploads: &'a mut Uploads, anisotropy: u32) -> Self {
        let new = AssetCache { skips_levels: old.skips_levels, ..AssetCache::default() };
        Self { old, new, uploads, anisotropy }
    }

    pub fn finish(self) -> AssetCache {
        self.new
    }

    /// The model of each of the scene's objects. Those that are new are read on every core.
    pub fn models(&mut self, scene: &Scene) -> Result<Vec<Option<Rc<Model>>>> {
        let keys = ModelKey::of_objects(scene);
        let mut seen = HashSet::new();
        let mut to_read = Vec::new();
        for (key, object) in keys.iter().zip(&scene.objects) {
            let Some(key) = key.as_ref().filter(|&key| seen.insert(key)) else { continue };
            // The file's stamp is taken before it is read, so that a save during a long load is noticed afterwards.
            let stamp_before = stamp(&key.source);
            match self.old.models.get(key) {
                Some(old) if old.files.iter().all(|file| self.old.is_current(file)) => {
                    self.keep(key, old.clone(), stamp_before)
                }
                _ => to_read.push((key, object.mesh.as_deref().unwrap_or_default(), stamp_before)),
            }
        }

        let makes_levels = !self.new.skips_levels;
        let is_small = |&(_, _, stamp): &(_, _, Stamp)| stamp.is_none_or(|(_, bytes)| bytes < LARGE_MODEL_BYTES);
        for batch in to_read.chunk_by(|a, b| is_small(a) && is_small(b)).flat_map(|run| run.chunks(MOST_READ_AT_ONCE)) {
            let read: Vec<_> = batch.par_iter().with_max_len(1).map(|(key, ..)| key.read(makes_levels)).collect();
            for (&(key, name, stamp_before), read) in batch.iter().zip(read) {
                let model = Model::upload(name, read?, self.uploads)?;
                self.keep(key, Rc::new(model), stamp_before);
            }
        }
        Ok(keys.iter().map(|key| Some(self.new.models[key.as_ref()?].clone())).collect())
    }

    fn keep(&mut self, key: &ModelKey, model: Rc<Model>, stamp_of_source: Stamp) {
        for file in &model.files {
            self.new.stamps.insert(file.clone(), if *file == key.source { stamp_of_source } else { stamp(file) });
        }
        self.new.models.insert(key.clone(), model);
    }

    pub fn environment(&mut self, scene: &Scene) -> Result<()> {
        let Some(name) = &scene.render.environment else { return Ok(()) };
        let mut source = PathBuf::from(name);
        let mut is_unchanged = true;
        if let Some(file) = scene.render.environment_file() {
            source = scene.resolve(Path::new(file));
            self.new.stamps.insert(source.clone(), stamp(&source));
            is_unchanged = self.old.is_current(&source);
        }
        let cube = match &self.old.environment {
            Some(old) if old.source == source && is_unchanged => old.cube.clone(),
            _ => {
                let faces = match import::builtin_environment(name) {
                    Some(faces) => faces,
                    None => import::load_environment(&source)?,
                };
                CubeMap::new(self.uploads, &text::escaped(name), &faces)?
            }
        };
        self.new.environment = Some(LoadedEnvironment { source, cube });
        Ok(())
    }

    pub fn cookies(&mut self, scene: &Scene) -> Result<()> {
        let paths = Vec::from_iter(scene.cookies().into_iter().map(|path| scene.resolve(path)));
        let is_srgb = scene.render.color_space == ColorSpace::Linear;
        self.new.stamps.extend(paths.iter().map(|path| (path.clone(), stamp(path))));
        let is_unchanged = paths.iter().all(|path| self.old.is_current(path));
        self.new.cookies = match &self.old.cookies {
            Some(old) if old.paths == paths && old.is_srgb == is_srgb && is_unchanged => Some(old.clone()),
            _ if paths.is_empty() => None,
            _ => Some(Rc::new(CookieArray::load(paths, is_srgb, self.uploads)?)),
        };
        Ok(())
    }

    /// The file at each of the paths. Those that are new are compiled on every core.
    pub fn brdf_files(&mut self, paths: BTreeSet<&PathBuf>) -> Result<HashMap<PathBuf, Arc<BrdfFile>>> {
        let mut known = Vec::new();
        for path in paths {
            self.new.stamps.insert(path.clone(), stamp(path));
            known.push((path, self.old.brdf_files.get(path).filter(|_| self.old.is_current(path)).cloned()));
        }
        let read = |(path, old): (&PathBuf, Option<Arc<BrdfFile>>)| {
            Ok((path.clone(), old.map_or_else(|| BrdfFile::read(path).map(Arc::new), Ok)?))
        };
        let files: Vec<Result<_>> = known.into_par_iter().map(read).collect();
        self.new.brdf_files = files.into_iter().collect::<Result<_>>()?;
        Ok(self.new.brdf_files.clone())
    }

    /// A file that is missing or unreadable gets a warning.
    pub fn load_textures(&mut self, keys: Vec<TextureKey>) -> Result<()> {
        let mut to_decode = Vec::new();
        for key in keys {
            if self.new.textures.contains_key(&key) {
                continue;
            }
            self.new.stamps.entry(key.path.clone()).or_insert_with(|| stamp(&key.path));
            let is_unchanged = self.old.is_current(&key.path) && key.mask.iter().all(|mask| self.old.is_current(mask));
            match self.old.textures.get(&key) {
                Some(old) if is_unchanged => self.new.textures.insert(key, old.clone()),
                _ => {
                    to_decode.push(key.clone());
                    self.new.textures.insert(key, None)
                }
            };
        }
        let load = TextureLoad {
            keys: &to_decode,
            images_in_models: self.new.models.values().flat_map(|model| &model.images).collect(),
            kept: self.new.textures.values().flatten().map(|texture| texture.image.desc.extent).collect(),
            uploads: self.uploads,
        };
        let textures = load.run()?;
        self.new.textures.extend(to_decode.into_iter().zip(textures));
        Ok(())
    }

    /// Returns a texture that `load_textures` was asked for, or `None` if its file could not be read.
    pub fn texture(&self, key: &TextureKey) -> Option<&Texture> {
        self.new.textures.get(key)?.as_ref()
    }
}
