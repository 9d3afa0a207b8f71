use std::fs;

use image::{GrayAlphaImage, GrayImage, ImageBuffer, Luma, Rgb, RgbImage, Rgba};
use proptest::{collection::vec, prelude::*, sample::Index};

use super::*;

const FORMATS: [ImageFormat; 6] =
    [ImageFormat::Png, ImageFormat::Bmp, ImageFormat::Tga, ImageFormat::Gif, ImageFormat::Jpeg, ImageFormat::Tiff];
const ROLES: [TextureRole; 4] = [TextureRole::Color, TextureRole::Alpha, TextureRole::Data, TextureRole::Bump];

fn encode(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// Every file is called `image.jpg`, whatever it holds.
fn load(bytes: &[u8], role: TextureRole) -> Result<Texture, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("image.jpg");
    fs::write(&path, bytes).unwrap();
    load_texture(&path, role).map_err(|error| error.to_string().replace(&path.display().to_string(), "FILE"))
}

fn png(image: impl Into<DynamicImage>, role: TextureRole) -> Texture {
    load(&encode(image, ImageFormat::Png), role).unwrap()
}

/// Three by two: red, green and blue above black, grey and white.
fn swatch() -> RgbImage {
    RgbImage::from_vec(3, 2, vec![255, 0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0, 51, 51, 51, 255, 255, 255]).unwrap()
}

fn swatch_texture() -> Texture {
    let bottom = [[0, 0, 0, 255], [51, 51, 51, 255], [255, 255, 255, 255]];
    let top = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255]];
    Texture { width: 3, height: 2, texels: [bottom, top].concat(), coverage: Coverage::Opaque }
}

fn tga_header(width: u16, height: u16) -> Vec<u8> {
    [&[0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0][..], &width.to_le_bytes(), &height.to_le_bytes(), &[32, 8]].concat()
}

#[test]
fn lossless_formats_give_the_same_texels_bottom_row_first() {
    for format in
        [ImageFormat::Png, ImageFormat::Bmp, ImageFormat::Tga, ImageFormat::Gif, ImageFormat::Tiff, ImageFormat::WebP]
    {
        assert_eq!(load(&encode(swatch(), format), TextureRole::Color), Ok(swatch_texture()), "{format:?}");
    }
    assert_eq!(png(DynamicImage::from(swatch()).into_rgb16(), TextureRole::Color), swatch_texture());
    assert_eq!(png(swatch(), TextureRole::Data), swatch_texture());
}

#[test]
fn jpeg_in_colour_and_in_grey() {
    let color = DynamicImage::from(RgbImage::from_pixel(5, 7, Rgb([200, 100, 50])));
    let grey = DynamicImage::from(GrayImage::from_pixel(5, 7, Luma([90])));
    for (image, expected) in [(color, [200, 100, 50, 255]), (grey, [90, 90, 90, 255])] {
        let texture = load(&encode(image, ImageFormat::Jpeg), TextureRole::Color).unwrap();
        assert_eq!((texture.width, texture.height), (5, 7));
        assert!(texture.texels[17].iter().zip(expected).all(|(got, expected)| got.abs_diff(expected) <= 2));
    }
}

#[test]
fn grey_fills_all_three_channels() {
    let grey = DynamicImage::from(GrayImage::from_pixel(1, 1, Luma([51])));
    for format in [ImageFormat::Png, ImageFormat::Bmp, ImageFormat::Tga] {
        assert_eq!(load(&encode(grey.clone(), format), TextureRole::Color).unwrap().texels, [[51, 51, 51, 255]]);
    }
    assert_eq!(png(grey.into_luma16(), TextureRole::Color).texels, [[51, 51, 51, 255]]);
    let with_alpha = GrayAlphaImage::from_vec(1, 1, vec![51, 102]).unwrap();
    assert_eq!(png(with_alpha, TextureRole::Color).texels, [[51, 51, 51, 102]]);
}

#[test]
fn a_tga_whose_alpha_is_all_zero_is_opaque() {
    let bottom_up_bgra = [tga_header(1, 2), vec![1, 2, 3, 0, 4, 5, 6, 0]].concat();
    assert_eq!(load(&bottom_up_bgra, TextureRole::Color).unwrap().texels, [[3, 2, 1, 255], [6, 5, 4, 255]]);
}

#[test]
fn an_alpha_map_uses_alpha_if_it_varies_and_otherwise_brightness() {
    let expected = [[255, 255, 255, 0], [255, 255, 255, 200]];
    for grey_and_alpha in [[0, 255, 200, 255], [90, 0, 30, 200]] {
        let image = GrayAlphaImage::from_vec(2, 1, grey_and_alpha.to_vec()).unwrap();
        assert_eq!(png(image, TextureRole::Alpha).texels, expected);
    }
}

#[test]
fn coverage_tells_holes_from_translucency() {
    let coverage = |alpha: fn(f32) -> f32| {
        let texel = |x, y| Rgba([9, 9, 9, (alpha((x as f32 - 32.0).hypot(y as f32 - 32.0)) * 255.0) as u8]);
        png(RgbaImage::from_fn(64, 64, texel), TextureRole::Color).coverage
    };
    assert_eq!(coverage(|_| 1.0), Coverage::Opaque);
    assert_eq!(coverage(|radius| (radius < 20.0).into()), Coverage::Cutout);
    assert_eq!(coverage(|radius| (20.0 - radius) / 2.0), Coverage::Cutout);
    assert_eq!(coverage(|radius| (30.0 - radius) / 20.0), Coverage::Translucent);
    assert_eq!(coverage(|_| 0.5), Coverage::Translucent);
    assert_eq!(coverage(|radius| if radius < 3.0 { 0.5 } else { 1.0 }), Coverage::Translucent);
}

