//! Sets keyframes from what is on screen. An edit to a value that keyframes control sets a keyframe too, since it would
//! otherwise have no effect.

use super::{selection::Selection, state::AppState};
use crate::{
    Scene,
    scene::{
        Camera, Keyframe,
        animation::{
            curve::looped,
            keyed::Keyed,
            keyframe::{TRACKS, duration, interpolated},
        },
    },
};

/// Whose keyframes are meant. `None` is the camera.
pub type Owner = Option<Selection>;

pub fn of(scene: &Scene, owner: Owner) -> &[Keyframe] {
    match owner {
        None => &scene.camera_motion.keyframes,
        Some(Selection::Light { index, .. }) => scene.lights.get(index).map_or(&[], |light| &light.keyframes),
        Some(Selection::Object { index, .. }) => scene.objects.get(index).map_or(&[], |object| &object.keyframes),
    }
}

/// The owner must be in the scene.
pub fn of_mut(scene: &mut Scene, owner: Owner) -> &mut Vec<Keyframe> {
    match owner {
        None => &mut scene.camera_motion.keyframes,
        Some(Selection::Light { index, .. }) => &mut scene.lights[index].keyframes,
        Some(Selection::Object { index, .. }) => &mut scene.objects[index].keyframes,
    }
}

fn apply(scene: &mut Scene, owner: Selection, values: &Keyframe) {
    match owner {
        Selection::Light { index, .. } => scene.lights[index].apply(values),
        Selection::Object { index, .. } => scene.objects[index].apply(values),
    }
}

fn capture(scene: &Scene, owner: Selection) -> Keyframe {
    match owner {
        Selection::Light { index, .. } => scene.lights[index].capture(),
        Selection::Object { index, .. } => scene.objects[index].capture(),
    }
}

/// The values of `keyframe`, for only the properties that `model` has.
fn limited_to(keyframe: &Keyframe, model: &Keyframe) -> Keyframe {
    let mut limited = Keyframe::default();
    for track in TRACKS.iter().filter(|track| (track.get)(model).is_some()) {
        (track.copy)(&mut limited, keyframe);
    }
    limited
}

impl AppState {
    /// The time as the panel's slider shows it. Playing goes round and round, but a time that is typed may lie past the
    /// end, so that a keyframe can be added there.
    pub fn slider_time(&self) -> f64 {
        let is_looping = self.time_has_run && self.animation_duration > 0.0;
        if is_looping { looped(self.shot.time, self.animation_duration) } else { self.shot.time }
    }

    pub fn stop_at(&mut self, time: f64) {
        (self.shot.time, self.is_paused, self.time_has_run) = (time, true, false);
    }

    /// `edit` sees the values that are on screen.
    pub fn edit_as_shown(&mut self, owner: Selection, edit: impl FnOnce(&mut Scene)) {
        let scene = self.document.edit_in_panel();
        if of(scene, Some(owner)).is_empty() {
            return edit(scene);
        }
        let shown = interpolated(of(scene, Some(owner)), self.shot.time);
        apply(scene, owner, &shown);
        edit(scene);
        let edited = limited_to(&capture(scene, owner), &shown);
        if edited != limited_to(&shown, &edited) {
            self.insert_keyframe(Some(owner), edited);
        }
    }

    /// `camera` is the one that is on screen, in its parent's space.
    pub fn set_keyframe(&mut self, owner: Owner, camera: Camera) {
        let scene = self.document.edit_in_panel();
        let values = match owner {
            Some(selection) => {
                apply(scene, selection, &interpolated(of(scene, owner), self.shot.time));
                capture(scene, selection)
            }
            None => {
                self.document.camera = None;
                camera.capture()
            }
        };
        self.insert_keyframe(owner, values);
    }

    /// The slider's time, unless a list with a shorter loop is at another point of that loop on screen.
    fn time_on_screen(&self, keyframes: &[Keyframe]) -> f32 {
        let [shown, on_slider] = [self.shot.time, self.slider_time()].map(|time| looped(time, duration(keyframes)));
        let time = if (shown - on_slider).abs() < 1e-3 { self.slider_time() } else { shown };
        time.max(0.0) as f32
    }

