//! Shows the renderer's pictures in a window, in a second, small submission after each frame.

use std::{rc::Rc, sync::Arc};

use ash::vk;
use winit::{raw_window_handle::HasDisplayHandle, window::Window};

pub use super::passes::panel::Overlay;
use super::{
    DeviceOptions, Renderer, layout,
    passes::{
        panel::{self, Atlas, PanelMeshes},
        present,
        upload::Uploads,
    },
    pipelines::{DRAWING, PipelineKey},
    targets,
    variant::Variant,
};
use crate::{
    Error, Result,
    gpu::{
        self, Adapter, Blend, Commands, DescriptorSets, Device, FRAMES_IN_FLIGHT, Frames, GraphicsDesc,
        Instance, Owned, Resource, SetLayout, Span, Surface, Swapchain, VertexStream, access,
    },
};

pub struct Presenter {
    // First, so that dropping waits for the device before anything that it uses is destroyed.
    frames: Frames,
    swapchain: Option<Swapchain>,
    surface: Rc<Surface>,
    vsync: bool,
    /// The window's size when the swapchain was made. Wayland never reports that a swapchain is out of date.
    window_size: winit::dpi::PhysicalSize<u32>,
    layout: Owned<vk::PipelineLayout>,
    /// For each frame in flight, the picture's set and the atlas's.
    sets: DescriptorSets,
    _set_layout: SetLayout,
    sampler: Owned<vk::Sampler>,
    uploads: Uploads,
    atlas: Atlas,
    meshes: Vec<PanelMeshes>,
    /// The times of the passes of the newest finished frame.
    pub passes: Vec<Span>,
}

impl Presenter {
    /// A renderer on the best device that really can present to `window`, and its presenter.
    pub fn open(window: &Arc<Window>, options: &DeviceOptions) -> Result<(Renderer, Self)> {
        let display = window
            .display_handle()
            .map_err(|error| Error::new(format_args!("cannot use the display: {error}")))?;
        let instance = Instance::new(Some(display.as_raw()), options.layers())?;
        let surface = Surface::new(&instance, window)?;
        let adapters = gpu::candidates(Adapter::all(&instance, Some(&surface))?, options.device.as_deref())?;
        super::first_that_works(adapters, |adapter| {
            let device = Device::new(&instance, adapter)?;
            let mut presenter = Self::new(&device, &surface)?;
            presenter.fit_window(true)?;
            Ok((Renderer::on(&device)?, presenter))
        })
    }

    fn new(device: &Rc<Device>, surface: &Rc<Surface>) -> Result<Self> {
        let binding = (vk::DescriptorType::COMBINED_IMAGE_SAMPLER, vk::ShaderStageFlags::FRAGMENT);
        let set_layout = SetLayout::new(device, "window set layout", &[binding])?;
        let edge = vk::SamplerAddressMode::CLAMP_TO_EDGE;
        let linear = vk::Filter::LINEAR;
        let info = vk::SamplerCreateInfo::default()
            .mag_filter(linear)
            .min_filter(linear)
            .address_mode_u(edge)
            .address_mode_v(edge);
        Ok(Self {
            frames: Frames::new(device, "window frame")?,
            swapchain: None,
            surface: surface.clone(),
            vsync: true,
            window_size: Default::default(),
            layout: gpu::pipeline_layout(
                device,
                "window layout",
                &[&set_layout],
                DRAWING,
                size_of::<layout::Screen>(),
            )?,
            sets: DescriptorSets::new(&set_layout, "window set", 2 * FRAMES_IN_FLIGHT)?,
            _set_layout: set_layout,
            // SAFETY: the info is complete, and asks for no optional feature.
            sampler: Owned::new(device, "window sampler", unsafe { device.create_sampler(&info, None) })?,
            uploads: Uploads::new(device),
            atlas: Atlas::default(),
            meshes: (0..FRAMES_IN_FLIGHT)
                .map(|slot| PanelMeshes::new(device, slot))
                .collect::<Result<_>>()?,
            passes: Vec::new(),
        })
    }

    /// Makes a new swapchain if one is due. Returns its size, or `None` while the window is minimised.
    pub fn fit_window(&mut self, vsync: bool) -> Result<Option<vk::Extent2D>> {
        let size = self.surface.window.inner_size();
        if (size, vsync) != (self.window_size, self.vsync)
            || self.swapchain.as_ref().is_none_or(|swapchain| swapchain.is_stale)
        {
            (self.window_size, self.vsync) = (size, vsync);
            self.swapchain =
                Swapchain::new(self.layout.device(), &self.surface, vsync, self.swapchain.take())?;
        }
        Ok(self.swapchain.as_ref().map(|swapchain| swapchain.extent))
    }

