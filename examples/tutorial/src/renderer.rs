//! Puts the pieces together, and draws a frame with them.

use ash::vk::{self, AccessFlags2 as Access, ImageLayout as Layout, PipelineStageFlags2 as Stage};
use winit::window::Window;

use crate::Result;
use crate::device::Gpu;
use crate::frame::{FRAMES_IN_FLIGHT, Frame};
use crate::memory::{Image, as_bytes, image_barrier};
use crate::pipeline::{BOTH_STAGES, Pipeline};
use crate::scene::{self, Scene};
use crate::swapchain::{self, Swapchain, SwapchainImage};
use crate::upload::{self, Mesh};

pub struct Renderer {
    gpu: Gpu,
    format: vk::Format,
    /// `None` before the first frame, and while the window is minimised.
    swapchain: Option<Swapchain>,
    /// The window has changed, and a new swapchain is due.
    pub is_stale: bool,
    teapots: Mesh,
    texture: Image,
    sampler: vk::Sampler,
    pipeline: Pipeline,
    /// The first is the next to be used.
    frames: Vec<Frame>,
    pub window: Window,
}

impl Renderer {
    pub fn new(window: Window, scene: &Scene) -> Result<Self> {
        let mut gpu = Gpu::new(&window)?;
        let format = swapchain::choose_format(&gpu)?;
        let pipeline = Pipeline::new(&gpu, format)?;

        let teapots = upload::mesh(&mut gpu, include_bytes!("../assets/teapot.obj"), &scene::instances())?;
        let (texture, sampler) = upload::texture(&mut gpu, include_bytes!("../assets/tiles.png"))?;

        let image_layout = Layout::SHADER_READ_ONLY_OPTIMAL;
        let texture_info = vk::DescriptorImageInfo { sampler, image_view: texture.view, image_layout };
        let mut frames = Vec::new();
        for _ in 0..FRAMES_IN_FLIGHT {
            frames.push(Frame::new(&mut gpu, &pipeline, scene, texture_info)?);
        }

        Ok(Self { gpu, format, swapchain: None, is_stale: true, teapots, texture, sampler, pipeline, frames, window })
    }

    pub fn draw(&mut self, scene: &Scene) -> Result<()> {
        if self.is_stale {
            self.recreate_swapchain()?;
        }
        let Some(swapchain) = &self.swapchain else { return Ok(()) };
        self.window.request_redraw();
        let (gpu, frame) = (&self.gpu, &mut self.frames[0]);

        // 1. Wait until the device has finished with this frame's buffers, and then fill them.
        // SAFETY: the fence is signalled, or a submission will signal it.
        unsafe { gpu.device.wait_for_fences(&[frame.finished], true, u64::MAX) }?;
        let camera = scene.camera(swapchain.extent.width as f32 / swapchain.extent.height as f32);
        // SAFETY: neither struct has gaps.
        unsafe {
            frame.camera.write(as_bytes(&camera));
            frame.lights.write(as_bytes(scene.lights.as_slice()));
        }

        // 2. Acquire an image. The window may still be showing it, and signals the semaphore when it has stopped.
        let frame = &self.frames[0];
        // SAFETY: the last submission to wait for this semaphore has finished.
        let acquired = unsafe {
            gpu.swapchain_fns.acquire_next_image(swapchain.handle, u64::MAX, frame.acquired, vk::Fence::null())
        };
        if acquired == Err(vk::Result::ERROR_OUT_OF_DATE_KHR) {
            self.is_stale = true;
            return Ok(());
        }
        let (index, _) = acquired?;
        let image = &swapchain.images[index as usize];

        // 3. Record.
        let begin = vk::CommandBufferBeginInfo::default().flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        // SAFETY: the fence has shown that the command buffer is free. Beginning it erases the old commands.
        unsafe { gpu.device.begin_command_buffer(frame.cmd, &begin) }?;
        self.record(frame, swapchain, image, scene);
        // SAFETY: `record` has ended the rendering that it began.
        unsafe { gpu.device.end_command_buffer(frame.cmd) }?;

        // 4. Submit. Only the writing of colour has to wait for the image.
        let (wait, commands, signal) = ([frame.acquired], [frame.cmd], [image.drawn]);
        let submit = vk::SubmitInfo::default()
            .wait_semaphores(&wait)
            .wait_dst_stage_mask(&[vk::PipelineStageFlags::COLOR_ATTACHMENT_OUTPUT])
            .command_buffers(&commands)
            .signal_semaphores(&signal);
        // SAFETY: the fence is idle. It is reset only now, when a submission is sure to signal it again.
        unsafe {
            gpu.device.reset_fences(&[frame.finished])?;
            gpu.device.queue_submit(gpu.queue, &[submit], frame.finished)?;
        }

        // 5. Present, once the drawing has finished. The CPU does not wait for that.
        let (swapchains, indices) = ([swapchain.handle], [index]);
        let present =
            vk::PresentInfoKHR::default().wait_semaphores(&signal).swapchains(&swapchains).image_indices(&indices);
        self.window.pre_present_notify();
        // SAFETY: the image is acquired, and the submission lays it out for presenting.
        self.is_stale = match unsafe { gpu.swapchain_fns.queue_present(gpu.queue, &present) } {
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => true,
            is_suboptimal => is_suboptimal?,
        };
        self.frames.rotate_left(1);
        Ok(())
    }

