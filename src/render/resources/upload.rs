//! The upload pass. New data waits in staging buffers, and the next frame begins by copying it into the
//! device's own memory. A large load is copied in steps as it goes, so that its staging buffers stay few.

use std::{collections::HashMap, rc::Rc};

use ash::vk::{self, BufferUsageFlags as Usage};
use bytemuck::Pod;

use super::changes::{Changes, StagingPool};
use crate::{
    Result,
    gpu::{Access, Buffer, Commands, Device, Frames, Image, ImageDesc, Recorder, access},
};

/// As soon as this many bytes are waiting, they are copied without waiting for a frame.
const STEP_BYTES: u64 = 64 << 20;

pub struct Uploads {
    pub device: Rc<Device>,
    waiting: Vec<Upload>,
    staged_bytes: u64,
    pool: StagingPool,
}

pub enum Upload {
    Buffer {
        staging: Buffer,
        buffer: Rc<Buffer>,
        first_use: Access,
    },
    Changes {
        staging: Rc<Buffer>,
        buffer: Rc<Buffer>,
        regions: Vec<vk::BufferCopy>,
        uses: Access,
    },
    Image {
        staging: Buffer,
        image: Rc<Image>,
    },
    /// It has no contents yet, and only needs its layout.
    BlankImage {
        image: Rc<Image>,
        first_use: Access,
    },
}

impl Uploads {
    pub fn new(device: &Rc<Device>) -> Self {
        Self { device: device.clone(), waiting: Vec::new(), staged_bytes: 0, pool: StagingPool::default() }
    }

    pub fn vertices<T: Pod>(&mut self, name: &str, vertices: &[T]) -> Result<Rc<Buffer>> {
        self.buffer(name, vertices, Usage::VERTEX_BUFFER, access::VERTEX_READ)
    }

    pub fn indices(&mut self, name: &str, indices: &[u32]) -> Result<Rc<Buffer>> {
        self.buffer(name, indices, Usage::INDEX_BUFFER, access::INDEX_READ)
    }

    pub fn buffer<T: Pod>(&mut self, name: &str, items: &[T], usage: Usage, first_use: Access) -> Result<Rc<Buffer>> {
        let size = size_of_val(items) as u64;
        let buffer = Rc::new(Buffer::on_device(&self.device, name, size, usage | Usage::TRANSFER_DST)?);
        self.waiting.push(Upload::Buffer { staging: self.staging(name, items)?, buffer: buffer.clone(), first_use });
        self.note_staged(size)?;
        Ok(buffer)
    }

    /// `uses` are the ways in which frames read the buffer, before the changes and after them.
    pub fn change<T: Pod>(&mut self, buffer: &Rc<Buffer>, changes: Changes<T>, uses: Access) -> Result<()> {
        let size = size_of_val(&*changes.items) as u64;
        if size == 0 {
            return Ok(());
        }
        log::trace!("sending {size} bytes of {}", buffer.name);
        let staging = self.pool.stage(&self.device, &changes.items)?;
        self.waiting.push(Upload::Changes { staging, buffer: buffer.clone(), regions: changes.regions, uses });
        self.note_staged(size)
    }

    /// `texels` are the first mip level's. The device makes the others.
    pub fn image<T: Pod>(&mut self, name: &str, desc: ImageDesc, texels: &[T]) -> Result<Rc<Image>> {
        let image = Rc::new(Image::new(&self.device, name, desc)?);
        self.waiting.push(Upload::Image { staging: self.staging(name, texels)?, image: image.clone() });
        self.note_staged(size_of_val(texels) as u64)?;
        Ok(image)
    }

    pub fn blank_image(&mut self, name: &str, desc: ImageDesc, first_use: Access) -> Result<Rc<Image>> {
        let image = Rc::new(Image::new(&self.device, name, desc)?);
        self.waiting.push(Upload::BlankImage { image: image.clone(), first_use });
        Ok(image)
    }

