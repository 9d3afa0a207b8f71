//! An 80-byte header, a count, and 50 bytes for each triangle.

use glam::Vec3;

use crate::{
    import::{Mesh, Vertex, progress::Progress, weld::Unique},
    limits, text,
};

const HEADER: usize = 80;
const FACET: usize = 50;

fn count(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(HEADER..)?.first_chunk()?) as usize)
}

/// Many binary files begin with "solid" as text ones do, so the length decides first.
pub fn is_binary(bytes: &[u8]) -> bool {
    let start = text::decode(&bytes[..bytes.len().min(512)]).trim_start().to_ascii_lowercase();
    let is_text = (start.starts_with("solid") || start.starts_with("facet")) && !start.contains('\0');
    count(bytes).is_some_and(|count| bytes.len() == HEADER + 4 + FACET * count) || !is_text
}

pub fn read(bytes: &[u8], progress: &Progress) -> Result<Mesh, String> {
    let count =
        count(bytes).ok_or_else(|| format!("it is cut short: {} bytes are less than an STL header", bytes.len()))?;
    let facets = bytes[HEADER + 4..].as_chunks::<FACET>().0;
    if count > facets.len() {
        return Err(format!("byte {HEADER}: it claims {count} triangles, but is cut short after {}", facets.len()));
    }
    if count > limits::TRIANGLES {
        return Err(format!("byte {HEADER}: {count} triangles pass the limit of {} in a model", limits::TRIANGLES));
    }
    let color = colors(&bytes[..HEADER]);
    let (mut corners, mut indices) = (Unique::<[Vec3; 2]>::with_capacity(count * 5 / 9), Vec::with_capacity(3 * count));
    for (index, facet) in progress.track("joining triangles", count, facets[..count].iter().enumerate()) {
        let number = |at: usize| f32::from_le_bytes(facet.as_chunks().0[at]);
        // Adding 0 turns -0 into 0.
        let positions = [3, 6, 9].map(|first| Vec3::new(number(first), number(first + 1), number(first + 2)) + 0.0);
        if !positions.iter().all(|position| position.is_finite()) {
            return Err(format!(
                "byte {}: triangle {} has a corner that is not finite",
                HEADER + 4 + FACET * index,
                index + 1
            ));
        }
        let color = color(u16::from_le_bytes([facet[48], facet[49]]));
        indices.extend(positions.map(|position| corners.insert([position, color])));
    }
    let vertices =
        corners.items.into_iter().map(|[position, color]| Vertex { color, ..Vertex::at(position) }).collect();
    Ok(Mesh { vertices, indices })
}

/// A triangle's last two bytes are five bits a channel, in one of two ways, if the header says so.
fn colors(header: &[u8]) -> impl Fn(u16) -> Vec3 {
    let has = |word: &[u8]| memchr::memmem::find(header, word);
    let materialise = has(b"COLOR=").and_then(|at| header[at + 6..].first_chunk::<3>());
    let materialise = materialise.map(|bytes| Vec3::from(bytes.map(f32::from)) / 255.0);
    let is_viscam = has(b"VCG").or(has(b"VISCAM")).is_some();
    move |bits| {
        let channels = |shifts: [u16; 3]| Vec3::from(shifts.map(|shift| f32::from(bits >> shift & 31))) / 31.0;
        match (materialise, bits >> 15 == 1) {
            (Some(default), true) => default,
            (Some(_), false) => channels([0, 5, 10]),
            (None, true) if is_viscam => channels([10, 5, 0]),
            (None, _) => Vec3::ONE,
        }
    }
}
