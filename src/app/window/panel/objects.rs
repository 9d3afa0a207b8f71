//! The panel's list of objects, and the editor of the chosen one.

use egui::{ComboBox, Ui};
use glam::Vec3;

use super::widgets::{self, ANY};
use crate::{
    app::window::{building, selection::Selection, state::AppState},
    scene::{Object, SHAPES, camera_view::CameraView, presets},
    text::escaped,
};

pub fn show(ui: &mut Ui, state: &mut AppState, camera: CameraView) {
    let AppState { document, selection, .. } = state;
    let objects = &document.scene.objects;
    let chosen = if let Some(Selection::Object { index, .. }) = *selection { Some(index) } else { None };
    widgets::list(ui, "objects", objects.len(), |ui, index| {
        let name = objects[index].name.as_deref().or(objects[index].mesh.as_deref()).unwrap_or("group");
        let instances = objects[index].grid.instances();
        let grid = if instances > 1 { format!(", a grid of {instances}") } else { String::new() };
        if ui.selectable_label(chosen == Some(index), format!("{}  {}{grid}", index + 1, escaped(name))).clicked() {
            *selection = Some(Selection::object(index));
        }
    });
    let chosen = chosen.filter(|&index| index < objects.len());
    if let Some(index) = chosen {
        edit(ui, state, index);
    }
    ui.horizontal(|ui| {
        ui.menu_button("Add…", |ui| {
            for shape in SHAPES {
                if ui.button(shape).clicked() {
                    // A camera without a position would frame the objects afresh.
                    state.document.camera = Some(camera);
                    state.selection = Some(building::add_shape(state.document.edit_in_panel(), shape, &camera));
                }
            }
        });
        widgets::duplicate_or_remove(ui, chosen.map(Selection::object), state);
    });
}

fn edit(ui: &mut Ui, state: &mut AppState, index: usize) {
    let document = &state.document;
    let before = document.scene.objects[index].at(state.shot.time);
    let mut object = Object::clone(&before);
    widgets::rows(ui, "object", |ui| {
        widgets::vector(ui, "position", &mut object.position, ANY);
        widgets::degrees(ui, "angle", &mut object.rotation.angle);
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
    if object != *before {
        state.edit_as_shown(Selection::object(index), |scene| scene.objects[index] = object);
    }
}
