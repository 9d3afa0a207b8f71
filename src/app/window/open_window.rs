//! An open window: one step of it takes the input, runs the panel, and shows a frame.

use std::{sync::Arc, task::Waker, time::Instant};

use glam::{UVec2, Vec2};
use winit::{
    event::{MouseButton, WindowEvent},
    window::{CursorGrabMode, Fullscreen, Window},
};

use super::{
    course::Tab,
    exercise::OpenExercise,
    file_dialog::FileDialog,
    gizmo::{self, Gizmo},
    graphics::Graphics,
    input::Input,
    panel::Panel,
    recovery::{Failure, Recovery},
    reload::Reloader,
    state::{AppState, Request},
};
use crate::{Result, app::setup::Setup, exercise::Exercise};

/// A longer gap is a stall, such as a load, and not time that the user spent flying.
const LONGEST_STEP_SECONDS: f32 = 1.0;
/// Time at rest is not time spent flying either. So the first step after a rest counts as one frame of a usual screen.
const STEP_AFTER_IDLING_SECONDS: f32 = 1.0 / 60.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    /// A frame was shown, and another should follow.
    Shown,
    /// The window is up to date.
    Idle,
    /// The window is hidden, its swapchain must be made again, or its pipelines are not ready.
    NotShown,
    Quit,
}

pub struct OpenWindow {
    /// `None` only while it is being replaced.
    graphics: Option<Graphics>,
    pub window: Arc<Window>,
    panel: Panel,
    gizmo: Gizmo,
    file_dialog: FileDialog,
    input: Input,
    reloader: Reloader,
    /// `None` after idling.
    last_step: Option<Instant>,
    /// The cursor is held and hidden, for looking around.
    has_grabbed_cursor: bool,
    /// Other windows cover all of it.
    is_occluded: bool,
    recovery: Recovery,
    waker: Waker,
}

impl OpenWindow {
    pub fn new(window: Window, setup: &Setup, state: &mut AppState, waker: Waker) -> Result<Self> {
        let window = Arc::new(window);
        let recovery = Recovery::default();
        let graphics = Graphics::new(&window, setup, state.document.scene.clone(), &state.shot, &recovery, &waker)?;
        // RenderDoc's own capture key takes the next frame, so there must be one.
        state.is_continuous |= graphics.renderer.device().instance.is_under_renderdoc;
        Ok(Self {
            graphics: Some(graphics),
            panel: Panel::new(&window),
            window,
            gizmo: Gizmo::default(),
            file_dialog: FileDialog::default(),
            input: Input::default(),
            reloader: Reloader::default(),
            last_step: None,
            has_grabbed_cursor: false,
            is_occluded: false,
            recovery,
            waker,
        })
    }

    pub fn handle(&mut self, event: &WindowEvent, state: &mut AppState) {
        if let WindowEvent::Occluded(is_occluded) = *event {
            log::debug!("the window is {}", if is_occluded { "occluded" } else { "visible" });
            self.is_occluded = is_occluded;
        }
        if let WindowEvent::DroppedFile(path) = event
            && state.exercise.is_none()
        {
            state.requests.push(Request::Open(path.clone()));
        }
        let is_for_panel = !self.has_grabbed_cursor && self.panel.handle(&self.window, event, self.input.cursor());
        let is_for_gizmo = self.handle_gizmo(event, is_for_panel || self.has_grabbed_cursor, state);
        self.input.handle(event, is_for_panel || is_for_gizmo, self.window.scale_factor() as f32);
        state.looks_with_mouse &= *event != WindowEvent::Focused(false);
    }

    /// Returns whether the event is a press that took hold of something.
    fn handle_gizmo(&mut self, event: &WindowEvent, is_taken: bool, state: &mut AppState) -> bool {
        let (cursor, scale) = (self.input.cursor(), self.window.scale_factor() as f32);
        match (event, &mut self.graphics) {
            (WindowEvent::MouseInput { button: MouseButton::Left, state: button, .. }, Some(graphics)) => {
                if button.is_pressed() {
                    // Keys that were pressed before this must act first, because undo would not wait for the drag to
                    // end.
                    self.input.state.actions.drain(..).for_each(|action| state.act(action));
                    return !is_taken && self.gizmo.press(cursor / scale, state, &mut graphics.renderer);
                }
                if self.gizmo.release(state) {
                    self.input.click(MouseButton::Left);
                }
            }
            (WindowEvent::CursorMoved { position, .. }, _) => {
                self.gizmo.drag(Vec2::new(position.x as f32, position.y as f32) / scale, state)
            }
            (WindowEvent::Focused(false), _) => drop(self.gizmo.release(state)),
            _ => {}
        }
        false
    }

