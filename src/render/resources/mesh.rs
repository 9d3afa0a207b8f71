//! A mesh on the device, with all its levels of detail in the same buffers.

use std::{mem::offset_of, rc::Rc};

use ash::vk::{Format, VertexInputRate as Rate};
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::upload::Uploads;
use crate::{
    Error, Result,
    gpu::{Buffer, VertexStream},
    import::{LAST_CHUNKED_LOD, Lod, Vertex},
    render::{shader_types, specialization::MeshTraits},
    scene::bounds::{Aabb, Sphere},
};

/// What every draw reads. It is apart from [`UvColor`], so that plain materials fetch 20 bytes a vertex.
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

/// Only glTF has these. A mesh without them binds its uvs and colours in their place.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Extras {
    second_uv: Vec2,
    tangent: [i8; 4],
}

const SECOND_UV: (u32, Format, usize) = (8, Format::R32G32_SFLOAT, offset_of!(Extras, second_uv));
const TANGENT: (u32, Format, usize) = (9, Format::R8G8B8A8_SNORM, offset_of!(Extras, tangent));
const POSITION: (u32, Format, usize) = (0, Format::R32G32B32_SFLOAT, offset_of!(PositionNormal, position));
const NORMAL: (u32, Format, usize) = (1, Format::R16G16B16A16_SNORM, offset_of!(PositionNormal, normal));
const UV: (u32, Format, usize) = (2, Format::R32G32_SFLOAT, offset_of!(UvColor, uv));
const COLOR: (u32, Format, usize) = (3, Format::R16G16B16A16_UNORM, offset_of!(UvColor, color));
const INSTANCE_ID: (u32, Format, usize) =
    (7, Format::R32G32B32A32_UINT, offset_of!(shader_types::Instance, instance_id));

const fn transform_row(row: u32) -> (u32, Format, usize) {
    (4 + row, Format::R32G32B32A32_SFLOAT, offset_of!(shader_types::Instance, transform) + 16 * row as usize)
}

/// The inputs of `shaders/forward/vertex.glsl`.
pub const STREAMS: &[VertexStream] = &[
    VertexStream::of::<PositionNormal>(Rate::VERTEX, &[POSITION, NORMAL]),
    VertexStream::of::<UvColor>(Rate::VERTEX, &[UV, COLOR]),
    VertexStream::of::<shader_types::Instance>(
        Rate::INSTANCE,
        &[transform_row(0), transform_row(1), transform_row(2), INSTANCE_ID],
    ),
    VertexStream::of::<Extras>(Rate::VERTEX, &[SECOND_UV, TANGENT]),
];

/// The inputs of `shaders/shadows/caster.vert`.
pub const CASTER_STREAMS: &[VertexStream] = &[
    VertexStream::of::<PositionNormal>(Rate::VERTEX, &[POSITION]),
    VertexStream::of::<UvColor>(Rate::VERTEX, &[UV]),
    VertexStream::of::<shader_types::Instance>(Rate::INSTANCE, &[transform_row(0), transform_row(1), transform_row(2)]),
];

pub struct Mesh {
    pub positions: Rc<Buffer>,
    pub attributes: Rc<Buffer>,
    pub extras: Rc<Buffer>,
    pub indices: Rc<Buffer>,
    /// Where each level of detail lies in the buffers.
    pub draws: Vec<shader_types::Lod>,
    /// Kept for the pixel probe.
    pub lods: Rc<[Lod]>,
    /// Of the full mesh.
    pub bounds: Aabb,
    /// Around every level.
    pub sphere: Sphere,
    /// Of a box around every level, with the sphere's centre.
    pub half_size: Vec3,
    pub traits: MeshTraits,
    /// The chunks of a large mesh. They share its buffers.
    pub chunks: Vec<Rc<Mesh>>,
}

