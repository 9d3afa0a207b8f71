//! The panel pass: draws egui's triangles over the window. Its textures are egui's font atlas and a lesson's images.

use std::{collections::BTreeMap, mem::offset_of, rc::Rc};

use ash::vk::{self, BufferUsageFlags as Usage, Format};
use egui::epaint::{ClippedPrimitive, ImageData, ImageDelta, Primitive, TextureId, Vertex};

use crate::{
    Result,
    gpu::{Buffer, Commands, Device, Image, ImageDesc, VertexAttribute, VertexStream},
    render::resources::Uploads,
};

/// The inputs of `shaders/core/present/panel.vert`.
pub const STREAMS: &[VertexStream] = &[VertexStream::of::<Vertex>(
    vk::VertexInputRate::VERTEX,
    &[
        VertexAttribute::new(0, Format::R32G32_SFLOAT, offset_of!(Vertex, pos)),
        VertexAttribute::new(1, Format::R32G32_SFLOAT, offset_of!(Vertex, uv)),
        VertexAttribute::new(2, Format::R8G8B8A8_UNORM, offset_of!(Vertex, color)),
    ],
)];

/// What egui wants drawn. It lives longer than any one device, so it also keeps a copy of each texture.
#[derive(Default)]
pub struct Overlay {
    pub primitives: Vec<ClippedPrimitive>,
    pub pixels_per_point: f32,
    /// The pixel at which the panel leaves room for the picture.
    pub picture_origin: [u32; 2],
    pub textures: BTreeMap<TextureId, PanelTexture>,
}

#[derive(Default)]
pub struct PanelTexture {
    pub texels: Vec<[u8; 4]>,
    pub size: [usize; 2],
    version: u64,
}

impl Overlay {
    /// Takes the shapes and the changes of the textures out of `output`.
    pub fn update(&mut self, context: &egui::Context, output: &mut egui::FullOutput) {
        for (&id, deltas) in &output.textures_delta.set {
            deltas.iter().for_each(|delta| self.textures.entry(id).or_default().update(delta));
        }
        self.textures.retain(|id, _| !output.textures_delta.free.contains(id));
        output.textures_delta.clear();
        self.primitives = context.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point);
        self.pixels_per_point = output.pixels_per_point;
    }
}

impl PanelTexture {
    fn update(&mut self, delta: &ImageDelta) {
        let ImageData::Color(image) = &delta.image;
        if delta.pos.is_none() {
            self.size = image.resolution();
            self.texels.resize(image.pixels().len(), [0; 4]);
        }
        let [left, top] = delta.pos.unwrap_or_default();
        let [changed_width, _] = image.resolution();
        let [width, _] = self.size;
        for (row, texels) in image.pixels().chunks(changed_width.max(1)).enumerate() {
            let start = (top + row) * width + left;
            self.texels[start..start + texels.len()].copy_from_slice(bytemuck::cast_slice(texels));
        }
        self.version += 1;
    }
}

/// The textures on the device, with their versions. A change makes a new image, so frames under way keep the one that
/// they use.
#[derive(Default)]
pub struct PanelImages(BTreeMap<TextureId, (u64, Rc<Image>)>);

impl PanelImages {
    pub fn current(&mut self, overlay: &Overlay, uploads: &mut Uploads) -> Result<Vec<(TextureId, Rc<Image>)>> {
        self.0.retain(|id, (version, _)| overlay.textures.get(id).is_some_and(|texture| texture.version == *version));
        for (&id, texture) in &overlay.textures {
            if self.0.contains_key(&id) {
                continue;
            }
            let [width, height] = texture.size.map(|side| side as u32);
            let usage = vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST;
            let desc = ImageDesc::new(vk::Extent2D { width, height }, Format::R8G8B8A8_UNORM, usage);
            let name = if id == TextureId::default() { "panel font atlas" } else { "panel image" };
            self.0.insert(id, (texture.version, uploads.image(name, desc, &texture.texels)?));
        }
        Ok(self.0.iter().map(|(&id, (_, image))| (id, image.clone())).collect())
    }
}

/// One frame's triangles.
pub struct PanelMeshes {
    vertices: Buffer,
    indices: Buffer,
    draws: Vec<PanelDraw>,
}

struct PanelDraw {
    texture: TextureId,
    scissor: vk::Rect2D,
    index_count: u32,
    first_index: u32,
    vertex_offset: i32,
}

impl PanelMeshes {
    pub fn new(device: &Rc<Device>, slot: usize) -> Result<Self> {
        Ok(Self {
            vertices: Buffer::for_writing(device, &format!("panel vertices {slot}"), 0, Usage::VERTEX_BUFFER)?,
            indices: Buffer::for_writing(device, &format!("panel indices {slot}"), 0, Usage::INDEX_BUFFER)?,
            draws: Vec::new(),
        })
    }

    pub fn fill(&mut self, overlay: &Overlay, window: vk::Extent2D) -> Result<()> {
        let mut vertices = Vec::<Vertex>::new();
        let mut indices = Vec::<u32>::new();
        self.draws.clear();
        for ClippedPrimitive { clip_rect, primitive } in &overlay.primitives {
            let Primitive::Mesh(mesh) = primitive else { continue };
            let clip = *clip_rect * overlay.pixels_per_point;
            let [left, top, right, bottom] =
                [clip.min.x, clip.min.y, clip.max.x, clip.max.y].map(|edge| edge.round() as u32);
            self.draws.push(PanelDraw {
                texture: mesh.texture_id,
                scissor: scissor([left, top], [right, bottom], window),
                index_count: mesh.indices.len() as u32,
                first_index: indices.len() as u32,
                vertex_offset: vertices.len() as i32,
            });
            vertices.extend(&mesh.vertices);
            indices.extend(&mesh.indices);
        }
        self.vertices.fill(&vertices)?;
        self.indices.fill(&indices)
    }

    /// The caller has begun rendering to the window. `bind` binds the panel's pipeline with one of `sets`.
    pub fn record(
        &self,
        commands: &Commands,
        sets: &BTreeMap<TextureId, vk::DescriptorSet>,
        bind: impl Fn(vk::DescriptorSet),
    ) {
        let device = commands.device;
        // SAFETY: the command buffer is recording, and the buffers outlive the frame.
        unsafe {
            device.cmd_bind_vertex_buffers(commands.raw, 0, &[self.vertices.raw()], &[0]);
            device.cmd_bind_index_buffer(commands.raw, self.indices.raw(), 0, vk::IndexType::UINT32);
        }
        for draw in &self.draws {
            let Some(&set) = sets.get(&draw.texture) else { continue };
            bind(set);
            // SAFETY: the scissor lies within the window, and `fill` wrote these indices.
            unsafe {
                device.cmd_set_scissor(commands.raw, 0, &[draw.scissor]);
                device.cmd_draw_indexed(commands.raw, draw.index_count, 1, draw.first_index, draw.vertex_offset, 0);
            }
        }
    }
}

/// The part of the window between two corners.
pub fn scissor([left, top]: [u32; 2], [right, bottom]: [u32; 2], window: vk::Extent2D) -> vk::Rect2D {
    let (right, bottom) = (right.min(window.width), bottom.min(window.height));
    let (left, top) = (left.min(right), top.min(bottom));
    vk::Rect2D {
        offset: vk::Offset2D { x: left as i32, y: top as i32 },
        extent: vk::Extent2D { width: right - left, height: bottom - top },
    }
}
