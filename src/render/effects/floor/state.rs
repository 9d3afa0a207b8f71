//! The floor's image, and its draw in the lit pass.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};
use glam::{Mat4, Vec3};

use super::{
    heights::{Heights, SIDE, Square},
    shadow,
};
use crate::{
    Result,
    gpu::{Commands, DescriptorSets, Image, ImageDesc, Owned, Pipeline, Resource},
    render::{
        core::world::RenderScene,
        resources::{
            bindings::floor_set,
            pipelines::Layouts,
            shader_types,
            texture::{self, SamplerKey},
            upload::Uploads,
        },
    },
};

/// The floor is lighter than the background by this factor and this step, so that a shadow shows even against black.
const LIGHTENING: (f32, f32) = (1.15, 0.07);

pub struct Floor {
    set: DescriptorSets,
    _open_sky: Rc<Image>,
    _sampler: Owned<vk::Sampler>,
    square: Square,
}

pub struct FloorDraw {
    set: vk::DescriptorSet,
    constants: shader_types::Floor,
}

impl Floor {
    /// The shadow is that of the objects as they stand now. `None` if there are none.
    pub fn new(world: &RenderScene, layouts: &Layouts, uploads: &mut Uploads) -> Result<Option<Self>> {
        let Some(square) = Square::under(world.framing) else { return Ok(None) };
        let texels = shadow::open_sky(&Heights::of(world, square));
        let extent = vk::Extent2D { width: SIDE as u32, height: SIDE as u32 };
        let desc = ImageDesc::new(extent, vk::Format::R8_UNORM, Usage::SAMPLED | Usage::TRANSFER_DST);
        let image = uploads.image("floor shadow", desc, &texels)?;
        let sampler = texture::sampler(&layouts.device, SamplerKey::CLAMPING)?;
        let set = DescriptorSets::new(layouts.of_set(floor_set::SET), "floor", 1)?;
        set.write(0, &[(floor_set::OPEN_SKY, Resource::Texture(*image.view, *sampler))]);
        Ok(Some(Self { set, _open_sky: image, _sampler: sampler, square }))
    }

    /// Returns `None` if the camera is below the floor, where the floor would hide the model.
    pub fn draw(&self, view_projection: Mat4, eye: Vec3, background: Vec3) -> Option<FloorDraw> {
        let Square { center, half_side } = self.square;
        let square_to_world = Mat4::from_translation(center) * Mat4::from_scale(Vec3::splat(half_side));
        let color = (background.max(Vec3::ZERO) * LIGHTENING.0 + LIGHTENING.1).min(Vec3::ONE);
        let constants =
            shader_types::Floor { square_to_clip: view_projection * square_to_world, color: color.extend(1.0).into() };
        (eye.y > center.y).then_some(FloorDraw { set: self.set.get(0), constants })
    }
}

impl FloorDraw {
    pub fn record(&self, commands: &Commands, pipeline: Pipeline) {
        commands.label("floor", || {
            commands.bind(pipeline, self.set, bytemuck::bytes_of(&self.constants));
            // SAFETY: the pipeline's state is bound, and it makes its six vertices without a buffer.
            unsafe { commands.device.cmd_draw(commands.raw, 6, 1, 0, 0) };
        });
    }
}