    fn record(&self, frame: &Frame, swapchain: &Swapchain, image: &SwapchainImage, scene: &Scene) {
        let (gpu, cmd, extent) = (&self.gpu, frame.cmd, swapchain.extent);
        let color_stage = Stage::COLOR_ATTACHMENT_OUTPUT;
        // The semaphore is waited for at this stage, so the layout changes only once the image is ours.
        let acquired = (color_stage, Access::NONE, Layout::UNDEFINED);
        let drawn_to = (color_stage, Access::COLOR_ATTACHMENT_WRITE, Layout::COLOR_ATTACHMENT_OPTIMAL);
        let presented = (color_stage, Access::NONE, Layout::PRESENT_SRC_KHR);
        // All frames share one depth image, so this one's clear must wait for the last one's writes.
        let depth_stages = Stage::EARLY_FRAGMENT_TESTS | Stage::LATE_FRAGMENT_TESTS;
        let last_depth = (depth_stages, Access::DEPTH_STENCIL_ATTACHMENT_WRITE, Layout::UNDEFINED);
        let read_and_write = Access::DEPTH_STENCIL_ATTACHMENT_READ | Access::DEPTH_STENCIL_ATTACHMENT_WRITE;
        let depth_tested = (depth_stages, read_and_write, Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL);

        let background = vk::ClearColorValue { float32: [0.0, 0.0, 0.0, 1.0] };
        let color = [vk::RenderingAttachmentInfo::default()
            .image_view(image.view)
            .image_layout(Layout::COLOR_ATTACHMENT_OPTIMAL)
            .load_op(vk::AttachmentLoadOp::CLEAR)
            .clear_value(vk::ClearValue { color: background })
            .store_op(vk::AttachmentStoreOp::STORE)];
        let farthest = vk::ClearDepthStencilValue { depth: 1.0, stencil: 0 };
        let depth = vk::RenderingAttachmentInfo::default()
            .image_view(swapchain.depth.view)
            .image_layout(Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL)
            .load_op(vk::AttachmentLoadOp::CLEAR)
            .clear_value(vk::ClearValue { depth_stencil: farthest })
            .store_op(vk::AttachmentStoreOp::DONT_CARE);
        let rendering = vk::RenderingInfo::default()
            .render_area(extent.into())
            .layer_count(1)
            .color_attachments(&color)
            .depth_attachment(&depth);
        let viewport = vk::Viewport::default().width(extent.width as f32).height(extent.height as f32).max_depth(1.0);

        // SAFETY: the command buffer is recording, and the barriers give the images the layouts named above.
        unsafe {
            image_barrier(gpu, cmd, image.handle, acquired, drawn_to);
            image_barrier(gpu, cmd, swapchain.depth.handle, last_depth, depth_tested);
            gpu.rendering_fns.cmd_begin_rendering(cmd, &rendering);
            gpu.device.cmd_set_viewport(cmd, 0, &[viewport]);
            gpu.device.cmd_set_scissor(cmd, 0, &[extent.into()]);
        }
        self.draw_teapots(frame, scene);
        // SAFETY: this ends the rendering begun above.
        unsafe {
            gpu.rendering_fns.cmd_end_rendering(cmd);
            image_barrier(gpu, cmd, image.handle, drawn_to, presented);
        }
    }