    /// Whether something that sends no event calls for a step: a saved file, the file dialog, or the panel's timer.
    pub fn has_news(&mut self, setup: &Setup, state: &mut AppState) -> bool {
        match self.file_dialog.answer() {
            Some(Ok(path)) => state.requests.push(Request::Open(path)),
            Some(Err(error)) => state.say(error),
            None => {
                let graphics = self.graphics.as_mut();
                return graphics
                    .is_some_and(|graphics| self.reloader.watch(setup, state, &mut graphics.renderer, &self.waker))
                    || state.exercise.as_mut().is_some_and(OpenExercise::was_saved)
                    || self.panel.is_due();
            }
        }
        true
    }

    pub fn mouse_moved(&mut self, by: Vec2) {
        if self.has_grabbed_cursor {
            self.input.state.look += 0.5 * by;
            self.window.request_redraw();
        }
    }

    /// After a lost surface, a lost device or a failed allocation, this starts Vulkan again.
    pub fn step(&mut self, setup: &Setup, state: &mut AppState) -> Result<Step> {
        let mut error = match self.try_step(setup, state) {
            Ok(step) => return Ok(step),
            Err(error) => error,
        };
        let Some(failed) = self.graphics.take() else { return Err(error) };
        let scene = failed.renderer.scene().clone();
        let mut failure = Failure {
            cause: error.cause,
            device: Some(failed.renderer.device().physical.index),
            lower_work_limit: failed.renderer.work_limit_after_loss(),
        };
        drop(failed);
        while self.recovery.tries_again(failure) {
            log::warn!("{error}; starting Vulkan again{}", self.recovery.remark());
            match Graphics::new(&self.window, setup, scene.clone(), &state.shot, &self.recovery, &self.waker) {
                Ok(graphics) => {
                    self.graphics = Some(graphics);
                    return Ok(Step::NotShown);
                }
                Err(next) => error = next,
            }
            failure = Failure { cause: error.cause, device: None, lower_work_limit: None };
        }
        Err(error)
    }

