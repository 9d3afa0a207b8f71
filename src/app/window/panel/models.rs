//! The panel's list of model files, with the axis that points up in each, and the switch for the floor under them.

use egui::Ui;

use super::widgets;
use crate::{
    app::window::document::Document,
    embedded,
    scene::{Named, Object, Up},
    text::escaped,
};

/// The built-in models already stand upright.
pub fn is_users_model(object: &Object) -> bool {
    object.model_file().is_some_and(|file| !file.starts_with(embedded::PREFIX))
}

pub fn show(ui: &mut Ui, document: &mut Document) {
    let objects = &document.scene.objects;
    let models: Vec<_> = (0..objects.len()).filter(|&index| is_users_model(&objects[index])).collect();
    widgets::list(ui, "models", models.len(), |ui, row| {
        let object = &document.scene.objects[models[row]];
        let mut up = object.up;
        for &axis in Up::ALL {
            ui.selectable_value(&mut up, axis, format!("{} up", axis.name().to_uppercase()));
        }
        ui.label(escaped(object.name.as_deref().or(object.model_file()).unwrap_or_default()));
        if up != object.up {
            document.edit_in_panel().objects[models[row]].up = up;
        }
    });
    let mut has_floor = document.scene.render.floor;
    if ui.checkbox(&mut has_floor, "floor").changed() {
        document.edit_in_panel().render.floor = has_floor;
    }
}
