//! `KHR_draco_mesh_compression`.

use draco_core::{DecodeLimits, DecoderBuffer, Mesh, MeshDecoder};

use super::{
    file::File,
    json::{Checked, Draco},
};

/// All the attributes that are read of one corner take less than this.
const MAX_BYTES_PER_CORNER: u64 = 256;

/// `triangles` is what the JSON says that it holds, which has been held against the limit already.
pub fn decode(file: &File, draco: &Draco, triangles: u64) -> Checked<Mesh> {
    let limits = DecodeLimits::default()
        .with_max_faces(triangles)
        .with_max_points(3 * triangles)
        .with_max_decoded_bytes((3 * triangles * MAX_BYTES_PER_CORNER).min(crate::limits::MODEL_FILE_BYTES));
    let (mut bytes, mut mesh) = (DecoderBuffer::new(file.view(draco.buffer_view)?).with_limits(limits), Mesh::new());
    let damaged = |cause: &dyn std::fmt::Display| {
        format!("bufferViews[{}]: its Draco data is damaged: {cause}", draco.buffer_view)
    };
    MeshDecoder::new().decode(&mut bytes, &mut mesh).map_err(|error| damaged(&error))?;
    if mesh.num_points() > 3 * mesh.num_faces() + (1 << 20) {
        return Err(damaged(&"it has far more points than corners"));
    }
    Ok(mesh)
}
