//! The buffer of instances, and the top level in either of its two forms.

use std::{collections::HashMap, rc::Rc};

use super::{
    placements::{Placement, Placements, Source},
    top_bvh::TopBvh,
    top_structure::TopStructure,
};
use crate::{
    Result,
    gpu::Buffer,
    render::{
        core::RenderScene,
        rays::scene::{
            geometry::{Geometry, READ_BY_RAYS, upload},
            inputs::SceneInputs,
            shader_types::{NOTHING, TracedInstance},
        },
        resources::{Changes, Uploads, shader_types::rows},
    },
};

pub struct Instances {
    pub placements: Placements,
    pub buffer: Rc<Buffer>,
    pub top_level: TopLevel,
    /// The placements that have changed since the last `send`.
    unsent: Vec<usize>,
}

pub enum TopLevel {
    Bvh(TopBvh),
    Structure(TopStructure),
}

impl Instances {
    pub fn new(inputs: &SceneInputs, geometry: &Geometry, uploads: &mut Uploads) -> Result<Self> {
        let (placements, world) = (Placements::new(inputs), inputs.world);
        let top_level = match uploads.device.physical.uses_ray_queries {
            true => TopLevel::Structure(TopStructure::new(&placements, world, geometry, uploads)?),
            false => TopLevel::Bvh(TopBvh::new(&placements, world, geometry, uploads)?),
        };
        let mut instances = Vec::with_capacity(placements.instance_count() as usize);
        for placement in &placements.list {
            instances.extend(traced_instances(placement, world, geometry).map(|(_, instance)| instance));
        }
        Ok(Self { buffer: upload("traced instances", &instances, uploads)?, placements, top_level, unsent: Vec::new() })
    }

    /// Finds what has changed, and brings the top level up to date.
    pub fn update(
        &mut self,
        inputs: &SceneInputs,
        has_new_objects: bool,
        geometry: &Geometry,
        uploads: &mut Uploads,
    ) -> Result<()> {
        let Some(changed) = self.placements.update(inputs, has_new_objects) else {
            *self = Self::new(inputs, geometry, uploads)?;
            return Ok(());
        };
        match &mut self.top_level {
            TopLevel::Bvh(bvh) => bvh.update(&self.placements, &changed, inputs.world, geometry, uploads)?,
            TopLevel::Structure(top) => top.update(&self.placements, &changed, inputs.world, geometry, uploads)?,
        }
        self.unsent = changed;
        Ok(())
    }

    /// Sends the instances that have changed. Those that glow are sent too, because `light_leaves` tells each of them
    /// its place in a new light BVH.
    pub fn send(
        &mut self,
        light_leaves: &HashMap<usize, u32>,
        world: &RenderScene,
        geometry: &Geometry,
        uploads: &mut Uploads,
    ) -> Result<()> {
        self.unsent.extend(self.placements.glowing());
        self.unsent.sort();
        self.unsent.dedup();
        let mut instances = Vec::new();
        for placement in self.unsent.drain(..).map(|place| &self.placements.list[place]) {
            for (place, mut instance) in traced_instances(placement, world, geometry) {
                if placement.flags.glows() {
                    instance.light = light_leaves[&place];
                }
                instances.push((place, instance));
            }
        }
        uploads.change(&self.buffer, Changes::new(instances), READ_BY_RAYS)
    }
}

fn traced_instances<'a>(
    placement: &'a Placement,
    world: &'a RenderScene,
    geometry: &Geometry,
) -> impl Iterator<Item = (usize, TracedInstance)> {
    let mesh = &geometry.meshes[&placement.mesh];
    let shared = TracedInstance {
        mesh: if mesh.address.is_none() { mesh.root } else { mesh.triangles.start },
        material: placement.material as u32,
        flags: placement.flags.bits(),
        light: if let Source::Marker(light) = placement.source { light as u32 } else { NOTHING },
        ..TracedInstance::default()
    };
    placement.instances(world).map(move |(place, matrix)| {
        (place, TracedInstance { world_to_mesh: rows(matrix.as_daffine3().inverse().as_affine3a()), ..shared })
    })
}