    /// Shows the renderer's last picture with its top left at `origin`, and `overlay` over it.
    /// Returns false if the window had no image to give.
    pub fn present(&mut self, renderer: &mut Renderer, origin: [u32; 2], overlay: &Overlay) -> Result<bool> {
        let (Some(swapchain), Some(targets)) = (&mut self.swapchain, &renderer.targets) else {
            return Ok(false);
        };
        let (slot, window, picture) = (self.frames.next_slot(), swapchain.extent, targets.picture.clone());
        if let Some(passes) = self.frames.wait(slot)? {
            self.passes = passes;
        }
        self.meshes[slot].fill(overlay, window)?;
        let atlas = self.atlas.image(overlay, &mut self.uploads)?;
        let sets = [(2 * slot, Some(&picture)), (2 * slot + 1, atlas.as_ref())].map(|(set, image)| {
            self.sets.write(set, &[Resource::Texture(*image?.view, *self.sampler)]);
            Some(self.sets.get(set))
        });
        let formats = [picture.desc.format, swapchain.format];
        let copy = renderer.pipelines.graphics(key(
            ["present.vert", "present.frag"],
            *self.layout,
            &[],
            Blend::Opaque,
            formats,
        ))?;
        let paint = renderer.pipelines.graphics(key(
            ["panel.vert", "panel.frag"],
            *self.layout,
            panel::STREAMS,
            Blend::Over,
            formats,
        ))?;
        let screen = layout::Screen {
            points_to_clip: [window.width, window.height]
                .map(|side| 2.0 * overlay.pixels_per_point / side as f32),
            picture_origin: origin.map(|edge| edge as i32),
        };
        let picture_area = panel::scissor(
            origin,
            [origin[0] + picture.desc.extent.width, origin[1] + picture.desc.extent.height],
            window,
        );

        let Some(image) = swapchain.acquire(slot)? else { return Ok(false) };
        let submitted = self.frames.submit(Some(image.semaphores), |commands| {
            if !self.uploads.is_empty() {
                commands.pass("upload font atlas", || self.uploads.record(commands));
            }
            commands.pass("present", || {
                // The wait for the acquire semaphore, before the clear.
                commands.image_barrier(image.part, access::PRESENT.discarded(), access::COLOR_ATTACHMENT);
                let colors = [targets::color_attachment(image.view, [0.0, 0.0, 0.0, 1.0])];
                commands.render(window, vk::RenderingInfo::default().color_attachments(&colors), || {
                    with_image(commands, *self.layout, sets[0], &screen, "picture", || {
                        present::record(commands, copy, picture_area)
                    });
                    with_image(commands, *self.layout, sets[1], &screen, "panel", || {
                        self.meshes[slot].record(commands, paint)
                    });
                });
                // The colour writes, before the semaphore that lets the window show them.
                commands.image_barrier(image.part, access::COLOR_ATTACHMENT, access::PRESENT);
            });
        });
        // An image that was acquired and cannot be drawn is got rid of with its swapchain.
        submitted.inspect_err(|_| swapchain.is_stale = true)?;
        self.frames.retire((picture, atlas, self.uploads.take_recorded()));
        self.surface.window.pre_present_notify();
        swapchain.present(image).map(|()| true)
    }
}

/// `formats` are the picture's and the window's.
fn key(
    shaders: [&'static str; 2],
    layout: vk::PipelineLayout,
    streams: &'static [VertexStream],
    blend: Blend,
    formats: [vk::Format; 2],
) -> PipelineKey {
    let desc = GraphicsDesc {
        layout,
        streams,
        polygon_mode: vk::PolygonMode::FILL,
        blend,
        color_format: formats[1],
        color_attachments: 1,
        depth_format: vk::Format::UNDEFINED,
        samples: vk::SampleCountFlags::TYPE_1,
    };
    PipelineKey {
        shaders,
        variant: Variant {
            picture_is_srgb: gpu::is_srgb(formats[0]).into(),
            window_is_srgb: gpu::is_srgb(formats[1]).into(),
            ..Variant::default()
        },
        desc,
    }
}

/// Runs `draw` with an image's set bound, if there is such an image.
fn with_image(
    commands: &Commands,
    layout: vk::PipelineLayout,
    set: Option<vk::DescriptorSet>,
    screen: &layout::Screen,
    label: &str,
    draw: impl FnOnce(),
) {
    let (Some(set), device) = (set, commands.device) else { return };
    // SAFETY: the set and the constants match the layout.
    unsafe {
        device.cmd_bind_descriptor_sets(
            commands.raw,
            vk::PipelineBindPoint::GRAPHICS,
            layout,
            0,
            &[set],
            &[],
        );
        device.cmd_push_constants(commands.raw, layout, DRAWING, 0, bytemuck::bytes_of(screen));
        device.cmd_set_cull_mode(commands.raw, vk::CullModeFlags::NONE);
        device.cmd_set_front_face(commands.raw, vk::FrontFace::COUNTER_CLOCKWISE);
    }
    commands.label(label, draw);
}