    fn staging<T: Pod>(&self, name: &str, items: &[T]) -> Result<Buffer> {
        let mut staging = Buffer::for_staging(&self.device, &format!("staging for {name}"), size_of_val(items) as u64)?;
        staging.write(0, items);
        Ok(staging)
    }

    fn note_staged(&mut self, bytes: u64) -> Result<()> {
        self.staged_bytes += bytes;
        if self.staged_bytes < STEP_BYTES {
            return Ok(());
        }
        log::debug!("uploading a step of {} MiB", self.staged_bytes >> 20);
        self.submit()
    }

    /// Copies all that is waiting, without a frame, and waits for the device.
    pub fn submit(&mut self) -> Result<()> {
        let mut frames = Frames::new(&self.device, "upload step")?;
        Recorder::submit_alone(&mut frames, "upload", |commands| self.record(commands))?;
        // The recorder has waited for the device, so the staging buffers can go.
        self.take_recorded();
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Drops the uploads whose targets nobody else holds, as after a load that failed half way.
    pub fn drop_unused(&mut self) {
        let mut held_here = HashMap::<_, usize>::new();
        for upload in &self.waiting {
            if let Upload::Buffer { buffer, .. } | Upload::Changes { buffer, .. } = upload {
                *held_here.entry(Rc::as_ptr(buffer)).or_default() += 1;
            }
        }
        self.waiting.retain(|upload| match upload {
            Upload::Buffer { buffer, .. } | Upload::Changes { buffer, .. } => {
                let held = held_here.entry(Rc::as_ptr(buffer)).or_default();
                let is_used = Rc::strong_count(buffer) > *held;
                *held -= usize::from(!is_used);
                is_used
            }
            Upload::Image { image, .. } | Upload::BlankImage { image, .. } => Rc::strong_count(image) > 1,
        });
    }

    pub fn record(&self, commands: &Commands) {
        for upload in &self.waiting {
            match upload {
                Upload::Buffer { staging, buffer, first_use } => {
                    commands.copy_buffer(staging, buffer, &[vk::BufferCopy::default().size(buffer.size)]);
                    // The copy must finish before anything reads the buffer.
                    commands.buffer_barrier(buffer, access::TRANSFER_WRITE, *first_use);
                }
                Upload::Changes { staging, buffer, regions, uses } => {
                    // Earlier frames and copies must finish with the buffer before it changes.
                    commands.buffer_barrier(buffer, uses.and(access::TRANSFER_WRITE), access::TRANSFER_WRITE);
                    commands.copy_buffer(staging, buffer, regions);
                    // The copy must finish before this frame reads the buffer.
                    commands.buffer_barrier(buffer, access::TRANSFER_WRITE, *uses);
                }
                Upload::Image { staging, image } => fill_image(commands, staging, image),
                // There is no earlier use to wait for. This barrier only gives the image its layout.
                Upload::BlankImage { image, first_use } => commands.image_barrier(image.whole(), *first_use),
            }
        }
    }

    /// What `record` used, to be kept until its frame has finished.
    pub fn take_recorded(&mut self) -> Vec<Upload> {
        self.staged_bytes = 0;
        self.pool.note_frame();
        std::mem::take(&mut self.waiting)
    }
}

fn fill_image(commands: &Commands, staging: &Buffer, image: &Image) {
    let (whole, extent) = (image.whole(), image.desc.extent);
    let target = vk::ImageLayout::TRANSFER_DST_OPTIMAL;
    // There is no earlier use to wait for. This barrier only gives the image the layout that the copy and the blits
    // need.
    commands.image_barrier(whole, access::TRANSFER_WRITE);
    let copy = vk::BufferImageCopy::default().image_subresource(whole.subresource()).image_extent(extent.into());
    // SAFETY: the staging buffer holds the whole first level, and the image is laid out for the copy.
    unsafe { commands.device.cmd_copy_buffer_to_image(commands.raw, staging.raw(), whole.image, target, &[copy]) };
    commands.make_mip_levels(image);
}
