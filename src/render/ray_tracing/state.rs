//! The traced scene at one moment, and its descriptor set. A new one takes over what has not changed from the last.

use std::rc::Rc;

use ash::vk::{self, BufferUsageFlags as Usage};

use super::{
    atlas::Atlas,
    cdf::EnvironmentTables,
    constants::SceneContents,
    geometry::{Geometry, upload},
    instances::{self, Placement, Source},
    light_tree::Leaves,
    materials::traced_material,
    shader_types::{self as types, LightNode, NOTHING, NodeKind, TracedInstance},
    top_level::TopLevel,
};
use crate::{
    Result, Scene,
    gpu::{AccelerationStructure, Binding, Buffer, Commands, DescriptorSets, Image, Owned, Resource},
    render::{
        bindings::traced_scene_set as set,
        resources::{brdf_tables::BrdfTables, pipelines::Layouts, texture::CubeMap, upload::Uploads},
        shader_types::Light,
        world::RenderScene,
    },
    scene::world_light::WorldLight,
};

pub struct SceneInputs<'a> {
    pub scene: &'a Scene,
    /// These two stand as they do at the moment that is traced.
    pub world: &'a RenderScene,
    pub lights: &'a [WorldLight],
    pub environment: Option<&'a CubeMap>,
    /// What to bind where there is no environment.
    pub black_cube: &'a Rc<Image>,
    pub brdf_tables: &'a BrdfTables,
    pub layouts: &'a Layouts,
}

pub struct TracedScene {
    pub contents: SceneContents,
    pub lights: Vec<WorldLight>,
    sets: DescriptorSets,
    placements: Vec<Placement>,
    geometry: Rc<Geometry>,
    top_level: TopLevel,
    atlas: Rc<Atlas>,
    environment: Option<(Rc<Image>, Rc<EnvironmentTables>)>,
    /// The set points to these.
    buffers: Vec<(Binding, Rc<Buffer>)>,
    texel_views: Vec<Owned<vk::BufferView>>,
}

/// What the device has to do, after the uploads, before a ray can be traced through a new scene.
pub struct Preparation<'a> {
    pub atlas: Option<&'a Atlas>,
    structures: Vec<&'a AccelerationStructure>,
    scratch: Option<Buffer>,
}

impl TracedScene {
    pub fn new(inputs: &SceneInputs, old: Option<&Self>, uploads: &mut Uploads) -> Result<Self> {
        let SceneInputs { scene, world, lights, .. } = *inputs;
        let geometry = match old.map(|old| &old.geometry) {
            Some(old) if old.suits(world) => old.clone(),
            _ => Rc::new(Geometry::new(world, uploads)?),
        };
        let atlas = match old.map(|old| &old.atlas) {
            Some(old) if old.suits(world) => old.clone(),
            _ => Rc::new(Atlas::new(&uploads.device, world)?),
        };
        let environment = inputs.environment.map(|cube| match old.and_then(|old| old.environment.as_ref()) {
            Some(old) if Rc::ptr_eq(&old.0, &cube.image) => old.clone(),
            _ => (cube.image.clone(), Rc::new(EnvironmentTables::new(&cube.brightness))),
        });
        let placements = instances::placements(scene, world, lights);
        let top_level = TopLevel::new(&placements, world, &geometry, uploads)?;

        let mut contents = SceneContents { stack_size: top_level.stack_size, ..SceneContents::default() };
        contents.flags = placements.iter().map(|placement| placement.flags).collect();
        for material in world.materials() {
            contents.maps = contents.maps.union(material.constants.maps);
        }
        let mut traced = Self {
            contents,
            lights: lights.to_vec(),
            sets: DescriptorSets::new(inputs.layouts.of_set(set::SET), "traced scene", 1)?,
            placements,
            geometry,
            top_level,
            atlas,
            environment,
            buffers: Vec::new(),
            texel_views: Vec::new(),
        };
        traced.upload_buffers(inputs, uploads)?;
        traced.write_set(inputs)?;
        Ok(traced)
    }

    fn upload_buffers(&mut self, inputs: &SceneInputs, uploads: &mut Uploads) -> Result<()> {
        let SceneInputs { scene: Scene { render: settings, .. }, world, lights, .. } = *inputs;
        let environment_intensity = settings.environment_intensity * inputs.environment.map_or(0.0, |cube| cube.scale);

        let mut cdfs = Vec::new();
        let mut leaves = Leaves::default();
        if let Some((_, tables)) = &self.environment {
            cdfs.extend(&tables.cdfs);
            leaves.add_environment(tables.power * environment_intensity);
        }
        leaves.add_punctual_lights(lights);
        leaves.add_area_lights(&self.placements, (world, lights), &self.geometry, &mut cdfs);
        let light_nodes = leaves.into_tree();
        self.contents.light_kinds = light_nodes.iter().fold(0, |kinds, node| kinds | 1 << node.kind);

        let mut instances = instances::traced_instances(&self.placements, world, &self.geometry);
        let environment_leaf = note_leaves(&light_nodes, &mut instances);
        let mut materials =
            Vec::from_iter(world.materials().iter().map(|material| traced_material(material, &self.atlas)));
        // Lights and markers name the first material, so there must be one.
        materials.resize(materials.len().max(1), Default::default());
        let lights = Vec::from_iter(lights.iter().map(|light| Light::new(light, None)));

        let (environment_sin, environment_cos) = (settings.environment_rotation % 360.0).to_radians().sin_cos();
        let numbers = types::TracedScene {
            root: self.top_level.root,
            environment_leaf,
            environment_intensity,
            environment_cos,
            environment_sin,
            exposure: settings.exposure,
        };
        let size = size_of_val(&numbers) as u64;
        let mut uniforms = Buffer::for_writing(&uploads.device, "traced scene uniforms", size, Usage::UNIFORM_BUFFER)?;
        uniforms.write(0, &[numbers]);

        self.buffers = vec![
            (set::UNIFORMS, Rc::new(uniforms)),
            (set::TRIANGLES, self.geometry.triangles.clone()),
            (set::VERTICES, self.geometry.vertices.clone()),
            (set::BVH_NODES, self.top_level.nodes.clone()),
            (set::INSTANCES, upload("traced instances", &instances, uploads)?),
            (set::MATERIALS, upload("traced materials", &materials, uploads)?),
            (set::LIGHTS, upload("traced lights", &lights, uploads)?),
            (set::LIGHT_NODES, upload("light tree nodes", &light_nodes, uploads)?),
            (set::CDFS, upload("sampling tables", &cdfs, uploads)?),
        ];
        Ok(())
    }

