//! The traced scene. It stays on the device for as long as its meshes do, and only what changes is sent again.

use std::rc::Rc;

use ash::vk::{self, BufferUsageFlags as Usage, BuildAccelerationStructureModeKHR as BuildMode};
use glam::Vec3;

use super::{
    constants::SceneContents,
    geometry::Geometry,
    inputs::SceneInputs,
    instances::{Instances, Source, TopLevel},
    materials::TracedMaterials,
    sampling::{LightBvh, TracedLights},
    set::{Resources, SceneSet},
    shader_types::{self, NOTHING, traced_scene_set as set},
};
use crate::{
    Result,
    brdf::BrdfFile,
    gpu::{Buffer, access},
    render::{
        frame::Passes,
        resources::{Changes, FogUniforms, Uploads},
    },
    shading,
};

pub struct TracedScene {
    /// The colour where there is no object.
    pub background: Vec3,
    /// For each light, its place among those of the scene file.
    pub light_sources: Vec<u32>,
    pub(super) geometry: Rc<Geometry>,
    materials: Rc<TracedMaterials>,
    instances: Instances,
    lights: TracedLights,
    uniforms: Rc<Buffer>,
    fog: Rc<Buffer>,
    /// `None` until the first update.
    pub(super) set: Option<Rc<SceneSet>>,
    needs_refitting: bool,
}

impl TracedScene {
    /// It cannot be traced until it has been updated.
    pub(super) fn new(inputs: &SceneInputs, uploads: &mut Uploads) -> Result<Self> {
        let geometry = Rc::new(Geometry::new(inputs.trees, uploads)?);
        let uniforms = [shader_types::TracedScene::default()];
        Ok(Self {
            background: Vec3::ZERO,
            light_sources: Vec::new(),
            materials: Rc::new(TracedMaterials::new(&inputs.world.materials, None, uploads)?),
            instances: Instances::new(inputs, &geometry, uploads)?,
            lights: TracedLights::empty(uploads)?,
            uniforms: uploads.buffer(
                "traced scene uniforms",
                &uniforms,
                Usage::UNIFORM_BUFFER,
                access::COMPUTE_UNIFORM_READ,
            )?,
            fog: uploads.buffer(
                "traced fog",
                &[FogUniforms::default()],
                Usage::UNIFORM_BUFFER,
                access::COMPUTE_UNIFORM_READ,
            )?,
            geometry,
            set: None,
            needs_refitting: false,
        })
    }

    /// Returns what the scene now holds. After an error, the scene must be dropped.
    pub(super) fn update(
        &mut self,
        inputs: &SceneInputs,
        has_new_objects: bool,
        uploads: &mut Uploads,
    ) -> Result<SceneContents> {
        let SceneInputs { scene, world, lights, .. } = *inputs;
        self.background = shading::background(scene, lights);
        self.light_sources = lights.iter().map(|light| light.source).collect();
        if !Rc::ptr_eq(&self.materials.source, &world.materials) {
            self.materials = Rc::new(TracedMaterials::new(&world.materials, Some(&self.materials), uploads)?);
            self.lights.forget_tables();
        }
        self.instances.update(inputs, has_new_objects, &self.geometry, uploads)?;
        self.needs_refitting = self.geometry.deformed.is_some();
        let light_bvh =
            self.lights.update(inputs, &self.instances.placements, &self.geometry, &self.materials, uploads)?;
        self.instances.send(&light_bvh.leaves, world, &self.geometry, uploads)?;

        let (root, stack_size) = match &self.instances.top_level {
            TopLevel::Bvh(bvh) => (bvh.root(&self.geometry), bvh.stack_size(&self.geometry)),
            TopLevel::Structure(_) => (NOTHING, 0),
        };
        let numbers = Changes::new([(0, uniforms(inputs, root, &light_bvh, self.lights.first_brdf_number))]);
        uploads.change(&self.uniforms, numbers, access::COMPUTE_UNIFORM_READ)?;
        if scene.visible_fog().is_some() {
            uploads.change(
                &self.fog,
                Changes::new([(0, FogUniforms::new(scene, world.framing, &world.poses))]),
                access::COMPUTE_UNIFORM_READ,
            )?;
        }

        let mut contents = SceneContents::new(stack_size, self.materials.maps.slots());
        self.instances.placements.flags().for_each(|flags| contents.add_surface(flags));
        contents.maps = self.materials.kinds_of_map;
        contents.brdf_files = BrdfFile::joined(world.materials.brdf_files.iter().map(|file| file.fingerprint));
        contents.note_fog_and_cookies(scene);
        contents.light_kinds = light_bvh.kinds;
        contents.fits_texel_views = self.update_set(inputs)?.fits_texel_views;
        Ok(contents)
    }

