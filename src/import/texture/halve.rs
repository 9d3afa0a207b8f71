//! Makes a texture's next mip level, for a device that has no room for the texture itself.

use super::Texture;
use crate::import::srgb;

impl Texture {
    /// Each texel is the mean of four. With `is_srgb` that is the mean of their light, as the device would take it.
    pub fn halved(&self, is_srgb: bool) -> Self {
        let to_linear: [f32; 256] = std::array::from_fn(|byte| srgb::decode(byte as f32 / 255.0));
        let (width, height) = ((self.width / 2).max(1), (self.height / 2).max(1));
        let texel =
            |x: u32, y: u32| self.texels[(y.min(self.height - 1) * self.width + x.min(self.width - 1)) as usize];
        let mut texels = Vec::with_capacity((width * height) as usize);
        for y in 0..height {
            for x in 0..width {
                let four = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(right, up)| texel(2 * x + right, 2 * y + up));
                texels.push(std::array::from_fn(|channel| {
                    let bytes = four.map(|texel| texel[channel]);
                    let is_alpha = channel == 3;
                    let mean = if is_srgb && !is_alpha {
                        255.0 * srgb::encode(bytes.iter().map(|&byte| to_linear[byte as usize]).sum::<f32>() / 4.0)
                    } else {
                        bytes.iter().map(|&byte| f32::from(byte)).sum::<f32>() / 4.0
                    };
                    mean.round() as u8
                }));
            }
        }
        Self { width, height, texels, coverage: self.coverage }
    }
}

#[cfg(test)]
mod tests {
    use crate::import::{Coverage, Texture};

    #[test]
    fn black_and_white_make_half_the_light() {
        let stripes = Texture { width: 2, height: 1, texels: vec![[0; 4], [255; 4]], coverage: Coverage::Cutout };
        assert_eq!(stripes.halved(true).texels, [[188, 188, 188, 128]]);
        assert_eq!(stripes.halved(false).texels, [[128; 4]]);
    }
}
