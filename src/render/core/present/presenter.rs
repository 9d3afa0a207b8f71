//! Shows the renderer's pictures in a window, in a second, small submission after each frame.

use std::rc::Rc;

use ash::vk;

use super::{
    panel::{self, Overlay, PanelImages, PanelMeshes},
    pass::{self, PlacedPicture, Present, Screen, present_set},
};
use crate::{
    Result,
    gpu::{
        Acquired, DescriptorSets, Device, FRAMES_IN_FLIGHT, Frames, Image, Owned, Resource, SetLayout, Span, Surface,
        Swapchain,
    },
    limits,
    render::{
        frame::Targets,
        resources::{Pipelines, SamplerKey, Uploads, texture},
    },
};

/// A frame has a descriptor set for each side of a split view, one for the font atlas, and one for each of a lesson's
/// images.
const FIRST_PANEL_SET: usize = 2;
const SETS_PER_FRAME: usize = FIRST_PANEL_SET + 1 + limits::IMAGES_IN_A_LESSON;

/// A picture on the device, ready for the window.
#[derive(Clone)]
pub enum Drawn {
    Targets(Rc<Targets>),
    Uploaded(Rc<Image>),
}

impl Drawn {
    fn image(&self) -> &Image {
        match self {
            Self::Targets(targets) => targets.picture(),
            Self::Uploaded(image) => image,
        }
    }
}

pub struct Presenter {
    // This field is first, so that it is dropped first. It then waits for the device, before anything that the device
    // uses is destroyed.
    frames: Frames,
    swapchain: Option<Swapchain>,
    surface: Rc<Surface>,
    vsync: bool,
    /// The window's size when the swapchain was made. Wayland never reports that a swapchain is out of date.
    window_size: winit::dpi::PhysicalSize<u32>,
    sets: DescriptorSets,
    _set_layout: SetLayout,
    sampler: Owned<vk::Sampler>,
    uploads: Uploads,
    panel_images: PanelImages,
    meshes: Vec<PanelMeshes>,
    /// The times of the passes of the newest finished frame.
    pub passes: Vec<Span>,
}

impl Presenter {
    pub fn new(device: &Rc<Device>, surface: &Rc<Surface>) -> Result<Self> {
        let set_layout = SetLayout::new(device, "window set layout", present_set::SET.bindings.to_vec())?;
        Ok(Self {
            frames: Frames::new(device, "window frame")?,
            swapchain: None,
            surface: surface.clone(),
            vsync: true,
            window_size: Default::default(),
            sets: DescriptorSets::new(&set_layout, "window set", SETS_PER_FRAME * FRAMES_IN_FLIGHT)?,
            _set_layout: set_layout,
            sampler: texture::sampler(device, SamplerKey::CLAMPING)?,
            uploads: Uploads::new(device),
            panel_images: PanelImages::default(),
            meshes: (0..FRAMES_IN_FLIGHT).map(|slot| PanelMeshes::new(device, slot)).collect::<Result<_>>()?,
            passes: Vec::new(),
        })
    }

    /// Makes a new swapchain if one is due. Returns its size, or `None` while the window is minimised.
    pub fn fit_window(&mut self, vsync: bool) -> Result<Option<vk::Extent2D>> {
        let size = self.surface.window.inner_size();
        let is_stale = self.swapchain.as_ref().is_none_or(|swapchain| swapchain.is_stale);
        if is_stale || size != self.window_size || vsync != self.vsync {
            self.window_size = size;
            self.vsync = vsync;
            self.swapchain = Swapchain::new(self.sampler.device(), &self.surface, vsync, self.swapchain.take())?;
        }
        Ok(self.swapchain.as_ref().map(|swapchain| swapchain.extent))
    }

    /// Starts to compile the window's own pipelines, so that they are ready by the time that the scene has loaded.
    pub fn ask_for_pipelines(&self, pipelines: &mut Pipelines) -> Result<()> {
        let Some(swapchain) = &self.swapchain else { return Ok(()) };
        pipelines.ask_for(&[pass::picture_key(swapchain.format), pass::panel_key(swapchain.format)])
    }

    /// Shows one or two pictures, each from a given column onward, and draws `overlay` over them. Returns false if the
    /// window did not take the image.
    pub fn present(
        &mut self,
        pipelines: &mut Pipelines,
        pictures: Vec<(Drawn, u32)>,
        overlay: &Overlay,
    ) -> Result<bool> {
        let Some(swapchain) = &self.swapchain else { return Ok(false) };
        let window = swapchain.extent;
        let picture_key = pass::picture_key(swapchain.format);
        let panel_key = pass::panel_key(swapchain.format);
        pipelines.compile(&[picture_key, panel_key])?;

        let slot = self.frames.next_slot();
        if let Some(passes) = self.frames.wait(slot)? {
            self.passes = passes;
        }
        self.meshes[slot].fill(overlay, window)?;
        let panel_images = self.panel_images.current(overlay, &mut self.uploads)?;
        let [left, top] = overlay.picture_origin;
        let mut placed = Vec::new();
        for (side, (picture, first_column)) in pictures.iter().enumerate() {
            let image = picture.image();
            let far_corner = [left + image.desc.extent.width, top + image.desc.extent.height];
            placed.push(PlacedPicture {
                image,
                set: self.set_for(image, slot, side),
                area: panel::scissor([left + first_column, top], far_corner, window),
            });
        }
        let panel_sets = panel_images.iter().zip(FIRST_PANEL_SET..SETS_PER_FRAME);
        let pass = Present {
            picture_pipeline: pipelines.get(&picture_key),
            panel_pipeline: pipelines.get(&panel_key),
            pictures: placed,
            panel_sets: panel_sets.map(|((id, image), which)| (*id, self.set_for(image, slot, which))).collect(),
            screen: Screen {
                points_to_clip: [window.width, window.height].map(|side| 2.0 * overlay.pixels_per_point / side as f32),
                picture_origin: [left as i32, top as i32],
            },
            window,
        };

        let Some(swapchain) = &mut self.swapchain else { return Ok(false) };
        let Some(image) = swapchain.acquire(slot)? else { return Ok(false) };
        if let Err(error) = submit(&mut self.frames, &self.uploads, &pass, &image, &self.meshes[slot]) {
            // If an image was acquired and cannot be drawn, the only way to give it back is to replace the swapchain.
            swapchain.is_stale = true;
            return Err(error);
        }
        self.frames.retire((pictures, panel_images, self.uploads.take_recorded()));
        swapchain.present(image)
    }

    /// Points one of the slot's descriptor sets at `image`.
    fn set_for(&self, image: &Image, slot: usize, which: usize) -> vk::DescriptorSet {
        let index = SETS_PER_FRAME * slot + which;
        self.sets.write(index, &[(present_set::IMAGE, Resource::Texture(*image.view, *self.sampler))]);
        self.sets.get(index)
    }
}

fn submit(
    frames: &mut Frames,
    uploads: &Uploads,
    pass: &Present,
    image: &Acquired,
    meshes: &PanelMeshes,
) -> Result<()> {
    frames.begin()?;
    let commands = frames.commands();
    if !uploads.is_empty() {
        commands.pass("upload panel textures", || uploads.record(&commands));
    }
    commands.pass("present", || pass.record(&commands, image, meshes));
    frames.submit(Some(image.semaphores))
}
