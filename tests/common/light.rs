//! Pictures of the light itself, as `tealight render -o OUT.exr` writes them.

use std::path::Path;

use exr::prelude::{Vec2, read_first_rgba_layer_from_file};
use tealight::glam::{DVec3, Vec3};

use super::Lab;

#[derive(Clone, PartialEq)]
pub struct LightPicture {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<DVec3>,
}

impl LightPicture {
    pub fn open(path: &Path) -> Self {
        let blank = |Vec2(width, height): Vec2<usize>, _: &_| Self {
            width: width as u32,
            height: height as u32,
            pixels: vec![DVec3::ZERO; width * height],
        };
        let set = |picture: &mut Self, Vec2(x, y): Vec2<usize>, (red, green, blue, _): (f32, f32, f32, f32)| {
            picture.pixels[y * picture.width as usize + x] = Vec3::new(red, green, blue).as_dvec3();
        };
        read_first_rgba_layer_from_file(path, blank, set).unwrap().layer_data.channel_data.pixels
    }

    pub fn at(&self, x: u32, y: u32) -> DVec3 {
        self.pixels[(y * self.width + x) as usize]
    }

    pub fn mean(&self) -> DVec3 {
        self.pixels.iter().sum::<DVec3>() / self.pixels.len() as f64
    }

    /// Each pixel is the mean of `side` × `side` of this picture's.
    pub fn shrunk(&self, side: u32) -> Self {
        let (width, height) = (self.width / side, self.height / side);
        let mut pixels = vec![DVec3::ZERO; (width * height) as usize];
        for y in 0..height * side {
            for x in 0..width * side {
                pixels[(y / side * width + x / side) as usize] += self.at(x, y) / f64::from(side * side);
            }
        }
        Self { width, height, pixels }
    }
}

impl Lab {
    /// Renders a scene file with these contents, which must be clean under validation.
    pub fn render_light(&self, scene: &str, options: &str) -> LightPicture {
        self.write("scene.toml", scene);
        self.succeed(&format!("render scene.toml {options} -o light.exr --validate"));
        LightPicture::open(&self.path("light.exr"))
    }
}

/// `share` is of the expected value's brightest channel.
#[track_caller]
pub fn assert_within(actual: DVec3, expected: DVec3, share: f64) {
    let allowed = share * expected.max_element() + 1e-4;
    assert!(actual.abs_diff_eq(expected, allowed), "{actual} is not within {share} of {expected}");
}
