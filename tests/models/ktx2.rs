//! `KHR_texture_basisu`. The images are put together bit by bit, from the KTX 2.0 and UASTC specifications.

use serde_json::json;

use super::builder::{Gltf, at, warnings};
use crate::common::{Driver, Lab, assert_near};

const ETC1S: u8 = 163;
const UASTC: u8 = 166;

/// A stream whose first bit is the lowest of its first byte.
#[derive(Default)]
struct Bits(Vec<bool>);

impl Bits {
    fn number(&mut self, value: u32, width: u32) {
        self.0.extend((0..width).map(|bit| value >> bit & 1 == 1));
    }

    /// A Huffman table that gives each of 256 symbols eight bits.
    fn flat_table(&mut self) {
        self.number(256, 14);
        // The lengths are coded too. Of the first six kinds only the sixth, a length of 8, is used. Its code is one 0.
        self.number(6, 5);
        for code_length in [0, 0, 0, 0, 0, 1] {
            self.number(code_length, 3);
        }
        self.0.extend([false; 256]);
    }

    /// Huffman codes begin with their highest bit.
    fn symbol(&mut self, symbol: u8) {
        self.number(symbol.reverse_bits().into(), 8);
    }

    fn bytes(&self) -> Vec<u8> {
        let byte = |bits: &[bool]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
        self.0.chunks(8).map(byte).collect()
    }
}

fn words(numbers: &[usize]) -> Vec<u8> {
    numbers.iter().flat_map(|&number| (number as u32).to_le_bytes()).collect()
}

/// A square image with one mip level.
fn container(color_model: u8, side: usize, global_data: &[u8], level: &[u8]) -> Vec<u8> {
    const DESCRIPTOR_START: usize = 104;
    const DESCRIPTOR_LENGTH: usize = 44;
    let global_start = (DESCRIPTOR_START + DESCRIPTOR_LENGTH).next_multiple_of(16);
    let level_start = (global_start + global_data.len()).next_multiple_of(16);
    let is_basis_lz = color_model == ETC1S;

    let mut file = b"\xabKTX 20\xbb\r\n\x1a\n".to_vec();
    file.extend(words(&[0, 1, side, side, 0, 0, 1, 1, usize::from(is_basis_lz)]));
    file.extend(words(&[DESCRIPTOR_START, DESCRIPTOR_LENGTH, 0, 0]));
    file.extend(words(&[if is_basis_lz { global_start } else { 0 }, 0, global_data.len(), 0]));
    file.extend(words(&[level_start, 0, level.len(), 0, if is_basis_lz { 0 } else { level.len() }, 0]));
    file.extend(words(&[DESCRIPTOR_LENGTH, 0, 2 | 40 << 16]));
    // Its colours are sRGB, in blocks of 4 × 4 texels.
    file.extend([color_model, 1, 2, 0, 3, 3, 0, 0]);
    file.resize(global_start, 0);
    file.extend(global_data);
    file.resize(level_start, 0);
    file.extend(level);
    file
}

/// Four blocks of one colour each, row by row from the top.
fn uastc(colors: [[u8; 3]; 4]) -> Vec<u8> {
    const SOLID_COLOR_MODE: u128 = 0x17;
    let block = |[red, green, blue]: [u8; 3]| {
        (SOLID_COLOR_MODE | u128::from(u32::from_le_bytes([red, green, blue, 255])) << 5).to_le_bytes()
    };
    container(UASTC, 8, &[], colors.map(block).as_flattened())
}

/// One block, whose texels are 2 levels above a colour of five bits a channel.
fn etc1s(color: [u8; 3]) -> Vec<u8> {
    let mut endpoints = Bits::default();
    let mut tables = Bits::default();
    for _ in 0..4 {
        endpoints.flat_table();
        tables.flat_table();
    }
    let selector_history_length = 64;
    tables.number(selector_history_length, 13);
    // It is not grey, and takes the first table of intensities. Each channel is given as a step from 16.
    endpoints.number(0, 1);
    endpoints.symbol(0);
    for channel in color {
        endpoints.symbol((channel + 16) % 32);
    }
    // The one selector is stored as it is. Each texel takes the third of the intensities -8, -2, 2 and 8.
    let mut selectors = Bits::default();
    selectors.number(0b100, 3);
    selectors.number(0xaaaa_aaaa, 32);
    // The block names its endpoint by a step, which is 0, and then its selector.
    let mut slice = Bits::default();
    for symbol in [3, 0, 0] {
        slice.symbol(symbol);
    }

    let [endpoints, selectors, tables, slice] = [endpoints, selectors, tables, slice].map(|bits| bits.bytes());
    let lengths = words(&[1 | 1 << 16, endpoints.len(), selectors.len(), tables.len(), 0]);
    let image = words(&[0, 0, slice.len(), 0, 0]);
    container(ETC1S, 4, &[lengths, image, endpoints, selectors, tables].concat(), &slice)
}

fn square_with(extension: &str, image: &[u8]) -> Gltf {
    let mut gltf = Gltf::square();
    let view = gltf.view(image);
    gltf.push("images", json!({"bufferView": view}));
    gltf.push("textures", json!({"extensions": {extension: {"source": 0}}}));
    gltf.material(json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}));
    gltf.root["extensionsRequired"] = json!([extension]);
    gltf
}

#[test]
fn uastc_and_etc1s_are_decoded() {
    let lab = Lab::new(Driver::Lavapipe);
    let colors = [[200, 10, 30], [20, 180, 40], [50, 60, 220], [240, 230, 70]];
    let picture = square_with("KHR_texture_basisu", &uastc(colors)).shown(&lab, "unlit");
    for ((x, y), color) in [(0.25, 0.75), (0.75, 0.75), (0.25, 0.25), (0.75, 0.25)].into_iter().zip(colors) {
        assert_near(at(&picture, x, y), color, 1);
    }

    let color = [28, 5, 17];
    let picture = square_with("KHR_texture_basisu", &etc1s(color)).shown(&lab, "unlit");
    assert_near(at(&picture, 0.5, 0.5), color.map(|five_bits| (five_bits << 3 | five_bits >> 2) + 2), 1);
}

#[test]
fn an_image_that_cannot_be_decoded_is_a_warning() {
    let lab = Lab::new(Driver::Lavapipe);
    let whole = uastc([[9; 3]; 4]);
    for (extension, image, cause) in [
        ("EXT_texture_avif", &b"\0\0\0\x1cftypavif\0\0\0\0avifmif1miaf"[..], "avif"),
        ("KHR_texture_basisu", &whole[..whole.len() - 20], "ktx2"),
    ] {
        let picture = square_with(extension, image).shown(&lab, "unlit");
        assert_eq!(at(&picture, 0.5, 0.5), [255; 3]);
        let warnings = warnings(&lab, "model.glb");
        assert!(warnings.to_lowercase().contains(cause), "{warnings}");
    }
}
