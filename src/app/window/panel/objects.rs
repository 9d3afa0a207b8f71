//! The panel's list of objects, and the editor of the chosen one.

use egui::{Button, ComboBox, Ui};
use glam::Vec3;

use super::widgets::{self, ANY};
use crate::{
    app::window::{building, document::Document, selection::Selection},
    scene::{SHAPES, camera_view::CameraView, presets},
    text::escaped,
};

pub fn show(ui: &mut Ui, document: &mut Document, selection: &mut Option<Selection>, camera: CameraView) {
    let objects = &document.scene.objects;
    let chosen = if let Some(Selection::Object { index, .. }) = *selection { Some(index) } else { None };
    widgets::list(ui, "objects", objects.len(), |ui, index| {
        let name = objects[index].name.as_deref().or(objects[index].mesh.as_deref()).unwrap_or("group");
        if ui.selectable_label(chosen == Some(index), format!("{}  {}", index + 1, escaped(name))).clicked() {
            *selection = Some(Selection::object(index));
        }
    });
    let chosen = chosen.filter(|&index| index < objects.len());
    if let Some(index) = chosen {
        edit(ui, document, index);
    }
    ui.horizontal(|ui| {
        ui.menu_button("Add…", |ui| {
            for shape in SHAPES {
                if ui.button(shape).clicked() {
                    // A camera without a position would frame the objects afresh.
                    document.camera = Some(camera);
                    *selection = Some(building::add_shape(document.edit_in_panel(), shape, &camera));
                }
            }
        });
        duplicate_or_remove(ui, chosen.map(Selection::object), document, selection);
    });
}

pub fn duplicate_or_remove(
    ui: &mut Ui,
    chosen: Option<Selection>,
    document: &mut Document,
    selection: &mut Option<Selection>,
) {
    for (label, edit) in [("Duplicate", building::duplicate as building::Edit), ("Remove", building::remove)] {
        if ui.add_enabled(chosen.is_some(), Button::new(label)).clicked()
            && let Some(chosen) = chosen
        {
            (_, *selection) = edit(document.edit_in_panel(), chosen);
        }
    }
}

fn edit(ui: &mut Ui, document: &mut Document, index: usize) {
    let objects = &document.scene.objects;
    let mut object = objects[index].clone();
    widgets::rows(ui, "object", |ui| {
        widgets::vector(ui, "position", &mut object.position, ANY);
        widgets::number(ui, "angle", &mut object.rotation.angle, ANY);
        widgets::nonzero_vector(ui, "its axis", &mut object.rotation.axis, ANY);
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
