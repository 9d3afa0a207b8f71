//! The floor's image, and its draw in the lit pass.

use std::{mem, rc::Rc};

use ash::vk::{self, ImageUsageFlags as Usage};
use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec3};

use super::{
    heights::{Heights, SIDE, Square},
    shadow,
};
use crate::{
    Result,
    gpu::{Blend, Commands, DepthTest, DescriptorSets, GraphicsDesc, Image, ImageDesc, Pipeline},
    render::{
        core::{Feature, Features, Frame, FrameDesc, NewWorld, Plan, lit},
        frame::Passes,
        resources::{Layout, PipelineKey, descriptor_set},
    },
    scene::View,
    shading,
};

/// The floor is lighter than the background by this factor and this step, so that a shadow shows even against black.
const LIGHTENING: (f32, f32) = (1.15, 0.07);

descriptor_set! {
    /// The shadow on the floor under a model.
    floor_set = 0 {
        OPEN_SKY = 0, "open_sky", COMBINED_IMAGE_SAMPLER, FRAGMENT;
    }
}

const LAYOUT: Layout = Layout::graphics(&[floor_set::SET]);

/// `shaders/effects/floor/floor.glsl`
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct FloorDraw {
    square_to_clip: Mat4,
    color: [f32; 4],
}

#[cfg(test)]
crate::render::spirv_tests::test_fields!(FloorDraw: square_to_clip color);

#[derive(Default)]
pub struct Floor {
    /// `None` until a frame needs it, and again whenever the objects are replaced.
    shadow: Option<Shadow>,
}

struct Shadow {
    set: DescriptorSets,
    _open_sky: Rc<Image>,
    square: Square,
    /// Of the things that stand still.
    still: Rc<Heights>,
    time: f64,
}

impl Feature for Floor {
    fn prepare(&mut self, frame: &mut Frame, _: &mut Features) -> Result<()> {
        let is_current = |shadow: &Shadow| frame.world.moving.is_empty() || shadow.time == frame.desc.shot.time;
        if is_drawn(&frame.desc) && !self.shadow.as_ref().is_some_and(is_current) {
            let shadow = Shadow::new(frame, self.shadow.as_ref())?;
            frame.retire(mem::replace(&mut self.shadow, shadow));
            frame.stopwatch.lap("floor shadow");
        }
        Ok(())
    }

    fn add_passes<'a>(&'a self, plan: &mut Plan<'a>, passes: &mut Passes) -> Result<()> {
        if !is_drawn(plan.desc) {
            return Ok(());
        }
        let (shader, blend) = match plan.desc.target.is_picture {
            true => ("effects/floor/floor.frag", Blend::Over),
            false => ("effects/floor/inspect.frag", Blend::Replace),
        };
        let state = GraphicsDesc { streams: &[], blend, depth_test: DepthTest::Nearer, ..lit::opaque_state(plan.desc) };
        let pipeline =
            passes.pipeline("the floor", PipelineKey::graphics(LAYOUT, "effects/floor/floor.vert", shader, state));
        if let Some(shadow) = &self.shadow {
            plan.lit.join(move |commands, frame| shadow.draw(commands, frame, pipeline));
        }
        Ok(())
    }

    fn set_world(&mut self, new: &mut NewWorld) -> Result<()> {
        new.frames.retire(self.shadow.take());
        Ok(())
    }
}

fn is_drawn(desc: &FrameDesc) -> bool {
    desc.settings().floor && desc.shot.floor && desc.view == View::Lit
}

impl Shadow {
    /// The shadow of the objects as they stand now. `None` if there are none.
    fn new(frame: &mut Frame, earlier: Option<&Self>) -> Result<Option<Self>> {
        let Some(square) = Square::under(frame.world.framing) else { return Ok(None) };
        let still = earlier.map(|earlier| earlier.still.clone()).unwrap_or_else(|| {
            let mut heights = Heights::empty();
            heights.add_groups(frame.world, square, false);
            Rc::new(heights)
        });
        let mut heights = Heights::clone(&still);
        heights.add_groups(frame.world, square, true);
        let texels = shadow::open_sky(&heights);
        let extent = vk::Extent2D { width: SIDE as u32, height: SIDE as u32 };
        let desc = ImageDesc::new(extent, vk::Format::R8_UNORM, Usage::SAMPLED | Usage::TRANSFER_DST);
        let image = frame.uploads.image("floor shadow", desc, &texels)?;
        let set = frame.layouts.allocate(floor_set::SET, "floor", 1)?;
        set.write(0, &[(floor_set::OPEN_SKY, frame.fixed_images.texture(&image))]);
        Ok(Some(Self { set, _open_sky: image, square, still, time: frame.desc.shot.time }))
    }

    fn draw(&self, commands: &Commands, Frame { desc, lights, .. }: &Frame, pipeline: Pipeline) {
        let Square { center, half_side } = self.square;
        // From below, the floor would hide the model.
        if desc.camera.position.y <= center.y {
            return;
        }
        let square_to_world = Mat4::from_translation(center) * Mat4::from_scale(Vec3::splat(half_side));
        let background = shading::background(desc.scene, &lights.all);
        let color = (background.max(Vec3::ZERO) * LIGHTENING.0 + LIGHTENING.1).min(Vec3::ONE);
        let constants =
            FloorDraw { square_to_clip: desc.view_projection() * square_to_world, color: color.extend(1.0).into() };
        commands.bind(pipeline, self.set.get(0), bytemuck::bytes_of(&constants));
        commands.label("floor", || commands.draw_squares(1));
    }
}
