//! `KHR_draco_mesh_compression`.

use draco_core::{DecodeLimits, DecoderBuffer, Mesh, MeshDecoder};

use super::{file::File, json::Draco, list::Checked, topology::Topology};

/// All the attributes that are read of one corner take less than this.
const MAX_BYTES_PER_CORNER: u64 = 256;

/// `topology` has the number of triangles or points that the JSON states. That number has already been checked against
/// the limit.
pub fn decode(file: &File, draco: &Draco, topology: Topology) -> Checked<Mesh> {
    let (triangles, points) = match topology {
        Topology::Triangles(count) => (count, 3 * count),
        Topology::Points(count) => (count, count),
        Topology::Lines => (0, 0),
    };
    let limits = DecodeLimits::default()
        .with_max_faces(triangles)
        .with_max_points(points)
        .with_max_decoded_bytes((points * MAX_BYTES_PER_CORNER).min(crate::limits::MODEL_FILE_BYTES));
    let (mut bytes, mut mesh) = (DecoderBuffer::new(file.view(draco.buffer_view)?).with_limits(limits), Mesh::new());
    let damaged = |cause: &dyn std::fmt::Display| {
        format!("bufferViews[{}]: its Draco data is damaged: {cause}", draco.buffer_view)
    };
    MeshDecoder::new().decode(&mut bytes, &mut mesh).map_err(|error| damaged(&error))?;
    if matches!(topology, Topology::Triangles(_)) && mesh.num_points() > 3 * mesh.num_faces() + (1 << 20) {
        return Err(damaged(&"it has far more points than corners"));
    }
    Ok(mesh)
}