impl Mesh {
    pub fn new(uploads: &mut Uploads, name: &str, lods: Vec<Lod>) -> Result<Self> {
        let full = &lods[0].mesh;
        let max_vertices = u64::from(uploads.device.limits().max_draw_indexed_index_value) + 1;
        if full.vertices.len() as u64 > max_vertices {
            return Err(Error::new(format_args!(
                "{name} is past this device's limit of {max_vertices} vertices a mesh"
            )));
        }
        let vertices = || lods.iter().flat_map(|lod| &lod.mesh.vertices);
        let indices = Vec::from_iter(lods.iter().map(|lod| lod.mesh.indices.as_slice())).concat();
        let bounds = full.bounds();
        let points = vertices().map(|vertex| vertex.position);
        let ((sphere, half_size), chunk_bounds) = rayon::join(|| around(bounds, points), || chunk_bounds(&lods[0]));
        let traits = MeshTraits::of(full);
        let attributes = uploads.vertices(&format!("{name} uvs and colours"), &packed(&lods, uv_color))?;
        let extras = if traits.has_tangents || full.has_second_uv() {
            let extras = packed(&lods, |&Vertex { second_uv, tangent, .. }| Extras { second_uv, tangent });
            uploads.vertices(&format!("{name} second uvs and tangents"), &extras)?
        } else {
            attributes.clone()
        };
        let mut mesh = Self {
            positions: uploads.vertices(&format!("{name} positions and normals"), &packed(&lods, position_normal))?,
            attributes,
            extras,
            indices: uploads.indices(&format!("{name} indices"), &indices)?,
            draws: draws(&lods),
            bounds,
            sphere,
            half_size,
            chunks: Vec::new(),
            traits,
            lods: lods.into(),
        };
        mesh.chunks = (0..).zip(chunk_bounds).map(|(index, bounds)| Rc::new(mesh.chunk(index, bounds))).collect();
        Ok(mesh)
    }

    fn chunk(&self, index: usize, bounds: Aabb) -> Self {
        let draw = |(lod, whole): (&Lod, &shader_types::Lod)| {
            let chunk = &lod.chunks[index];
            let (index_count, first_index) =
                (chunk.indices.len() as u32, whole.first_index + chunk.indices.start as u32);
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
            sphere: bounds.sphere(),
            half_size: 0.5 * (bounds.max - bounds.min),
            traits: self.traits,
            chunks: Vec::new(),
        }
    }
}

/// A chunk's coarser levels use only vertices of its finest.
fn chunk_bounds(Lod { mesh, chunks, .. }: &Lod) -> Vec<Aabb> {
    let position = |&corner: &u32| mesh.vertices[corner as usize].position;
    chunks.par_iter().map(|chunk| Aabb::around(mesh.indices[chunk.indices.clone()].iter().map(position))).collect()
}

/// A sphere and the half size of a box, both at the centre of `bounds`, that hold the points.
fn around(bounds: Aabb, points: impl Iterator<Item = Vec3>) -> (Sphere, Vec3) {
    let center = bounds.sphere().center;
    let offsets = points.map(|point| (point - center).abs());
    let (squared, half_size) =
        offsets.fold((0.0, Vec3::ZERO), |most, offset| (offset.length_squared().max(most.0), offset.max(most.1)));
    (Sphere { center, radius: squared.sqrt() }, half_size)
}

/// Every level's vertices, one after another.
fn packed<T: Send>(lods: &[Lod], pack: fn(&Vertex) -> T) -> Vec<T> {
    let mut all = Vec::with_capacity(lods.iter().map(|lod| lod.mesh.vertices.len()).sum());
    lods.iter().for_each(|lod| all.par_extend(lod.mesh.vertices.par_iter().with_min_len(1 << 14).map(pack)));
    all
}

fn position_normal(vertex: &Vertex) -> PositionNormal {
    let normal = (vertex.normal * f32::from(i16::MAX)).round().as_i16vec3().extend(0).to_array();
    PositionNormal { position: vertex.position, normal }
}

fn uv_color(vertex: &Vertex) -> UvColor {
    UvColor {
        uv: vertex.uv,
        color: (vertex.color.extend(1.0 - vertex.transparency) * f32::from(u16::MAX) + 0.5).as_u16vec4().into(),
    }
}

fn draws(lods: &[Lod]) -> Vec<shader_types::Lod> {
    let mut next = shader_types::Lod::default();
    let draw = |Lod { mesh, error, .. }: &Lod| {
        let draw = shader_types::Lod { index_count: mesh.indices.len() as u32, error: *error, ..next };
        next.first_index += draw.index_count;
        next.vertex_offset += mesh.vertices.len() as i32;
        next.finer_lods += 1;
        draw
    };
    lods.iter().map(draw).collect()
}
