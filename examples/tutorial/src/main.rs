//! Teapots in plain Vulkan. The `mod` lines are in the order of the tutorial's chapters, which is the order to read.

// The loader, the instance, the physical device and the device.
mod device;

// A detail of X11, which you can skip.
mod xcb;

// Images and their views.
mod image;

// The images that the window shows.
mod swapchain;

// What one frame needs.
mod frame;

// How one use of an image waits for another.
mod barrier;

// Drawing a frame: wait, acquire, record, submit, present.
mod renderer;

// The shaders and the settings with which triangles are drawn.
mod pipeline;

// Buffers and their memory.
mod memory;

// From files to the device's memory.
mod upload;

// What is drawn. There is no Vulkan in it.
mod scene;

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

fn main() {
    run().unwrap_or_else(fail);
}

fn fail(error: Box<dyn Error>) {
    eprintln!("error: {error}");
    std::process::exit(1);
}

fn run() -> Result<()> {
    print!("{}", scene::KEYS);
    let mut app = App { renderer: None, scene: Scene::new() };
    EventLoop::new()?.run_app(&mut app)?;
    Ok(())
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
    /// winit calls this when a window may be opened.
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
                if key.physical_key == PhysicalKey::Code(KeyCode::Escape) {
                    event_loop.exit();
                } else if let PhysicalKey::Code(code) = key.physical_key {
                    self.scene.press(code);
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
