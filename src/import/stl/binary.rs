//! An 80-byte header, a count, and 50 bytes for each triangle.

use std::path::Path;

use bytemuck::{Pod, Zeroable};
use glam::Vec3;
use rayon::prelude::*;

use crate::{
    Error, Result,
    import::{Mesh, Vertex, progress::Progress, warnings::Warnings, weld::Unique},
    limits, text,
};

const HEADER: usize = 80;
const FACET: usize = 50;
const BLOCK: usize = 16_384;

fn count(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(HEADER..)?.first_chunk()?) as usize)
}

/// Many binary files begin with "solid" as text ones do, so the length decides first.
pub fn is_binary(bytes: &[u8]) -> bool {
    let start = text::decode(&bytes[..bytes.len().min(512)]).trim_start().to_ascii_lowercase();
    let is_text = (start.starts_with("solid") || start.starts_with("facet")) && !start.contains('\0');
    count(bytes).is_some_and(|count| bytes.len() == HEADER + 4 + FACET * count) || !is_text
}

/// The whole triangles that the file holds. Many programs write a wrong count, so the length decides.
fn facets<'a>(path: &Path, bytes: &'a [u8], warnings: &mut Warnings) -> Result<&'a [[u8; FACET]]> {
    let Some(claimed) = count(bytes) else {
        return Err(Error::in_file(
            path,
            format_args!("it is cut short: {} bytes are less than an STL header", bytes.len()),
        ));
    };
    let (facets, left_over) = bytes[HEADER + 4..].as_chunks::<FACET>();
    let held = facets.len();
    if claimed.min(held) > limits::TRIANGLES || (claimed == 0 && held > limits::TRIANGLES) {
        let cause = format_args!("its triangles pass the limit of {} in a model", limits::TRIANGLES);
        return Err(Error::in_file(path, cause));
    }
    if claimed == held {
        return Ok(facets);
    }
    if (1..held).contains(&claimed) {
        let is_only_padding = !left_over.is_empty() || !look_like_triangles(&facets[claimed..]);
        if is_only_padding || held > limits::TRIANGLES {
            return Ok(&facets[..claimed]);
        }
    }
    let mismatch = format!("byte {HEADER}: it claims {claimed} triangles, but has room for {held}");
    if !look_like_triangles(facets) {
        return Err(Error::in_file(path, format_args!("{mismatch}. It is cut short, or it is not an STL file")));
    }
    warnings.add_for_file(path, &format!("{mismatch}; drawing those"));
    Ok(facets)
}

/// Data that is not triangles gives mostly huge or tiny numbers when it is read as floats. Padding gives only zeros.
fn look_like_triangles(facets: &[[u8; FACET]]) -> bool {
    let is_ordinary = |number: f32| number == 0.0 || (1e-20..1e12).contains(&number.abs());
    let is_triangle = |facet: &&[u8; FACET]| {
        let [a, b, c] = corners(facet);
        a != b && [a, b, c].iter().flat_map(Vec3::to_array).all(is_ordinary)
    };
    let sample = &facets[..facets.len().min(100)];
    2 * sample.iter().filter(is_triangle).count() > sample.len()
}

fn corners(facet: &[u8; FACET]) -> [Vec3; 3] {
    let number = |at: usize| f32::from_le_bytes(facet.as_chunks().0[at]);
    // The normal comes first. Adding 0 turns -0 into 0.
    [3, 6, 9].map(|first| Vec3::new(number(first), number(first + 1), number(first + 2)) + 0.0)
}

pub fn read(path: &Path, bytes: &[u8], progress: &Progress, warnings: &mut Warnings) -> Result<Mesh> {
    let facets = facets(path, bytes, warnings)?;
    let count = facets.len();
    let color = colors(&bytes[..HEADER]);
    // Most corners repeat within one block, whose table fits in the CPU's cache. Only the other corners are looked up
    // in the large table.
    let blocks: Vec<_> = facets.par_chunks(BLOCK).map(|block| welded(block, &color)).collect();
    let (mut corners, mut indices) = (Unique::with_capacity(count * 5 / 9), Vec::with_capacity(3 * count));
    for (own_corners, own_indices) in progress.track("joining triangles", blocks.len(), blocks) {
        let numbers = Vec::from_iter(own_corners.into_iter().map(|corner| corners.insert(corner)));
        indices.extend(own_indices.into_iter().map(|own| numbers[own as usize]));
    }
    let vertex = |Corner(position, bits)| Vertex { color: color(bits as u16), ..Vertex::at(position) };
    Ok(Mesh { vertices: corners.items.into_par_iter().map(vertex).collect(), indices })
}

/// A position, and the bits of its triangle's colour.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Corner(Vec3, u32);

fn welded(facets: &[[u8; FACET]], color: impl Fn(u16) -> Vec3) -> (Vec<Corner>, Vec<u32>) {
    let (mut corners, mut indices) = (Unique::with_capacity(facets.len()), Vec::with_capacity(3 * facets.len()));
    for facet in facets {
        let positions = self::corners(facet);
        // Bits that mean no colour may be anything, and must not keep corners apart.
        let bits = Some(u16::from_le_bytes([facet[48], facet[49]])).filter(|&bits| color(bits) != color(0));
        indices.extend(positions.map(|position| corners.insert(Corner(position, bits.unwrap_or(0).into()))));
    }
    (corners.items, indices)
}

/// The last two bytes of a triangle hold its colour, if the header says so. They have five bits for each channel, in
/// one of two layouts.
fn colors(header: &[u8]) -> impl Fn(u16) -> Vec3 + Sync {
    let has = |word: &[u8]| memchr::memmem::find(header, word);
    let materialise = has(b"COLOR=").and_then(|at| header[at + 6..].first_chunk::<3>());
    // Black in the header means that nobody chose a colour.
    let materialise =
        materialise.map(|&bytes| if bytes == [0; 3] { Vec3::ONE } else { Vec3::from(bytes.map(f32::from)) / 255.0 });
    let is_viscam = has(b"VCG").or(has(b"VISCAM")).is_some();
    move |bits| {
        let channels = |shifts: [u16; 3]| Vec3::from(shifts.map(|shift| f32::from(bits >> shift & 31))) / 31.0;
        match (materialise, bits >> 15 == 1) {
            (Some(default), true) => default,
            // These bits would mean black, but programs that know nothing of colours leave them at 0.
            (Some(default), false) if bits == 0 => default,
            (Some(_), false) => channels([0, 5, 10]),
            (None, true) if is_viscam => channels([10, 5, 0]),
            (None, _) => Vec3::ONE,
        }
    }
}
