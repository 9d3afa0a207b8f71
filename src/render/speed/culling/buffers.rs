//! What the cull pass reads and writes.

use std::{mem, rc::Rc};

use ash::vk::{self, BufferUsageFlags as Usage};

use super::{
    round::Round,
    shader_types::{self, MAX_CULL_VIEWS, cull_set},
    tables::Tables,
};
use crate::{
    Result,
    gpu::{Buffer, DescriptorSets, Device, FRAMES_IN_FLIGHT, Resource, access},
    render::{
        core::{CullView, RenderScene},
        resources::{
            Layouts, Uploads,
            shader_types::{DrawCommand, Instance},
        },
    },
};

/// Each view needs room for every instance. If all the views together would need more than this, they take turns, in
/// rounds.
const MAX_OUTPUT_BYTES: u64 = 64 << 20;

pub struct CullBuffers {
    pub tables: Tables,
    runs: Rc<Buffer>,
    lods: Rc<Buffer>,
    /// One for each frame in flight, since the CPU rewrites them.
    inputs: Vec<Inputs>,
    sets: DescriptorSets,
    /// The slot of the frame that is being prepared.
    slot: usize,
    pub(super) outputs: Outputs,
}

struct Inputs {
    views: Buffer,
    groups: Buffer,
    /// Whether even the groups that stand still must be written.
    is_outdated: bool,
}

/// Each buffer has a part for every view of a round.
pub struct Outputs {
    view_count: usize,
    pub(super) scratch: Buffer,
    pub(super) draws: Buffer,
    pub(super) instances: Buffer,
}

/// The size of one view's part of each output, in bytes.
pub(super) struct ViewSizes {
    pub scratch: u64,
    pub draws: u64,
    pub instances: u64,
}

impl CullBuffers {
    pub fn new(world: &RenderScene, layouts: &Layouts, uploads: &mut Uploads) -> Result<Self> {
        let device = &layouts.device;
        let tables = Tables::new(world);
        let outputs = Outputs::new(device, &tables, 1)?;
        let inputs = (0..FRAMES_IN_FLIGHT).map(|slot| Inputs::new(device, world, slot));
        Ok(Self {
            runs: uploads.buffer("runs", &tables.runs, Usage::STORAGE_BUFFER, access::COMPUTE_READ)?,
            lods: uploads.buffer("levels of detail", &tables.lods, Usage::STORAGE_BUFFER, access::COMPUTE_READ)?,
            inputs: inputs.collect::<Result<_>>()?,
            sets: layouts.allocate(cull_set::SET, "cull set", FRAMES_IN_FLIGHT)?,
            slot: 0,
            outputs,
            tables,
        })
    }

    /// Whether these buffers can also be used for `world`, which has replaced the world that they were made for.
    pub fn suits(&self, world: &RenderScene) -> bool {
        self.tables == Tables::new(world)
    }

    /// Call this when the buffers are reused for another world.
    pub fn invalidate(&mut self) {
        for inputs in &mut self.inputs {
            inputs.is_outdated = true;
        }
    }

    /// Writes the groups that have moved, for a frame in `slot`.
    pub fn update(&mut self, world: &RenderScene, slot: usize) {
        self.slot = slot;
        let inputs = &mut self.inputs[slot];
        let packed = inputs.groups.mapped(world.groups.len());
        if mem::take(&mut inputs.is_outdated) {
            for (index, batch) in world.batches.iter().enumerate() {
                self.tables.pack_groups(world, index, batch.groups.clone(), packed);
            }
            return;
        }
        for &batch in &world.moving {
            self.tables.pack_groups(world, batch, world.batches[batch].moving_groups.clone(), packed);
        }
    }

    /// Makes room for this frame's views. Returns the old outputs if they had to grow.
    pub fn set_views(&mut self, device: &Rc<Device>, views: &[CullView]) -> Result<Option<Outputs>> {
        let sizes = ViewSizes::of(&self.tables);
        let bytes_per_view = sizes.scratch + sizes.draws + sizes.instances;
        let views_that_fit = (MAX_OUTPUT_BYTES / bytes_per_view.max(1)) as usize;
        let views_per_round = views.len().min(views_that_fit);
        let mut old_outputs = None;
        if views_per_round > self.outputs.view_count {
            let larger = Outputs::new(device, &self.tables, views_per_round)?;
            old_outputs = Some(mem::replace(&mut self.outputs, larger));
        }

        let inputs = &mut self.inputs[self.slot];
        inputs.views.write(0, &Vec::from_iter(views.iter().map(CullView::packed)));
        let descriptors = [
            (cull_set::VIEWS, Resource::Buffer(&inputs.views)),
            (cull_set::GROUPS, Resource::Buffer(&inputs.groups)),
            (cull_set::RUNS, Resource::Buffer(&self.runs)),
            (cull_set::LODS, Resource::Buffer(&self.lods)),
            (cull_set::SCRATCH, Resource::Buffer(&self.outputs.scratch)),
            (cull_set::DRAWS, Resource::Buffer(&self.outputs.draws)),
            (cull_set::INSTANCES, Resource::Buffer(&self.outputs.instances)),
        ];
        self.sets.write(self.slot, &descriptors);
        Ok(old_outputs)
    }

    /// Shares the views out among as few rounds as possible, given the room in the outputs.
    pub fn rounds(&self, view_count: usize) -> Vec<Round> {
        Round::of_all_instances(view_count, self.outputs.view_count, 0..self.tables.runs.len() as u32)
    }

    pub(super) fn set(&self) -> vk::DescriptorSet {
        self.sets.get(self.slot)
    }
}

impl Inputs {
    fn new(device: &Rc<Device>, world: &RenderScene, slot: usize) -> Result<Self> {
        let buffer =
            |name: &str, size: usize, usage| Buffer::for_writing(device, &format!("{name} {slot}"), size as u64, usage);
        let views_size = MAX_CULL_VIEWS * size_of::<shader_types::CullView>();
        let groups_size = world.groups.len() * size_of::<shader_types::InstanceGroup>();
        let views = buffer("cull views", views_size, Usage::UNIFORM_BUFFER)?;
        let groups = buffer("instance groups", groups_size, Usage::STORAGE_BUFFER)?;
        Ok(Self { views, groups, is_outdated: true })
    }
}

impl ViewSizes {
    pub fn of(tables: &Tables) -> Self {
        Self {
            scratch: tables.scratch_count * size_of::<u32>() as u64,
            draws: (tables.lods.len() * size_of::<DrawCommand>()) as u64,
            instances: u64::from(tables.instance_count) * size_of::<Instance>() as u64,
        }
    }
}

impl Outputs {
    fn new(device: &Rc<Device>, tables: &Tables, view_count: usize) -> Result<Self> {
        let sizes = ViewSizes::of(tables);
        let buffer = |name, size_per_view: u64, usage| {
            Buffer::on_device(device, name, view_count as u64 * size_per_view, Usage::STORAGE_BUFFER | usage)
        };
        let draws_usage = Usage::INDIRECT_BUFFER | Usage::TRANSFER_SRC | Usage::TRANSFER_DST;
        Ok(Self {
            view_count,
            instances: buffer("instances", sizes.instances, Usage::VERTEX_BUFFER)?,
            scratch: buffer("culling verdicts", sizes.scratch, Usage::TRANSFER_DST)?,
            draws: buffer("indirect draws", sizes.draws, draws_usage)?,
        })
    }
}
