//! A mesh on the device, with all its levels of detail in the same buffers.

use std::{mem::offset_of, rc::Rc};

use ash::vk::{Format, VertexInputRate as Rate};
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use super::upload::Uploads;
use crate::{
    Error, Result,
    gpu::{Buffer, VertexStream},
    import::{Lod, Vertex},
    render::shader_types,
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
    pub indices: Rc<Buffer>,
    /// Where each level of detail lies in the buffers.
    pub draws: Vec<shader_types::Lod>,
    /// Kept for the pixel probe.
    pub lods: Vec<Lod>,
    /// Of the full mesh.
    pub bounds: Aabb,
    /// Around every level.
    pub sphere: Sphere,
    pub has_colors: bool,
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
        let indices = lods.iter().flat_map(|lod| &lod.mesh.indices).copied();
        let bounds = Aabb::around(full.vertices.iter().map(|vertex| vertex.position));
        let center = bounds.sphere().center;
        let radius = vertices().map(|vertex| vertex.position.distance_squared(center)).fold(0.0, f32::max).sqrt();
        Ok(Self {
            positions: uploads
                .vertices(&format!("{name} positions and normals"), &Vec::from_iter(vertices().map(position_normal)))?,
            attributes: uploads
                .vertices(&format!("{name} uvs and colours"), &Vec::from_iter(vertices().map(uv_color)))?,
            indices: uploads.indices(&format!("{name} indices"), &Vec::from_iter(indices))?,
            draws: draws(&lods),
            bounds,
            sphere: Sphere { center, radius },
            has_colors: full.has_colors(),
            lods,
        })
    }
}

fn position_normal(vertex: &Vertex) -> PositionNormal {
    let normal = (vertex.normal * f32::from(i16::MAX)).round().as_i16vec3().extend(0).to_array();
    PositionNormal { position: vertex.position, normal }
}

fn uv_color(vertex: &Vertex) -> UvColor {
    UvColor { uv: vertex.uv, color: (vertex.color * f32::from(u16::MAX) + 0.5).as_u16vec3().extend(0).to_array() }
}

fn draws(lods: &[Lod]) -> Vec<shader_types::Lod> {
    let mut next = shader_types::Lod::default();
    let draw = |Lod { mesh, error }: &Lod| {
        let draw = shader_types::Lod { index_count: mesh.indices.len() as u32, error: *error, ..next };
        next.first_index += draw.index_count;
        next.vertex_offset += mesh.vertices.len() as i32;
        next.finer_lods += 1;
        draw
    };
    lods.iter().map(draw).collect()
}
