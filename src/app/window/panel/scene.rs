//! The parts of the panel for the whole scene: choosing one and how it is shown, and its `[render]` settings.

use egui::{Button, ComboBox, DragValue, Ui};

use super::{
    split,
    widgets::{self, NOT_NEGATIVE},
};
use crate::{
    app::window::{course::Tab, document::Document, keys::Action, state::AppState},
    limits,
    scene::{ENVIRONMENTS, Settings},
    text::escaped,
};

pub fn show_choice(ui: &mut Ui, state: &mut AppState) {
    ui.add_space(4.0);
    ui.horizontal_wrapped(|ui| {
        let [can_undo, can_redo] = state.document.can_undo_and_redo();
        let buttons = [
            ("Open…", true, Action::Open),
            ("Save", true, Action::Save),
            ("Undo", can_undo, Action::Undo),
            ("Redo", can_redo, Action::Redo),
        ];
        for (label, is_enabled, action) in buttons {
            if ui.add_enabled(is_enabled, Button::new(label)).clicked() {
                state.act(action);
            }
        }
        ui.toggle_value(&mut state.shows_help, "Keys (F1)");
    });
    widgets::rows(ui, "choice", |ui| {
        widgets::row(ui, "scene", |ui| {
            if ui.button("Choose…").clicked() {
                state.study.tab = Tab::Contents;
            }
        });
        let mut view = state.document.scene.render.view;
        widgets::choice(ui, "view", &mut view);
        if view != state.document.scene.render.view {
            state.document.edit().render.view = view;
        }
        widgets::row(ui, "split view", |ui| split::choose(ui, state));
        widgets::row(ui, "time", |ui| {
            let time = DragValue::new(&mut state.shot.time).speed(0.02).range(-1e9..=1e9);
            let response = ui.add(time.fixed_decimals(2).suffix(" s"));
            state.time_has_run &= !response.dragged() && !response.has_focus();
            ui.checkbox(&mut state.is_paused, "paused");
        });
    });
    ui.add(egui::Label::new(escaped(&state.document.scene.title)).wrap());
}

pub fn show_path_tracer(ui: &mut Ui, state: &mut AppState) {
    let mut shown = state.truth.shown;
    widgets::rows(ui, "path tracer", |ui| {
        widgets::choice(ui, "picture", &mut shown);
        let settings = &mut state.truth.settings;
        let most_samples = limits::SAMPLES - settings.first_sample;
        widgets::row(ui, "samples", |ui| drop(ui.add(DragValue::new(&mut settings.samples).range(1..=most_samples))));
        let bounces = DragValue::new(&mut settings.bounces).speed(0.1).range(0..=limits::BOUNCES);
        widgets::row(ui, "bounces", |ui| drop(ui.add(bounces)));
        widgets::choice(ui, "sampling", &mut settings.sampling);
        widgets::row(ui, "denoise", |ui| drop(ui.checkbox(&mut settings.denoise, "")));
    });
    if shown != state.truth.shown {
        state.show(shown);
    }
}

pub fn show_settings(ui: &mut Ui, document: &mut Document) {
    let mut settings = document.scene.render.clone();
    widgets::rows(ui, "settings", |ui| {
        widgets::choice(ui, "specular", &mut settings.specular);
        widgets::choice(ui, "shading", &mut settings.shading);
        widgets::choice(ui, "colour space", &mut settings.color_space);
        widgets::switch(ui, "backlit specular", &mut settings.backlit_specular);
        widgets::switch(ui, "auto contrast", &mut settings.auto_contrast);
        widgets::color(ui, "ambient", &mut settings.ambient);
        widgets::color(ui, "background", &mut settings.background);
        widgets::switch(ui, "floor", &mut settings.floor);
        environment(ui, &mut settings, document.file.scene.render.environment_file());
        widgets::number(ui, "exposure", &mut settings.exposure, 0.001..=*NOT_NEGATIVE.end());
        widgets::choice(ui, "tone map", &mut settings.tone_map);
        widgets::number(ui, "bloom", &mut settings.bloom, 0.0..=1.0);
    });
    if settings != document.scene.render {
        document.edit_in_panel().render = settings;
    }
}

pub fn show_indirect_light(ui: &mut Ui, state: &mut AppState) {
    let mut settings = state.document.scene.render.clone();
    widgets::rows(ui, "indirect light", |ui| {
        widgets::switch(ui, "irradiance probes", &mut settings.indirect_light);
        if settings.indirect_light {
            widgets::switch(ui, "show the probes", &mut state.shot.show_probes);
        }
        widgets::switch(ui, "ambient occlusion", &mut settings.ambient_occlusion);
        widgets::switch(ui, "reflections", &mut settings.reflections);
    });
    if settings != state.document.scene.render {
        state.document.edit_in_panel().render = settings;
    }
}

/// `file` is the scene's own, if it has one.
fn environment(ui: &mut Ui, settings: &mut Settings, file: Option<&str>) {
    let label = |name: Option<&str>| escaped(name.unwrap_or("none"));
    widgets::row(ui, "environment", |ui| {
        let choice = ComboBox::from_id_salt("environment").truncate();
        choice.selected_text(label(settings.environment.as_deref())).show_ui(ui, |ui| {
            for name in [None].into_iter().chain(ENVIRONMENTS.into_iter().chain(file).map(Some)) {
                ui.selectable_value(&mut settings.environment, name.map(str::to_owned), label(name));
            }
        });
    });
    if settings.environment.is_some() {
        widgets::number(ui, "its intensity", &mut settings.environment_intensity, NOT_NEGATIVE);
        widgets::degrees(ui, "its rotation", &mut settings.environment_rotation);
        widgets::switch(ui, "as background", &mut settings.environment_background);
    }
}
