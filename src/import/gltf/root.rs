//! Parses a file's JSON, and refuses one that cannot be drawn at all.

use std::path::Path;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::{
    extensions,
    json::{
        Accessor, Animation, Asset, Buffer, BufferView, Camera, Image, Light, Material, Mesh, Named, Node, Sampler,
        Scene, Skin, Texture,
    },
    list::{Checked, List},
    numbers,
};
use crate::{Error, Result, import::warnings::quoted, limits};

pub struct Root {
    pub asset: Asset,
    pub extensions_used: Vec<String>,
    pub animations: List<Animation>,
    /// They are read by themselves, so that a flawed clip keeps its name.
    pub clip_names: Vec<Option<String>>,
    pub scene: Option<usize>,
    pub scenes: List<Scene>,
    pub nodes: List<Node>,
    pub meshes: List<Mesh>,
    pub skins: List<Skin>,
    pub cameras: List<Camera>,
    pub lights: List<Light>,
    pub buffers: List<Buffer>,
    pub buffer_views: List<BufferView>,
    pub accessors: List<Accessor>,
    pub materials: List<Material>,
    pub textures: List<Texture>,
    pub images: List<Image>,
    pub samplers: List<Sampler>,
}

/// The same, with the arrays' items still as text.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", bound = "'de: 'a")]
struct RawRoot<'a> {
    asset: Asset,
    extensions_used: Vec<String>,
    extensions_required: Vec<String>,
    extensions: RawExtensions<'a>,
    animations: Vec<&'a RawValue>,
    scene: Option<usize>,
    scenes: Vec<&'a RawValue>,
    nodes: Vec<&'a RawValue>,
    meshes: Vec<&'a RawValue>,
    skins: Vec<&'a RawValue>,
    cameras: Vec<&'a RawValue>,
    buffers: Vec<&'a RawValue>,
    buffer_views: Vec<&'a RawValue>,
    accessors: Vec<&'a RawValue>,
    materials: Vec<&'a RawValue>,
    textures: Vec<&'a RawValue>,
    images: Vec<&'a RawValue>,
    samplers: Vec<&'a RawValue>,
}

#[derive(Default, Deserialize)]
#[serde(default, bound = "'de: 'a")]
struct RawExtensions<'a> {
    #[serde(rename = "KHR_lights_punctual")]
    punctual: RawLights<'a>,
}

#[derive(Default, Deserialize)]
#[serde(default, bound = "'de: 'a")]
struct RawLights<'a> {
    lights: Vec<&'a RawValue>,
}

impl Root {
    pub fn parse(path: &Path, text: &str) -> Result<Self> {
        let text = &*numbers::normalized(text);
        let raw = parse_raw(path, text)?;
        check_version_and_extensions(&raw).map_err(|cause| Error::in_file(path, cause))?;
        let mut extensions_used = raw.extensions_used;
        extensions_used.extend(raw.extensions_required);
        let root = Self {
            asset: raw.asset,
            extensions_used,
            animations: List::parse("animations", text, &raw.animations),
            clip_names: raw
                .animations
                .iter()
                .map(|clip| serde_json::from_str::<Named>(clip.get()).ok()?.name)
                .collect(),
            scene: raw.scene,
            scenes: List::parse("scenes", text, &raw.scenes),
            nodes: List::parse("nodes", text, &raw.nodes),
            meshes: List::parse("meshes", text, &raw.meshes),
            skins: List::parse("skins", text, &raw.skins),
            cameras: List::parse("cameras", text, &raw.cameras),
            lights: List::parse("lights", text, &raw.extensions.punctual.lights),
            buffers: List::parse("buffers", text, &raw.buffers),
            buffer_views: List::parse("bufferViews", text, &raw.buffer_views),
            accessors: List::parse("accessors", text, &raw.accessors),
            materials: List::parse("materials", text, &raw.materials),
            textures: List::parse("textures", text, &raw.textures),
            images: List::parse("images", text, &raw.images),
            samplers: List::parse("samplers", text, &raw.samplers),
        };
        root.check_size().map_err(|cause| Error::in_file(path, cause))?;
        Ok(root)
    }

    pub fn node_names(&self) -> Vec<Option<String>> {
        (0..self.nodes.len()).map(|index| self.nodes.get(index).ok()?.name.clone()).collect()
    }

    fn check_size(&self) -> Checked<()> {
        let mut size = 0_u64;
        for (_, view) in self.buffer_views.sound_items() {
            if let Some(packed) = &view.extensions.meshopt {
                size = size.saturating_add(packed.count.saturating_mul(packed.byte_stride));
            }
        }
        for (_, buffer) in self.buffers.sound_items() {
            if buffer.uri.is_some() {
                size = size.saturating_add(buffer.byte_length);
            }
        }
        if size > limits::MODEL_FILE_BYTES {
            let limit = limits::MODEL_FILE_BYTES >> 20;
            return Err(format!("buffers: their {size} bytes, once decompressed, pass the limit of {limit} MiB"));
        }
        Ok(())
    }
}

fn parse_raw<'a>(path: &Path, text: &'a str) -> Result<RawRoot<'a>> {
    serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(text)).map_err(|error| {
        let cause = match error.inner() {
            inner if inner.is_eof() => "the JSON is cut short".to_owned(),
            inner if inner.is_syntax() => format!("not valid JSON: {inner}"),
            // glTF 1.0 has objects where 2.0 has arrays.
            _ if is_version_1(text) => "it is glTF 1.0, and only 2.0 is read".to_owned(),
            inner => format!("{}: {:.200}", error.path(), inner.to_string()),
        };
        Error::at_line(path, error.inner().line().max(1), cause)
    })
}

fn is_version_1(text: &str) -> bool {
    let version = serde_json::from_str::<serde_json::Value>(text).map(|root| root["asset"]["version"].to_string());
    version.is_ok_and(|version| version.trim_matches('"').starts_with('1'))
}

fn check_version_and_extensions(raw: &RawRoot) -> Checked<()> {
    if !raw.asset.version.starts_with("2.") {
        return Err(format!("asset.version is {}, and only glTF 2.0 is read", quoted(&raw.asset.version)));
    }
    for name in &raw.extensions_required {
        if !extensions::is_read(name) && !extensions::changes_only_the_look(name) {
            return Err(format!("it requires the extension {}, which is not supported", quoted(name)));
        }
    }
    Ok(())
}
