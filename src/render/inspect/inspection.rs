//! A frame whose fragment shaders write numbers instead of colours. That is how the pixel probe and the light counters
//! learn what the GPU really saw.

use ash::vk;
use glam::UVec2;

use super::words::{ATTACHMENTS, Words};
use crate::{
    gpu::viewport,
    render::{
        core::{FrameDesc, LitShaders},
        frame::{ReadBack, TargetDesc},
        resources::Techniques,
    },
    scene::View,
};

/// Which numbers are written. One frame has room for only one of these.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Surface,
    Lights,
    Environment,
    Layers,
    IndirectLight,
}

#[derive(Clone, Copy)]
pub struct Inspection {
    subject: Subject,
    /// The size of the attachments.
    size: UVec2,
    viewport: vk::Viewport,
}

impl Inspection {
    /// Inspects the whole view, at the given size in pixels.
    pub fn of_picture(subject: Subject, size: UVec2) -> Self {
        Self { subject, size, viewport: viewport(size.x, size.y) }
    }

    /// The 2 × 2 quad that holds `pixel`. All four are drawn, so that textures are filtered exactly as in the picture.
    pub fn of_quad(subject: Subject, picture_size: UVec2, pixel: UVec2) -> Self {
        let corner = (pixel / 2 * 2).as_vec2();
        Self {
            subject,
            size: UVec2::splat(2),
            viewport: viewport(picture_size.x, picture_size.y).x(-corner.x).y(-corner.y),
        }
    }

    pub fn place_in_quad(pixel: UVec2) -> usize {
        (2 * (pixel.y % 2) + pixel.x % 2) as usize
    }

    /// Turns the frame of a picture into the frame that inspects that picture.
    pub fn apply_to(&self, desc: &mut FrameDesc) {
        desc.target = TargetDesc {
            is_picture: false,
            extent: vk::Extent2D { width: self.size.x, height: self.size.y },
            format: vk::Format::R32G32B32A32_UINT,
            tone_mapped_format: None,
            color_count: ATTACHMENTS,
            samples: vk::SampleCountFlags::TYPE_1,
            ..desc.target
        };
        desc.viewport = self.viewport;
        desc.view = View::Lit;
        desc.traces_rays = false;
        desc.constants.frame.needs_instance_id = true;
        let reads_traced_shadows = self.subject == Subject::Lights && desc.constants.indirect.soft_shadows;
        if self.subject != Subject::IndirectLight && !reads_traced_shadows {
            desc.constants.indirect = Techniques::default();
        }
        let (per_fragment, layered) = match self.subject {
            Subject::Surface => ("inspect/surface.frag", None),
            Subject::Lights if reads_traced_shadows => ("inspect/lights.frag -DINDIRECT", None),
            Subject::Lights => ("inspect/lights.frag", None),
            Subject::Environment => ("inspect/environment.frag", None),
            Subject::Layers => ("inspect/surface.frag", Some("inspect/layers.frag")),
            Subject::IndirectLight => ("inspect/indirect_light.frag", Some("inspect/indirect_light.frag -DLAYERED")),
        };
        desc.shaders =
            LitShaders { per_fragment, per_vertex: None, layered, reads_lights: self.subject == Subject::Lights };
    }

    /// The frames that a probe of this picture would draw, so that their pipelines can be compiled before a click.
    pub fn frames_for<'a>(picture: &FrameDesc<'a>) -> Vec<FrameDesc<'a>> {
        let mut subjects = vec![Subject::Surface, Subject::Lights, Subject::Environment, Subject::Layers];
        subjects.extend(picture.constants.indirect.any().then_some(Subject::IndirectLight));
        let desc_for = |subject| {
            let mut desc = picture.clone();
            Self::of_picture(subject, UVec2::ONE).apply_to(&mut desc);
            desc
        };
        subjects.into_iter().map(desc_for).collect()
    }

    /// Each pixel's words, row by row.
    pub fn words(read_back: &ReadBack) -> Vec<Words> {
        let attachments: [Vec<[u32; 4]>; ATTACHMENTS] = std::array::from_fn(|index| read_back.texels(index));
        (0..attachments[0].len()).map(|pixel| attachments.each_ref().map(|texels| texels[pixel])).collect()
    }
}
