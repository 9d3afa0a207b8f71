//! The swapchain: the images that a window shows, and the semaphores that pass them back and forth.

use std::{rc::Rc, thread, time::Duration};

use ash::{khr, prelude::VkResult, vk};

use super::{Device, FRAMES_IN_FLIGHT, ImagePart, Owned, Surface, access, error::During, last_use::LastUses};
use crate::Result;

/// A hidden window may never be given an image, and must not hang the program.
const ACQUIRE_TIMEOUT_NANOSECONDS: u64 = 1_000_000_000;

/// A window that is being resized may change between asking for its size and making the swapchain. NVIDIA's driver
/// then fails with `VK_ERROR_INITIALIZATION_FAILED` (Vulkan-Docs issue 828), so we ask again.
const MAX_TRIES: u32 = 10;
const PAUSE_BETWEEN_TRIES: Duration = Duration::from_millis(10);

pub struct Swapchain {
    raw: vk::SwapchainKHR,
    functions: khr::swapchain::Device,
    images: Vec<SwapchainImage>,
    /// There is one for each frame in flight, because the next image is not known until it has been acquired.
    acquired: Vec<Owned<vk::Semaphore>>,
    pub format: vk::Format,
    pub extent: vk::Extent2D,
    /// The surface has changed, and a new swapchain is due.
    pub is_stale: bool,
    waits_for_display: bool,
    device: Rc<Device>,
    surface: Rc<Surface>,
}

struct SwapchainImage {
    raw: vk::Image,
    view: Owned<vk::ImageView>,
    /// There is one for each image, and not one for each frame in flight. The only proof that presenting has finished
    /// with this semaphore is that the same image is acquired again.
    drawn: Owned<vk::Semaphore>,
}

/// A swapchain's image has one mip level and one layer.
const WHOLE: vk::ImageSubresourceRange = vk::ImageSubresourceRange {
    aspect_mask: vk::ImageAspectFlags::COLOR,
    base_mip_level: 0,
    level_count: 1,
    base_array_layer: 0,
    layer_count: 1,
};

/// The window has used the image last, and has left nothing in it that we need.
fn just_acquired() -> LastUses {
    LastUses::new(WHOLE, access::PRESENT.discarded())
}

/// An image that is ours until it is presented.
pub struct Acquired {
    index: u32,
    raw: vk::Image,
    last_uses: LastUses,
    pub view: vk::ImageView,
    /// Drawing waits for the first semaphore, and signals the second when it has finished.
    pub semaphores: [vk::Semaphore; 2],
}

impl Acquired {
    pub fn whole(&self) -> ImagePart<'_> {
        ImagePart::new(self.raw, WHOLE, &self.last_uses)
    }
}

impl Swapchain {
    /// A swapchain for the window as it is now, in place of `old`. `None` while the window is minimised.
    pub fn new(device: &Rc<Device>, surface: &Rc<Surface>, vsync: bool, old: Option<Self>) -> Result<Option<Self>> {
        let mut outcome = Self::create(device, surface, vsync, old);
        for _ in 1..MAX_TRIES {
            match &outcome {
                // Trying again cannot mend a lost device or surface, or a lack of memory.
                Err(error) if !error.is_the_devices() => log::debug!("{error}; trying again"),
                _ => break,
            }
            thread::sleep(PAUSE_BETWEEN_TRIES);
            // Even a call that fails retires the old swapchain, which cannot be handed over twice.
            outcome = Self::create(device, surface, vsync, None);
        }
        outcome
    }

