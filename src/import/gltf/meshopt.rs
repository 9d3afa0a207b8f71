//! `EXT_meshopt_compression`. The decoders check their input, but assert on their arguments.

use meshopt::ffi;

use super::{json::Meshopt, list::Checked};

/// Even constant data does not shrink by more than this.
const MAX_RATIO: usize = 1100;

pub fn decode(view: &Meshopt, packed: &[u8]) -> Checked<Vec<u8>> {
    let (count, stride, filter) = (view.count as usize, view.byte_stride as usize, view.filter.as_deref());
    let decoder = match (view.mode.as_str(), stride) {
        ("ATTRIBUTES", 4..=256) if stride.is_multiple_of(4) => ffi::meshopt_decodeVertexBuffer,
        ("TRIANGLES", 2 | 4) if count.is_multiple_of(3) => ffi::meshopt_decodeIndexBuffer,
        ("INDICES", 2 | 4) => ffi::meshopt_decodeIndexSequence,
        _ => return Err(format!("its meshopt mode does not suit {count} items of {stride} bytes")),
    };
    let unfilter: Option<unsafe extern "C" fn(_, _, _)> = match (filter.unwrap_or("NONE"), stride) {
        ("NONE", _) => None,
        ("OCTAHEDRAL", 4 | 8) => Some(ffi::meshopt_decodeFilterOct),
        ("QUATERNION", 8) => Some(ffi::meshopt_decodeFilterQuat),
        ("EXPONENTIAL", 4..) => Some(ffi::meshopt_decodeFilterExp),
        ("COLOR", 4 | 8) => Some(ffi::meshopt_decodeFilterColor),
        _ => return Err(format!("its meshopt filter does not suit items of {stride} bytes")),
    };
    if count.saturating_mul(stride) > MAX_RATIO * packed.len() {
        return Err(format!("{} compressed bytes cannot hold {count} items of {stride} bytes", packed.len()));
    }
    let mut words = vec![0_u32; (count * stride).div_ceil(4)];
    // SAFETY: the output is aligned and has room for every item, and the count and the stride suit the decoder.
    if unsafe { decoder(words.as_mut_ptr().cast(), count, stride, packed.as_ptr(), packed.len()) } != 0 {
        return Err("its meshopt data is damaged".into());
    }
    if let Some(unfilter) = unfilter {
        // SAFETY: as above, and the stride suits the filter.
        unsafe { unfilter(words.as_mut_ptr().cast(), count, stride) };
    }
    Ok(bytemuck::cast_slice(&words)[..count * stride].to_vec())
}
