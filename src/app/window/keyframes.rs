//! Sets keyframes from what is on screen. An edit to a value that keyframes control sets a keyframe too, since it would
//! otherwise have no effect.

use super::{selection::Selection, state::AppState};
use crate::{
    Scene,
    scene::{
        Camera, CameraMotion, Keyframe,
        animation::{
            curve::looped,
            keyed::Keyed,
            keyframe::{TRACKS, interpolated},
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

/// Gives the owner `values` as its own, and returns all that it then has.
fn apply(scene: &mut Scene, owner: Selection, values: &Keyframe) -> Keyframe {
    fn apply_to(owner: &mut impl Keyed, values: &Keyframe) -> Keyframe {
        owner.apply(values);
        owner.capture(0.0)
    }
    match owner {
        Selection::Light { index, .. } => apply_to(&mut scene.lights[index], values),
        Selection::Object { index, .. } => apply_to(&mut scene.objects[index], values),
    }
}

/// The values of `keyframe`, for only the keys that `model` has.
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

    /// `edit` finds the owner with the values that are on screen.
    pub fn edit_as_shown(&mut self, owner: Selection, edit: impl FnOnce(&mut Scene)) {
        let scene = self.document.edit_in_panel();
        if of(scene, Some(owner)).is_empty() {
            return edit(scene);
        }
        let shown = interpolated(of(scene, Some(owner)), self.shot.time);
        let own = limited_to(&apply(scene, owner, &Keyframe::default()), &shown);
        let before = limited_to(&apply(scene, owner, &shown), &shown);
        edit(scene);
        let after = limited_to(&apply(scene, owner, &Keyframe::default()), &shown);
        apply(scene, owner, &own);
        if after != before {
            self.insert_keyframe(Some(owner), after);
        }
    }

    /// `camera` is the one that is on screen.
    pub fn set_keyframe(&mut self, owner: Owner, camera: Camera) {
        let (scene, time) = (&self.document.scene, self.shot.time);
        let values = match owner {
            Some(Selection::Light { index, .. }) => scene.lights[index].at(time).capture(0.0),
            Some(Selection::Object { index, .. }) => scene.objects[index].at(time).capture(0.0),
            None => {
                // Its place is that in the world, and from now on it follows its keyframes.
                let motion = &mut self.document.edit_in_panel().camera_motion;
                *motion = CameraMotion { keyframes: std::mem::take(&mut motion.keyframes), ..CameraMotion::default() };
                self.document.camera = None;
                camera.capture(0.0)
            }
        };
        self.insert_keyframe(owner, values);
    }

    /// A keyframe that is at the slider's time already keeps its other values.
    fn insert_keyframe(&mut self, owner: Owner, values: Keyframe) {
        let keyframes = of(&self.document.scene, owner);
        let exact = self.slider_time().max(0.0) as f32;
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
        assert_eq!((light.position, light.intensity), (Vec3::splat(9.0), 3.0));
        assert_eq!((state.shot.time, state.is_paused), (1.0, true));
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
