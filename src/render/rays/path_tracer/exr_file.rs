//! A path-traced picture as an OpenEXR file. Any viewer shows its R, G and B. Its other channels and one attribute hold
//! what `tealight merge` and denoisers need.

use std::{io::Cursor, ops::Range, path::Path};

use exr::{
    meta::{MetaData, header::Header},
    prelude::{
        AnyChannel, AnyChannels, AttributeValue, Encoding, FlatSamples, Image, ReadChannels, ReadLayers, Text, Vec2,
        WritableImage, read,
    },
};
use glam::Vec4;
use serde::{Deserialize, Serialize};

use super::{
    checksums::Checksums,
    picture::{Guides, Origin, TracedPicture, joined},
};
use crate::{
    Error, Result, files, limits,
    scene::{ColorSpace, Named, ToneMap},
    shading,
};

const ATTRIBUTE: &str = "tealightPathTrace";

/// The names of four channels that belong together.
type Names = [&'static str; 4];
/// The fourth is how much of a pixel's light skips the tone map.
const LIGHT: Names = ["R", "G", "B", "notToneMapped"];
/// A denoised picture keeps its samples under these names.
const NOISY_LIGHT: Names = ["noisy.R", "noisy.G", "noisy.B", "noisy.notToneMapped"];
const ALBEDO: Names = ["albedo.R", "albedo.G", "albedo.B", "variance"];
const GEOMETRY: Names = ["normal.X", "normal.Y", "normal.Z", "Z"];

/// The attribute's text is this, as JSON.
#[derive(Serialize, Deserialize)]
struct Record {
    samples: Vec<Range<u32>>,
    checksum: u32,
    /// Older files lack this field and the next.
    #[serde(default)]
    picture_checksum: Option<u32>,
    /// Whether the colours of a scene in the `display` colour space have been decoded to linear light.
    #[serde(default)]
    is_linear: bool,
    tone_map: String,
    color_space: String,
}

impl TracedPicture {
    /// Writes an OpenEXR file that `tealight merge` accepts, with layers for albedo and normals. If that fails, a file
    /// already at `path` is left as it was.
    pub fn save_exr(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let Origin { width, height, tone_map, color_space } = self.origin;
        let (width, height) = (width as usize, height as usize);
        let linear = |pixel: &Vec4| shading::as_linear(color_space, pixel.truncate()).extend(pixel.w);
        let mut channels = channels_of(LIGHT, self.shown_pixels().iter().map(linear));
        if self.denoised.is_some() {
            channels.extend(channels_of(NOISY_LIGHT, self.pixels.iter().map(linear)));
        }
        if let Some(guides) = &self.guides {
            channels.extend(channels_of(ALBEDO, guides.albedo_and_variance.iter().copied()));
            channels.extend(channels_of(GEOMETRY, guides.normal_and_depth.iter().copied()));
        }
        let channels = AnyChannels::sort(channels.into());
        // This encoding is lossless, and writes the rows in order, so the same picture gives the same bytes.
        let mut image = Image::from_encoded_channels((width, height), Encoding::SMALL_LOSSLESS, channels);

        let record = Record {
            samples: self.samples.clone(),
            checksum: self.checksums.of_scene_file,
            picture_checksum: self.checksums.of_picture,
            is_linear: true,
            tone_map: tone_map.name().into(),
            color_space: color_space.name().into(),
        };
        let json = serde_json::to_string(&record).map_err(Error::new)?;
        image
            .layer_data
            .attributes
            .other
            .insert(Text::from(ATTRIBUTE), AttributeValue::Text(Text::from(json.as_str())));

        let mut bytes = Cursor::new(Vec::new());
        image.write().to_buffered(&mut bytes).map_err(|error| files::unwritable(path, error))?;
        files::replace_with(path, bytes.get_ref())
    }

    pub(crate) fn open_exr(path: &Path) -> Result<Self> {
        let bytes = files::read(path, limits::TRACED_PICTURE_BYTES, "picture")?;
        let unreadable = |error| Error::in_file(path, format_args!("cannot read it as an EXR file: {error}"));
        // The header comes first by itself, so that its size is checked before any memory is taken.
        let meta_data = MetaData::read_from_buffered(Cursor::new(&*bytes), true).map_err(unreadable)?;
        let [header] = meta_data.headers.as_slice() else { return Err(Error::in_file(path, NOT_TRACED)) };
        let (origin, record) = described_by(header).map_err(|cause| Error::in_file(path, cause))?;

        let channels = read().no_deep_data().largest_resolution_level().all_channels();
        let reader = channels.first_valid_layer().all_attributes().pedantic();
        let image = reader.from_buffered(Cursor::new(&*bytes)).map_err(unreadable)?;
        let texels = |names| texels_of(names, &image.layer_data.channel_data.list, header.layer_size.area());

        let no_light = || Error::in_file(path, format_args!("it lacks one of the channels {}", LIGHT.join(", ")));
        let mut pixels = texels(NOISY_LIGHT).or_else(|| texels(LIGHT)).ok_or_else(no_light)?;
        if record.is_linear {
            // Samples are averaged in the scene's own colour space.
            for pixel in &mut pixels {
                *pixel = shading::from_linear(origin.color_space, pixel.truncate()).extend(pixel.w);
            }
        }
        let guides = texels(ALBEDO)
            .zip(texels(GEOMETRY))
            .map(|(albedo_and_variance, normal_and_depth)| Guides { albedo_and_variance, normal_and_depth });
        let checksums = Checksums { of_scene_file: record.checksum, of_picture: record.picture_checksum };
        Ok(Self { origin, checksums, samples: record.samples, pixels, guides, denoised: None })
    }
}

fn channels_of(names: Names, texels: impl Iterator<Item = Vec4> + Clone) -> Vec<AnyChannel<FlatSamples>> {
    let channel = |(place, name): (usize, &str)| {
        AnyChannel::new(name, FlatSamples::F32(texels.clone().map(|texel| texel[place]).collect()))
    };
    names.into_iter().enumerate().map(channel).collect()
}

/// `None` if one of the four channels is missing.
fn texels_of(names: Names, channels: &[AnyChannel<FlatSamples>], pixel_count: usize) -> Option<Vec<Vec4>> {
    let mut texels = vec![Vec4::ZERO; pixel_count];
    for (place, name) in names.into_iter().enumerate() {
        let channel = channels.iter().find(|channel| channel.name == *name)?;
        for (texel, value) in texels.iter_mut().zip(channel.sample_data.values_as_f32()) {
            texel[place] = value;
        }
    }
    Some(texels)
}

const NOT_TRACED: &str =
    "it does not say which samples it holds; merge takes the files of `render --path-trace -o OUT.exr`";

fn described_by(header: &Header) -> Result<(Origin, Record), String> {
    let Some(AttributeValue::Text(json)) = header.own_attributes.other.get(&Text::from(ATTRIBUTE)) else {
        return Err(NOT_TRACED.into());
    };
    let damaged = |cause: &str| format!("its attribute `{ATTRIBUTE}` is damaged: {cause}");
    let record: Record = serde_json::from_slice(json.as_slice()).map_err(|error| damaged(&error.to_string()))?;
    let is_sound = |range: &Range<u32>| !range.is_empty() && range.end <= limits::SAMPLES;
    if record.samples.is_empty() || !record.samples.iter().all(is_sound) {
        return Err(damaged("it has no valid range of samples"));
    }

    // Every channel is read, so their number must be limited as well as their size.
    if header.channels.list.len() > [LIGHT, NOISY_LIGHT, ALBEDO, GEOMETRY].as_flattened().len() {
        return Err("it has more channels than Tealight writes".into());
    }
    let Vec2(width, height) = header.layer_size;
    if width.max(height) > limits::PICTURE_SIDE as usize {
        return Err(format!("it is {width}x{height}, past the limit of {} pixels a side", limits::PICTURE_SIDE));
    }
    let origin = Origin {
        width: width as u32,
        height: height as u32,
        tone_map: ToneMap::from_name(&record.tone_map).ok_or_else(|| damaged("its tone map is unknown"))?,
        color_space: ColorSpace::from_name(&record.color_space)
            .ok_or_else(|| damaged("its colour space is unknown"))?,
    };
    let samples = joined(record.samples).map_err(|_| damaged("its ranges of samples overlap"))?;
    Ok((origin, Record { samples, ..record }))
}
