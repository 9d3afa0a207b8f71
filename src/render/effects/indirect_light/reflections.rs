//! Traced reflections: one compute dispatch sends a ray from each smooth pixel of the G-buffer, and lights what it hits.
//! A second step blurs that for rough surfaces, and the lit pass puts it in place of the environment.
//! The work is all in `shaders/effects/indirect_light/reflections`.

use ash::vk::{self, ImageUsageFlags as Usage};

use super::{
    g_buffer::{self, GBufferDesc},
    work::RayWork,
};
use crate::{
    Result,
    gpu::{Binding, DescriptorSets, FRAMES_IN_FLIGHT, Image, ImageDesc, Resource, access},
    render::{
        core::{Plan, find},
        frame::Passes,
        rays::scene::{
            RayScene, ray_shader,
            shader_types::{WORKGROUP_SIDE, traced_scene_set},
            variants,
        },
        resources::{HALF_FLOATS, Layout, Layouts, PipelineKey, Specialization, descriptor_set},
        speed::heavy_frames::{Step, add_steps},
    },
};

/// A rougher surface gets no traced reflection. The shaders' `roughness.glsl` has the same number.
pub const UNTRACED_ROUGHNESS: f32 = 0.55;

descriptor_set! {
    /// What the reflections pass reads and writes. It too shares some numbers with `frame_set`.
    reflection_set = 1 {
        NEW_REFLECTIONS = 0, "new_reflections", STORAGE_IMAGE, COMPUTE;
        ENVIRONMENT_IRRADIANCE = 8, "irradiance_map", COMBINED_IMAGE_SAMPLER, COMPUTE;
        INDIRECT = 30, "Indirect", UNIFORM_BUFFER, COMPUTE;
        G_BUFFER = 31, "g_buffer", SAMPLED_IMAGE, COMPUTE;
        PROBE_IRRADIANCE = 37, "probe_irradiance", SAMPLED_IMAGE, COMPUTE;
        PROBE_DISTANCES = 38, "probe_distances", SAMPLED_IMAGE, COMPUTE;
    }
}

pub const LAYOUT: Layout = Layout::compute(&[traced_scene_set::SET, reflection_set::SET]);

pub struct Reflections {
    /// One for each frame in flight.
    sets: DescriptorSets,
    pub traced: Image,
    pub smooth: Image,
}

impl Reflections {
    pub fn new(desc: GBufferDesc, layouts: &Layouts) -> Result<Self> {
        let image_desc = ImageDesc::new(desc.extent(), HALF_FLOATS, Usage::STORAGE | Usage::SAMPLED);
        Ok(Self {
            sets: layouts.allocate(reflection_set::SET, "reflections", FRAMES_IN_FLIGHT)?,
            traced: Image::new(&layouts.device, "traced reflections", image_desc)?,
            smooth: desc.screen_image(&layouts.device, "reflections")?,
        })
    }

    /// `inputs` are all of the set's bindings that other parts of the renderer own.
    pub fn write_set(&self, slot: usize, inputs: &[(Binding, Resource)]) {
        self.sets.write(slot, inputs);
        self.sets.write(slot, &[(reflection_set::NEW_REFLECTIONS, Resource::StorageImage(*self.traced.view))]);
    }
}

/// `constants` describe the traced scene.
pub fn add_pass(
    images: Option<&Reflections>,
    constants: Specialization,
    plan: &Plan,
    passes: &mut Passes,
) -> Result<()> {
    let uses_ray_queries = plan.desc.device.physical.uses_ray_queries;
    let shader = ray_shader(variants!("effects/indirect_light/reflections/trace.comp"), plan.desc.device, &constants);
    let mut blur = g_buffer::screen_key("effects/indirect_light/reflections/blur.frag", 1);
    blur.constants.indirect = constants.indirect;
    let trace = passes.pipeline("reflections", PipelineKey { constants, ..PipelineKey::compute(LAYOUT, shader) });
    let blur = passes.pipeline("reflections", blur);

    let traced_scene = find::<RayScene>(plan.features).traced();
    let (Some(images), Some(frame), Some(traced_scene)) = (images, plan.frame, traced_scene) else { return Ok(()) };
    let vk::Extent2D { width, height } = images.traced.desc.extent;
    let [columns, rows] = [width, height].map(|side| side.div_ceil(WORKGROUP_SIDE));
    let work_per_row =
        u64::from(width * WORKGROUP_SIDE) * RayWork::new(constants.tracing, uses_ray_queries).of_reflection();
    let sets = [traced_scene.set(), images.sets.get(frame.slot)];
    let trace = Step::new("trace", rows, work_per_row, |commands, rows| {
        // The last frame must finish reading the image before it is written again.
        commands.image_barrier(images.traced.whole().discarded_if(rows.start == 0), access::STORAGE_IMAGE);
        let first_row = rows.start * WORKGROUP_SIDE;
        commands.dispatch(trace, &sets, bytemuck::bytes_of(&first_row), [columns, rows.end - rows.start]);
        // The rays' results must be written before the blur reads them.
        commands.image_barrier(images.traced.whole(), access::FRAGMENT_SAMPLE);
    });
    add_steps(plan, passes, "reflections", &[trace, g_buffer::screen_step("blur", frame, blur, vec![&images.smooth])])
}
