//! Saving: where to, and the question before another file is replaced.

use std::path::PathBuf;

use egui::{Context, Ui};

use crate::{
    app::window::{document::Document, state::AppState},
    text::escaped,
};

#[derive(Default)]
pub struct Saving {
    path: String,
    /// The document that `path` was suggested for.
    suggested_for: Option<Option<PathBuf>>,
    asks_to_overwrite: bool,
}

impl Saving {
    pub fn show(&mut self, ui: &mut Ui, state: &mut AppState) {
        ui.text_edit_singleline(&mut self.path);
        state.wants_to_save |= ui.button("Save the scene and the camera").clicked();
    }

    /// Runs in every frame, whether or not the panel is shown.
    pub fn serve(&mut self, context: &Context, state: &mut AppState) {
        let path = self.path(&state.document);
        let mut saves = false;
        if !state.is_dragging && std::mem::take(&mut state.wants_to_save) {
            self.asks_to_overwrite = state.document.would_overwrite(&path);
            saves = !self.asks_to_overwrite;
        }
        if self.asks_to_overwrite {
            egui::Modal::new(egui::Id::unique("overwrite")).show(context, |ui| {
                ui.set_max_width(280.0);
                ui.label(format!(
                    "{} already exists. It is not the file that you opened, or it has changed since then.",
                    escaped(path.display())
                ));
                ui.weak("Another name can be typed under Save in the panel.");
                ui.horizontal(|ui| {
                    saves = ui.button("Replace it").clicked();
                    self.asks_to_overwrite = !saves && !ui.button("Cancel").clicked();
                });
            });
        }
        if saves {
            let saved = state.document.save(&path);
            state.say(saved.map_or_else(|error| error.to_string(), |()| format!("saved {}", path.display())));
        }
    }

    /// Returns whether there was a question to cancel.
    pub fn cancel(&mut self) -> bool {
        std::mem::take(&mut self.asks_to_overwrite)
    }

    fn path(&mut self, document: &Document) -> PathBuf {
        let own = document.file.path.as_ref();
        if self.suggested_for.as_ref() != Some(&document.argument) {
            self.path = own.map_or(document.name() + ".toml", |path| path.display().to_string());
            (self.suggested_for, self.asks_to_overwrite) = (Some(document.argument.clone()), false);
        }
        // The file's own path may not be valid Unicode, so it is used as it is, and not rebuilt from the text.
        if let Some(own) = own.filter(|own| own.display().to_string() == self.path) {
            return own.clone();
        }
        let mut path = PathBuf::from(self.path.trim());
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
            path.add_extension("toml");
        }
        path
    }
}
