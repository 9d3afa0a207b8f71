//! How `tealight merge` tells whether two files hold samples of the same picture.

use std::{
    collections::{BTreeSet, HashMap},
    path::Path,
};

use glam::Vec3;

use super::settings::TraceSettings;
use crate::{
    Result, Scene, files, limits,
    render::{core::RenderScene, frame::Shot, resources::AssetCache},
    scene::{Fog, Light, Material, Named, Object, Settings},
};

#[derive(Clone, Copy, Debug, Default)]
pub struct Checksums {
    /// Of the whole scene file and the options. Older files have only this one.
    pub of_scene_file: u32,
    /// Of just what changes the picture, with the contents of the models and images in place of their paths.
    pub of_picture: Option<u32>,
}

impl Checksums {
    pub fn new(
        scene: &Scene,
        world: &RenderScene,
        assets: &AssetCache,
        shot: &Shot,
        settings: &TraceSettings,
    ) -> Result<Self> {
        let options = |time: f64| format!("{time} {} {}", settings.bounces, settings.sampling.name());
        // The release that had only this checksum had no `lesson` in its built-in scenes.
        let as_released = Scene { lesson: None, ..scene.clone() };
        let scene_file = format!("{} {}", as_released.to_toml("", &scene.folder)?, options(shot.time));

        let mut picture = crc32fast::Hasher::new();
        picture.update(options(if scene.is_animated() { shot.time } else { 0.0 }).as_bytes());
        picture.update(without_the_rest(scene, world, assets, shot).to_toml("", Path::new(""))?.as_bytes());
        Ok(Self { of_scene_file: crc32fast::hash(scene_file.as_bytes()), of_picture: Some(picture.finalize()) })
    }

    pub fn agree_with(self, other: Self) -> bool {
        match (self.of_picture, other.of_picture) {
            (Some(own), Some(theirs)) => own == theirs,
            _ => self.of_scene_file == other.of_scene_file,
        }
    }
}

/// The scene without what the path tracer ignores. Each file is named by the checksum of its contents.
fn without_the_rest(scene: &Scene, world: &RenderScene, assets: &AssetCache, shot: &Shot) -> Scene {
    let mut known = HashMap::new();
    let mut name_by_contents = |path: &Path| {
        // An image that lies within a model cannot be read by itself, and counts as a part of that model.
        let checksum = || {
            files::read(path, limits::MODEL_FILE_BYTES.max(limits::TEXTURE_FILE_BYTES), "a file")
                .map_or(0, |bytes| crc32fast::hash(&bytes))
        };
        format!("{:08x}.file", *known.entry(path.to_owned()).or_insert_with(checksum))
    };

    let (given, blank) = (&scene.render, Settings::default());
    let environment_file = given.environment_file().map(|file| name_by_contents(&scene.resolve(Path::new(file))));
    let render = Settings {
        environment: environment_file.or(given.environment.clone()),
        floor: blank.floor,
        ambient: blank.ambient,
        shading: blank.shading,
        indirect_light: blank.indirect_light,
        ambient_occlusion: blank.ambient_occlusion,
        reflections: blank.reflections,
        view: blank.view,
        ..given.clone()
    };
    // The default box also depends on lights that are left out below.
    let fog = scene.visible_fog().map(|fog| {
        let bounds = fog.bounds(scene, world.framing, &world.poses);
        Fog { min: Some(bounds.min), max: Some(bounds.max), ..*fog }
    });
    let mut bare = Scene { camera: world.camera(scene, shot), render, fog, ..Scene::default() };

    let colors_background = |light: &Light| light.name.is_some() && light.name == given.background_follows;
    for light in scene.lights.iter().filter(|light| light.enabled || colors_background(light)) {
        let name = light.name.clone().filter(|_| colors_background(light));
        let cookie = light.projected_cookie().map(|file| name_by_contents(&scene.resolve(file)).into());
        bare.lights.push(Light { name, cookie, ambient: Some(Vec3::ZERO), ..light.clone() });
    }
    // The world's materials have those of the model files too, whose maps are other files again.
    let mut maps_of_objects = vec![BTreeSet::new(); scene.objects.len()];
    for batch in &world.batches {
        let material = world.material(batch);
        for map in &material.maps {
            let name = format!(
                "{:08x}-{}-{}",
                crc32fast::hash(material.name.as_bytes()),
                map.number,
                name_by_contents(&map.map.file)
            );
            for group in &world.groups[batch.groups.clone()] {
                maps_of_objects[group.object].insert(name.clone());
            }
        }
    }
    for (object, maps) in scene.objects.iter().zip(maps_of_objects) {
        let mut bare_object = Object { material: None, ..object.clone() };
        if let Some(model) = object.model_file() {
            let mut files = Vec::from_iter(maps);
            files.extend(
                assets.files_of_model(&scene.resolve(Path::new(model))).iter().map(|file| name_by_contents(file)),
            );
            // A scene may play clips only from a file that is named as glTF.
            let ending = if object.animation.is_some() { ".glb" } else { "" };
            bare_object.mesh = Some(files.join("+") + ending);
        }
        if let Some(name) = &object.material
            && let Some(material) = scene.material(name)
        {
            let mut material = Material { ambient: Vec3::ZERO, occlusion_map: None, ..material };
            for map in material.maps_mut() {
                map.file = name_by_contents(&scene.resolve(&map.file)).into();
            }
            material.brdf = material.brdf.map(|file| name_by_contents(&scene.resolve(&file)).into());
            bare.materials.insert(name.clone(), material);
            bare_object.material = Some(name.clone());
        }
        bare.objects.push(bare_object);
    }
    bare
}
