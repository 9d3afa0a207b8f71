//! Draws the lights' markers, within the lit pass.

use std::{mem::offset_of, rc::Rc};

use ash::vk::{self, Format, VertexInputRate as Rate};
use glam::Vec3;

use crate::{
    Result,
    gpu::{Buffer, Commands, GraphicsDesc, Pipeline, VertexAttribute, VertexStream},
    import,
    render::{
        core::{Feature, Features, Frame, Plan, lit},
        frame::Passes,
        resources::{BufferRing, DRAW_LAYOUT, PipelineKey, Uploads},
    },
    scene::{MarkerShape, Named, bounds::Sphere, marker::Marker},
};

const SHAPES: [MarkerShape; 3] = [MarkerShape::Sphere, MarkerShape::Cube, MarkerShape::Cone];

/// The inputs of `shaders/effects/markers/marker.vert`.
const STREAMS: &[VertexStream] = &[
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

#[derive(Default)]
pub struct Markers {
    /// They are uploaded for the first frame that has a marker.
    shapes: Vec<Shape>,
    /// The markers in view, with a list for each shape.
    placed: [Vec<Marker>; SHAPES.len()],
    instances: BufferRing,
}

impl Feature for Markers {
    fn prepare(&mut self, frame: &mut Frame, _: &mut Features) -> Result<()> {
        let scene = frame.desc.scene;
        self.placed.iter_mut().for_each(Vec::clear);
        if !scene.lights.iter().any(|light| light.marker) {
            return Ok(());
        }
        if self.shapes.is_empty() {
            self.shapes = SHAPES.into_iter().map(|shape| Shape::new(shape, frame.uploads)).collect::<Result<_>>()?;
        }
        for (shape, marker) in frame.lights.all.iter().filter_map(|light| Marker::of(scene, light)) {
            if frame.cull_view.frustum.touches(Sphere { center: marker.center, radius: 2.0 * marker.size }) {
                let place = SHAPES.iter().position(|&known| known == shape).expect("every shape is listed");
                self.placed[place].push(marker);
            }
        }
        self.instances
            .at(frame.device(), frame.slot, "markers", vk::BufferUsageFlags::VERTEX_BUFFER)?
            .fill(&self.placed.concat())
    }

    fn add_passes<'a>(&'a self, plan: &mut Plan<'a>, passes: &mut Passes) -> Result<()> {
        let shader =
            if plan.desc.target.is_picture { "effects/markers/marker.frag" } else { "effects/markers/inspect.frag" };
        let state = GraphicsDesc { streams: STREAMS, ..lit::opaque_state(plan.desc) };
        let pipeline = passes
            .pipeline("markers", PipelineKey::graphics(DRAW_LAYOUT, "effects/markers/marker.vert", shader, state));
        plan.lit.join(move |commands, frame| self.record(commands, frame, pipeline));
        Ok(())
    }
}

impl Markers {
    fn record(&self, commands: &Commands, frame: &Frame, pipeline: Pipeline) {
        let (device, cmd) = (commands.device, commands.raw);
        let Some(instances) = self.instances.get(frame.slot) else { return };
        let mut first_instance = 0;
        for (index, shape) in self.shapes.iter().enumerate() {
            let count = self.placed[index].len() as u32;
            if count == 0 {
                continue;
            }
            commands.bind(pipeline, frame.set(), &[]);
            // SAFETY: the pipeline and its set are bound, and `prepare` wrote these instances.
            commands.label(format_args!("{} markers", SHAPES[index].name()), || unsafe {
                device.cmd_set_cull_mode(cmd, vk::CullModeFlags::BACK);
                device.cmd_bind_vertex_buffers(cmd, 0, &[shape.positions.raw(), instances.raw()], &[0, 0]);
                device.cmd_bind_index_buffer(cmd, shape.indices.raw(), 0, vk::IndexType::UINT32);
                device.cmd_draw_indexed(cmd, shape.index_count, count, 0, 0, first_instance);
            });
            first_instance += count;
        }
    }
}

impl Shape {
    fn new(shape: MarkerShape, uploads: &mut Uploads) -> Result<Self> {
        let mesh = import::marker_mesh(shape);
        let positions: Vec<_> = mesh.vertices.iter().map(|vertex| vertex.position).collect();
        Ok(Self {
            positions: uploads.vertices(&format!("{shape:?} marker positions"), &positions)?,
            indices: uploads.indices(&format!("{shape:?} marker indices"), &mesh.indices)?,
            index_count: mesh.indices.len() as u32,
        })
    }
}
