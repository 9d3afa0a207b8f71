//! The pass that fills the volume, and the draw that lays the fog over the background.

use std::{ops::Range, rc::Rc};

use super::{
    shader_types::{FOG_SLICES, FogView},
    volume,
};
use crate::{
    Result,
    gpu::{Blend, Commands, DepthTest, GraphicsDesc, Image, Resource, access},
    render::{
        core::{Feature, Features, Frame, FrameDesc, Plan, find, lit},
        frame::{Passes, Tile},
        resources::{BufferRing, DRAW_LAYOUT, FogUniforms, Layout, PipelineKey, frame_set},
        speed::{
            fast_lights::FastLights,
            heavy_frames::{Step, add_steps},
        },
    },
    scene::View,
};

const LAYOUT: Layout = Layout::compute(&[frame_set::SET]);
const WORKGROUP_SIDE: u32 = 8;
/// The work of one light in one slice, and of one with a shadow map. The unit is one light at one pixel.
const LIGHT_WORK: u64 = 3;
const SHADOW_WORK: u64 = 8;

#[derive(Default)]
pub struct Fog {
    uniforms: BufferRing,
    /// It is made for the first frame.
    volume: Option<Rc<Image>>,
    work_per_row: u64,
}

impl Feature for Fog {
    fn describe(&self, desc: &mut FrameDesc) -> Result<()> {
        if desc.scene.visible_fog().is_some() && desc.view == View::Lit {
            desc.constants.frame.fog = true;
            desc.needs_linear_light = true;
        }
        Ok(())
    }

    fn prepare(&mut self, frame: &mut Frame, earlier: &mut Features) -> Result<()> {
        let wanted = match frame.desc.constants.frame.fog {
            true => volume::for_picture(Tile::whole(frame.desc.shot).size, frame.lights.all.len()),
            false => volume::unused(),
        };
        let volume = match &self.volume {
            Some(volume) if volume.desc == wanted => volume,
            _ => {
                frame.retire(self.volume.take());
                self.volume.insert(frame.uploads.blank_image("fog volume", wanted, access::FRAGMENT_STORAGE_READ)?)
            }
        };
        frame.write_set(&[(frame_set::FOG_VOLUME, Resource::StorageImage(*volume.view))]);
        let uniforms = FogUniforms::new(frame.desc.scene, frame.world.framing, &frame.world.poses);
        frame.bind_buffer(frame_set::FOG, "fog uniforms", &mut self.uniforms, &[uniforms])?;

        if fills_volume(&frame.desc) {
            let lights = u64::from(find::<FastLights>(earlier).most_on_screen() + frame.uniforms.rect_light_count);
            let work_per_slice = 1 + LIGHT_WORK * lights + SHADOW_WORK * frame.lights.casters.len() as u64;
            self.work_per_row = u64::from(wanted.extent.width * FOG_SLICES) * work_per_slice;
            frame.other_work += u64::from(wanted.extent.height) * self.work_per_row;
        }
        Ok(())
    }

    fn add_passes<'a>(&'a self, plan: &mut Plan<'a>, passes: &mut Passes) -> Result<()> {
        if fills_volume(plan.desc) {
            self.add_scattering(plan, passes)?;
        }
        // Of the pixel probe's frames, the one that reads the lights reports the fog.
        if plan.desc.constants.frame.fog && plan.desc.shaders.reads_lights {
            join_lit_pass(plan, passes);
        }
        Ok(())
    }
}

/// The pixel probe's frames read the volume of the picture that they inspect.
fn fills_volume(desc: &FrameDesc) -> bool {
    desc.constants.frame.fog && desc.target.is_picture
}

impl Fog {
    fn add_scattering(&self, plan: &Plan, passes: &mut Passes) -> Result<()> {
        let key = PipelineKey::compute(LAYOUT, "effects/fog/scatter.comp");
        let pipeline = passes.pipeline("fog", PipelineKey { constants: plan.desc.constants, ..key });
        let (Some(frame), Some(volume)) = (plan.frame, &self.volume) else { return Ok(()) };
        let (view, size) = (FogView::new(plan.desc, Tile::whole(plan.desc.shot)), volume.desc.extent);
        let record = |commands: &Commands, rows: Range<u32>| {
            // The last frame must finish reading the volume before it is filled again.
            commands.image_barrier(volume.whole().discarded_if(rows.start == 0), access::STORAGE_IMAGE);
            let constants = FogView { first_row: rows.start, end_row: rows.end, ..view };
            let workgroups = [size.width, rows.end - rows.start].map(|side| side.div_ceil(WORKGROUP_SIDE));
            commands.dispatch(pipeline, &[frame.set()], bytemuck::bytes_of(&constants), workgroups);
            // It must be filled before the lit pass reads it.
            commands.image_barrier(volume.whole(), access::FRAGMENT_STORAGE_READ);
        };
        add_steps(plan, passes, "fog", &[Step::new("scatter light", size.height, self.work_per_row, record)])
    }
}

fn join_lit_pass(plan: &mut Plan, passes: &mut Passes) {
    let desc = plan.desc;
    let (shader, blend) = match desc.target.is_picture {
        true => ("effects/fog/background.frag", Blend::OverWithoutAlpha),
        false => ("effects/fog/inspect.frag", Blend::Replace),
    };
    // Its triangle lies on the far plane, so it shows only where the depth buffer is still clear.
    let state = GraphicsDesc { streams: &[], blend, depth_test: DepthTest::Equal, ..lit::opaque_state(desc) };
    let key = lit::glowing_key(desc, PipelineKey::full_screen(DRAW_LAYOUT, shader, state));
    let (pipeline, view) = (passes.pipeline("fog on the background", key), FogView::new(desc, desc.tile));
    plan.lit.join(move |commands, frame| {
        commands.bind(pipeline, frame.set(), bytemuck::bytes_of(&view));
        commands.label("fog on the background", || commands.draw_full_screen());
    });
}
