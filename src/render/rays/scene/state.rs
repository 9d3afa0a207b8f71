//! The traced scene at one moment, and its descriptor set. A new traced scene reuses the parts of the old one that have
//! not changed.

use std::rc::Rc;

use ash::vk::{self, BufferUsageFlags as Usage};
use glam::Vec3;

use super::{
    atlas::Atlas,
    constants::SceneContents,
    geometry::{Geometry, upload},
    instances::{self, Placement, Source},
    materials::traced_material,
    sampling::{AreaTable, AreaTables, EnvironmentTables, Leaves},
    shader_types::{LightNode, NOTHING, NodeKind, TracedInstance, traced_scene_set as set},
    top_level::TopLevel,
};
use crate::{
    Result, Scene,
    gpu::{AccelerationStructure, Binding, Buffer, DescriptorSets, Image, Owned, Resource},
    render::{
        core::RenderScene,
        frame::Passes,
        rays::{auto_lighting::CameraOnly, bvh::MeshTrees},
        resources::{CubeMap, FixedImages, Layouts, Uploads, shader_types::Light},
    },
    scene::world_light::WorldLight,
    shading,
};

pub struct SceneInputs<'a> {
    pub scene: &'a Scene,
    /// `world` and `lights` are posed for the moment that is traced.
    pub world: &'a RenderScene,
    pub lights: &'a [WorldLight],
    pub environment: Option<&'a CubeMap>,
    pub fixed_images: &'a FixedImages,
    pub layouts: &'a Layouts,
}

pub struct TracedScene {
    pub contents: SceneContents,
    /// The colour where there is no object.
    pub background: Vec3,
    /// For each light, its place among those of the scene file.
    pub light_sources: Vec<u32>,
    sets: DescriptorSets,
    placements: Vec<Placement>,
    geometry: Rc<Geometry>,
    top_level: TopLevel,
    atlas: Rc<Atlas>,
    area_tables: AreaTables,
    environment: Option<(Rc<Image>, Rc<EnvironmentTables>)>,
    /// The descriptor set points to these buffers.
    buffers: Vec<(Binding, Rc<Buffer>)>,
    texel_views: Vec<Owned<vk::BufferView>>,
    /// `None` once the device has been given that work.
    unprepared: Option<Unprepared>,
}

/// Which parts the device has yet to fill or build. The top level is always among them.
pub struct Unprepared {
    atlas: bool,
    meshes: bool,
    scratch: Option<Buffer>,
}

impl TracedScene {
    pub fn new(
        inputs: &SceneInputs,
        trees: &MeshTrees,
        camera_only: &CameraOnly,
        old: Option<&Self>,
        uploads: &mut Uploads,
    ) -> Result<Self> {
        let SceneInputs { scene, world, lights, .. } = *inputs;
        let geometry = match old.map(|old| &old.geometry) {
            Some(old) if old.version == trees.version => old.clone(),
            _ => Rc::new(Geometry::new(trees, uploads)?),
        };
        let atlas = match old.map(|old| &old.atlas) {
            Some(old) if old.suits(world) => old.clone(),
            _ => Rc::new(Atlas::new(&uploads.device, world)?),
        };
        let environment = inputs.environment.map(|cube| match old.and_then(|old| old.environment.as_ref()) {
            Some(old) if Rc::ptr_eq(&old.0, &cube.image) => old.clone(),
            _ => (cube.image.clone(), Rc::new(EnvironmentTables::new(&cube.brightness))),
        });
        let placements = instances::placements(scene, world, lights, camera_only);
        let top_level = TopLevel::new(&placements, world, &geometry, uploads)?;

        let mut contents = SceneContents::new(top_level.stack_size);
        for placement in &placements {
            contents.add_surface(placement.flags);
        }
        for material in world.materials() {
            contents.maps = contents.maps.union(material.constants.maps);
        }
        let mut traced = Self {
            contents,
            background: shading::background(scene, lights),
            light_sources: lights.iter().map(|light| light.source).collect(),
            sets: inputs.layouts.allocate(set::SET, "traced scene", 1)?,
            placements,
            geometry,
            top_level,
            atlas,
            area_tables: AreaTables::new(world, trees, old.map(|old| &old.area_tables)),
            environment,
            buffers: Vec::new(),
            texel_views: Vec::new(),
            unprepared: None,
        };
        traced.upload_buffers(inputs, trees, uploads)?;
        traced.write_set(inputs)?;
        traced.unprepared = Some(traced.unprepared_since(old)?);
        Ok(traced)
    }

