//! A mesh on the device, with all its levels of detail in the same buffers.

use std::{mem::offset_of, rc::Rc};

use ash::vk::{self, BufferUsageFlags as Usage, Format, VertexInputRate as Rate};
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::{shader_types, specialization::MeshConstants, upload::Uploads};
use crate::{
    Error, Result,
    gpu::{Buffer, VertexAttribute, VertexStream, access},
    import::{LAST_CHUNKED_LOD, Lod, Vertex, deformation::Deformation},
    scene::bounds::{Aabb, Sphere},
};

/// Fewer than this are not worth handing to another core.
const VERTICES_PER_TASK: usize = 1 << 14;

/// The attributes that every draw reads. They are kept apart from [`UvColor`], so that plain materials fetch only 20
/// bytes for each vertex.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct PositionNormal {
    position: Vec3,
    normal: [i16; 4],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct UvColor {
    uv: Vec2,
    color: [u16; 4],
}

/// Only glTF meshes have these attributes. For any other mesh, the buffer of uvs and colours is bound in their place.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Extras {
    second_uv: Vec2,
    tangent: [i8; 4],
}

const SECOND_UV: VertexAttribute = VertexAttribute::new(8, Format::R32G32_SFLOAT, offset_of!(Extras, second_uv));
const TANGENT: VertexAttribute = VertexAttribute::new(9, Format::R8G8B8A8_SNORM, offset_of!(Extras, tangent));
const POSITION: VertexAttribute =
    VertexAttribute::new(0, Format::R32G32B32_SFLOAT, offset_of!(PositionNormal, position));
const NORMAL: VertexAttribute = VertexAttribute::new(1, Format::R16G16B16A16_SNORM, offset_of!(PositionNormal, normal));
const UV: VertexAttribute = VertexAttribute::new(2, Format::R32G32_SFLOAT, offset_of!(UvColor, uv));
const COLOR: VertexAttribute = VertexAttribute::new(3, Format::R16G16B16A16_UNORM, offset_of!(UvColor, color));
const INSTANCE_ID: VertexAttribute =
    VertexAttribute::new(7, Format::R32G32B32A32_UINT, offset_of!(shader_types::Instance, instance_id));

const fn transform_row(row: u32) -> VertexAttribute {
    VertexAttribute::new(
        4 + row,
        Format::R32G32B32A32_SFLOAT,
        offset_of!(shader_types::Instance, transform) + 16 * row as usize,
    )
}

/// The inputs of `shaders/core/lit/transform_vertex.glsl`.
pub const STREAMS: &[VertexStream] = &[
    VertexStream::of::<PositionNormal>(Rate::VERTEX, &[POSITION, NORMAL]),
    VertexStream::of::<UvColor>(Rate::VERTEX, &[UV, COLOR]),
    VertexStream::of::<shader_types::Instance>(
        Rate::INSTANCE,
        &[transform_row(0), transform_row(1), transform_row(2), INSTANCE_ID],
    ),
    VertexStream::of::<Extras>(Rate::VERTEX, &[SECOND_UV, TANGENT]),
];

/// The inputs of `shaders/effects/shadows/caster.vert`.
pub const CASTER_STREAMS: &[VertexStream] = &[
    VertexStream::of::<PositionNormal>(Rate::VERTEX, &[POSITION]),
    VertexStream::of::<UvColor>(Rate::VERTEX, &[UV]),
    VertexStream::of::<shader_types::Instance>(Rate::INSTANCE, &[transform_row(0), transform_row(1), transform_row(2)]),
];

pub struct Mesh {
    pub positions: Rc<Buffer>,
    attributes: Rc<Buffer>,
    pub extras: Rc<Buffer>,
    pub indices: Rc<Buffer>,
    /// Where each level of detail lies in the buffers.
    pub draws: Vec<shader_types::Lod>,
    /// Kept for the pixel probe.
    pub lods: Rc<[Lod]>,
    /// The bounding box of the mesh at full detail.
    pub bounds: Aabb,
    /// A volume that holds every level of detail.
    pub volume: BoundingVolume,
    pub constants: MeshConstants,
    /// The chunks of a large mesh. They share its buffers.
    pub chunks: Vec<Rc<Mesh>>,
    /// If a clip bends the mesh, the skinning pass writes `positions` and `extras` anew in each frame. All the other
    /// fields then describe the mesh at rest.
    pub deformation: Option<Deformation>,
}

/// A sphere and a box with one centre.
#[derive(Clone, Copy)]
pub struct BoundingVolume {
    pub sphere: Sphere,
    /// Half the size of the box.
    pub half_size: Vec3,
}

impl BoundingVolume {
    pub fn of_box(bounds: Aabb) -> Self {
        Self { sphere: bounds.sphere(), half_size: 0.5 * (bounds.max - bounds.min) }
    }
}

