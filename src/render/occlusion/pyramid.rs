//! The depth pyramid: each level holds the farthest depth of 4 × 4 texels of the one below.

use std::rc::Rc;

use ash::vk;

use crate::{
    Result,
    gpu::{Buffer, Commands, Device, access},
    render::{
        resources::pipelines::Pipelines,
        shader_types::{PYRAMID_LEVELS, PYRAMID_WORKGROUP_SIDE, Reduce},
    },
};

pub struct Pyramid {
    /// Of the picture.
    pub extent: vk::Extent2D,
    /// Each one's width, height and first texel.
    pub levels: [[u32; 4]; PYRAMID_LEVELS],
    pub buffer: Buffer,
}

impl Pyramid {
    pub fn new(device: &Rc<Device>, extent: vk::Extent2D) -> Result<Self> {
        let mut texels = 0;
        let levels = std::array::from_fn(|level| {
            let [width, height] = [extent.width, extent.height].map(|side| side.div_ceil(4 << (2 * level)));
            texels += width * height;
            [width, height, texels - width * height, 0]
        });
        let buffer =
            Buffer::on_device(device, "depth pyramid", 4 * u64::from(texels), vk::BufferUsageFlags::STORAGE_BUFFER)?;
        Ok(Self { extent, levels, buffer })
    }

    /// The occlusion set is bound, and the lit pass has left its depth ready to sample.
    pub fn record(&self, commands: &Commands, pipelines: &Pipelines, samples: u32) {
        let (device, cmd) = (commands.device, commands.raw);
        // The last frame's tests, before the levels are overwritten.
        commands.buffer_barrier(&self.buffer, access::COMPUTE_UPDATE, access::COMPUTE_WRITE);
        for (level, [width, height, ..]) in (0..).zip(self.levels) {
            let pipeline = pipelines.compiled.compute(match (level, samples) {
                (0, 1) => "occlusion/depth.comp",
                (0, _) => "occlusion/depth_multisampled.comp",
                _ => "occlusion/reduce.comp",
            });
            let (constants, [x, y]) =
                (Reduce { level, samples }, [width, height].map(|side| side.div_ceil(PYRAMID_WORKGROUP_SIDE)));
            // SAFETY: the set and the constants match the layout, and no picture needs too many workgroups.
            commands.label(&format!("level {level}"), || unsafe {
                device.cmd_bind_pipeline(cmd, vk::PipelineBindPoint::COMPUTE, pipeline);
                device.cmd_push_constants(
                    cmd,
                    *pipelines.cull_layout,
                    vk::ShaderStageFlags::COMPUTE,
                    0,
                    bytemuck::bytes_of(&constants),
                );
                device.cmd_dispatch(cmd, x, y, 1);
            });
            // This level, before the next or the tests read it.
            commands.buffer_barrier(&self.buffer, access::COMPUTE_WRITE, access::COMPUTE_UPDATE);
        }
    }
}
