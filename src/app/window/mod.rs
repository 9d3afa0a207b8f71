//! The window and its event loop.

mod actions;
mod building;
mod course;
mod document;
mod each_frame;
mod edits;
mod exercise;
mod file_dialog;
mod fly;
mod frame_times;
mod gizmo;
mod graphics;
mod history;
mod input;
mod keyframes;
pub mod keys;
mod markdown;
mod open_window;
mod panel;
mod platform;
mod recovery;
mod reload;
mod selection;
mod state;
mod task;
mod traced_view;
mod truth;
mod watch;

use std::{
    sync::Arc,
    task::{Wake, Waker},
    time::{Duration, Instant},
};

use glam::Vec2;
use winit::{
    application::ApplicationHandler,
    dpi::LogicalSize,
    event::{DeviceEvent, DeviceId, WindowEvent},
    event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy},
    window::{Window, WindowId},
};

pub use self::each_frame::{Key, Keys};
use self::{
    course::{Course, Study, Tab},
    document::Document,
    each_frame::EachFrame,
    exercise::OpenExercise,
    open_window::{OpenWindow, Step},
    state::AppState,
    truth::Shown,
};
use super::{
    cli::{ExerciseArguments, WindowArguments},
    setup::Setup,
    signals::Signals,
};
use crate::{DeviceOptions, Error, Result, Scene, Shot, TraceSettings, exercise::Exercise, scene::SceneFile, text};

const DEFAULT_SCENE: &str = "tealights";
/// How often files are looked at, and a window that could not be drawn to is tried again.
const POLL_INTERVAL: Duration = Duration::from_millis(100);

/// Shows `scene` in a window, with the keys and the panel of the `tealight` command, until it is closed.
///
/// Window systems allow this only on the main thread, and only once in a process.
pub fn show(scene: Scene, device: &DeviceOptions) -> Result<()> {
    show_from_code(scene, device, None)
}

/// Like [`show`], but calls `each_frame` before each frame, with the scene, its time in seconds, and the keys.
///
/// The time stands still while the window is paused. The calls end if the window opens or reloads a scene file.
///
/// ```no_run
/// use tealight::{DeviceOptions, Key, Scene};
///
/// tealight::show_with(Scene::builtin("lamp")?, &DeviceOptions::default(), |scene, time, keys| {
///     let lamp = &mut scene.lights[0];
///     lamp.position.y = time.sin() as f32;
///     if keys.was_pressed(Key::Space) {
///         lamp.enabled = !lamp.enabled;
///     }
/// })?;
/// # Ok::<(), tealight::Error>(())
/// ```
pub fn show_with(
    scene: Scene,
    device: &DeviceOptions,
    each_frame: impl FnMut(&mut Scene, f64, &Keys) + 'static,
) -> Result<()> {
    show_from_code(scene, device, Some(Box::new(each_frame)))
}

fn show_from_code(scene: Scene, device: &DeviceOptions, each_frame: Option<EachFrame>) -> Result<()> {
    let document = Document::new(None, SceneFile { scene, text: String::new(), path: None });
    let setup = Setup { device: device.clone(), plays_first_clip: true, ..Setup::default() };
    let mut state = AppState { each_frame, ..AppState::new(document, Shot::default()) };
    state.read_lesson();
    App::run(setup, state, None, Signals::default())
}

pub fn run(arguments: WindowArguments) -> Result<()> {
    let (shot, setup) = (arguments.options.shot()?, Setup { plays_first_clip: true, ..arguments.options.setup() });
    let mut study = Study::default();
    let (scene, first_tab) = match arguments.scene {
        None => (DEFAULT_SCENE.into(), Some(Tab::Welcome)),
        Some(argument) => study.enter_folder(&argument)?.map_or((argument, None), |scene| (scene, Some(Tab::Contents))),
    };
    let file = setup.open(&scene)?;
    let mut state = AppState { study, ..AppState::new(Document::new(Some(scene), file), shot) };
    state.read_lesson();
    state.study.is_at_start = first_tab == Some(Tab::Welcome);
    state.study.tab = first_tab.unwrap_or(state.study.tab);
    (state.split, state.is_continuous) = (arguments.split.split(), arguments.continuous || arguments.frames.is_some());
    state.truth.settings = TraceSettings { denoise: !arguments.no_denoise, ..arguments.trace.settings()? };
    if arguments.path_trace {
        state.truth.shown = Shown::PathTraced;
    }
    run_as_command(setup, state, arguments.frames)
}

pub fn run_exercise(exercise: Exercise, arguments: &ExerciseArguments) -> Result<()> {
    let (shot, setup) = (Shot::new(arguments.size.0, arguments.size.1), arguments.device.setup());
    shot.validate()?;
    let scene = exercise.scene();
    let file = setup.open(&scene)?;
    let mut state = AppState::new(Document::new(Some(scene), file), shot);
    state.study.set_course(Course::built_in());
    state.start_exercise(OpenExercise::new(exercise)?);
    state.is_continuous = arguments.frames.is_some();
    run_as_command(setup, state, arguments.frames)
}

