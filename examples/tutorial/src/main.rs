//! Ten teapots under four lights, in plain Vulkan. Read the files in the order of the `mod` lines.

// The instance, the surface, the physical device, the device and its queue.
mod device;

// Buffers, images and their memory.
mod memory;

// The images that the window shows, and the depth image.
mod swapchain;

// The teapot and its texture, from files to the device.
mod upload;

// The camera, the lights and the material. No Vulkan.
mod scene;

// The layouts and the graphics pipeline.
mod pipeline;

// What each frame in flight owns.
mod frame;

// One frame: acquire, record, submit, present.
mod renderer;

// A detail of X11, which you can skip.
mod xcb;

use std::error::Error;

use renderer::Renderer;
use scene::Scene;
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::{KeyCode, PhysicalKey};
use winit::window::{Window, WindowId};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const KEYS: &str = "arrows: orbit   W S: zoom   1 to 4: lights   T: texture   G: gamma   Q: squash   Esc: quit";

fn main() {
    eprintln!("{KEYS}");
    let mut app = App { renderer: None, scene: Scene::new() };
    let ended = EventLoop::new().and_then(|event_loop| event_loop.run_app(&mut app));
    ended.unwrap_or_else(|error| fail(error.into()));
}

fn fail(error: Box<dyn Error>) {
    eprintln!("error: {error}");
    std::process::exit(1);
}

struct App {
    renderer: Option<Renderer>,
    scene: Scene,
}

impl App {
    fn open(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        let size = LogicalSize::new(1280, 720);
        let attributes = Window::default_attributes().with_title("tealight tutorial").with_inner_size(size);
        let window = event_loop.create_window(attributes)?;
        window.request_redraw();
        self.renderer = Some(Renderer::new(window, &self.scene)?);
        Ok(())
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.renderer.is_none() {
            self.open(event_loop).unwrap_or_else(fail);
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(renderer) = &mut self.renderer else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::KeyboardInput { event: key, is_synthetic: false, .. } if key.state.is_pressed() => {
                match key.physical_key {
                    PhysicalKey::Code(KeyCode::Escape) => event_loop.exit(),
                    PhysicalKey::Code(key) => self.scene.press(key),
                    PhysicalKey::Unidentified(_) => {}
                }
            }
            WindowEvent::Resized(_) => {
                // Wayland never reports that a swapchain is out of date, so we must notice for ourselves.
                renderer.is_stale = true;
                renderer.window.request_redraw();
            }
            WindowEvent::RedrawRequested if !event_loop.exiting() => renderer.draw(&self.scene).unwrap_or_else(fail),
            _ => {}
        }
    }

    /// Vulkan must let go of the window while the window system is still connected.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.renderer = None;
    }
}
