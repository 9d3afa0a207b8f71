//! A scene's cookies on the device, as the layers of one image.

use std::{path::PathBuf, rc::Rc};

use ash::vk;

use super::mipmapped;
use crate::{
    Result,
    gpu::{Image, ImageDesc},
    import::{TextureRole, load_texture},
    limits,
    render::resources::upload::Uploads,
    shading::cookie::Cookie,
};

pub struct CookieArray {
    pub paths: Vec<PathBuf>,
    pub is_srgb: bool,
    pub image: Rc<Image>,
    /// The same texels, for the pixel probe.
    pub cookies: Vec<Cookie>,
}

impl CookieArray {
    /// Layers must have one size, so all get that of the largest. `paths` is not empty.
    pub fn load(paths: Vec<PathBuf>, is_srgb: bool, uploads: &mut Uploads) -> Result<Self> {
        let mut textures = Vec::new();
        for path in &paths {
            let mut texture = load_texture(path, TextureRole::Color)?;
            while texture.width.max(texture.height) > limits::COOKIE_SIDE {
                texture = texture.halved(is_srgb);
            }
            textures.push(texture);
        }
        let side =
            textures.iter().map(|texture| texture.width.max(texture.height)).fold(1, u32::max).next_power_of_two();
        let cookies = Vec::from_iter(textures.into_iter().map(|texture| Cookie::new(texture, side, is_srgb)));

        let format = if is_srgb { vk::Format::R8G8B8A8_SRGB } else { vk::Format::R8G8B8A8_UNORM };
        let desc = mipmapped(vk::Extent2D { width: side, height: side }, format);
        let texels = Vec::from_iter(cookies.iter().flat_map(Cookie::texels).copied());
        let image = uploads.image("cookies", ImageDesc { layers: Some(cookies.len() as u32), ..desc }, &texels)?;
        Ok(Self { paths, is_srgb, image, cookies })
    }
}
