//! The parts of the panel for the whole scene: choosing one, its `[render]` settings, and saving it.

use std::path::PathBuf;

use egui::{ComboBox, Ui};

use super::widgets::{self, ANY, NOT_NEGATIVE};
use crate::{
    app::window::{
        document::Document,
        state::{AppState, Request},
    },
    scene::{ENVIRONMENTS, Settings, builtin},
    text::escaped,
};

#[derive(Default)]
pub struct SceneSection {
    path: String,
    /// The document that `path` was suggested for.
    suggested_for: Option<Option<PathBuf>>,
    asks_to_overwrite: bool,
}

impl SceneSection {
    pub fn show_choice(&self, ui: &mut Ui, state: &mut AppState) {
        widgets::rows(ui, "choice", |ui| {
            widgets::row(ui, "scene", |ui| {
                ComboBox::from_id_salt("scene").selected_text(state.document.name()).height(600.0).show_ui(ui, |ui| {
                    for (name, title) in builtin::list() {
                        if ui
                            .selectable_label(state.document.argument == Some(name.into()), name)
                            .on_hover_text(title)
                            .clicked()
                        {
                            state.requests.push(Request::Open(name.into()));
                        }
                    }
                });
                ui.toggle_value(&mut state.shows_help, "keys (F1)");
            });
            let mut view = state.document.scene.render.view;
            widgets::choice(ui, "view", &mut view);
            if view != state.document.scene.render.view {
                state.document.edit().render.view = view;
            }
            widgets::row(ui, "time", |ui| {
                ui.add(
                    egui::DragValue::new(&mut state.shot.time)
                        .speed(0.02)
                        .range(-1e9..=1e9)
                        .fixed_decimals(2)
                        .suffix(" s"),
                );
                ui.checkbox(&mut state.is_paused, "paused");
            });
        });
        ui.add(egui::Label::new(escaped(&state.document.scene.title)).wrap());
    }

    pub fn show_saving(&mut self, ui: &mut Ui, state: &mut AppState) {
        let document = &mut state.document;
        if self.suggested_for.as_ref() != Some(&document.argument) {
            self.path =
                document.file.path.as_ref().map_or(document.name() + ".toml", |path| path.display().to_string());
            (self.suggested_for, self.asks_to_overwrite) = (Some(document.argument.clone()), false);
        }
        self.asks_to_overwrite &= !ui.text_edit_singleline(&mut self.path).changed();
        let mut path = PathBuf::from(self.path.trim());
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
            path.add_extension("toml");
        }

        let mut saves = false;
        if ui.button("Save the scene and the camera").clicked() {
            self.asks_to_overwrite = document.would_overwrite(&path);
            saves = !self.asks_to_overwrite;
        }
        if self.asks_to_overwrite {
            ui.add(egui::Label::new(format!("{} exists, and is not what was opened.", escaped(path.display()))).wrap());
            ui.horizontal(|ui| {
                saves = ui.button("Replace it").clicked();
                self.asks_to_overwrite = !saves && !ui.button("Cancel").clicked();
            });
        }
        if saves {
            let saved = document.save(&path);
            state.say(saved.map_or_else(|error| error.to_string(), |()| format!("saved {}", path.display())));
        }
    }
}

pub fn show_settings(ui: &mut Ui, document: &mut Document) {
    let mut settings = document.scene.render.clone();
    widgets::rows(ui, "settings", |ui| {
        widgets::choice(ui, "specular", &mut settings.specular);
        widgets::choice(ui, "shading", &mut settings.shading);
        widgets::choice(ui, "colour space", &mut settings.color_space);
        widgets::switch(ui, "backlit specular", &mut settings.backlit_specular);
        widgets::color(ui, "ambient", &mut settings.ambient);
        widgets::color(ui, "background", &mut settings.background);
        environment(ui, &mut settings, document.file.scene.render.environment_file());
        widgets::number(ui, "exposure", &mut settings.exposure, 0.001..=*NOT_NEGATIVE.end());
        widgets::choice(ui, "tone map", &mut settings.tone_map);
    });
    if settings != document.scene.render {
        document.edit_in_panel().render = settings;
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
        widgets::number(ui, "its rotation", &mut settings.environment_rotation, ANY);
        widgets::switch(ui, "as background", &mut settings.environment_background);
    }
}