    fn upload_buffers(&mut self, inputs: &SceneInputs, trees: &MeshTrees, uploads: &mut Uploads) -> Result<()> {
        let SceneInputs { scene: Scene { render: settings, .. }, world, lights, .. } = *inputs;
        let environment_intensity = settings.environment_intensity * inputs.environment.map_or(0.0, |cube| cube.scale);

        let mut cdfs: Vec<f32> = Vec::new();
        let mut leaves = Leaves::default();
        if let Some((_, tables)) = &self.environment {
            cdfs.extend(&tables.cdfs);
            leaves.add_environment(tables.power * environment_intensity);
        }
        leaves.add_punctual_lights(lights);
        let table_of = |placement: &Placement| {
            let table = self.area_tables.of(placement, world, trees);
            AreaTable { start: cdfs.len() as u32 + table.start, ..table }
        };
        leaves.add_area_lights(&self.placements, (world, lights), &self.geometry, table_of);
        cdfs.extend(&self.area_tables.cdfs);
        let light_nodes = leaves.into_tree();
        self.contents.light_kinds = light_nodes.iter().fold(0, |kinds, node| kinds | 1 << node.kind);

        let mut instances = instances::traced_instances(&self.placements, world, &self.geometry);
        let environment_leaf = note_leaves(&light_nodes, &mut instances);
        let mut materials =
            Vec::from_iter(world.materials().iter().map(|material| traced_material(material, &self.atlas)));
        // Lights and markers refer to the first material, so the list must not be empty.
        materials.resize(materials.len().max(1), Default::default());
        let lights = Vec::from_iter(lights.iter().map(|light| Light::new(light, None)));

        let (environment_sin, environment_cos) = (settings.environment_rotation % 360.0).to_radians().sin_cos();
        let numbers = super::shader_types::TracedScene {
            root: self.top_level.root,
            environment_leaf,
            environment_intensity,
            environment_cos,
            environment_sin,
            exposure: settings.exposure,
            light_node_count: light_nodes.len() as u32,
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
            (set::LIGHT_NODES, upload("light BVH nodes", &light_nodes, uploads)?),
            (set::CDFS, upload("sampling tables", &cdfs, uploads)?),
        ];
        Ok(())
    }

    fn write_set(&mut self, inputs: &SceneInputs) -> Result<()> {
        for (binding, buffer) in &self.buffers {
            self.sets.write(0, &[(*binding, Resource::Buffer(buffer))]);
        }
        let fixed = inputs.fixed_images;
        let environment = inputs.environment.map_or(&fixed.black_cube, |cube| &cube.image);
        self.sets.write(
            0,
            &[
                (set::ATLAS, Resource::Image(*self.atlas.image.view)),
                (set::ENVIRONMENT, Resource::Image(*environment.view)),
                (set::BRDF_TABLES, Resource::Image(*fixed.brdf_tables.view)),
                (set::LINEAR_SAMPLER, Resource::Sampler(*fixed.sampler)),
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

    /// For `shaders/rays/scene/software_drivers.glsl`.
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

    /// `old` is the traced scene that this one was made from. `old` may not have been prepared yet either.
    fn unprepared_since(&self, old: Option<&Self>) -> Result<Unprepared> {
        let left_over = old.and_then(|old| old.unprepared.as_ref());
        let has_new_atlas = old.is_none_or(|old| !Rc::ptr_eq(&old.atlas, &self.atlas));
        let has_new_meshes = old.is_none_or(|old| !Rc::ptr_eq(&old.geometry, &self.geometry));
        let atlas = has_new_atlas || left_over.is_some_and(|left_over| left_over.atlas);
        let meshes = has_new_meshes || left_over.is_some_and(|left_over| left_over.meshes);
        // The builds run one after another, so they can share one scratch buffer.
        let scratch_size = self.structures(meshes).iter().map(|structure| structure.scratch_size).max();
        let scratch =
            scratch_size.map(|size| Buffer::for_scratch(self.geometry.triangles.device(), size)).transpose()?;
        Ok(Unprepared { atlas, meshes, scratch })
    }

    fn structures(&self, with_meshes: bool) -> Vec<&AccelerationStructure> {
        let mut structures = Vec::new();
        if with_meshes {
            structures.extend(self.geometry.meshes.values().filter_map(|mesh| mesh.structure.as_ref()));
        }
        structures.extend(self.top_level.structure.as_ref().map(|(structure, _)| structure));
        structures
    }

    /// Adds what the device has yet to do, after the uploads, before a ray can be traced through the scene.
    pub fn add_preparation(&self, passes: &mut Passes) -> Result<()> {
        let Some(Unprepared { atlas, meshes, scratch }) = &self.unprepared else { return Ok(()) };
        if *atlas {
            passes.add("fill atlas", |commands| self.atlas.record_copies(commands))?;
        }
        let Some(scratch) = scratch else { return Ok(()) };
        passes.add("build acceleration structures", |commands| {
            // The bottom level comes first, since the top level's build reads it.
            for structure in self.structures(*meshes) {
                commands.build(structure, scratch);
            }
        })
    }

    pub(super) fn note_prepared(&mut self) -> Option<Unprepared> {
        self.unprepared.take()
    }

    pub fn set(&self) -> vk::DescriptorSet {
        self.sets.get(0)
    }

    pub fn source_of(&self, instance: u32) -> Source {
        self.placements[self.placements.partition_point(|placement| placement.first_instance <= instance) - 1].source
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
