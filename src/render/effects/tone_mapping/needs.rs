//! Whether a picture needs a floating-point target, and what for.

use crate::{
    render::frame::{
        Shot,
        targets::{DepthUse, TargetDesc},
    },
    scene::{Settings, View},
};

#[derive(Clone, Copy, Default)]
pub struct HdrNeeds {
    pub glass: bool,
    pub bloom: bool,
    /// Whether the picture must hold linear light, as an EXR file does.
    linear_light: bool,
}

impl HdrNeeds {
    pub fn new(shot: &Shot, settings: &Settings, has_glass: bool) -> Self {
        let is_lit = shot.view_or(settings) == View::Lit;
        Self { glass: is_lit && has_glass, bloom: is_lit && settings.bloom > 0.0, linear_light: shot.linear_light }
    }

    pub fn any(self) -> bool {
        self.glass || self.bloom || self.linear_light
    }

    /// Whether a pixel depends on others, which may lie in another tile.
    pub fn reads_whole_picture(self) -> bool {
        self.glass || self.bloom
    }

    /// `plain` is what the targets would be without these needs.
    pub fn target_desc(self, plain: TargetDesc) -> TargetDesc {
        let mut desc = if self.any() { plain.with_hdr(self.linear_light) } else { plain };
        if self.glass {
            // Glass is drawn after the backdrop pass, and is tested against the depth of all that came before.
            desc.depth_use = DepthUse::Kept;
        }
        desc
    }
}
