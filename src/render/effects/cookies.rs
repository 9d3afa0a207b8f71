//! Cookies: the images that spotlights project. They are the layers of one image, which the lit pass reads.

use crate::{
    Result,
    gpu::Resource,
    render::{
        core::{Feature, Features, Frame, FrameDesc},
        resources::frame_set,
    },
};

pub struct Cookies;

impl Feature for Cookies {
    fn describe(&self, desc: &mut FrameDesc) -> Result<()> {
        desc.constants.frame.cookies = desc.scene.has_cookies();
        Ok(())
    }

    fn prepare(&mut self, frame: &mut Frame, _: &mut Features) -> Result<()> {
        let image = frame.assets.cookie_image(frame.fixed_images);
        frame.write_set(&[(frame_set::COOKIES, Resource::Image(*image.view))]);
        Ok(())
    }
}
