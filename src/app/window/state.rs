//! All that the user can see and change in the window. It holds no Vulkan, so it outlives a lost device.

use std::{path::PathBuf, time::Instant};

use glam::{Vec2, Vec3};

use super::{
    course::Study,
    document::Document,
    each_frame::{EachFrame, Keys},
    edits,
    exercise::OpenExercise,
    fly,
    frame_times::FrameTimes,
    input::InputState,
    keys::Action,
    selection::Selection,
    truth::{Shown, Truth},
};
use crate::{
    Error, Probe, Shot, TraceSettings,
    app::split_view::Split,
    render::{Explanation, LightLoad, Report},
    scene::{View, camera_view::CameraView},
    text,
};

const FAST: f32 = 4.0;

/// What the panel or a key asks of the open window, which has the window and the device.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    Open(PathBuf),
    /// A built-in exercise's name, or a folder.
    OpenExercise(PathBuf),
    ShowFileDialog,
    /// Points the camera at this selection, or at the whole scene if there is none.
    Frame(Option<Selection>),
    Screenshot,
    Capture,
    CountLights,
    ToggleFullScreen,
    Quit,
}

/// A probed pixel, with the frame that it was probed in.
pub struct Probed {
    pub shot: Shot,
    pub camera: CameraView,
    pub pixel: [u32; 2],
    pub probe: Probe,
    pub explanation: Explanation,
    /// The scene has changed since the pixel was probed, so it must be probed again.
    pub is_outdated: bool,
}

pub struct AppState {
    pub document: Document,
    pub study: Study,
    /// While there is one, the window shows it in place of the panel and the renderer's picture.
    pub exercise: Option<OpenExercise>,
    /// The size, the time and the switches. The view and the camera are the document's.
    pub shot: Shot,
    pub is_paused: bool,
    /// The length of the longest clip or list of keyframes.
    pub animation_duration: f32,
    /// The time has come about by playing, and has not been chosen by hand.
    pub time_has_run: bool,
    pub each_frame: Option<EachFrame>,
    /// The picture is an old one, until its new pipelines are ready.
    pub is_compiling: bool,
    /// Saved shaders are being compiled.
    pub is_compiling_shaders: bool,
    /// A picture has been drawn since the program started.
    pub has_drawn: bool,
    /// Draws even when nothing changes.
    pub is_continuous: bool,
    pub vsync: bool,
    pub split: Split,
    pub truth: Truth,
    pub selection: Option<Selection>,
    /// A gizmo is held, so time and the camera stand still.
    pub is_dragging: bool,
    /// For the panel, which has the path and asks before it replaces a file.
    pub wants_to_save: bool,
    /// A point in the world, which a lesson wants clicked in the next frame.
    pub point_to_click: Option<Vec3>,
    /// The mouse turns the camera without a button.
    pub looks_with_mouse: bool,
    pub shows_panel: bool,
    pub shows_help: bool,
    pub requests: Vec<Request>,
    /// A passing remark, and when it was made.
    pub remark: Option<(String, Instant)>,
    /// Shown until the scene, or the shaders, next load well.
    pub scene_error: Option<Error>,
    pub shader_error: Option<Error>,
    pub probed: Option<Probed>,
    pub report: Report,
    pub light_load: Option<LightLoad>,
    pub frame_times: FrameTimes,
}

impl AppState {
    pub fn new(mut document: Document, mut shot: Shot) -> Self {
        if let Some(view) = shot.view.take() {
            document.start_in_view(view);
        }
        Self {
            document,
            study: Study::default(),
            exercise: None,
            shot,
            is_paused: false,
            animation_duration: 0.0,
            time_has_run: false,
            each_frame: None,
            is_compiling: false,
            is_compiling_shaders: false,
            has_drawn: false,
            is_continuous: false,
            vsync: true,
            split: Split::default(),
            truth: Truth { settings: TraceSettings { denoise: true, ..TraceSettings::default() }, ..Truth::default() },
            selection: None,
            is_dragging: false,
            wants_to_save: false,
            point_to_click: None,
            looks_with_mouse: false,
            shows_panel: true,
            shows_help: false,
            requests: Vec::new(),
            remark: None,
            scene_error: None,
            shader_error: None,
            probed: None,
            report: Report::default(),
            light_load: None,
            frame_times: FrameTimes::default(),
        }
    }