    /// If a keyframe exists at this time, its other values stay.
    fn insert_keyframe(&mut self, owner: Owner, values: Keyframe) {
        let keyframes = of(&self.document.scene, owner);
        let exact = self.time_on_screen(keyframes);
        let time = if keyframes.iter().any(|own| own.time == exact) { exact } else { (100.0 * exact).round() / 100.0 };
        let keyframes = of_mut(self.document.edit_in_panel(), owner);
        let place = keyframes.partition_point(|own| own.time < time);
        let is_new = keyframes.get(place).is_none_or(|own| own.time != time);
        if is_new {
            keyframes.insert(place, Keyframe::new(time));
        }
        for track in TRACKS.iter().filter(|track| (track.get)(&values).is_some()) {
            (track.copy)(&mut keyframes[place], &values);
        }
        self.stop_at(time.into());
        if is_new {
            self.say(format!("set a keyframe at {time} s"));
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;
    use crate::{Shot, app::window::document::Document, scene::SceneFile};

    fn state(text: &str) -> AppState {
        let file = SceneFile { scene: Scene::from_toml(text).unwrap(), text: text.into(), path: None };
        AppState::new(Document::new(None, file), Shot::default())
    }

    #[test]
    fn a_keyed_value_is_edited_in_a_keyframe_and_any_other_in_the_light() {
        let keyframes = "[{ time = 0, position = [0, 0, 0] }, { time = 2, position = [4, 0, 0] }]";
        let mut state =
            state(&format!("lights = [{{ type = 'point', position = [9, 9, 9], keyframes = {keyframes} }}]"));
        (state.shot.time, state.animation_duration, state.time_has_run) = (7.0, 2.0, true);
        state.edit_as_shown(Selection::light(0), |scene| scene.lights[0].intensity = 3.0);
        assert_eq!((state.document.scene.lights[0].keyframes.len(), state.is_paused), (2, false));

        state.edit_as_shown(Selection::light(0), |scene| scene.lights[0].position.y += 1.0);
        let light = &state.document.scene.lights[0];
        assert_eq!(light.keyframes[1], Keyframe { position: Some(Vec3::new(2.0, 1.0, 0.0)), ..Keyframe::new(1.0) });
        assert_eq!(light.intensity, 3.0);
        assert_eq!((state.shot.time, state.is_paused), (1.0, true));

        // Beside a clip of 3 seconds the slider is at 0.5, and the light at 1.5.
        (state.shot.time, state.animation_duration, state.time_has_run) = (3.5, 3.0, true);
        state.edit_as_shown(Selection::light(0), |scene| scene.lights[0].position.y += 1.0);
        assert_eq!(state.document.scene.lights[0].keyframes[2].time, 1.5);
    }

    #[test]
    fn a_new_keyframe_is_saved_on_a_line_of_its_own() {
        let mut state = state("[[objects]]\nkeyframes = [\n    { time = 0, scale = 1 },\n]\n");
        state.stop_at(2.0);
        state.edit_as_shown(Selection::object(0), |scene| scene.objects[0].scale *= 3.0);
        let text = state.document.scene.to_toml(&state.document.file.text, "".as_ref()).unwrap();
        assert!(text.contains("},\n    { time = 2, scale = 3 },\n]"), "{text}");
    }

    #[test]
    fn a_camera_that_is_keyed_twice_goes_from_one_view_to_the_other_and_is_saved() {
        let mut state = state("# my scene\n[camera]\nfov = 30\n");
        for (time, x) in [(3.0, 6.0), (0.0, 2.0)] {
            state.stop_at(time);
            state.set_keyframe(None, Camera::new(Vec3::new(x, 0.0, 1.0), Vec3::ZERO));
        }
        let text = state.document.scene.to_toml(&state.document.file.text, "".as_ref()).unwrap();
        let camera = Scene::from_toml(&text).unwrap().camera_at(1.5, &Default::default());
        assert_eq!(camera.position, Some(Vec3::new(4.0, 0.0, 1.0)), "{text}");
    }
}
