//! A path-traced picture as an OpenEXR file. Any viewer shows its R, G and B. One more channel and one attribute hold
//! what `tealight merge` needs.

use std::{io::Cursor, ops::Range, path::Path};

use exr::{
    meta::{MetaData, header::Header},
    prelude::{
        AttributeValue, Encoding, Image, ReadChannels, ReadLayers, ReadSpecificChannel, SpecificChannels, Text, Vec2,
        WritableImage, read,
    },
};
use glam::Vec4;
use serde::{Deserialize, Serialize};

use super::{
    checksums::Checksums,
    picture::{Origin, TracedPicture, joined},
};
use crate::{
    Error, Result, files, limits,
    scene::{ColorSpace, Named, ToneMap},
    shading,
};

const ATTRIBUTE: &str = "tealightPathTrace";
/// How much of a pixel's light skips the tone map.
const EXEMPT_CHANNEL: &str = "notToneMapped";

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
    /// If writing fails, a file already at `path` is left as it was.
    pub fn save_exr(&self, path: &Path) -> Result<()> {
        let Origin { width, height, tone_map, color_space } = self.origin;
        let (width, height) = (width as usize, height as usize);
        let channels = SpecificChannels::build()
            .with_channel("R")
            .with_channel("G")
            .with_channel("B")
            .with_channel(EXEMPT_CHANNEL)
            .with_pixel_fn(|Vec2(x, y)| {
                let pixel = self.pixels[y * width + x];
                <(f32, f32, f32, f32)>::from(shading::as_linear(color_space, pixel.truncate()).extend(pixel.w))
            });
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

    pub fn open_exr(path: &Path) -> Result<Self> {
        let bytes = files::read(path, limits::TRACED_PICTURE_BYTES, "picture")?;
        let unreadable = |error| Error::in_file(path, format_args!("cannot read it as an EXR file: {error}"));
        // The header comes first by itself, so that its size is checked before any memory is taken.
        let meta_data = MetaData::read_from_buffered(Cursor::new(&*bytes), true).map_err(unreadable)?;
        let [header] = meta_data.headers.as_slice() else { return Err(Error::in_file(path, NOT_TRACED)) };
        let (origin, record) = described_by(header).map_err(|cause| Error::in_file(path, cause))?;

        let width = origin.width as usize;
        let blank = |size: Vec2<usize>, _: &_| vec![Vec4::ZERO; size.area()];
        let set = move |pixels: &mut Vec<Vec4>, Vec2(x, y): Vec2<usize>, pixel: (f32, f32, f32, f32)| {
            let pixel = Vec4::from(pixel);
            // Samples are averaged in the scene's own colour space.
            let color = if record.is_linear {
                shading::from_linear(origin.color_space, pixel.truncate())
            } else {
                pixel.truncate()
            };
            pixels[y * width + x] = color.extend(pixel.w);
        };
        let channels = read().no_deep_data().largest_resolution_level().specific_channels();
        let channels = channels.required("R").required("G").required("B").required(EXEMPT_CHANNEL);
        let reader = channels.collect_pixels(blank, set).first_valid_layer().all_attributes().pedantic();
        let image = reader.from_buffered(Cursor::new(&*bytes)).map_err(unreadable)?;
        let checksums = Checksums { of_scene_file: record.checksum, of_picture: record.picture_checksum };
        Ok(Self { origin, checksums, samples: record.samples, pixels: image.layer_data.channel_data.pixels })
    }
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
