//! The window and its event loop.

mod document;
mod edits;
mod fly;
mod graphics;
mod input;
pub mod keys;
mod open_window;
mod panel;
mod platform;
mod reload;
mod state;
mod watch;

use std::time::Duration;

use glam::Vec2;
use winit::{
    application::ApplicationHandler,
    dpi::LogicalSize,
    event::{DeviceEvent, DeviceId, StartCause, WindowEvent},
    event_loop::{ActiveEventLoop, ControlFlow},
    window::{Window, WindowId},
};

use self::{
    document::Document,
    open_window::{OpenWindow, Step},
    state::{AppState, Request},
};
use super::{cli::WindowArguments, setup::Setup};
use crate::{DeviceOptions, Error, Result, Scene, Shot, scene::SceneFile};

/// How often a window that cannot be drawn to is tried again.
const IDLE_INTERVAL: Duration = Duration::from_millis(50);

/// Shows `scene` in a window, with the keys and the panel of the `tealight` command, until it is closed.
///
/// Window systems allow this only on the main thread, and only once in a process.
pub fn show(scene: Scene, device: &DeviceOptions) -> Result<()> {
    let document = Document::new(None, SceneFile { scene, text: String::new(), path: None });
    App::run(Setup { device: device.clone(), ..Setup::default() }, AppState::new(document, Shot::default()), None)
}

pub fn run(arguments: WindowArguments) -> Result<()> {
    let (shot, setup) = (arguments.options.shot()?, arguments.options.setup());
    let file = setup.open(&arguments.scene)?;
    App::run(setup, AppState::new(Document::new(Some(arguments.scene), file), shot), arguments.frames)
}

struct App {
    setup: Setup,
    state: AppState,
    open: Option<OpenWindow>,
    title: String,
    frames_left: Option<u32>,
    outcome: Result<()>,
}

impl App {
    fn run(setup: Setup, state: AppState, frames_left: Option<u32>) -> Result<()> {
        let event_loop = platform::event_loop()?;
        let mut app = Self { setup, state, open: None, title: String::new(), frames_left, outcome: Ok(()) };
        let ended =
            event_loop.run_app(&mut app).map_err(|error| Error::new(format_args!("the window failed: {error}")));
        std::mem::replace(&mut app.outcome, Ok(())).and(ended)
    }

    fn open(&self, event_loop: &ActiveEventLoop) -> Result<OpenWindow> {
        let size = LogicalSize::new(self.state.shot.width, self.state.shot.height);
        let window =
            event_loop.create_window(Window::default_attributes().with_title(title(&self.state)).with_inner_size(size));
        OpenWindow::new(
            window.map_err(|error| Error::new(format_args!("cannot open a window: {error}")))?,
            &self.setup,
            &self.state,
        )
    }

    fn redraw(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        let Some(open) = self.open.as_mut().filter(|_| !event_loop.exiting()) else { return Ok(()) };
        match open.step(&self.setup, &mut self.state)? {
            Step::Shown => {
                self.frames_left = self.frames_left.map(|left| left - 1);
                event_loop.set_control_flow(ControlFlow::Wait);
                open.window.request_redraw();
            }
            Step::NotShown => event_loop.set_control_flow(ControlFlow::wait_duration(IDLE_INTERVAL)),
            Step::Quit => event_loop.exit(),
        }
        if self.frames_left == Some(0) {
            event_loop.exit();
        }
        if self.title != title(&self.state) {
            self.title = title(&self.state);
            open.window.set_title(&self.title);
        }
        Ok(())
    }

    fn rescue_edits(&mut self) {
        if let Some(remark) = self.state.document.rescue() {
            log::warn!("{remark}");
        }
    }

    fn end_on_error(&mut self, event_loop: &ActiveEventLoop, result: Result<()>) {
        if result.is_err() {
            self.outcome = result;
            event_loop.exit();
        }
    }
}

/// For the ways out that skip `exiting`.
impl Drop for App {
    fn drop(&mut self) {
        self.rescue_edits();
    }
}

fn title(state: &AppState) -> String {
    format!("tealight - {}{}", state.document.name(), if state.document.is_unsaved { " (edited)" } else { "" })
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.open.is_none() {
            let opened = self.open(event_loop).map(|open| self.open.insert(open).window.request_redraw());
            self.end_on_error(event_loop, opened);
        }
    }

    /// Draws without asking winit, which on Wayland sends no more redraws after a present that failed.
    fn new_events(&mut self, event_loop: &ActiveEventLoop, cause: StartCause) {
        if let StartCause::ResumeTimeReached { .. } = cause {
            let drawn = self.redraw(event_loop);
            self.end_on_error(event_loop, drawn);
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match (event, &mut self.open) {
            _ if event_loop.exiting() => {}
            (WindowEvent::CloseRequested | WindowEvent::Destroyed, _) => event_loop.exit(),
            (WindowEvent::DroppedFile(path), _) => self.state.requests.push(Request::Open(path)),
            (WindowEvent::RedrawRequested, _) => {
                let drawn = self.redraw(event_loop);
                self.end_on_error(event_loop, drawn);
            }
            (event, Some(open)) => open.handle(&event),
            (_, None) => {}
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let (DeviceEvent::MouseMotion { delta: (x, y) }, Some(open)) = (event, &mut self.open) {
            open.mouse_moved(Vec2::new(x as f32, y as f32));
        }
    }

    /// Vulkan goes first, then the window, and both before the connection to the display.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        // On macOS, quitting from the menu ends the process as soon as this returns.
        self.rescue_edits();
        self.open = None;
    }
}
