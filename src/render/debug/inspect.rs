//! Draws the scene with shaders that write numbers instead of colours, and reads them back. That is how
//! the pixel probe and the light counters learn what the GPU really saw.

use ash::vk;
use glam::UVec2;

use crate::{
    Error, Result,
    gpu::{Blend, Buffer, Commands, Image, ImageDesc, access},
    render::{
        Renderer, Shot, Tile,
        culling::CLASSIFY,
        forward::{Draws, ForwardDesc},
        resources::{readback, targets},
    },
    scene::View,
};

const FORMAT: vk::Format = vk::Format::R32G32B32A32_UINT;
/// As many as every device offers.
const ATTACHMENTS: usize = 4;
/// The light counters look at a picture this wide at most.
const MAX_COUNTED_WIDTH: u32 = 320;

/// What the first word of a pixel says covers it, as in `shaders/debug/inspect.glsl`.
pub const MARKER: u32 = 1;
pub const SKY: u32 = 2;
pub const FIRST_GROUP: u32 = 3;

/// One pixel's `out_words`.
pub type Words = [[u32; 4]; ATTACHMENTS];

/// Lights at each pixel that shows an object, on average.
#[derive(Clone, Copy, Debug, Default)]
pub struct LightLoad {
    pub evaluated: f64,
    /// Those within whose range the pixel really lies.
    pub reaching: f64,
}

impl Renderer {
    pub(crate) fn light_load(&mut self, shot: &Shot) -> Result<LightLoad> {
        // Neither switch matters to the count, and with them it stays within a GPU's limit for one submission.
        let shot = &Shot { lod: true, shadows: false, ..*shot };
        let work = Tile::whole(shot).size.as_u64vec2().element_product() * self.lights.packed.len() as u64;
        let for_limit = self.work_limit.map_or(0, |limit| (4 * work / limit).isqrt() as u32 + 1);
        let shrink = shot.width.div_ceil(MAX_COUNTED_WIDTH).max(for_limit).max(1);
        let extent = vk::Extent2D { width: shot.width.div_ceil(shrink), height: shot.height.div_ceil(shrink) };
        let whole = vk::Viewport::default().width(extent.width as f32).height(extent.height as f32);
        let pixels = self.inspect(shot, Tile::whole(shot), "debug/inspect_lights.frag", extent, whole)?;
        let covered = || pixels.iter().map(|words| words[0]).filter(|words| words[0] >= FIRST_GROUP);
        let mean =
            |word: usize| covered().map(|words| f64::from(words[word])).sum::<f64>() / covered().count().max(1) as f64;
        Ok(LightLoad { evaluated: mean(1), reaching: mean(2) })
    }

    pub(super) fn inspect_pixel(
        &mut self,
        shot: &Shot,
        tile: Tile,
        shader: &'static str,
        UVec2 { x, y }: UVec2,
    ) -> Result<Words> {
        // Its whole 2 × 2 quad is drawn, so that textures are filtered exactly as in the picture.
        let viewport = vk::Viewport::default().width(tile.size.x as f32).height(tile.size.y as f32);
        let viewport = viewport.x(-((x & !1) as f32)).y(-((y & !1) as f32));
        let quad = self.inspect(shot, tile, shader, vk::Extent2D { width: 2, height: 2 }, viewport)?;
        Ok(quad[(2 * (y & 1) + (x & 1)) as usize])
    }

    pub(super) fn inspect(
        &mut self,
        shot: &Shot,
        tile: Tile,
        shader: &'static str,
        extent: vk::Extent2D,
        viewport: vk::Viewport,
    ) -> Result<Vec<Words>> {
        shot.validate()?;
        let samples = vk::SampleCountFlags::TYPE_1;
        let desc =
            ImageDesc::new(extent, FORMAT, vk::ImageUsageFlags::COLOR_ATTACHMENT | vk::ImageUsageFlags::TRANSFER_SRC);
        let with_buffer = |index| -> Result<(Image, Buffer)> {
            let image = Image::new(&self.device, &format!("inspected words {index}"), desc)?;
            readback::buffer_for(&self.device, &image, size_of::<[u32; 4]>()).map(|buffer| (image, buffer))
        };
        let outputs = (0..ATTACHMENTS).map(with_buffer).collect::<Result<Vec<_>>>()?;
        let depth = targets::depth_image(&self.device, "inspected depth", extent, samples, false)?;
        let forward = ForwardDesc {
            view: View::Lit,
            shaders: ["forward/phong.vert", shader],
            marker_shader: "debug/inspect_marker.frag",
            background_shader: "debug/inspect_background.frag",
            blend: Blend::Opaque,
            color_format: FORMAT,
            color_attachments: ATTACHMENTS,
            samples,
            needs_instance_id: true,
        };

        let plan = self.prepare(shot, tile, &forward)?;
        if self.pieces(shot, Tile { size: UVec2::new(extent.width, extent.height), ..tile }, &plan)?.is_some() {
            return Err(Error::new(
                "this frame is too heavy to inspect without risking a reset of the GPU; leave levels of detail and clusters on",
            ));
        }
        let recorded = self.frames.record(|commands| {
            self.record_passes_before_lit(commands, &plan, CLASSIFY);
            commands.pass("inspect", || record(commands, &outputs, &depth, viewport, &self.draws(&plan)));
        })?;
        self.frames.submit(recorded, None)?;
        self.after_submitting(plan);
        self.finish()?;
        // This was no frame of the picture's, so it must not be mistaken for one.
        self.report = None;

        let count = (extent.width * extent.height) as usize;
        let layers: Vec<Vec<[u32; 4]>> = outputs.iter().map(|(_, buffer)| buffer.read(count)).collect();
        Ok((0..count).map(|pixel| std::array::from_fn(|layer| layers[layer][pixel])).collect())
    }
}

fn record(commands: &Commands, outputs: &[(Image, Buffer)], depth: &Image, viewport: vk::Viewport, draws: &Draws) {
    // Nothing comes before: these only lay the new images out.
    commands.image_barrier(depth.whole(), access::NOTHING, access::DEPTH_ATTACHMENT);
    for (image, _) in outputs {
        commands.image_barrier(image.whole(), access::NOTHING, access::COLOR_ATTACHMENT);
    }
    let colors: Vec<_> = outputs.iter().map(|(image, _)| targets::color_attachment(*image.view, [0.0; 4])).collect();
    let depth_attachment = targets::depth_attachment(*depth.view);
    let attachments = vk::RenderingInfo::default().color_attachments(&colors).depth_attachment(&depth_attachment);
    commands.render(depth.desc.extent, attachments, || {
        // SAFETY: a viewport may lie outside the attachments by as much as the largest picture.
        unsafe { commands.device.cmd_set_viewport(commands.raw, 0, &[viewport.max_depth(1.0)]) };
        draws.record(commands);
    });
    for (image, buffer) in outputs {
        readback::record(commands, image, access::COLOR_ATTACHMENT, buffer);
    }
}
