//! Shows the renderer's pictures in a window, in a second, small submission after each frame.

use std::{rc::Rc, sync::Arc};

use ash::vk;
use winit::window::Window;

use super::{
    panel::{self, Atlas, Overlay, PanelMeshes},
    pass::{self, Present},
};
use crate::{
    Result,
    gpu::{
        self, DescriptorSets, Device, FRAMES_IN_FLIGHT, Frames, Handles, Image, Instance, Owned, PhysicalDevice,
        Resource, SetLayout, Span, Surface, Swapchain,
    },
    render::{
        DeviceOptions, Renderer,
        bindings::{GRAPHICS_STAGES, present_set},
        resources::{targets::Targets, upload::Uploads},
        shader_types,
    },
};

/// The font atlas's, and one for each side of a split view.
const SETS_A_FRAME: usize = 3;

/// A renderer's picture, still on the device.
#[derive(Clone)]
pub struct Drawn(Rc<Targets>);

impl Renderer {
    pub(crate) fn last_drawn(&self) -> Option<Drawn> {
        self.targets.clone().map(Drawn)
    }
}

pub struct Presenter {
    // First, so that dropping waits for the device before anything that it uses is destroyed.
    frames: Frames,
    swapchain: Option<Swapchain>,
    surface: Rc<Surface>,
    vsync: bool,
    /// The window's size when the swapchain was made. Wayland never reports that a swapchain is out of date.
    window_size: winit::dpi::PhysicalSize<u32>,
    layout: Owned<vk::PipelineLayout>,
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
    /// The devices whose indices are in `doubted` are tried last.
    pub fn open(window: &Arc<Window>, options: &DeviceOptions, doubted: &[usize]) -> Result<(Renderer, Self)> {
        let handles = Handles::of(window)?;
        let instance = Instance::new(Some(handles.display), options.layers())?;
        let surface = Surface::new(&instance, &handles)?;
        let mut devices = gpu::candidates(PhysicalDevice::all(&instance, Some(&surface))?, options.device.as_deref())?;
        devices.sort_by_key(|physical| doubted.contains(&physical.index));
        gpu::first_that_works(devices, |physical| {
            let device = Device::new(&instance, physical)?;
            let mut presenter = Self::new(&device, &surface)?;
            presenter.fit_window(true)?;
            Ok((Renderer::on(&device)?, presenter))
        })
    }

    fn new(device: &Rc<Device>, surface: &Rc<Surface>) -> Result<Self> {
        let set_layout = SetLayout::new(device, "window set layout", present_set::ALL)?;
        let edge = vk::SamplerAddressMode::CLAMP_TO_EDGE;
        let linear = vk::Filter::LINEAR;
        let info = vk::SamplerCreateInfo::default()
            .mag_filter(linear)
            .min_filter(linear)
            .address_mode_u(edge)
            .address_mode_v(edge)
            .address_mode_w(edge)
            .max_lod(vk::LOD_CLAMP_NONE);
        Ok(Self {
            frames: Frames::new(device, "window frame")?,
            swapchain: None,
            surface: surface.clone(),
            vsync: true,
            window_size: Default::default(),
            layout: gpu::pipeline_layout(
                device,
                "window layout",
                &[(present_set::NUMBER, &set_layout)],
                GRAPHICS_STAGES,
                size_of::<shader_types::Screen>(),
            )?,
            sets: DescriptorSets::new(&set_layout, "window set", SETS_A_FRAME * FRAMES_IN_FLIGHT)?,
            _set_layout: set_layout,
            // SAFETY: the info is complete, and asks for no optional feature.
            sampler: Owned::new(device, "window sampler", unsafe { device.create_sampler(&info, None) })?,
            uploads: Uploads::new(device),
            atlas: Atlas::default(),
            meshes: (0..FRAMES_IN_FLIGHT).map(|slot| PanelMeshes::new(device, slot)).collect::<Result<_>>()?,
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
            self.swapchain = Swapchain::new(self.layout.device(), &self.surface, vsync, self.swapchain.take())?;
        }
        Ok(self.swapchain.as_ref().map(|swapchain| swapchain.extent))
    }

    /// Shows one or two pictures, each from a column onward, under `overlay`. Returns false if the window did not take them.
    pub fn present(&mut self, renderer: &mut Renderer, pictures: Vec<(Drawn, u32)>, overlay: &Overlay) -> Result<bool> {
        let Some(swapchain) = self.swapchain.as_mut().filter(|_| !pictures.is_empty()) else { return Ok(false) };
        let (slot, window, [left, top]) = (self.frames.next_slot(), swapchain.extent, overlay.picture_origin);
        if let Some(passes) = self.frames.wait(slot)? {
            self.passes = passes;
        }
        self.meshes[slot].fill(overlay, window)?;
        let atlas = self.atlas.image(overlay, &mut self.uploads)?;
        let set_of = |index, image: &Image| {
            let index = SETS_A_FRAME * slot + index;
            self.sets.write(index, &[(present_set::IMAGE, Resource::Texture(*image.view, *self.sampler))]);
            self.sets.get(index)
        };
        let place = |(index, (Drawn(targets), column)): (usize, &(Drawn, u32))| {
            let far_corner = [left + targets.desc.extent.width, top + targets.desc.extent.height];
            (set_of(1 + index, &targets.picture.image), panel::scissor([left + column, top], far_corner, window))
        };
        let pass = Present {
            layout: *self.layout,
            pipelines: pass::pipelines(&mut renderer.pipelines, *self.layout, swapchain.format)?,
            pictures: pictures.iter().enumerate().map(place).collect(),
            atlas_set: atlas.as_ref().map(|atlas| set_of(0, atlas)),
            screen: shader_types::Screen {
                points_to_clip: [window.width, window.height].map(|side| 2.0 * overlay.pixels_per_point / side as f32),
                picture_origin: [left as i32, top as i32],
            },
            window,
        };

        let Some(image) = swapchain.acquire(slot)? else { return Ok(false) };
        let recorded = self.frames.record(|commands| {
            if !self.uploads.is_empty() {
                commands.pass("upload font atlas", || self.uploads.record(commands));
            }
            commands.pass("present", || pass.record(commands, &image, &self.meshes[slot]));
        });
        let submitted = recorded.and_then(|recorded| self.frames.submit(recorded, Some(image.semaphores)));
        // An image that was acquired and cannot be drawn is got rid of with its swapchain.
        submitted.inspect_err(|_| swapchain.is_stale = true)?;
        self.frames.retire((pictures, atlas, self.uploads.take_recorded()));
        swapchain.present(image)
    }
}
