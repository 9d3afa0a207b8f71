//! The small unlit shapes that show where lights are.

use std::{mem::offset_of, rc::Rc};

use ash::vk::{self, Format, VertexInputRate as Rate};
use bytemuck::{Pod, Zeroable};
use glam::{Affine3A, Mat3, Vec3};

use crate::{
    Result, Scene,
    gpu::{Buffer, Commands, Pipeline, VertexAttribute, VertexStream},
    import,
    render::resources::upload::Uploads,
    scene::{
        LightKind, MarkerShape, Named,
        bounds::{Frustum, Sphere},
        world_light::WorldLight,
    },
};

const SHAPES: [MarkerShape; 3] = [MarkerShape::Sphere, MarkerShape::Cube, MarkerShape::Cone];

/// How many markers have each of the shapes.
pub type MarkerCounts = [u32; SHAPES.len()];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Marker {
    center: Vec3,
    size: f32,
    direction: Vec3,
    color: Vec3,
}

/// The inputs of `shaders/effects/markers/marker.vert`.
pub const STREAMS: &[VertexStream] = &[
    VertexStream::of::<Vec3>(Rate::VERTEX, &[VertexAttribute::new(0, Format::R32G32B32_SFLOAT, 0)]),
    VertexStream::of::<Marker>(
        Rate::INSTANCE,
        &[
            VertexAttribute::new(1, Format::R32G32B32A32_SFLOAT, offset_of!(Marker, center)),
            VertexAttribute::new(2, Format::R32G32B32_SFLOAT, offset_of!(Marker, direction)),
            VertexAttribute::new(3, Format::R32G32B32_SFLOAT, offset_of!(Marker, color)),
        ],
    ),
];

struct Shape {
    positions: Rc<Buffer>,
    indices: Rc<Buffer>,
    index_count: u32,
}

pub struct Markers {
    shapes: Vec<Shape>,
    /// A list for each shape.
    placed: [Vec<Marker>; SHAPES.len()],
}

impl Markers {
    pub fn new(uploads: &mut Uploads) -> Result<Self> {
        let upload = |shape| {
            let mesh = import::marker_mesh(shape);
            let positions: Vec<_> = mesh.vertices.iter().map(|vertex| vertex.position).collect();
            Ok(Shape {
                positions: uploads.vertices(&format!("{shape:?} marker positions"), &positions)?,
                indices: uploads.indices(&format!("{shape:?} marker indices"), &mesh.indices)?,
                index_count: mesh.indices.len() as u32,
            })
        };
        Ok(Self { shapes: SHAPES.into_iter().map(upload).collect::<Result<_>>()?, placed: Default::default() })
    }

    /// Fills `buffer` with the markers in view, shape by shape.
    pub fn place(
        &mut self,
        scene: &Scene,
        lights: &[WorldLight],
        frustum: &Frustum,
        buffer: &mut Buffer,
    ) -> Result<MarkerCounts> {
        self.placed.iter_mut().for_each(Vec::clear);
        if !scene.lights.iter().any(|light| light.marker) {
            return Ok(MarkerCounts::default());
        }
        let mut counts = MarkerCounts::default();
        for (shape, marker) in lights.iter().filter_map(|light| Marker::of(scene, light)) {
            if frustum.touches(Sphere { center: marker.center, radius: 2.0 * marker.size }) {
                let place = SHAPES.iter().position(|&known| known == shape).expect("every shape is listed");
                self.placed[place].push(marker);
                counts[place] += 1;
            }
        }
        buffer.fill(&self.placed.concat())?;
        Ok(counts)
    }

    pub fn record(&self, commands: &Commands, pipeline: Pipeline, instances: &Buffer, counts: MarkerCounts) {
        let (device, cmd) = (commands.device, commands.raw);
        let mut first_instance = 0;
        for (index, shape) in self.shapes.iter().enumerate() {
            let count = counts[index];
            if count == 0 {
                continue;
            }
            // SAFETY: the frame's set is bound, the pipeline suits the attachments, and `place` wrote these instances.
            commands.label(format_args!("{} markers", SHAPES[index].name()), || unsafe {
                device.cmd_bind_pipeline(cmd, vk::PipelineBindPoint::GRAPHICS, pipeline.raw);
                device.cmd_set_front_face(cmd, vk::FrontFace::COUNTER_CLOCKWISE);
                device.cmd_set_cull_mode(cmd, vk::CullModeFlags::BACK);
                device.cmd_bind_vertex_buffers(cmd, 0, &[shape.positions.raw(), instances.raw()], &[0, 0]);
                device.cmd_bind_index_buffer(cmd, shape.indices.raw(), 0, vk::IndexType::UINT32);
                device.cmd_draw_indexed(cmd, shape.index_count, count, 0, 0, first_instance);
            });
            first_instance += count;
        }
    }
}

impl Marker {
    /// The light's marker and its shape. A light that gives no light, such as a sun that has set, has no marker.
    pub fn of(scene: &Scene, light: &WorldLight) -> Option<(MarkerShape, Self)> {
        let source = &scene.lights[light.source as usize];
        if !source.marker {
            return None;
        }
        let usual = if light.kind == LightKind::Point { MarkerShape::Sphere } else { MarkerShape::Cone };
        let shape = source.marker_shape.unwrap_or(usual);
        // The hue is the light's, at full brightness.
        let color =
            [light.diffuse, light.specular, light.ambient].into_iter().find(|color| color.max_element() > 0.0)?;
        let color = color / color.max_element();
        let direction = if shape == MarkerShape::Cone { light.direction.normalize_or(Vec3::Z) } else { Vec3::Z };
        Some((shape, Self { center: light.position, size: source.marker_size, direction, color }))
    }

    /// The matrix from the marker's shape to the world, as `shaders/effects/markers/marker.vert` computes it.
    pub fn matrix(&self) -> Affine3A {
        let z = self.direction;
        let x = if z.y.abs() < 0.9 { Vec3::Y } else { Vec3::X }.cross(z).normalize();
        Affine3A::from_mat3_translation(Mat3::from_cols(x, z.cross(x), z) * self.size, self.center)
    }
}
