//! Frames in flight: the CPU records one while the device draws the one before.

use std::{any::Any, rc::Rc, time::Instant};

use ash::vk;

use super::{Commands, Device, Owned, Span, error::During, last_use::UnsubmittedUses, timers::Timers};
use crate::Result;

pub const FRAMES_IN_FLIGHT: usize = 2;

/// A ring of slots, each with all that one frame needs. Dropping it waits for the frames under way,
/// so it must be dropped before anything that they use.
pub struct Frames {
    slots: Vec<Slot>,
    next: usize,
    /// Whether the next frames count their shaders' invocations, which costs some drivers a little time.
    pub counts_invocations: bool,
}

struct Slot {
    pool: Owned<vk::CommandPool>,
    commands: vk::CommandBuffer,
    finished: Owned<vk::Fence>,
    timers: Timers,
    is_recording: bool,
    unsubmitted_uses: UnsubmittedUses,
    /// When the slot's frame was submitted, until it has been waited for.
    submitted: Option<Instant>,
    /// Objects to destroy when the slot's frame has finished.
    retired: Vec<Box<dyn Any>>,
}

impl Frames {
    pub fn new(device: &Rc<Device>, name: &str) -> Result<Self> {
        let slots = (0..FRAMES_IN_FLIGHT).map(|index| Slot::new(device, &format!("{name} {index}")));
        Ok(Self { slots: slots.collect::<Result<_>>()?, next: 0, counts_invocations: false })
    }

    /// The slot that the next frame will use. Per-frame resources are indexed by it.
    pub fn next_slot(&self) -> usize {
        self.next
    }

    /// Waits for the frame in `slot`, if there is one, and returns the times of its passes.
    pub fn wait(&mut self, slot: usize) -> Result<Option<Vec<Span>>> {
        let slot = &mut self.slots[slot];
        let Some(submitted) = slot.submitted else { return Ok(None) };
        // SAFETY: the fence went with a submission, so it will be signalled.
        unsafe { slot.pool.device().wait_for_fences(&[*slot.finished], true, u64::MAX) }.during("finish a frame")?;
        slot.submitted = None;
        slot.retired.clear();
        slot.timers.read(submitted).map(Some)
    }

    /// Starts the next frame's command buffer. The last frame in its slot must have been waited for.
    pub fn begin(&mut self) -> Result<()> {
        let slot = &mut self.slots[self.next];
        assert!(slot.submitted.is_none(), "the slot's command buffer is still in use");
        slot.begin(self.counts_invocations).during("record a frame")
    }

    /// The command buffer that `begin` has started.
    pub fn commands(&self) -> Commands<'_> {
        let slot = &self.slots[self.next];
        assert!(slot.is_recording, "the command buffer has not been started");
        Commands {
            device: slot.pool.device(),
            raw: slot.commands,
            timers: &slot.timers,
            unsubmitted_uses: &slot.unsubmitted_uses,
        }
    }

    /// Ends the command buffer and submits it. Its colour output waits for the first of `semaphores`. The second is
    /// signalled when the commands have finished.
    pub fn submit(&mut self, semaphores: Option<[vk::Semaphore; 2]>) -> Result<()> {
        let slot = &mut self.slots[self.next];
        let ended = slot.end().during("record a frame");
        let submitted = ended.and_then(|()| slot.submit(semaphores).during("submit a frame"));
        submitted.inspect_err(|_| slot.unsubmitted_uses.forget())?;
        slot.unsubmitted_uses.keep();
        self.next = (self.next + 1) % FRAMES_IN_FLIGHT;
        Ok(())
    }

    /// Keeps `object` until every frame submitted so far has finished.
    pub fn retire(&mut self, object: impl Any) {
        // A fence also covers all earlier work on its queue, so the newest frame's is enough.
        let newest = &mut self.slots[(self.next + FRAMES_IN_FLIGHT - 1) % FRAMES_IN_FLIGHT];
        if newest.submitted.is_some() {
            newest.retired.push(Box::new(object));
        }
    }
}

impl Drop for Frames {
    fn drop(&mut self) {
        for slot in 0..FRAMES_IN_FLIGHT {
            // This fails only on a lost device, whose work counts as finished.
            let _ = self.wait(slot);
        }
    }
}

impl Slot {
    fn new(device: &Rc<Device>, name: &str) -> Result<Self> {
        let info = vk::CommandPoolCreateInfo::default()
            .flags(vk::CommandPoolCreateFlags::TRANSIENT)
            .queue_family_index(device.queue_family);
        // SAFETY: the family is that of the device's queue.
        let pool = Owned::new(device, &format!("{name} pool"), unsafe { device.create_command_pool(&info, None) })?;
        let info = vk::CommandBufferAllocateInfo::default().command_pool(*pool).command_buffer_count(1);
        // SAFETY: the pool is alive, and frees the command buffer when it is destroyed.
        let commands = unsafe { device.allocate_command_buffers(&info) }.during("allocate a command buffer")?[0];
        device.name(commands, &format!("{name} commands"));
        // SAFETY: the default info is valid.
        let finished = unsafe { device.create_fence(&vk::FenceCreateInfo::default(), None) };
        let finished = Owned::new(device, &format!("{name} finished"), finished)?;
        let timers = Timers::new(device, &format!("{name} timers"))?;
        Ok(Self {
            pool,
            commands,
            finished,
            timers,
            is_recording: false,
            unsubmitted_uses: UnsubmittedUses::default(),
            submitted: None,
            retired: Vec::new(),
        })
    }

    fn begin(&mut self, counts_invocations: bool) -> ash::prelude::VkResult<()> {
        let device = self.pool.device();
        let once = vk::CommandBufferBeginInfo::default().flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        // SAFETY: the slot's last frame has finished, so its commands can be thrown away.
        unsafe {
            device.reset_command_pool(*self.pool, vk::CommandPoolResetFlags::empty())?;
            device.begin_command_buffer(self.commands, &once)?;
        }
        self.timers.reset(self.commands, counts_invocations);
        self.is_recording = true;
        Ok(())
    }

    fn end(&mut self) -> ash::prelude::VkResult<()> {
        assert!(self.is_recording, "the command buffer has not been started");
        self.is_recording = false;
        // SAFETY: the command buffer is recording, and `Commands` closes all that it opens.
        unsafe { self.pool.device().end_command_buffer(self.commands) }
    }

    fn submit(&mut self, semaphores: Option<[vk::Semaphore; 2]>) -> ash::prelude::VkResult<()> {
        let at_color_output = |semaphore| {
            vk::SemaphoreSubmitInfo::default()
                .semaphore(semaphore)
                .stage_mask(vk::PipelineStageFlags2::COLOR_ATTACHMENT_OUTPUT)
        };
        let [wait, signal] = [0, 1].map(|which| semaphores.map(|pair| at_color_output(pair[which])));
        let commands = [vk::CommandBufferSubmitInfo::default().command_buffer(self.commands)];
        let submission = vk::SubmitInfo2::default()
            .wait_semaphore_infos(wait.as_slice())
            .command_buffer_infos(&commands)
            .signal_semaphore_infos(signal.as_slice());
        let (device, now) = (self.pool.device(), Instant::now());
        // SAFETY: the fence is not in use, the commands are complete, and only this thread uses the queue.
        unsafe {
            device.reset_fences(&[*self.finished])?;
            device.queue_submit2(device.queue, &[submission], *self.finished)?;
        }
        self.submitted = Some(now);
        Ok(())
    }
}