impl Mesh {
    pub fn new(uploads: &mut Uploads, name: &str, lods: Vec<Lod>, deformation: Option<Deformation>) -> Result<Self> {
        let full = &lods[0].mesh;
        let max_vertices = u64::from(uploads.device.limits().max_draw_indexed_index_value) + 1;
        if full.vertices.len() as u64 > max_vertices {
            return Err(Error::new(format_args!(
                "{name} is past this device's limit of {max_vertices} vertices a mesh"
            )));
        }
        let indices = Vec::from_iter(lods.iter().map(|lod| lod.mesh.indices.as_slice())).concat();
        let bounds = full.bounds();
        let points = lods.iter().flat_map(|lod| &lod.mesh.vertices).map(|vertex| vertex.position);
        let (volume, chunk_bounds) = rayon::join(|| around(bounds, points), || chunk_bounds(&lods[0]));
        let constants = MeshConstants::of(full);
        let attributes = uploads.vertices(&format!("{name} uvs and colours"), &packed(&lods, uv_color))?;
        let is_deformed = deformation.is_some();
        let (usage, first_use) = match is_deformed {
            true => (Usage::VERTEX_BUFFER | Usage::STORAGE_BUFFER, access::COMPUTE_UPDATE),
            false => (Usage::VERTEX_BUFFER, access::VERTEX_READ),
        };
        let extras = if constants.has_tangents || full.has_second_uv() || is_deformed {
            let extras = packed(&lods, |&Vertex { second_uv, tangent, .. }| Extras { second_uv, tangent });
            uploads.buffer(&format!("{name} second uvs and tangents"), &extras, usage, first_use)?
        } else {
            attributes.clone()
        };
        let mut mesh = Self {
            positions: uploads.buffer(
                &format!("{name} positions and normals"),
                &packed(&lods, position_normal),
                usage,
                first_use,
            )?,
            attributes,
            extras,
            indices: uploads.indices(&format!("{name} indices"), &indices)?,
            draws: draws(&lods),
            bounds,
            volume,
            chunks: Vec::new(),
            constants,
            lods: lods.into(),
            deformation,
        };
        for (index, bounds) in chunk_bounds.into_iter().enumerate() {
            mesh.chunks.push(Rc::new(mesh.chunk(index, bounds)));
        }
        Ok(mesh)
    }

    /// The buffers, in the order of [`STREAMS`].
    pub fn vertex_buffers(&self, instances: vk::Buffer) -> [vk::Buffer; 4] {
        [self.positions.raw(), self.attributes.raw(), instances, self.extras.raw()]
    }

    pub fn has_lods(&self) -> bool {
        self.draws.len() > 1
    }

    pub fn is_chunk(&self) -> bool {
        self.draws[0].is_chunk != 0
    }

    pub fn finest_triangles(&self) -> u64 {
        u64::from(self.draws[0].index_count / 3)
    }

    pub fn coarsest_triangles(&self) -> u64 {
        u64::from(self.draws[self.draws.len() - 1].index_count / 3)
    }

    fn chunk(&self, index: usize, bounds: Aabb) -> Self {
        let draw = |(lod, whole): (&Lod, &shader_types::Lod)| {
            let chunk = &lod.chunks[index];
            let index_count = chunk.indices.len() as u32;
            let first_index = whole.first_index + chunk.indices.start as u32;
            shader_types::Lod { index_count, first_index, error: chunk.error, is_chunk: 1, ..*whole }
        };
        Self {
            positions: self.positions.clone(),
            attributes: self.attributes.clone(),
            extras: self.extras.clone(),
            indices: self.indices.clone(),
            draws: self.lods[..=LAST_CHUNKED_LOD].iter().zip(&self.draws).map(draw).collect(),
            lods: self.lods.clone(),
            bounds,
            volume: BoundingVolume::of_box(bounds),
            constants: self.constants,
            deformation: None,
            chunks: Vec::new(),
        }
    }
}

/// A chunk's coarser levels use only vertices of its finest.
fn chunk_bounds(Lod { mesh, chunks, .. }: &Lod) -> Vec<Aabb> {
    let position = |&corner: &u32| mesh.vertices[corner as usize].position;
    chunks.par_iter().map(|chunk| Aabb::around(mesh.indices[chunk.indices.clone()].iter().map(position))).collect()
}

/// The smallest volume that holds the points, and has the centre of `bounds`.
fn around(bounds: Aabb, points: impl Iterator<Item = Vec3>) -> BoundingVolume {
    let center = bounds.sphere().center;
    let mut radius_squared = 0.0_f32;
    let mut half_size = Vec3::ZERO;
    for point in points {
        let offset = (point - center).abs();
        radius_squared = radius_squared.max(offset.length_squared());
        half_size = half_size.max(offset);
    }
    BoundingVolume { sphere: Sphere { center, radius: radius_squared.sqrt() }, half_size }
}

/// Every level's vertices, one after another.
fn packed<T: Send>(lods: &[Lod], pack: fn(&Vertex) -> T) -> Vec<T> {
    let mut all = Vec::with_capacity(lods.iter().map(|lod| lod.mesh.vertices.len()).sum());
    for lod in lods {
        all.par_extend(lod.mesh.vertices.par_iter().with_min_len(VERTICES_PER_TASK).map(pack));
    }
    all
}

fn position_normal(vertex: &Vertex) -> PositionNormal {
    let normal = (vertex.normal * f32::from(i16::MAX)).round().as_i16vec3().extend(0).to_array();
    PositionNormal { position: vertex.position, normal }
}

fn uv_color(vertex: &Vertex) -> UvColor {
    let color = vertex.color.extend(1.0 - vertex.transparency);
    UvColor { uv: vertex.uv, color: (color * f32::from(u16::MAX) + 0.5).as_u16vec4().into() }
}

fn draws(lods: &[Lod]) -> Vec<shader_types::Lod> {
    let mut draws = Vec::new();
    let mut first_index = 0;
    let mut vertex_offset = 0;
    for (level, Lod { mesh, error, .. }) in lods.iter().enumerate() {
        let index_count = mesh.indices.len() as u32;
        let finer_lods = level as u32;
        draws.push(shader_types::Lod {
            index_count,
            first_index,
            vertex_offset,
            error: *error,
            finer_lods,
            ..Default::default()
        });
        first_index += index_count;
        vertex_offset += mesh.vertices.len() as i32;
    }
    draws
}