    fn write_set(&mut self, inputs: &SceneInputs) -> Result<()> {
        for (binding, buffer) in &self.buffers {
            self.sets.write(0, &[(*binding, Resource::Buffer(buffer))]);
        }
        let environment = inputs.environment.map_or(inputs.black_cube, |cube| &cube.image);
        let [(_, tables), (_, sampler)] = inputs.brdf_tables.descriptors();
        self.sets.write(
            0,
            &[
                (set::ATLAS, Resource::Image(*self.atlas.image.view)),
                (set::ENVIRONMENT, Resource::Image(*environment.view)),
                (set::BRDF_TABLES, tables),
                (set::LINEAR_SAMPLER, sampler),
            ],
        );
        if let Some((structure, _)) = &self.top_level.structure {
            self.sets.write(0, &[(set::TOP_LEVEL, Resource::Structure(*structure.raw))]);
        }
        if inputs.layouts.device.physical.takes_software_paths {
            self.write_texel_views(inputs.layouts.device.limits().max_texel_buffer_elements)?;
        }
        Ok(())
    }

    /// For `shaders/ray_tracing/software_drivers.glsl`.
    fn write_texel_views(&mut self, max_texels: u32) -> Result<()> {
        self.contents.fits_texel_views = true;
        for (binding, buffer) in &self.buffers {
            let (view_binding, words_per_texel) = match *binding {
                set::BVH_NODES => (set::NODE_TEXELS, 4),
                set::TRIANGLES => (set::TRIANGLE_TEXELS, 4),
                set::INSTANCES => (set::INSTANCE_TEXELS, 4),
                set::VERTICES => (set::VERTEX_TEXELS, 4),
                set::CDFS => (set::CDF_TEXELS, 1),
                _ => continue,
            };
            let view = buffer.texel_view(words_per_texel)?;
            self.sets.write(0, &[(view_binding, Resource::Texels(*view))]);
            self.texel_views.push(view);
            self.contents.fits_texel_views &= buffer.size / (4 * words_per_texel) <= u64::from(max_texels);
        }
        Ok(())
    }

    /// `old` is the one that this was made from.
    pub fn preparation(&self, old: Option<&Self>) -> Result<Preparation<'_>> {
        let has_new_atlas = old.is_none_or(|old| !Rc::ptr_eq(&old.atlas, &self.atlas));
        let has_new_meshes = old.is_none_or(|old| !Rc::ptr_eq(&old.geometry, &self.geometry));
        let mut structures = Vec::new();
        if has_new_meshes {
            structures.extend(self.geometry.meshes.values().filter_map(|mesh| mesh.structure.as_ref()));
        }
        structures.extend(self.top_level.structure.as_ref().map(|(structure, _)| structure));
        // The builds run one after another, so they can share it.
        let scratch_size = structures.iter().map(|structure| structure.scratch_size).max();
        let scratch =
            scratch_size.map(|size| Buffer::for_scratch(self.geometry.triangles.device(), size)).transpose()?;
        Ok(Preparation { atlas: has_new_atlas.then_some(&*self.atlas), structures, scratch })
    }

    pub fn set(&self) -> vk::DescriptorSet {
        self.sets.get(0)
    }

    pub fn source_of(&self, instance: u32) -> Source {
        self.placements[self.placements.partition_point(|placement| placement.first_instance <= instance) - 1].source
    }
}

impl Preparation<'_> {
    pub fn has_builds(&self) -> bool {
        !self.structures.is_empty()
    }

    /// The bottom level comes first, since the top level's build reads it.
    pub fn record_builds(&self, commands: &Commands) {
        let Some(scratch) = &self.scratch else { return };
        for structure in &self.structures {
            commands.build(structure, scratch);
        }
    }
}

/// Tells each instance that glows which leaf it is. Returns the environment's leaf.
fn note_leaves(light_nodes: &[LightNode], instances: &mut [TracedInstance]) -> u32 {
    let mut environment_leaf = NOTHING;
    for (leaf, node) in (0..).zip(light_nodes) {
        if node.kind == NodeKind::AreaLight as u32 {
            instances[node.index as usize].light = leaf;
        } else if node.kind == NodeKind::EnvironmentLight as u32 {
            environment_leaf = leaf;
        }
    }
    environment_leaf
}
