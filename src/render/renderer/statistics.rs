//! Compiles a frame's pipelines and asks the driver about them, for `tealight pipelines`. Nothing is allocated or
//! drawn, so this works on a driver that has only a compiler.

use std::{collections::HashSet, path::Path, rc::Rc};

use serde::Serialize;

use super::DeviceOptions;
use crate::{
    Error, Result, Scene,
    glsl::ShaderFolder,
    gpu::{self, Device, Instance, StageStatistics},
    import::{self, Model, Progress},
    render::{
        core::{
            lights::{LightOptions, Lights, ShadowCaster},
            lit::{LitDesc, LitShaders},
        },
        effects::{
            indirect_light::{self, IndirectDesc},
            shadows,
            tone_mapping::HdrNeeds,
        },
        frame::{FrameDesc, NamedSurface, Shot, targets::TargetDesc, tiles::Tile},
        rays::{
            self, path_tracer,
            scene::{SceneContents, shader_types::SurfaceFlags},
        },
        resources::{
            bindings::Layout,
            materials::{self, LoadedMap, MaterialDesc},
            pipelines::{KeyList, PipelineKey, Pipelines, Shaders, Stages},
            specialization::{MeshConstants, SurfaceConstants},
            texture,
        },
        speed::occlusion_culling,
    },
    scene::{
        Object,
        bounds::{Aabb, Frustum},
        camera_view::CameraView,
    },
};

/// The driver's figures for one pipeline. The fields are written to the JSON under the same names.
#[derive(Serialize)]
pub struct PipelineStatistics {
    pub name: String,
    pub stages: Vec<StageStatistics>,
}

/// Nothing is built here, so the stack is as deep as a large scene's would be.
const ASSUMED_STACK_SIZE: u32 = 48;

/// The device's name, and its pipelines for `scene`: those of a frame, or else the path tracer's.
pub fn scene_pipelines(
    options: &DeviceOptions,
    shader_folder: Option<&Path>,
    scene: &Scene,
    shot: &Shot,
    is_path_traced: bool,
) -> Result<(String, Vec<PipelineStatistics>)> {
    let device = open_device(options)?;
    let shaders = Shaders::new(&device, shader_folder.map(ShaderFolder::read).transpose()?);
    let mut pipelines = Pipelines::new(&device, shaders)?;
    let surfaces = surfaces(scene, pipelines.layouts.layer_map_slots)?;
    let described = if is_path_traced {
        let mut keys = KeyList::default();
        keys.add("the path tracer", path_tracer_key(&device, scene, &surfaces)?);
        describe(&keys, &mut pipelines)?
    } else {
        describe_frame(&mut pipelines, scene, shot, &surfaces)?
    };
    Ok((device.physical.name.clone(), described))
}

fn path_tracer_key(
    device: &Device,
    scene: &Scene,
    surfaces: &[(MaterialDesc, SurfaceConstants)],
) -> Result<PipelineKey> {
    rays::scene::check_device(device, Layout::PathTrace)?;
    Ok(path_tracer::pipeline_key(device, assumed_contents(surfaces).constants(&scene.render, device)?))
}

/// It assumes every kind of light, so no scene with these materials needs a larger shader.
fn assumed_contents(surfaces: &[(MaterialDesc, SurfaceConstants)]) -> SceneContents {
    let mut contents = SceneContents::new(ASSUMED_STACK_SIZE);
    contents.light_kinds = u32::MAX;
    contents.add_surface(SurfaceFlags::IS_RECT_LIGHT | SurfaceFlags::IS_MARKER);
    for (desc, constants) in surfaces {
        contents.add_surface(rays::scene::flags_of(&desc.material, *constants));
        contents.maps = contents.maps.union(constants.material.maps);
    }
    contents
}

