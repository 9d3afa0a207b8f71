//! The panel's list of objects, and the editor of the chosen one.

use egui::{ComboBox, Ui};
use glam::Vec3;

use super::widgets::{self, ANY};
use crate::{
    app::window::{document::Document, selection::Selection},
    scene::presets,
    text::escaped,
};

pub fn show(ui: &mut Ui, document: &mut Document, selection: &mut Option<Selection>) {
    let objects = &document.scene.objects;
    let chosen = if let Some(Selection::Object { index, .. }) = *selection { Some(index) } else { None };
    widgets::list(ui, "objects", objects.len(), |ui, index| {
        let name = objects[index].name.as_deref().or(objects[index].mesh.as_deref()).unwrap_or("group");
        if ui.selectable_label(chosen == Some(index), format!("{}  {}", index + 1, escaped(name))).clicked() {
            *selection = Some(Selection::Object { index, grid_index: [0; 3] });
        }
    });
    let Some(index) = chosen.filter(|&index| index < objects.len()) else { return };
    let mut object = objects[index].clone();
    widgets::rows(ui, "object", |ui| {
        widgets::vector(ui, "position", &mut object.position, ANY);
        let mut scale = object.scale;
        widgets::vector(ui, "scale", &mut scale, ANY);
        object.scale = Vec3::select(scale.cmpeq(Vec3::ZERO), object.scale, scale);
        if object.mesh.is_some() {
            widgets::row(ui, "material", |ui| {
                let label = |name: Option<&str>| escaped(name.unwrap_or("its own"));
                let own = &document.scene.materials;
                let names =
                    own.keys().map(String::as_str).chain(presets::names().filter(|&name| !own.contains_key(name)));
                ComboBox::from_id_salt("material").selected_text(label(object.material.as_deref())).show_ui(ui, |ui| {
                    for name in [None].into_iter().chain(names.map(Some)) {
                        ui.selectable_value(&mut object.material, name.map(str::to_owned), label(name));
                    }
                });
            });
        }
    });
    if object != objects[index] {
        document.edit_in_panel().objects[index] = object;
    }
}
