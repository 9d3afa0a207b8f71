//! The panel's time slider, the clips of the glTF models, and the keyframes of the camera and of what is chosen.

use egui::{ComboBox, Slider, SliderClamping, Ui};

use super::widgets;
use crate::{
    Renderer,
    app::window::{
        document::Document,
        edits,
        keyframes::{self, Owner},
        selection::Selection,
        state::AppState,
    },
    scene::{Camera, NameOrIndex},
    text::escaped,
};

/// The slider's length in a scene that has no clips or keyframes yet.
const USUAL_SECONDS: f64 = 10.0;

/// Whether the scene had anything for this section when it was opened.
pub fn is_in_use(document: &Document, renderer: &Renderer) -> bool {
    let has_clips = document.scene.objects.iter().any(|object| !renderer.clip_names(object).is_empty());
    has_clips || document.file.scene.keyframe_duration() > 0.0
}

pub fn show(ui: &mut Ui, state: &mut AppState, renderer: &Renderer) {
    show_time(ui, state);
    show_clips(ui, &mut state.document, renderer);
    show_keyframes(ui, state, None, renderer);
    if let Some(selection) = state.selection.filter(|selection| selection.is_in(&state.document.scene)) {
        show_keyframes(ui, state, Some(selection), renderer);
    } else {
        ui.weak("Choose a light or an object to set its keyframes.");
    }
}

fn show_time(ui: &mut Ui, state: &mut AppState) {
    ui.horizontal(|ui| {
        if ui.button(if state.is_paused { "Play" } else { "Pause" }).clicked() {
            state.is_paused ^= true;
        }
        let end = if state.animation_duration > 0.0 { state.animation_duration.into() } else { USUAL_SECONDS };
        let mut time = state.slider_time();
        ui.spacing_mut().slider_width = (ui.available_width() - 70.0).max(40.0);
        let slider = Slider::new(&mut time, 0.0..=end).clamping(SliderClamping::Never).suffix(" s");
        let slider = slider.custom_formatter(|time, _| format!("{time:.2}"));
        if ui.add(slider).on_hover_text("Type a later time to go past the end").changed() && time.is_finite() {
            state.stop_at(time);
        }
    });
}

fn show_clips(ui: &mut Ui, document: &mut Document, renderer: &Renderer) {
    let objects = &document.scene.objects;
    let models = Vec::from_iter((0..objects.len()).filter(|&index| !renderer.clip_names(&objects[index]).is_empty()));
    widgets::list(ui, "clips", models.len(), |ui, row| {
        let object = &document.scene.objects[models[row]];
        let names = renderer.clip_names(object);
        let label = |clip: Option<usize>| match clip {
            Some(index) => names[index].as_ref().map_or(format!("clip {index}"), escaped),
            None => "at rest".into(),
        };
        let playing = object.animation.as_ref().and_then(|clip| clip.find(names));
        let mut chosen = playing;
        ComboBox::from_id_salt(("clip", row)).selected_text(label(chosen)).show_ui(ui, |ui| {
            for clip in [None].into_iter().chain((0..names.len()).map(Some)) {
                ui.selectable_value(&mut chosen, clip, label(clip));
            }
        });
        ui.label(escaped(object.name.as_deref().or(object.model_file()).unwrap_or_default()));
        if chosen != playing {
            document.edit_in_panel().objects[models[row]].animation = chosen.map(|index| NameOrIndex::of(index, names));
        }
    });
}

fn show_keyframes(ui: &mut Ui, state: &mut AppState, owner: Owner, renderer: &Renderer) {
    let name = match owner {
        None => "camera".into(),
        Some(Selection::Light { index, .. }) => edits::light_name(&state.document.scene.lights, index),
        Some(Selection::Object { index, .. }) => format!("object {}", index + 1),
    };
    ui.horizontal_wrapped(|ui| {
        ui.label(escaped(name));
        if ui.button("Set keyframe").on_hover_text("Keep what is on screen, at the slider's time").clicked() {
            state.set_keyframe(owner, camera_in_its_own_space(state, renderer));
        }
        let has_left_its_path = state.document.camera.is_some() && !state.document.scene.camera_motion.is_still();
        if owner.is_none() && has_left_its_path && ui.button("Follow again").clicked() {
            state.document.camera = None;
        }
    });
    let times = Vec::from_iter(keyframes::of(&state.document.scene, owner).iter().map(|keyframe| keyframe.time));
    widgets::list(ui, if owner.is_none() { "camera's keyframes" } else { "keyframes" }, times.len(), |ui, row| {
        if ui.selectable_label(state.slider_time() as f32 == times[row], format!("{} s", times[row])).clicked() {
            state.stop_at(times[row].into());
        }
        if ui.small_button("Remove").clicked() {
            keyframes::of_mut(state.document.edit_in_panel(), owner).remove(row);
        }
    });
}

fn camera_in_its_own_space(state: &AppState, renderer: &Renderer) -> Camera {
    let (scene, shot) = (&state.document.scene, state.shot());
    let in_world = renderer.camera_view(&shot).applied_to(scene.camera);
    let to_world = renderer.pose_context(&shot).objects.and_then(|objects| scene.camera_space_at(shot.time, objects));
    to_world.map_or(in_world, |to_world| in_world.transformed(to_world.inverse()))
}