    fn update_set(&mut self, inputs: &SceneInputs) -> Result<&SceneSet> {
        let mut resources = Resources {
            buffers: vec![
                (set::UNIFORMS, self.uniforms.clone()),
                (set::FOG, self.fog.clone()),
                (set::INSTANCES, self.instances.buffer.clone()),
                (set::LIGHTS, self.lights.lights.clone()),
                (set::LIGHT_NODES, self.lights.nodes.clone()),
                (set::CDFS, self.lights.cdfs.clone()),
            ],
            geometry: self.geometry.clone(),
            materials: self.materials.clone(),
            environment: inputs.environment.map_or(&inputs.fixed_images.black_cube, |cube| &cube.image).clone(),
            cookies: inputs.cookies.clone(),
            top_level: None,
        };
        match &self.instances.top_level {
            TopLevel::Bvh(bvh) => resources.buffers.push((set::BVH_NODES, bvh.nodes.clone())),
            TopLevel::Structure(top) => resources.top_level = Some((top.build.clone(), top.instances.clone())),
        }
        let set = match self.set.take().filter(|set| set.resources.are_the_same(&resources)) {
            Some(kept) => kept,
            None => Rc::new(SceneSet::new(resources, inputs.layouts, inputs.fixed_images)?),
        };
        Ok(self.set.insert(set))
    }

    /// Adds what the device has yet to do, after the uploads, before a ray can be traced through the scene.
    pub fn add_preparation(&self, passes: &mut Passes) -> Result<()> {
        self.materials.maps.add_preparation(passes)?;
        if let Some(refit) = self.set.as_ref().and_then(|set| set.refit.as_ref()).filter(|_| self.needs_refitting) {
            refit.add_pass(&self.geometry, passes)?;
        }
        match &self.instances.top_level {
            TopLevel::Structure(top) if top.needs_building || self.needs_refitting => {
                passes.add("build acceleration structures", |commands| top.build.record(commands, BuildMode::BUILD))
            }
            _ => Ok(()),
        }
    }

    /// If so, the skinning pass must come before the preparation.
    pub fn needs_refitting(&self) -> bool {
        self.needs_refitting
    }

    pub(super) fn note_prepared(&mut self) {
        self.needs_refitting = false;
        self.materials.maps.note_prepared();
        if let TopLevel::Structure(top) = &mut self.instances.top_level {
            top.needs_building = false;
        }
    }

    pub fn set(&self) -> vk::DescriptorSet {
        self.set.as_ref().expect("the scene has been updated").raw()
    }

    pub fn source_of(&self, instance: u32) -> Source {
        self.instances.placements.source_of(instance)
    }
}

fn uniforms(
    inputs: &SceneInputs,
    root: u32,
    light_bvh: &LightBvh,
    first_brdf_number: u32,
) -> shader_types::TracedScene {
    let settings = &inputs.scene.render;
    let (environment_sin, environment_cos) = (settings.environment_rotation % 360.0).to_radians().sin_cos();
    shader_types::TracedScene {
        root,
        environment_leaf: light_bvh.environment_leaf,
        environment_intensity: inputs.environment_intensity(),
        environment_cos,
        environment_sin,
        exposure: settings.exposure,
        light_node_count: light_bvh.node_count,
        first_brdf_number,
    }
}
