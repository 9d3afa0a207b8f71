//! The images that hold some noisy samples. `shaders/rays/denoiser/samples.glsl` fills them, and says what they hold.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};

use crate::{
    Result,
    gpu::{Binding, Device, Image, ImageDesc, ImagePart, Resource},
    render::frame::LINEAR_LIGHT_FORMAT,
};

#[derive(Clone)]
pub struct SampleImages {
    pub light: Rc<Image>,
    pub albedo: Rc<Image>,
    pub geometry: Rc<Image>,
}

impl SampleImages {
    pub fn new(device: &Rc<Device>, name: &str, extent: vk::Extent2D) -> Result<Self> {
        let desc = ImageDesc::new(extent, LINEAR_LIGHT_FORMAT, Usage::STORAGE | Usage::SAMPLED | Usage::TRANSFER_SRC);
        let image = |part| Image::new(device, &format!("{name} {part}"), desc).map(Rc::new);
        Ok(Self { light: image("light")?, albedo: image("albedo")?, geometry: image("normals and depths")? })
    }

    /// For the set of a shader that fills them.
    pub fn descriptors(&self, [light, albedo, geometry]: [Binding; 3]) -> [(Binding, Resource<'static>); 3] {
        let images = [(light, &self.light), (albedo, &self.albedo), (geometry, &self.geometry)];
        images.map(|(binding, image)| (binding, Resource::StorageImage(*image.view)))
    }

    pub fn parts(&self) -> [ImagePart<'_>; 3] {
        [self.light.whole(), self.albedo.whole(), self.geometry.whole()]
    }
}
