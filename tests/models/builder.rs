//! Writes glTF files, and looks at models.

use base64::{Engine, engine::general_purpose::STANDARD};
use bytemuck::{Pod, cast_slice};
use image::{ImageFormat, RgbImage, RgbaImage};
use serde_json::{Value, json};

use crate::common::{Lab, stderr};

pub const FLOAT: u32 = 5126;
/// A square from 0 to 1, in the order of a strip.
pub const SQUARE: [[f32; 3]; 4] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0]];
pub const SQUARE_INDICES: [u16; 6] = [0, 1, 2, 2, 1, 3];
/// With the image upright on it.
pub const SQUARE_UVS: [[f32; 2]; 4] = [[0.0, 1.0], [1.0, 1.0], [0.0, 0.0], [1.0, 0.0]];

#[derive(Clone)]
pub struct Gltf {
    pub root: Value,
    pub bytes: Vec<u8>,
}

impl Gltf {
    /// One node with the square. Its accessors are the positions, the indices and the uvs.
    pub fn square() -> Self {
        let root = json!({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 2}, "indices": 1}]}]});
        let mut gltf = Self { root, bytes: Vec::new() };
        gltf.accessor(&SQUARE, FLOAT, "VEC3");
        gltf.accessor(&SQUARE_INDICES, 5123, "SCALAR");
        gltf.accessor(&SQUARE_UVS, FLOAT, "VEC2");
        gltf
    }

    pub fn push(&mut self, list: &str, item: Value) -> usize {
        let items = self.root.as_object_mut().unwrap().entry(list).or_insert(json!([])).as_array_mut().unwrap();
        items.push(item);
        items.len() - 1
    }

    pub fn view<T: Pod>(&mut self, items: &[T]) -> usize {
        let view = json!({"buffer": 0, "byteOffset": self.bytes.len(), "byteLength": size_of_val(items)});
        self.bytes.extend(cast_slice(items));
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.push("bufferViews", view)
    }

    pub fn accessor<T: Pod>(&mut self, elements: &[T], component: u32, kind: &str) -> usize {
        let view = self.view(elements);
        self.push(
            "accessors",
            json!({"bufferView": view, "componentType": component, "count": elements.len(), "type": kind}),
        )
    }

    pub fn primitive(&mut self) -> &mut Value {
        &mut self.root["meshes"][0]["primitives"][0]
    }

    pub fn attribute<T: Pod>(&mut self, name: &str, elements: &[T], component: u32, kind: &str) {
        self.primitive()["attributes"][name] = self.accessor(elements, component, kind).into();
    }

    pub fn material(&mut self, material: Value) {
        self.primitive()["material"] = self.push("materials", material).into();
    }

    /// A square image, row by row from the top, that is magnified without blending. Returns the texture's index.
    pub fn texture(&mut self, texels: &[[u8; 4]], format: ImageFormat) -> usize {
        let (side, mut file) = (texels.len().isqrt() as u32, std::io::Cursor::new(Vec::new()));
        RgbaImage::from_raw(side, side, texels.concat()).unwrap().write_to(&mut file, format).unwrap();
        let view = self.view(file.get_ref());
        let (source, sampler) =
            (self.push("images", json!({"bufferView": view})), self.push("samplers", json!({"magFilter": 9728})));
        self.push("textures", json!({"source": source, "sampler": sampler}))
    }

    /// The square, sliding from x = -2 to 0.
    pub fn sliding() -> Self {
        let mut gltf = Self::square();
        gltf.animate(0, "translation", "LINEAR", &[[-2.0_f32, 0.0, 0.0], [0.0; 3]]);
        gltf
    }

    /// Adds a channel to the first clip, which is called "move". Its keys are at 0 and 2 seconds.
    pub fn animate<T: Pod>(&mut self, node: usize, path: &str, interpolation: &str, values: &[T]) {
        if self.root["animations"].is_null() {
            self.root["animations"] = json!([{"name": "move", "channels": [], "samplers": []}]);
        }
        let kind = ["SCALAR", "VEC2", "VEC3", "VEC4"][size_of::<T>() / 4 - 1];
        let (input, output) = (self.accessor(&[0.0_f32, 2.0], FLOAT, "SCALAR"), self.accessor(values, FLOAT, kind));
        let clip = &mut self.root["animations"][0];
        let channel =
            json!({"sampler": clip["samplers"].as_array().unwrap().len(), "target": {"node": node, "path": path}});
        clip["channels"].as_array_mut().unwrap().push(channel);
        clip["samplers"]
            .as_array_mut()
            .unwrap()
            .push(json!({"input": input, "output": output, "interpolation": interpolation}));
    }

    pub fn json(&self, uri: Option<&str>) -> Vec<u8> {
        let mut root = self.root.clone();
        root["buffers"] = json!([{"byteLength": self.bytes.len(), "uri": uri}]);
        root.to_string().into_bytes()
    }

    pub fn embedded(&self) -> Vec<u8> {
        self.json(Some(&format!("data:application/octet-stream;base64,{}", STANDARD.encode(&self.bytes))))
    }

    pub fn glb(&self) -> Vec<u8> {
        let mut json = self.json(None);
        json.resize(json.len().next_multiple_of(4), b' ');
        let word = |number: usize| (number as u32).to_le_bytes();
        let length = word(28 + json.len() + self.bytes.len());
        [
            &b"glTF\x02\0\0\0"[..],
            &length,
            &word(json.len()),
            b"JSON",
            &json,
            &word(self.bytes.len()),
            b"BIN\0",
            &self.bytes,
        ]
        .concat()
    }

    pub fn shown(&self, lab: &Lab, view: &str) -> RgbImage {
        lab.write("model.glb", self.glb());
        shown(lab, "model.glb", view)
    }
}

/// From -2 to 2 on the plane z = 0, at 16 pixels a unit, on black.
pub fn shown(lab: &Lab, model: &str, view: &str) -> RgbImage {
    let scene = format!("camera = {{ position = [0, 0, 2], fov = 90 }}\nobjects = [{{ mesh = '{model}' }}]");
    lab.render_text(&scene, &format!("--size 64x64 --msaa 1 --view {view}"))
}

pub fn at(picture: &RgbImage, x: f32, y: f32) -> [u8; 3] {
    picture[((32.0 + 16.0 * x) as u32, (32.0 - 16.0 * y) as u32)].0
}

/// The lower left corners of the unit squares that are wholly covered. Nothing else may be.
pub fn covered(picture: &RgbImage) -> Vec<[i32; 2]> {
    let count = |&[x, y]: &[i32; 2]| {
        (0..256).filter(|i| picture[((32 + 16 * x + i % 16) as u32, (16 - 16 * y + i / 16) as u32)].0 != [0; 3]).count()
    };
    let cells = (0..16).map(|cell| [cell / 4 - 2, cell % 4 - 2]);
    cells
        .filter(|cell| count(cell) > 0)
        .inspect(|cell| assert_eq!(count(cell), 256, "{cell:?} is partly covered"))
        .collect()
}

/// What `tealight render` says about a file that it draws.
pub fn warnings(lab: &Lab, name: &str) -> String {
    let output = lab.run(&format!("render {name} -o warned.png --size 8x8"));
    assert!(output.status.success(), "{}", stderr(&output));
    stderr(&output).lines().filter(|line| line.starts_with("warning")).collect()
}