fn describe_frame(
    pipelines: &mut Pipelines,
    scene: &Scene,
    shot: &Shot,
    surfaces: &[(MaterialDesc, SurfaceConstants)],
) -> Result<Vec<PipelineStatistics>> {
    let device = pipelines.layouts.device.clone();
    let settings = &scene.render;
    let view = shot.view_or(settings);
    let camera = CameraView::new(&scene.camera, shot.aspect(), Aabb::EMPTY, Aabb::EMPTY);
    let mut lights = Lights::new(&device);
    lights.all.animate(scene, shot.time, &camera, Frustum::EVERYTHING);
    let mut casters = Vec::new();
    if shot.shows_shadows(view) {
        let asking = shadows::asking_for_shadows(scene, &lights.all);
        let casting = shadows::choose_casters(&lights.all, asking, &camera);
        casters.extend(casting.into_iter().map(|light| ShadowCaster { light, first_map: 0 }));
    }
    let light_options = LightOptions::new(shot, settings);
    lights.sort_out(light_options, &casters);

    let hdr = HdrNeeds::new(shot, settings, surfaces.iter().any(|(_, constants)| constants.material.glass));
    let size = Tile::whole(shot).size;
    let target = hdr.target_desc(TargetDesc::for_picture(&device, size, shot.msaa, settings.color_space, view));
    let techniques = indirect_light::techniques(settings, view, surfaces.iter().map(|(desc, _)| &desc.material));
    if techniques.trace_rays() {
        rays::scene::check_device(&device, Layout::Probes)?;
    }
    let describe_indirect = || IndirectDesc::new(techniques, settings, assumed_contents(surfaces), &pipelines.layouts);
    let indirect = techniques.any().then(describe_indirect).transpose()?;
    let lit_shaders = LitShaders::for_picture(settings.shading, view).with_indirect_light(techniques, shot.show_probes);
    let light_constants = lights.constants(light_options, &casters);
    let lit = LitDesc::new(&device, settings, view, lit_shaders, &target, light_constants, hdr.any())?;
    let surfaces = Vec::from_iter(
        surfaces.iter().map(|(desc, constants)| NamedSurface { name: &desc.name, constants: *constants }),
    );
    let frame = FrameDesc {
        settings,
        lit: &lit,
        surfaces: &surfaces,
        has_shadows: !casters.is_empty(),
        has_prepass: shot.prepass,
        culls_occluded: occlusion_culling::is_wanted(shot, view),
        has_bloom: hdr.bloom,
        indirect: indirect.as_ref(),
    };
    describe(&frame.pipeline_keys(&device), pipelines)
}

fn describe(keys: &KeyList, pipelines: &mut Pipelines) -> Result<Vec<PipelineStatistics>> {
    pipelines.compile(keys.keys())?;
    let device = &pipelines.layouts.device;
    let mut described = Vec::new();
    for (purpose, key) in keys.with_purposes() {
        let name = match key.stages {
            Stages::Graphics { .. } => format!("{}, for {purpose}", key.stages),
            Stages::Compute(_) => key.stages.to_string(),
        };
        described.push(PipelineStatistics { name, stages: gpu::pipeline_statistics(device, pipelines.get(key).raw)? });
    }
    Ok(described)
}

fn open_device(options: &DeviceOptions) -> Result<Rc<Device>> {
    let instance = Instance::new(None, options.layers())?;
    let devices = options.candidates(&instance, None)?;
    let Some(mut physical) = devices.iter().find(|physical| physical.has_statistics()).cloned() else {
        return Err(Error::new(format_args!(
            "{} does not describe its pipelines: it lacks VK_KHR_pipeline_executable_properties. Mesa's compiler for AMD \
            does, even without the GPU: set RADV_FORCE_FAMILY=navi21 and pass --device RADV",
            devices[0].name
        )));
    };
    physical.wants_statistics = true;
    Device::new(&instance, physical)
}

/// Each material of the scene on each of its meshes. The files are read, and not uploaded.
fn surfaces(scene: &Scene, layer_map_slots: u32) -> Result<Vec<(MaterialDesc, SurfaceConstants)>> {
    let mut surfaces = Vec::new();
    let mut seen = HashSet::new();
    for object in &scene.objects {
        let is_new = seen.insert((&object.mesh, &object.material));
        if !is_new {
            continue;
        }
        let Some(model) = model_of(scene, object)? else { continue };
        for part in &model.parts {
            let desc = MaterialDesc::new(scene, object, part.material.as_ref(), part.is_one_sided);
            let mut loaded_maps = Vec::new();
            for used in materials::maps(&desc.material) {
                let Some(map) = used.map else { continue };
                if let Ok(texture) = texture::decode(&map.file, model.images.get(&map.file), used.role) {
                    loaded_maps.push(LoadedMap { binding: used.binding, coverage: texture.coverage });
                }
            }
            let mut material = desc.constants(&loaded_maps);
            for used in materials::layer_maps(&desc.material, layer_map_slots) {
                material.add_layer_map(used.number, used.map.reads_second_uv);
            }
            let constants = SurfaceConstants { material, mesh: MeshConstants::of(&part.mesh) };
            surfaces.push((desc, constants));
        }
    }
    Ok(surfaces)
}

/// `None` for an object that only holds others.
fn model_of(scene: &Scene, object: &Object) -> Result<Option<Model>> {
    match object.model_file().map(Path::new) {
        Some(file) => import::load_model(&scene.resolve(file), &Progress::new(file)).map(Some),
        None => Ok(object.mesh.as_deref().and_then(import::load_shape)),
    }
}
