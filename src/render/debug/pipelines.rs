//! Compiles a scene's pipelines and asks the driver about them. Nothing is allocated or drawn, so this works
//! on a driver that has only a compiler.

use std::{collections::HashSet, path::Path};

use serde::Serialize;

use crate::{
    Error, Result, Scene,
    gpu::{self, Device, Instance, PhysicalDevice, StageStatistics},
    import::{self, Model, Progress},
    render::{
        DeviceOptions, Shot, Tile, environment,
        forward::ForwardDesc,
        light_tree,
        lights::Lights,
        resources::{
            compiled::{COMPUTE_SHADERS, PipelineKey},
            materials::{self, MaterialDesc},
            pipelines::Pipelines,
            shaders::Shaders,
            targets::TargetDesc,
            texture,
        },
        shadows,
        specialization::{MaterialConstants, MeshTraits, Specialization},
    },
    scene::{
        Map,
        bounds::{Aabb, Frustum},
        camera_view::CameraView,
    },
};

/// The fields are the JSON's.
#[derive(Serialize)]
pub struct PipelineStatistics {
    pub name: String,
    pub stages: Vec<StageStatistics>,
}

/// The device's name, and its pipelines for `scene`.
pub fn scene_pipelines(
    options: &DeviceOptions,
    shaders: Option<&Path>,
    scene: &Scene,
    shot: &Shot,
) -> Result<(String, Vec<PipelineStatistics>)> {
    let instance = Instance::new(None, options.layers())?;
    let devices = gpu::candidates(PhysicalDevice::all(&instance, None)?, options.device.as_deref())?;
    let physical = devices.iter().find(|physical| physical.has_statistics()).ok_or_else(|| {
        Error::new(format_args!(
            "{} does not describe its pipelines: it lacks VK_KHR_pipeline_executable_properties. Mesa's compiler for AMD \
            does, even without the GPU: set RADV_FORCE_FAMILY=navi21 and pass --device RADV",
            devices[0].name
        ))
    })?;
    let mut physical = physical.clone();
    physical.wants_statistics = true;
    let device = Device::new(&instance, physical)?;
    let shaders = shaders.map_or_else(|| Shaders::embedded(&device), |folder| Shaders::compile(&device, folder))?;
    let mut pipelines = Pipelines::new(&device, shaders)?;

    let (names, keys): (Vec<_>, Vec<_>) = graphics_keys(&pipelines, scene, shot)?.into_iter().unzip();
    let graphics = names.into_iter().zip(pipelines.graphics(&keys)?);
    pipelines.compiled.compile_compute("occlusion")?;
    let compute = COMPUTE_SHADERS.map(|name| (name.to_owned(), pipelines.compiled.compute(name)));
    let describe =
        |(name, pipeline)| Ok(PipelineStatistics { name, stages: gpu::pipeline_statistics(&device, pipeline)? });
    Ok((device.physical.name.clone(), graphics.chain(compute).map(describe).collect::<Result<_>>()?))
}

/// Each pipeline that a frame of the scene draws with, named after its shaders and its first material.
fn graphics_keys(pipelines: &Pipelines, scene: &Scene, shot: &Shot) -> Result<Vec<(String, PipelineKey)>> {
    let (settings, view) = (&scene.render, shot.view.unwrap_or(scene.render.view));
    let target = TargetDesc::new(&pipelines.device, Tile::whole(shot).size, shot.msaa, settings.color_space, view);
    let forward = ForwardDesc::for_picture(settings.shading, view, &target);

    let camera = CameraView::new(&scene.camera, shot.width as f32 / shot.height as f32, Aabb::EMPTY, Aabb::EMPTY);
    let mut lights = Lights::new(&pipelines.device);
    lights.all.animate(scene, shot.time, &camera, Frustum::EVERYTHING);
    let asking = if shot.shows_shadows(view) { shadows::asking_for_shadows(scene, &lights.all) } else { Vec::new() };
    let casters: Vec<_> =
        shadows::choose_casters(&lights.all, asking, &camera).into_iter().map(|light| (light, 0)).collect();
    lights.choose_global(&casters, light_tree::is_wanted(shot, settings));
    let constants = Specialization {
        shading: forward.shading_constants(settings),
        lights: lights.constants(&casters),
        needs_instance_id: forward.needs_instance_id.into(),
        ..Specialization::default()
    };

    let materials = material_constants(scene)?;
    let lit = materials.iter().map(|(name, material)| {
        (name.as_str(), forward.mesh_key(pipelines, Specialization { material: *material, ..constants }))
    });
    let casting = materials.iter().filter(|_| !casters.is_empty());
    let casting = casting.map(|(name, material)| (name.as_str(), shadows::pipeline_key(pipelines, *material)));
    let mut seen = HashSet::new();
    let prefiltering = environment::pipeline_keys(pipelines).into_iter().filter(|_| settings.environment.is_some());
    let environment =
        prefiltering.chain(forward.background_key(pipelines, settings)).map(|key| ("the environment", key));
    let others = environment.chain([("markers", forward.marker_key(pipelines))]);
    let keys = lit.chain(casting).chain(others).filter(|(_, key)| seen.insert(*key));
    Ok(keys.map(|(name, key)| (format!("{} + {}, for {name}", key.shaders[0], key.shaders[1]), key)).collect())
}

fn material_constants(scene: &Scene) -> Result<Vec<(String, MaterialConstants)>> {
    let (mut all, mut seen) = (Vec::new(), HashSet::new());
    for object in scene.objects.iter().filter(|object| seen.insert((&object.mesh, &object.material))) {
        let model = match object.model_file() {
            Some(file) => Some(import::load_model(&scene.resolve(Path::new(file)), &Progress::new(Path::new(file)))?),
            None => object.mesh.as_deref().and_then(import::load_shape),
        };
        let Some(Model { parts, images, .. }) = model else { continue };
        for part in parts {
            let MaterialDesc { name, material, double_sided } =
                MaterialDesc::new(scene, object, part.material.as_ref(), part.is_one_sided);
            let load = |(binding, map, role): (_, Option<&Map>, _)| {
                let path = &map?.file;
                Some((binding, texture::decode(path, images.get(path), role).ok()?.coverage))
            };
            let maps: Vec<_> = materials::maps(&material).into_iter().filter_map(load).collect();
            let constants = materials::constants(&material, double_sided, &maps);
            all.push((name, constants.on(MeshTraits::of(&part.mesh))));
        }
    }
    Ok(all)
}
