//! All that the user can see and change in the window. It holds no Vulkan, so it outlives a lost device.

use std::{collections::VecDeque, path::PathBuf, time::Instant};

use glam::{Vec2, Vec3};

use super::{document::Document, edits, fly, input::InputState, keys::Action};
use crate::{
    Error, Probe, Shot,
    render::{LightLoad, Report},
    scene::{builtin, camera_view::CameraView},
    text,
};

const FAST: f32 = 4.0;
const FRAMES_PLOTTED: usize = 240;

/// What the panel or a key asks of the open window, which has the window and the device.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    Open(PathBuf),
    Screenshot,
    Capture,
    CountLights,
    ToggleMouseLook,
    ToggleFullScreen,
    Quit,
}

/// A probed pixel, with the frame that it was probed in.
pub struct Probed {
    pub shot: Shot,
    pub pixel: [u32; 2],
    pub probe: Probe,
}

pub struct AppState {
    pub document: Document,
    /// The size, the time and the switches. The view and the camera are the document's.
    pub shot: Shot,
    pub is_paused: bool,
    /// The picture is an old one, until its new pipelines are ready.
    pub is_compiling: bool,
    pub vsync: bool,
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
    pub frame_seconds: VecDeque<f32>,
}

impl AppState {
    pub fn new(mut document: Document, mut shot: Shot) -> Self {
        if let Some(view) = shot.view.take() {
            document.scene.render.view = view;
        }
        Self {
            document,
            shot,
            is_paused: false,
            is_compiling: false,
            vsync: true,
            shows_panel: true,
            shows_help: false,
            requests: Vec::new(),
            remark: None,
            scene_error: None,
            shader_error: None,
            probed: None,
            report: Report::default(),
            light_load: None,
            frame_seconds: VecDeque::new(),
        }
    }

    pub fn shot(&self) -> Shot {
        Shot { camera: self.document.camera.map(|_| self.document.camera()), ..self.shot }
    }

    /// Says it in the window and on the console.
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
        if let Some(remark) = self.document.rescue() {
            self.say(remark);
        }
        (self.document, self.scene_error, self.probed, self.light_load) = (document, None, None, None);
    }

    /// Lets `seconds` pass under the user's hands. `camera` is the camera of the last frame.
    pub fn advance(&mut self, input: &InputState, seconds: f32, mut camera: CameraView) {
        self.frame_seconds.push_back(seconds);
        if self.frame_seconds.len() > FRAMES_PLOTTED {
            self.frame_seconds.pop_front();
        }
        if !self.is_paused {
            self.shot.time += f64::from(seconds);
        }

        let (mut heading, effort) = (Vec3::ZERO, if input.is_fast { FAST * seconds } else { seconds });
        for &action in &input.held {
            match action {
                Action::Fly(direction) => heading += direction,
                Action::Turn(keys, sense) => {
                    self.document.is_changed |= edits::turn(&mut self.document.scene, keys, sense * effort)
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
        input.actions.iter().for_each(|&action| self.act(action));
    }

    fn act(&mut self, action: Action) {
        let document = &mut self.document;
        let remark = match action {
            Action::ToggleLight(index) => edits::toggle_light(document.edit(), index),
            Action::ToggleSpecular => edits::toggle_specular(document.edit()),
            Action::ToggleShading => edits::toggle_shading(document.edit()),
            Action::ToggleWireframe => edits::toggle_wireframe(document.edit()),
            Action::ToggleFlashlight => edits::toggle_flashlight(document.edit()),
            Action::StepView(step) => edits::step_view(document.edit(), step),
            Action::ScaleSpecular(factor) => edits::scale_specular(document.edit(), factor),
            Action::ScaleShininess(factor) => edits::scale_shininess(document.edit(), factor),
            Action::ToggleShadows => {
                self.shot.shadows ^= true;
                format!("shadows {}", edits::on_or_off(self.shot.shadows))
            }
            Action::Pause(is_paused) => {
                self.is_paused = is_paused;
                (if is_paused { "paused" } else { "resumed" }).into()
            }
            Action::Reset => return self.reset(),
            Action::StepScene(step) => return self.step_scene(step),
            Action::TogglePanel => return self.shows_panel ^= true,
            Action::ToggleHelp => return self.shows_help ^= true,
            Action::Screenshot => return self.requests.push(Request::Screenshot),
            Action::Capture => return self.requests.push(Request::Capture),
            Action::ToggleMouseLook => return self.requests.push(Request::ToggleMouseLook),
            Action::ToggleFullScreen => return self.requests.push(Request::ToggleFullScreen),
            Action::Quit => return self.requests.push(Request::Quit),
            Action::Fly(_) | Action::Turn(..) => return,
        };
        self.say(remark);
    }

    fn reset(&mut self) {
        self.say("reset");
        if let Some(remark) = self.document.rescue() {
            self.say(remark);
        }
        *self.document.edit() = self.document.file.scene.clone();
        (self.document.camera, self.probed, self.shot.time) = (None, None, 0.0);
    }

    /// Steps from the last scene asked for, so that presses between two frames all count.
    fn step_scene(&mut self, step: isize) {
        let asked = self
            .requests
            .iter()
            .rev()
            .find_map(|request| if let Request::Open(path) = request { Some(path) } else { None });
        let names: Vec<PathBuf> = builtin::list().map(|(name, _)| name.into()).collect();
        let place = names.iter().position(|name| Some(name) == asked.or(self.document.argument.as_ref()));
        let next = place.map_or(step.min(0), |place| place as isize + step).rem_euclid(names.len() as isize);
        self.requests.retain(|request| !matches!(request, Request::Open(_)));
        self.requests.push(Request::Open(names[next as usize].clone()));
    }
}