fn run_as_command(setup: Setup, state: AppState, frames: Option<u32>) -> Result<()> {
    let signals = Signals::listening()?;
    let outcome = App::run(setup, state, frames, signals.clone());
    signals.pass_on();
    outcome
}

struct App {
    setup: Setup,
    state: AppState,
    open: Option<OpenWindow>,
    title: String,
    frames_left: Option<u32>,
    last_step: Step,
    next_poll: Instant,
    signals: Signals,
    waker: Waker,
    outcome: Result<()>,
}

/// Lets another thread wake the event loop, which then calls `user_event`.
struct LoopWaker(EventLoopProxy<()>);

impl Wake for LoopWaker {
    fn wake(self: Arc<Self>) {
        // It fails only once the loop has ended.
        let _ = self.0.send_event(());
    }
}

impl App {
    fn run(setup: Setup, state: AppState, frames_left: Option<u32>, signals: Signals) -> Result<()> {
        let event_loop = platform::event_loop()?;
        let mut app = Self {
            setup,
            state,
            open: None,
            title: String::new(),
            frames_left,
            last_step: Step::Idle,
            next_poll: Instant::now(),
            signals,
            waker: Arc::new(LoopWaker(event_loop.create_proxy())).into(),
            outcome: Ok(()),
        };
        let ended =
            event_loop.run_app(&mut app).map_err(|error| Error::new(format_args!("the window failed: {error}")));
        std::mem::replace(&mut app.outcome, Ok(())).and(ended)
    }

    fn open(&mut self, event_loop: &ActiveEventLoop) -> Result<OpenWindow> {
        let size = LogicalSize::new(self.state.shot.width, self.state.shot.height);
        let window =
            event_loop.create_window(Window::default_attributes().with_title(title(&self.state)).with_inner_size(size));
        OpenWindow::new(
            window.map_err(|error| Error::new(format_args!("cannot open a window: {error}")))?,
            &self.setup,
            &mut self.state,
            self.waker.clone(),
        )
    }

    fn redraw(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        let Some(open) = self.open.as_mut().filter(|_| !event_loop.exiting()) else { return Ok(()) };
        self.last_step = open.step(&self.setup, &mut self.state)?;
        match self.last_step {
            Step::Shown => {
                self.frames_left = self.frames_left.map(|left| left - 1);
                open.window.request_redraw();
            }
            Step::Idle => log::trace!("idle"),
            Step::NotShown => {}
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

/// The event loop can end without calling `exiting`, so unsaved edits are also rescued here.
impl Drop for App {
    fn drop(&mut self) {
        self.rescue_edits();
    }
}

fn title(state: &AppState) -> String {
    if let Some(exercise) = &state.exercise {
        return format!("tealight - {}", text::escaped(exercise.path.display()));
    }
    format!("tealight - {}{}", state.document.name(), if state.document.is_unsaved { " (edited)" } else { "" })
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.open.is_none() {
            let opened = self.open(event_loop).map(|open| self.open.insert(open).window.request_redraw());
            self.end_on_error(event_loop, opened);
        }
    }

    /// Another thread has finished something, such as a pipeline.
    fn user_event(&mut self, event_loop: &ActiveEventLoop, (): ()) {
        if self.last_step == Step::NotShown {
            log::trace!("woken by a pipeline");
            let drawn = self.redraw(event_loop);
            self.end_on_error(event_loop, drawn);
        } else if let Some(open) = &self.open {
            open.window.request_redraw();
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if self.signals.has_caught() {
            event_loop.exit();
        }
        if let Some(open) = self.open.as_mut().filter(|_| Instant::now() >= self.next_poll) {
            let has_news = open.has_news(&self.setup, &mut self.state);
            // The step runs without asking winit for a redraw. On Wayland, winit sends no more redraws after a present
            // that failed.
            if self.last_step == Step::NotShown {
                let drawn = self.redraw(event_loop);
                self.end_on_error(event_loop, drawn);
            } else if has_news {
                open.window.request_redraw();
            }
            self.next_poll = Instant::now() + POLL_INTERVAL;
        }
        event_loop.set_control_flow(ControlFlow::WaitUntil(self.next_poll));
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match (event, &mut self.open) {
            _ if event_loop.exiting() => {}
            (WindowEvent::CloseRequested | WindowEvent::Destroyed, _) => event_loop.exit(),
            (WindowEvent::RedrawRequested, _) => {
                let drawn = self.redraw(event_loop);
                self.end_on_error(event_loop, drawn);
            }
            (event, Some(open)) => {
                open.handle(&event, &mut self.state);
                open.window.request_redraw();
            }
            (_, None) => {}
        }
        self.signals.set_unsaved(self.state.document.is_unsaved);
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let (DeviceEvent::MouseMotion { delta: (x, y) }, Some(open)) = (event, &mut self.open) {
            open.mouse_moved(Vec2::new(x as f32, y as f32));
        }
    }

    /// Vulkan is destroyed first, then the window, and last the connection to the display.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        // On macOS, quitting from the menu ends the process as soon as this returns.
        self.rescue_edits();
        self.open = None;
    }
}