    pub fn shot(&self) -> Shot {
        // The error is that of the light, whichever view the scene is in.
        let view = (self.truth.shown == Shown::Error).then_some(View::Lit);
        // A raster picture that the path tracer's is about to cover is not worth refining.
        let refine = self.shot.refine && self.truth.shown == Shown::Raster;
        Shot {
            camera: self.document.camera.map(|_| self.document.camera()),
            view,
            refine,
            is_progressive: true,
            ..self.shot
        }
    }

    /// An exercise starts paused, so that its pictures are sharp and can be compared.
    pub fn start_exercise(&mut self, mut exercise: OpenExercise) {
        self.undo_lesson();
        exercise.way_back = self.way_back_from(exercise.name());
        self.exercise = Some(exercise);
        self.is_paused = true;
    }

    pub fn is_playing(&self) -> bool {
        let is_animated = match &self.exercise {
            Some(exercise) => exercise.duration().is_some(),
            None => self.document.scene.is_animated() || self.each_frame.is_some(),
        };
        is_animated && !self.is_paused
    }

    /// Whether any of the picture comes from the path tracer.
    pub fn is_tracing(&self) -> bool {
        self.truth.shown != Shown::Raster || self.split.is_path_traced()
    }

    /// The path tracer can refine only a picture that stands still. So time is paused when the path tracer is turned
    /// on. When it is turned off, time returns to its earlier state.
    fn pause_for_path_tracer(&mut self) {
        match (self.is_tracing(), self.truth.was_paused) {
            (true, None) => self.truth.was_paused = Some(std::mem::replace(&mut self.is_paused, true)),
            (false, Some(was_paused)) => (self.is_paused, self.truth.was_paused) = (was_paused, None),
            _ => {}
        }
    }

    /// Shows a remark in the window and prints it on the console.
    pub fn say(&mut self, remark: impl ToString) {
        let remark = text::escaped(remark);
        log::info!("{remark}");
        self.remark = Some((remark, Instant::now()));
    }

    pub fn fail(&mut self, error: Error) {
        if self.scene_error.as_ref().is_none_or(|shown| shown.to_string() != error.to_string()) {
            log::error!("{error}");
        }
        self.scene_error = Some(error);
    }

    /// Takes another document, after rescuing this one's unsaved edits.
    pub fn replace(&mut self, document: Document) {
        self.undo_lesson();
        if let Some(remark) = self.document.rescue() {
            self.say(remark);
        }
        (self.document, self.scene_error, self.probed, self.light_load) = (document, None, None, None);
        // The user's function knows only the scene that it was written for.
        (self.is_dragging, self.each_frame) = (false, None);
        self.truth.paths = None;
        self.read_lesson();
    }

    /// The function's changes are not the user's edits, so they cannot be undone, and need no recovery file.
    pub fn call_each_frame(&mut self, keys: &Keys) {
        let Some(each_frame) = &mut self.each_frame else { return };
        let document = &mut self.document;
        let before = document.scene.clone();
        each_frame(&mut document.scene, self.shot.time, keys);
        document.is_changed |= document.scene != before;
        if document.scene.camera != before.camera {
            document.camera = None;
        }
    }

    /// Moves time on by `seconds`, and applies the keys and the mouse. `camera` is the camera of the last frame.
    pub fn advance(&mut self, input: &InputState, seconds: f32, mut camera: CameraView) {
        if self.is_dragging {
            return;
        }
        self.pause_for_path_tracer();
        if self.is_playing() {
            self.shot.time += f64::from(seconds);
            self.time_has_run = true;
            if let Some(duration) = self.exercise.as_ref().and_then(OpenExercise::duration) {
                self.shot.time %= duration;
            }
        }

        let (mut heading, effort) = (Vec3::ZERO, if input.is_fast { FAST * seconds } else { seconds });
        for &action in &input.held {
            match action {
                Action::Fly(direction) => heading += direction,
                Action::Turn(keys, sense) if edits::turn(&mut self.document.scene, keys, sense * effort) => {
                    self.document.edit();
                }
                _ => {}
            }
        }
        let before = camera;
        if input.look != Vec2::ZERO {
            fly::look(&mut camera, input.look);
        }
        if input.orbit != Vec2::ZERO {
            fly::orbit(&mut camera, input.orbit);
        }
        if input.zoom != 0.0 {
            fly::zoom(&mut camera, input.zoom);
        }
        fly::fly(&mut camera, heading.normalize_or_zero() * effort);
        if camera != before {
            self.document.camera = Some(camera);
        }
    }
}
