//! A mesh on the device, with all its levels of detail in the same buffers.

use std::{mem::offset_of, rc::Rc};

use ash::vk::{self, Format, VertexInputRate as Rate};
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use super::{layout, passes::upload::Uploads};
use crate::{
    Error, Result,
    gpu::{Buffer, Commands, VertexStream},
    import::{Level, Vertex},
    scene::bounds::{Bounds, Sphere},
};

/// What every draw reads. It is apart from [`Paint`], so that plain materials fetch 20 bytes a vertex.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Shape {
    position: Vec3,
    normal: [i16; 4],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Paint {
    uv: Vec2,
    color: [u16; 4],
}

const POSITION: (u32, Format, usize) = (0, Format::R32G32B32_SFLOAT, offset_of!(Shape, position));
const NORMAL: (u32, Format, usize) = (1, Format::R16G16B16A16_SNORM, offset_of!(Shape, normal));
const UV: (u32, Format, usize) = (2, Format::R32G32_SFLOAT, offset_of!(Paint, uv));
const COLOR: (u32, Format, usize) = (3, Format::R16G16B16A16_UNORM, offset_of!(Paint, color));
const IDENTITY: (u32, Format, usize) = (7, Format::R32G32B32A32_UINT, offset_of!(layout::Instance, identity));

const fn transform_row(row: u32) -> (u32, Format, usize) {
    (4 + row, Format::R32G32B32A32_SFLOAT, offset_of!(layout::Instance, transform) + 16 * row as usize)
}

/// The inputs of `shaders/vertex.glsl`.
pub const STREAMS: &[VertexStream] = &[
    VertexStream::of::<Shape>(Rate::VERTEX, &[POSITION, NORMAL]),
    VertexStream::of::<Paint>(Rate::VERTEX, &[UV, COLOR]),
    VertexStream::of::<layout::Instance>(
        Rate::INSTANCE,
        &[transform_row(0), transform_row(1), transform_row(2), IDENTITY],
    ),
];

/// The inputs of `shaders/caster.vert`.
pub const CASTER_STREAMS: &[VertexStream] = &[
    VertexStream::of::<Shape>(Rate::VERTEX, &[POSITION]),
    VertexStream::of::<Paint>(Rate::VERTEX, &[UV]),
    VertexStream::of::<layout::Instance>(Rate::INSTANCE, &[transform_row(0), transform_row(1), transform_row(2)]),
];

pub struct Mesh {
    shapes: Rc<Buffer>,
    paints: Rc<Buffer>,
    indices: Rc<Buffer>,
    /// A draw of each level, without instances.
    pub draws: Vec<layout::Level>,
    /// Kept for the pixel probe.
    pub levels: Vec<Level>,
    /// Of the full mesh.
    pub bounds: Bounds,
    /// Around every level.
    pub sphere: Sphere,
    pub has_colors: bool,
}

impl Mesh {
    pub fn new(uploads: &mut Uploads, name: &str, levels: Vec<Level>) -> Result<Self> {
        let full = &levels[0].mesh;
        let most_vertices = u64::from(uploads.device.limits().max_draw_indexed_index_value) + 1;
        if full.vertices.len() as u64 > most_vertices {
            return Err(Error::new(format_args!(
                "{name} is past this device's limit of {most_vertices} vertices a mesh"
            )));
        }
        let vertices = || levels.iter().flat_map(|level| &level.mesh.vertices);
        let indices = levels.iter().flat_map(|level| &level.mesh.indices).copied();
        let bounds = Bounds::around(full.vertices.iter().map(|vertex| vertex.position));
        let center = bounds.sphere().center;
        let radius = vertices().map(|vertex| vertex.position.distance_squared(center)).fold(0.0, f32::max).sqrt();
        Ok(Self {
            shapes: uploads
                .vertices(&format!("{name} positions and normals"), &Vec::from_iter(vertices().map(shape)))?,
            paints: uploads.vertices(&format!("{name} uvs and colours"), &Vec::from_iter(vertices().map(paint)))?,
            indices: uploads.indices(&format!("{name} indices"), &Vec::from_iter(indices))?,
            draws: draws(&levels),
            bounds,
            sphere: Sphere { center, radius },
            has_colors: full.has_colors(),
            levels,
        })
    }

    pub fn bind(&self, commands: &Commands, instances: &Buffer) {
        let streams = [self.shapes.raw(), self.paints.raw(), instances.raw()];
        // SAFETY: the command buffer is recording, and the buffers outlive the frame.
        unsafe {
            commands.device.cmd_bind_vertex_buffers(commands.raw, 0, &streams, &[0; 3]);
            commands.device.cmd_bind_index_buffer(commands.raw, self.indices.raw(), 0, vk::IndexType::UINT32);
        }
    }
}

fn shape(vertex: &Vertex) -> Shape {
    let normal = (vertex.normal * f32::from(i16::MAX)).round().as_i16vec3().extend(0).to_array();
    Shape { position: vertex.position, normal }
}

fn paint(vertex: &Vertex) -> Paint {
    Paint { uv: vertex.uv, color: (vertex.color * f32::from(u16::MAX) + 0.5).as_u16vec3().extend(0).to_array() }
}

fn draws(levels: &[Level]) -> Vec<layout::Level> {
    let mut next = layout::Level::default();
    let draw = |Level { mesh, error }: &Level| {
        let draw = layout::Level { index_count: mesh.indices.len() as u32, error: *error, ..next };
        next.first_index += draw.index_count;
        next.vertex_offset += mesh.vertices.len() as i32;
        next.finer_levels += 1;
        draw
    };
    levels.iter().map(draw).collect()
}
