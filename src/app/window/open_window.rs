//! An open window: one step of it takes the input, runs the panel, and shows a frame.

use std::{sync::Arc, time::Instant};

use glam::Vec2;
use winit::{
    event::WindowEvent,
    window::{CursorGrabMode, Fullscreen, Window},
};

use super::{
    graphics::Graphics,
    input::Input,
    panel::Panel,
    reload::Reloader,
    state::{AppState, Request},
};
use crate::{Result, app::setup::Setup};

/// Starting afresh is given up after this many tries without a good stretch of frames between.
const MAX_RESTARTS: u32 = 3;
const GOOD_STRETCH: u32 = 60;
/// A longer gap is a stall, such as a load, and not time that the user spent flying.
const LONGEST_STEP_SECONDS: f32 = 1.0;

pub enum Step {
    Shown,
    /// The window is hidden, its swapchain must be made again, or its pipelines are not ready.
    NotShown,
    Quit,
}

pub struct OpenWindow {
    /// `None` only while it is being replaced.
    graphics: Option<Graphics>,
    pub window: Arc<Window>,
    panel: Panel,
    input: Input,
    reloader: Reloader,
    last_step: Option<Instant>,
    looks_with_mouse: bool,
    /// Other windows cover all of it.
    is_occluded: bool,
    restarts: u32,
    good_frames: u32,
    /// The devices that failed before they had shown a frame.
    doubted: Vec<usize>,
}

impl OpenWindow {
    pub fn new(window: Window, setup: &Setup, state: &AppState) -> Result<Self> {
        let window = Arc::new(window);
        let graphics = Graphics::new(&window, setup, state.document.scene.clone(), &state.shot, &[])?;
        Ok(Self {
            graphics: Some(graphics),
            panel: Panel::new(&window),
            window,
            input: Input::default(),
            reloader: Reloader::default(),
            last_step: None,
            looks_with_mouse: false,
            is_occluded: false,
            restarts: 0,
            good_frames: 0,
            doubted: Vec::new(),
        })
    }

    pub fn handle(&mut self, event: &WindowEvent) {
        if let WindowEvent::Occluded(is_occluded) = *event {
            log::debug!("the window is {}", if is_occluded { "occluded" } else { "visible" });
            self.is_occluded = is_occluded;
        }
        let is_for_panel = !self.looks_with_mouse && self.panel.handle(&self.window, event, self.input.cursor());
        self.input.handle(event, is_for_panel, self.window.scale_factor() as f32);
        if self.looks_with_mouse && *event == WindowEvent::Focused(false) {
            toggle_mouse_look(&self.window, &mut self.looks_with_mouse);
        }
    }

    pub fn mouse_moved(&mut self, by: Vec2) {
        if self.looks_with_mouse {
            self.input.state.look += 0.5 * by;
        }
    }

    /// A lost surface or device, or a failed allocation, is met by starting Vulkan afresh.
    pub fn step(&mut self, setup: &Setup, state: &mut AppState) -> Result<Step> {
        let mut error = match self.try_step(setup, state) {
            Ok(step) => return Ok(step),
            Err(error) => error,
        };
        let Some(failed) = self.graphics.take() else { return Err(error) };
        let (scene, device) = (failed.renderer.scene().clone(), failed.renderer.device().physical.index);
        drop(failed);
        // On a laptop with two GPUs, one may accept the window and then fail its very first frame.
        let may_be_the_device = self.good_frames == 0 && !self.doubted.contains(&device);
        self.doubted.extend(may_be_the_device.then_some(device));
        if std::mem::take(&mut self.good_frames) >= GOOD_STRETCH {
            self.restarts = 0;
        }
        while (error.is_the_devices() || may_be_the_device) && self.restarts < MAX_RESTARTS {
            log::warn!("{error}; starting Vulkan again");
            self.restarts += 1;
            match Graphics::new(&self.window, setup, scene.clone(), &state.shot, &self.doubted) {
                Ok(graphics) => {
                    self.graphics = Some(graphics);
                    return Ok(Step::NotShown);
                }
                Err(next) => error = next,
            }
        }
        Err(error)
    }

    fn try_step(&mut self, setup: &Setup, state: &mut AppState) -> Result<Step> {
        let Some(graphics) = &mut self.graphics else { return Ok(Step::Quit) };
        let last_step = self.last_step.replace(Instant::now());
        let seconds = last_step.map_or(0.0, |last| last.elapsed().as_secs_f32().min(LONGEST_STEP_SECONDS));
        let input = self.input.take();
        state.advance(&input, seconds, graphics.renderer.camera_view(&state.shot()));
        if state.requests.contains(&Request::Quit) {
            return Ok(Step::Quit);
        }
        let is_hidden = self.is_occluded || self.window.is_minimized() == Some(true);
        let Some(extent) = graphics.presenter.fit_window(state.vsync)?.filter(|_| !is_hidden) else {
            return Ok(Step::NotShown);
        };

        let origin = self.panel.run(&self.window, state, &graphics.renderer);
        state.shot.width = extent.width.saturating_sub(origin[0]).max(1);
        state.shot.height = extent.height.saturating_sub(origin[1]).max(1);
        let was_edited = self.reloader.update(setup, state, &mut graphics.renderer);

        let click = input.click.filter(|_| !self.looks_with_mouse);
        graphics.update_probe(state, click.map(|at| at - glam::UVec2::from(origin).as_vec2()), was_edited)?;

        let requests = std::mem::take(&mut state.requests);
        for request in &requests {
            match request {
                Request::Open(argument) => self.reloader.open(argument, setup, state, &mut graphics.renderer),
                Request::Screenshot => graphics.screenshot(state)?,
                Request::CountLights => graphics.count_lights(state)?,
                Request::ToggleMouseLook => toggle_mouse_look(&self.window, &mut self.looks_with_mouse),
                Request::ToggleFullScreen => {
                    self.window.set_fullscreen(self.window.fullscreen().xor(Some(Fullscreen::Borderless(None))))
                }
                Request::Capture | Request::Quit => {}
            }
        }
        let was_shown =
            graphics.show(state, setup, origin, &self.panel.overlay, requests.contains(&Request::Capture))?;
        self.good_frames = self.good_frames.saturating_add(was_shown.into());
        Ok(if was_shown { Step::Shown } else { Step::NotShown })
    }
}

fn toggle_mouse_look(window: &Window, is_on: &mut bool) {
    *is_on ^= true;
    // Each platform offers only one of the two grabs. With neither, looking still works until the cursor leaves.
    let modes: &[_] =
        if *is_on { &[CursorGrabMode::Locked, CursorGrabMode::Confined] } else { &[CursorGrabMode::None] };
    let _ = modes.iter().any(|&mode| window.set_cursor_grab(mode).is_ok());
    window.set_cursor_visible(!*is_on);
}