    fn try_step(&mut self, setup: &Setup, state: &mut AppState) -> Result<Step> {
        let Some(graphics) = &mut self.graphics else { return Ok(Step::Quit) };
        let last_step = self.last_step.replace(Instant::now());
        let seconds =
            last_step.map_or(STEP_AFTER_IDLING_SECONDS, |last| last.elapsed().as_secs_f32().min(LONGEST_STEP_SECONDS));
        let input = self.input.take();
        state.advance(&input, seconds, graphics.renderer.camera_view(&state.shot()));
        input.actions.iter().for_each(|&action| state.act(action));
        state.call_each_frame(&self.input.keys);
        self.input.keys.end_frame(state.each_frame.is_some());
        if state.requests.contains(&Request::Quit) {
            return Ok(Step::Quit);
        }
        if std::mem::replace(&mut self.has_grabbed_cursor, state.looks_with_mouse) != state.looks_with_mouse {
            grab_cursor(&self.window, state.looks_with_mouse);
        }
        let is_hidden = self.is_occluded || self.window.is_minimized() == Some(true);
        if graphics.presenter.fit_window(state.vsync)?.is_none() || is_hidden {
            state.frame_times.stall();
            return Ok(Step::NotShown);
        }

        if state.study.tab != Tab::Controls {
            state.study.solved.update(&state.study.course, &self.waker);
        }
        self.reloader.apply_shaders(state, &mut graphics.renderer);
        // Edits are applied before the panel runs, because it lays out the gizmo and gives the picture its size. They
        // are applied again afterwards, for the panel's own edits.
        self.reloader.apply_edits(state, &mut graphics.renderer);
        state.animation_duration = graphics.renderer.animation_duration();
        self.panel.run(&self.window, state, &mut graphics.renderer, &mut self.gizmo);
        self.reloader.apply_edits(state, &mut graphics.renderer);
        let is_held = state.is_dragging || !input.held.is_empty() || self.panel.is_editing();
        if !is_held {
            state.document.settle();
        }

        let was_edited = graphics.follow(self.reloader.take_change(), state)?;
        let origin = UVec2::from(self.panel.overlay.picture_origin).as_vec2();
        let [click, choice] =
            [input.click, input.choice].map(|at| Some(at? - origin).filter(|_| !self.has_grabbed_cursor));
        let click = click.or_else(|| graphics.pixel_of(state.point_to_click.take()?, state));
        let has_more = if state.exercise.is_some() {
            graphics.paint_exercise(state, click, was_edited)?
        } else {
            let click = graphics.take_click_for_paths(state, click);
            let has_more_to_draw = graphics.draw(state)?;
            let has_more_to_trace = graphics.trace(state)?;
            let was_probed = graphics.update_probe(state, click, was_edited, is_held)?;
            let was_chosen = graphics.choose_object(state, choice)?;
            has_more_to_draw || has_more_to_trace || was_probed || was_chosen
        };
        let was_shown =
            graphics.present(state, &self.panel.overlay)? && !state.is_compiling && !state.truth.is_compiling;
        if was_shown {
            self.recovery.note_good_frame();
        }

        let requests = std::mem::take(&mut state.requests);
        requests.iter().try_for_each(|request| self.serve(request, setup, state))?;
        let is_idle = was_shown && !has_more && requests.is_empty() && !self.panel.is_due();
        self.last_step.take_if(|_| is_idle);
        Ok(if is_idle {
            Step::Idle
        } else if was_shown {
            Step::Shown
        } else {
            Step::NotShown
        })
    }

    fn serve(&mut self, request: &Request, setup: &Setup, state: &mut AppState) -> Result<()> {
        let Some(graphics) = &mut self.graphics else { return Ok(()) };
        match request {
            Request::Open(argument) => match state.study.enter_folder(argument) {
                Ok(Some(scene)) => {
                    self.serve(&Request::Open(scene), setup, state)?;
                    state.study.tab = Tab::Contents;
                }
                Ok(None) => {
                    self.reloader.open(argument, setup, state, &mut graphics.renderer);
                    graphics.follow(self.reloader.take_change(), state)?;
                }
                Err(error) => state.fail(error),
            },
            Request::OpenExercise(name) => match Exercise::open(name).and_then(OpenExercise::new) {
                Ok(mut exercise) => {
                    exercise.is_in_course = state.exercise.is_none();
                    let scene = exercise.loaded.checker.exercise.scene();
                    state.start_exercise(exercise);
                    self.serve(&Request::Open(scene), setup, state)?;
                }
                Err(error) => state.say(error),
            },
            Request::ShowFileDialog => {
                self.file_dialog.open(&self.window, state.document.argument.as_deref(), &self.waker)
            }
            Request::Frame(selection) => gizmo::frame(*selection, state, &mut graphics.renderer),
            Request::Screenshot => graphics.screenshot(state)?,
            Request::Capture => graphics.capture(state, setup, &self.panel.overlay),
            Request::CountLights => graphics.count_lights(state)?,
            Request::ToggleFullScreen => {
                self.window.set_fullscreen(self.window.fullscreen().xor(Some(Fullscreen::Borderless(None))))
            }
            Request::Quit => {}
        }
        Ok(())
    }
}

fn grab_cursor(window: &Window, is_on: bool) {
    // Each platform offers only one of the two ways to grab the cursor. If neither works, the mouse can still look
    // around until the cursor leaves the window.
    let modes: &[_] = if is_on { &[CursorGrabMode::Locked, CursorGrabMode::Confined] } else { &[CursorGrabMode::None] };
    let _ = modes.iter().any(|&mode| window.set_cursor_grab(mode).is_ok());
    window.set_cursor_visible(!is_on);
}
