//! OpenEXR images. The `image` crate reads only those whose channels are named R, G and B, and stores each pixel in 16
//! bytes. Here grey images and named layers are read too, and the caller chooses how a pixel is stored.

use std::{io::Cursor, path::Path};

use exr::{
    meta::MetaData,
    prelude::{ReadChannels, ReadLayers, ReadSpecificChannel, Vec2, read},
};
use glam::Vec4;

use super::size::check_size;
use crate::{Error, Result};

pub const SIGNATURE: &[u8] = b"\x76\x2f\x31\x01";

/// Returns the width, and the pixels row by row from the top left. `store` is given linear light that is finite and not
/// negative, with alpha from 0 to 1.
pub fn decode<T: Clone + Default>(
    path: &Path,
    bytes: &[u8],
    store: impl Fn(Vec4) -> T + 'static,
) -> Result<(u32, Vec<T>)> {
    let unreadable = |error| Error::in_file(path, format_args!("cannot read it as EXR: {error}"));
    // The headers come first by themselves, so that the sizes are checked before any memory is taken.
    let headers = MetaData::read_from_buffered(Cursor::new(bytes), false).map_err(unreadable)?.headers;
    for header in &headers {
        let [width, height] = [header.layer_size.0, header.layer_size.1].map(|side| side.min(1 << 31) as u32);
        check_size(path, width, height)?;
    }
    let channels = headers.iter().flat_map(|header| &header.channels.list);
    let names = Vec::from_iter(channels.map(|channel| channel.name.to_string()));
    let (first, layer) = first_channel(&names).ok_or_else(|| Error::in_file(path, "the image is empty"))?;

    let is_grey = !first.ends_with('R') || !names.contains(&format!("{layer}G"));
    let blank = |size: Vec2<usize>, _: &_| (size.0, vec![T::default(); size.area()]);
    let set =
        move |(width, pixels): &mut (usize, Vec<T>), Vec2(x, y): Vec2<usize>, (r, g, b, a): (f32, f32, f32, f32)| {
            let pixel = if is_grey { Vec4::new(r, r, r, a) } else { Vec4::new(r, g, b, a) };
            let usable = |value: f32| if value.is_nan() { 0.0 } else { value.clamp(0.0, BRIGHTEST) };
            pixels[y * *width + x] = store(pixel.with_w(a.min(1.0)).map(usable));
        };
    // A channel cannot be asked for twice, so one that is not wanted gets a name that no file has.
    let other =
        |letter| Some(format!("{layer}{letter}")).filter(|name| name != first).unwrap_or(format!("no {letter}"));
    let [green, blue, alpha] = ['G', 'B', 'A'].map(other);
    let channels = read().no_deep_data().largest_resolution_level().specific_channels().required(first);
    let channels = channels.optional(&*green, 0.0).optional(&*blue, 0.0).optional(&*alpha, 1.0);
    let reader = channels.collect_pixels(blank, set).first_valid_layer().all_attributes();
    let (width, pixels) = reader.from_buffered(Cursor::new(bytes)).map_err(unreadable)?.layer_data.channel_data.pixels;
    Ok((width as u32, pixels))
}

/// Sums of anything brighter could overflow.
const BRIGHTEST: f32 = 1e18;

/// The red channel, or else the brightness, or else any. It comes with the name of its layer, such as `Combined.`.
fn first_channel(names: &[String]) -> Option<(&str, &str)> {
    let layer_of = |name: &String| name.rfind('.').map_or(0, |dot| dot + 1);
    let with_letter = |letter| {
        let named = names.iter().filter(|name| &name[layer_of(name)..] == letter);
        named.min_by_key(|name| (layer_of(name) > 0, !name.contains("Combined")))
    };
    let name = with_letter("R").or_else(|| with_letter("Y")).or(names.first())?;
    Some((name, &name[..layer_of(name)]))
}
