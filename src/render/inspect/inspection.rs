//! A frame whose fragment shaders write numbers instead of colours. That is how the pixel probe and the light counters
//! learn what the GPU really saw.

use ash::vk;
use glam::UVec2;

use super::words::{ATTACHMENTS, Words};
use crate::{
    render::{
        core::lit::{LitDesc, LitShaders},
        frame::{
            ReadBack,
            targets::{DepthUse, TargetDesc},
        },
        resources::specialization::Techniques,
    },
    scene::Shading,
};

/// Which numbers are written. One frame has room for only one of these.
#[derive(Clone, Copy)]
pub enum Subject {
    Surface,
    Lights,
    Environment,
    Layers,
    IndirectLight,
}

pub struct Inspection {
    subject: Subject,
    /// The size of the attachments.
    size: UVec2,
    pub viewport: vk::Viewport,
}

impl Inspection {
    /// Inspects the whole view, at the given size in pixels.
    pub fn of_picture(subject: Subject, size: UVec2) -> Self {
        Self { subject, size, viewport: viewport(size) }
    }

    /// The 2 × 2 quad that holds `pixel`. All four are drawn, so that textures are filtered exactly as in the picture.
    pub fn of_quad(subject: Subject, picture_size: UVec2, pixel: UVec2) -> Self {
        let corner = (pixel / 2 * 2).as_vec2();
        Self { subject, size: UVec2::splat(2), viewport: viewport(picture_size).x(-corner.x).y(-corner.y) }
    }

    pub fn place_in_quad(pixel: UVec2) -> usize {
        (2 * (pixel.y % 2) + pixel.x % 2) as usize
    }

    pub fn target_desc(&self) -> TargetDesc {
        TargetDesc {
            is_picture: false,
            extent: vk::Extent2D { width: self.size.x, height: self.size.y },
            format: vk::Format::R32G32B32A32_UINT,
            tone_mapped_format: None,
            texel_size: size_of::<[u32; 4]>(),
            color_count: ATTACHMENTS,
            samples: vk::SampleCountFlags::TYPE_1,
            depth_use: DepthUse::Transient,
            is_written_by_compute: false,
        }
    }

    /// `indirect` are the techniques of the picture that is inspected.
    pub fn shaders(&self, indirect: Techniques) -> LitShaders {
        LitShaders {
            surface: match self.subject {
                Subject::Surface | Subject::Layers => "inspect/surface.frag",
                Subject::Lights => "inspect/lights.frag",
                Subject::Environment => "inspect/environment.frag",
                Subject::IndirectLight => "effects/indirect_light/inspect.frag",
            },
            layered_surface: match self.subject {
                Subject::Layers => Some("inspect/layers.frag"),
                Subject::IndirectLight => Some("effects/indirect_light/inspect_layered.frag"),
                Subject::Surface | Subject::Lights | Subject::Environment => None,
            },
            // It is never used, since an inspection shades per fragment.
            per_vertex_surface: "core/lit/per_vertex.frag",
            rect_light: "effects/rect_lights/inspect.frag",
            floor: "effects/floor/inspect.frag",
            marker: "effects/markers/inspect.frag",
            background: "effects/environment/inspect.frag",
            shading: Shading::Fragment,
            blends: false,
            needs_instance_id: true,
            reads_lights: matches!(self.subject, Subject::Lights),
            indirect: if matches!(self.subject, Subject::IndirectLight) { indirect } else { Techniques::default() },
            shows_probes: false,
        }
    }

    /// What a probe of a picture would draw with, so that its pipelines can be compiled before the first click.
    pub fn lit_descs(picture: &LitDesc) -> Vec<LitDesc> {
        let mut subjects = vec![Subject::Surface, Subject::Lights, Subject::Environment, Subject::Layers];
        subjects.extend(picture.indirect().any().then_some(Subject::IndirectLight));
        let desc_for = |subject| {
            let inspection = Self::of_picture(subject, UVec2::ONE);
            picture.with_shaders(inspection.shaders(picture.indirect()), inspection.target_desc())
        };
        subjects.into_iter().map(desc_for).collect()
    }

    /// Each pixel's words, row by row.
    pub fn words(read_back: &ReadBack) -> Vec<Words> {
        let attachments: [Vec<[u32; 4]>; ATTACHMENTS] = std::array::from_fn(|index| read_back.texels(index));
        (0..attachments[0].len()).map(|pixel| attachments.each_ref().map(|texels| texels[pixel])).collect()
    }
}

fn viewport(size: UVec2) -> vk::Viewport {
    vk::Viewport::default().width(size.x as f32).height(size.y as f32).max_depth(1.0)
}