#[test]
fn a_bump_map_that_holds_normals_is_kept() {
    for normal in [[128, 128, 255], [218, 128, 218], [60, 190, 255]] {
        let texture = png(RgbImage::from_pixel(2, 2, Rgb(normal)), TextureRole::Bump);
        assert_eq!(texture.texels, [[normal[0], normal[1], normal[2], 255]; 4]);
    }
}

#[test]
fn level_heights_of_any_colour_point_straight_out() {
    for color in [[0, 0, 0], [201, 201, 201], [255, 255, 255], [220, 200, 170], [150, 60, 40]] {
        assert_eq!(png(RgbImage::from_pixel(2, 2, Rgb(color)), TextureRole::Bump).texels, [[128, 128, 255, 255]; 4]);
    }
}

#[test]
fn normals_lean_away_from_rising_heights() {
    // White stands 4 texels high, so 3/16 of white a texel is a slope of 3/4: a normal of (-0.6, 0.8).
    let middle = |steps: fn(u32, u32) -> u32| {
        let heights = ImageBuffer::from_fn(3, 3, |x, y| Luma([steps(x, y) as u16 * 12_288]));
        png(heights, TextureRole::Bump).texels[4]
    };
    for (texel, expected) in [(middle(|x, _| x), [51, 128, 230]), (middle(|_, y| 2 - y), [128, 51, 230])] {
        assert!(texel.iter().zip(expected).all(|(got, expected)| got.abs_diff(expected) <= 1), "{texel:?}");
    }
}

#[test]
fn a_texture_over_the_limit_is_refused_by_its_header() {
    let message = "FILE: 16385x60000 is larger than the limit of 16384 texels a side for a texture";
    assert_eq!(load(&tga_header(16_385, 60_000), TextureRole::Color).unwrap_err(), message);
    for format in FORMATS {
        let message = load(&encode(RgbImage::new(16_385, 1), format), TextureRole::Color).unwrap_err();
        assert!(message.contains("limit of 16384"), "{format:?}: {message}");
    }
    assert_eq!(png(RgbImage::new(16_384, 1), TextureRole::Color).width, 16_384);
}

#[test]
fn a_broken_file_is_an_error_that_names_it() {
    let error = |bytes: &[u8]| load(bytes, TextureRole::Color).unwrap_err();
    assert_eq!(error(b""), "FILE: it is not a PNG, JPEG, BMP, TGA, GIF, TIFF, WebP, KTX2 or EXR image");
    assert_eq!(error(b"This is a letter, and not an image"), error(b""));
    assert_eq!(
        error(b"DDS |"),
        "FILE: it is an image in the DDS format; save it as PNG, JPEG, BMP, TGA, GIF, TIFF, WebP, KTX2 or EXR"
    );
    assert!(error(&encode(swatch(), ImageFormat::Png)[..50]).starts_with("FILE: cannot read it as PNG: "));
    let missing = load_texture(Path::new("builtin:lost.png"), TextureRole::Color).unwrap_err();
    assert_eq!(missing.to_string(), "builtin:lost.png: no such built-in file");
}

proptest! {
    #![proptest_config(crate::seeded::seeded(1000))]

    #[test]
    fn any_damage_gives_a_whole_texture_or_an_error(
        format in 0..FORMATS.len(),
        role in 0..ROLES.len(),
        damage in vec((any::<Index>(), any::<u8>()), 0..4),
        cut in proptest::option::weighted(0.2, any::<Index>()),
    ) {
        let mut bytes = encode(swatch(), FORMATS[format]);
        for (place, byte) in damage {
            *place.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
        match load(&bytes, ROLES[role]) {
            Ok(texture) => prop_assert_eq!(texture.texels.len() as u32, (texture.width * texture.height).max(1)),
            Err(message) => prop_assert!(message.starts_with("FILE: ")),
        }
    }
}

/// One pixel, with these channels.
fn exr(channels: &[(&str, f32)]) -> Vec<u8> {
    use exr::prelude::{AnyChannel, AnyChannels, FlatSamples, Image, WritableImage};
    let channels = channels.iter().map(|&(name, value)| AnyChannel::new(name, FlatSamples::F32(vec![value])));
    let mut bytes = Cursor::new(Vec::new());
    Image::from_channels((1, 1), AnyChannels::sort(channels.collect())).write().to_buffered(&mut bytes).unwrap();
    bytes.into_inner()
}

/// Linear 0.2159 is 128 in sRGB.
#[test]
fn an_exr_files_colours_are_linear_and_its_numbers_are_kept() {
    let texel = |channels: &[_], role| load(&exr(channels), role).unwrap().texels[0];
    assert_eq!(texel(&[("R", 0.2159), ("G", 7.0), ("B", f32::NAN)], TextureRole::Color), [128, 255, 0, 255]);
    assert_eq!(texel(&[("R", 0.2), ("G", 0.4), ("B", -1.0)], TextureRole::Data), [51, 102, 0, 255]);
    assert_eq!(texel(&[("Y", 0.2159)], TextureRole::Color), [128, 128, 128, 255]);
    assert_eq!(texel(&[("R", 0.2), ("G", 0.0), ("B", 0.0), ("A", 0.2)], TextureRole::Color), [255, 0, 0, 51]);
    let layers = [("Albedo.R", 1.0), ("Combined.R", 0.0), ("Combined.G", 0.2), ("Combined.B", 0.4)];
    assert_eq!(texel(&layers, TextureRole::Data), [0, 51, 102, 255]);

    let whole = exr(&[("Y", 1.0)]);
    for length in 4..whole.len() {
        assert!(load(&whole[..length], TextureRole::Color).unwrap_err().starts_with("FILE: cannot read it as EXR"));
    }
}