    fn create(device: &Rc<Device>, surface: &Rc<Surface>, vsync: bool, old: Option<Self>) -> Result<Option<Self>> {
        let Some(info) = surface.swapchain_info(device.physical.raw, vsync)? else { return Ok(None) };
        // MoltenVK shrinks the window to 1 × 1 if an old swapchain is destroyed after a new one of the same size has
        // been made.
        let old = old.filter(|old| old.extent != info.image_extent && !device.physical.is_portability_subset());
        log::debug!("making a swapchain {}", if old.is_some() { "beside the old one" } else { "on its own" });
        let info = info.old_swapchain(old.as_ref().map_or(vk::SwapchainKHR::null(), |old| old.raw));
        let functions = khr::swapchain::Device::new(&device.instance.raw, device);
        // SAFETY: the info was chosen from what the surface offers, and the swapchain holds the surface.
        let raw = unsafe { functions.create_swapchain(&info, None) };
        let mut swapchain = Self {
            raw: raw.during("create the swapchain")?,
            functions,
            images: Vec::new(),
            acquired: Vec::new(),
            format: info.image_format,
            extent: info.image_extent,
            is_stale: false,
            waits_for_display: info.present_mode == vk::PresentModeKHR::FIFO,
            device: device.clone(),
            surface: surface.clone(),
        };
        device.name(swapchain.raw, "swapchain");

        // SAFETY: the swapchain was just made.
        let images =
            unsafe { swapchain.functions.get_swapchain_images(swapchain.raw) }.during("list the swapchain's images")?;
        for (index, raw) in images.into_iter().enumerate() {
            let name = format!("swapchain image {index}");
            device.name(raw, &name);
            let last_uses = just_acquired();
            let view = ImagePart::new(raw, WHOLE, &last_uses).view(
                device,
                &name,
                info.image_format,
                vk::ImageViewType::TYPE_2D,
            )?;
            swapchain.images.push(SwapchainImage { raw, view, drawn: semaphore(device, &format!("{name} drawn"))? });
        }
        for slot in 0..FRAMES_IN_FLIGHT {
            swapchain.acquired.push(semaphore(device, &format!("image acquired {slot}"))?);
        }
        Ok(Some(swapchain))
    }

    /// The next image, or `None` if there is none for now. The last frame in `slot` must have finished.
    pub fn acquire(&mut self, slot: usize) -> Result<Option<Acquired>> {
        let acquired = *self.acquired[slot];
        // SAFETY: the frame that last waited for the semaphore has finished, so it is unsignalled and idle.
        let result = unsafe {
            self.functions.acquire_next_image(self.raw, ACQUIRE_TIMEOUT_NANOSECONDS, acquired, vk::Fence::null())
        };
        if let Err(vk::Result::TIMEOUT | vk::Result::NOT_READY) = result {
            return Ok(None);
        }
        self.note_staleness(result.map(|(_, suboptimal)| suboptimal)).during("get an image from the window")?;
        // A suboptimal image has been acquired all the same, so it is still drawn and presented.
        Ok(result.ok().map(|(index, _)| {
            let image = &self.images[index as usize];
            Acquired {
                index,
                raw: image.raw,
                last_uses: just_acquired(),
                view: *image.view,
                semaphores: [acquired, *image.drawn],
            }
        }))
    }

    /// Returns whether the window took the image.
    pub fn present(&mut self, image: Acquired) -> Result<bool> {
        // On Wayland, this call delays the next redraw until the compositor wants a frame. That has the same effect as
        // vsync.
        if self.waits_for_display {
            self.surface.window.pre_present_notify();
        }
        let (drawn, swapchains, indices) = ([image.semaphores[1]], [self.raw], [image.index]);
        let info =
            vk::PresentInfoKHR::default().wait_semaphores(&drawn).swapchains(&swapchains).image_indices(&indices);
        // SAFETY: the image is acquired, and a submitted frame lays it out for presenting and signals the semaphore.
        let result = unsafe { self.functions.queue_present(self.device.queue, &info) };
        self.note_staleness(result).during("show a frame")?;
        Ok(result.is_ok())
    }

    fn note_staleness(&mut self, suboptimal: VkResult<bool>) -> VkResult<()> {
        self.is_stale |= match suboptimal {
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => true,
            other => other?,
        };
        Ok(())
    }
}

impl Drop for Swapchain {
    fn drop(&mut self) {
        // Core Vulkan has no fence for a present, so this is the one wait for idle. It comes on resizing and exit.
        // SAFETY: only this thread uses the queue.
        let _ = unsafe { self.device.queue_wait_idle(self.device.queue) };
        self.images.clear();
        // SAFETY: the queue has finished with the images, and their views are gone.
        unsafe { self.functions.destroy_swapchain(self.raw, None) };
    }
}

fn semaphore(device: &Rc<Device>, name: &str) -> Result<Owned<vk::Semaphore>> {
    // SAFETY: the default info is valid.
    Owned::new(device, name, unsafe { device.create_semaphore(&vk::SemaphoreCreateInfo::default(), None) })
}