    fn draw_teapots(&self, frame: &Frame, scene: &Scene) {
        let (device, cmd, layout) = (&self.gpu.device, frame.cmd, self.pipeline.layout);
        let graphics = vk::PipelineBindPoint::GRAPHICS;
        // SAFETY: rendering has begun, the set and the constants match the layout, and `Draw` has no gaps.
        unsafe {
            device.cmd_bind_pipeline(cmd, graphics, self.pipeline.handle);
            device.cmd_bind_descriptor_sets(cmd, graphics, layout, 0, &[frame.descriptor_set], &[]);
            device.cmd_push_constants(cmd, layout, BOTH_STAGES, 0, as_bytes(&scene.draw()));
            device.cmd_bind_vertex_buffers(
                cmd,
                0,
                &[self.teapots.vertices.handle, self.teapots.instances.handle],
                &[0, 0],
            );
            device.cmd_bind_index_buffer(cmd, self.teapots.indices.handle, 0, vk::IndexType::UINT32);
            device.cmd_draw_indexed(cmd, self.teapots.index_count, self.teapots.instance_count, 0, 0, 0);
        }
    }

    /// This waits for the device to be idle, which is fine on a resize. In a frame, it would stop the CPU working ahead.
    fn recreate_swapchain(&mut self) -> Result<()> {
        if let Some(old) = self.swapchain.take() {
            // SAFETY: an idle device has finished with the old images.
            unsafe {
                self.gpu.device.device_wait_idle()?;
                old.destroy(&mut self.gpu);
            }
        }
        // A window that is being resized can change between our asking for its size and making the swapchain.
        // Some drivers then fail, so we try a few times.
        for tries_left in (0..10).rev() {
            let size = self.window.inner_size();
            let made = Swapchain::new(&mut self.gpu, self.format, size.width, size.height);
            if made.is_ok() || tries_left == 0 {
                self.swapchain = made?;
                break;
            }
        }
        self.is_stale = self.swapchain.is_none();
        Ok(())
    }
}

impl Drop for Renderer {
    fn drop(&mut self) {
        let gpu = &mut self.gpu;
        // SAFETY: only this thread uses the device. The wait fails only if it is lost, and then it is idle too.
        let _ = unsafe { gpu.device.device_wait_idle() };
        for frame in self.frames.drain(..) {
            // SAFETY: the device is idle.
            unsafe { frame.destroy(gpu) };
        }
        if let Some(swapchain) = self.swapchain.take() {
            // SAFETY: the device is idle.
            unsafe { swapchain.destroy(gpu) };
        }
        // SAFETY: the device is idle, and goes last. The window is dropped after that.
        unsafe {
            self.pipeline.destroy(gpu);
            gpu.device.destroy_sampler(self.sampler, None);
            self.texture.destroy(gpu);
            self.teapots.instances.destroy(gpu);
            self.teapots.indices.destroy(gpu);
            self.teapots.vertices.destroy(gpu);
            gpu.destroy();
        }
    }
}
