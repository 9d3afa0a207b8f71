//! Records the depth prepass.

use ash::vk;

use super::worth;
use crate::{
    Result,
    gpu::{DepthBias, GraphicsDesc, access},
    render::{
        core::{Feature, Features, Frame, FrameDesc, NamedSurface, Plan, find, lit},
        frame::{Passes, targets},
        resources::{Alpha, PipelineKey, mesh},
        speed::{
            culling::Estimate,
            heavy_frames::{HeavyFrames, Workload},
            occlusion_culling::OcclusionCulling,
        },
    },
    scene::{Shading, View},
};

/// The prepass writes a depth that lies slightly behind each surface. So the lit pass can keep its usual depth test and
/// its pipelines. Where two surfaces have the same depth, the one that is drawn first is still the one that shows.
const BIAS: DepthBias = DepthBias::Steps(4);

#[derive(Default)]
pub struct Prepass {
    is_worthwhile: bool,
}

impl Feature for Prepass {
    fn prepare(&mut self, frame: &mut Frame, earlier: &mut Features) -> Result<()> {
        self.is_worthwhile = is_possible(&frame.desc)
            && !find::<HeavyFrames>(earlier).is_split()
            && worth::is_worthwhile(Workload::new(frame, earlier).shading_work() as f32, &frame.desc.target, || {
                Estimate::new(frame)
            });
        Ok(())
    }

    fn add_passes(&self, plan: &mut Plan, passes: &mut Passes) -> Result<()> {
        let desc = plan.desc;
        if !is_possible(desc) {
            return Ok(());
        }
        let state = GraphicsDesc::depth_only(mesh::STREAMS, targets::depth_format(desc.device), BIAS);
        let key = PipelineKey::depth_only(
            "core/lit/per_fragment.vert",
            GraphicsDesc { samples: desc.target.samples, ..state },
        );
        passes.foresee("the depth prepass", key);
        // A frame in shells draws nothing before its first occlusion pass, so a prepass cannot help it.
        let is_due = self.is_worthwhile && !find::<OcclusionCulling>(plan.features).draws_in_shells();
        let (true, Some(frame), Some(visible)) = (is_due, plan.frame, plan.lit.rest.opaque) else { return Ok(()) };

        let pipeline = passes.pipeline("the depth prepass", key);
        // Cut-outs are left out, because their depth depends on their textures.
        let unless_cut_out =
            |surface: &NamedSurface| (surface.constants.material.alpha == Alpha::Opaque).then_some(pipeline);
        let pipelines = Vec::from_iter(desc.surfaces.iter().map(unless_cut_out));
        plan.lit.rest.depth_load = vk::AttachmentLoadOp::LOAD;
        passes.add("depth prepass", |commands| {
            let depth = &frame.targets.depth;
            // The last frame must finish with the depth image before it is cleared.
            commands.image_barrier(depth.whole().discarded(), access::DEPTH_ATTACHMENT);
            let attachment = targets::depth_attachment(*depth.view).store_op(vk::AttachmentStoreOp::STORE);
            commands.render(desc.target.extent, vk::RenderingInfo::default().depth_attachment(&attachment), || {
                lit::draw_opaque(commands, frame, visible, &pipelines);
            });
        })
    }
}

fn is_possible(desc: &FrameDesc) -> bool {
    let shades_fragments = desc.view != View::Wireframe && desc.settings().shading == Shading::Fragment;
    desc.shot.prepass
        && desc.target.is_picture
        && shades_fragments
        && worth::can_help(&desc.device.physical, desc.target.samples)
}
