//! What the cull pass reads and writes.

use std::{ops::Range, rc::Rc};

use ash::vk::{self, BufferUsageFlags as Usage};

use super::{tables::Tables, view::CullView};
use crate::{
    Result,
    gpu::{Buffer, DescriptorSets, Device, FRAMES_IN_FLIGHT, Resource, access},
    render::{
        bindings::cull_set,
        resources::{pipelines::Pipelines, upload::Uploads},
        shader_types::{self, DrawCommand, Instance, MAX_CULL_VIEWS},
        world::RenderScene,
    },
};

/// Each view needs room for every instance. Views that would pass this together take turns, in rounds.
const MAX_OUTPUT_BYTES: u64 = 64 << 20;

pub struct Culling {
    pub tables: Tables,
    runs: Rc<Buffer>,
    lods: Rc<Buffer>,
    /// One for each frame in flight, since the CPU rewrites them.
    inputs: Vec<Inputs>,
    sets: DescriptorSets,
    slot: usize,
    pub outputs: Outputs,
}

struct Inputs {
    views: Buffer,
    groups: Buffer,
}

/// Each has a part for every view of a round.
pub struct Outputs {
    view_count: usize,
    pub(super) scratch: Buffer,
    pub draws: Buffer,
    pub instances: Buffer,
}

impl Culling {
    pub fn new(world: &RenderScene, pipelines: &Pipelines, uploads: &mut Uploads) -> Result<Self> {
        let (device, tables) = (&pipelines.device, Tables::new(world));
        let outputs = Outputs::new(device, &tables, 1)?;
        let inputs = |slot| {
            let (views_size, groups_size) = (
                MAX_CULL_VIEWS * size_of::<shader_types::CullView>(),
                world.groups.len() * size_of::<shader_types::InstanceGroup>(),
            );
            let views =
                Buffer::for_writing(device, &format!("cull views {slot}"), views_size as u64, Usage::UNIFORM_BUFFER)?;
            let mut groups = Buffer::for_writing(
                device,
                &format!("instance groups {slot}"),
                groups_size as u64,
                Usage::STORAGE_BUFFER,
            )?;
            for (index, batch) in world.batches.iter().enumerate() {
                tables.pack_groups(world, index, batch.groups.clone(), groups.mapped(world.groups.len()));
            }
            Ok(Inputs { views, groups })
        };
        Ok(Self {
            runs: uploads.buffer("runs", &tables.runs, Usage::STORAGE_BUFFER, access::COMPUTE_READ)?,
            lods: uploads.buffer("levels of detail", &tables.lods, Usage::STORAGE_BUFFER, access::COMPUTE_READ)?,
            inputs: (0..FRAMES_IN_FLIGHT).map(inputs).collect::<Result<_>>()?,
            sets: DescriptorSets::new(&pipelines.cull_set, "cull set", FRAMES_IN_FLIGHT)?,
            slot: 0,
            outputs,
            tables,
        })
    }

    /// Writes the groups that move, for a frame in `slot`.
    pub fn update(&mut self, world: &RenderScene, slot: usize) {
        self.slot = slot;
        let packed = self.inputs[slot].groups.mapped(world.groups.len());
        for &batch in &world.moving {
            self.tables.pack_groups(world, batch, world.batches[batch].moving_groups.clone(), packed);
        }
    }

    /// Makes room for this frame's views. Returns the old outputs if they had to grow.
    pub fn set_views(&mut self, device: &Rc<Device>, views: &[CullView]) -> Result<Option<Outputs>> {
        let fitting = (MAX_OUTPUT_BYTES / Outputs::sizes(&self.tables).iter().sum::<u64>().max(1)) as usize;
        let (wanted, mut old) = (views.len().min(fitting), None);
        if wanted > self.outputs.view_count {
            old = Some(std::mem::replace(&mut self.outputs, Outputs::new(device, &self.tables, wanted)?));
        }
        let inputs = &mut self.inputs[self.slot];
        inputs.views.write(0, &Vec::from_iter(views.iter().map(CullView::packed)));
        let buffers = [
            (cull_set::VIEWS, &inputs.views),
            (cull_set::GROUPS, &inputs.groups),
            (cull_set::RUNS, &self.runs),
            (cull_set::LODS, &self.lods),
            (cull_set::SCRATCH, &self.outputs.scratch),
            (cull_set::DRAWS, &self.outputs.draws),
            (cull_set::INSTANCES, &self.outputs.instances),
        ];
        self.sets.write(self.slot, &buffers.map(|(binding, buffer)| (binding, Resource::Buffer(buffer))));
        Ok(old)
    }

    /// The views, as few at a time as must be.
    pub fn rounds(&self, view_count: usize) -> Vec<Range<usize>> {
        let length = self.outputs.view_count;
        (0..view_count).step_by(length).map(|first| first..view_count.min(first + length)).collect()
    }

    pub(super) fn set(&self) -> vk::DescriptorSet {
        self.sets.get(self.slot)
    }

    pub fn all_runs(&self) -> Range<u32> {
        0..self.tables.runs.len() as u32
    }
}

impl Outputs {
    /// Of one view's scratch, draws and instances, in bytes.
    pub(super) fn sizes(tables: &Tables) -> [u64; 3] {
        let draws = tables.lods.len() as u64 * u64::from(DrawCommand::STRIDE);
        [4 * tables.scratch_count, draws, u64::from(tables.instance_count) * size_of::<Instance>() as u64]
    }

    fn new(device: &Rc<Device>, tables: &Tables, view_count: usize) -> Result<Self> {
        let [scratch, draws, instances] = Self::sizes(tables).map(|size| size * view_count as u64);
        let buffer = |name, size, usage| Buffer::on_device(device, name, size, Usage::STORAGE_BUFFER | usage);
        Ok(Self {
            view_count,
            instances: buffer("instances", instances, Usage::VERTEX_BUFFER)?,
            scratch: buffer("culling verdicts", scratch, Usage::TRANSFER_DST)?,
            draws: buffer("indirect draws", draws, Usage::INDIRECT_BUFFER | Usage::TRANSFER_SRC | Usage::TRANSFER_DST)?,
        })
    }
}
