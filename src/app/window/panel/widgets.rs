//! Rows of a label and a control, for the kinds of value that scenes have.

use std::ops::RangeInclusive;

use egui::{
    ComboBox, DragValue, Slider, SliderClamping, Ui,
    ecolor::{gamma_from_linear, linear_from_gamma},
};
use glam::Vec3;

use crate::{
    app::window::{keys::Action, selection::Selection, state::AppState},
    scene::{ColorSpace, Named},
};

/// Every device can hold a texture this wide, for the panel's glyphs or for an image.
pub const ATLAS_SIDE: usize = 2048;
/// Dragging stops here, far short of where numbers overflow.
pub const ANY: RangeInclusive<f32> = -1e9..=1e9;
pub const NOT_NEGATIVE: RangeInclusive<f32> = 0.0..=1e9;

/// Lines its rows up in two columns.
pub fn rows(ui: &mut Ui, name: &str, add_rows: impl FnOnce(&mut Ui)) {
    egui::Grid::new(name).num_columns(2).show(ui, add_rows);
}

pub fn row(ui: &mut Ui, label: &str, add_control: impl FnOnce(&mut Ui)) {
    ui.label(label);
    ui.horizontal(add_control);
    ui.end_row();
}

/// A value from a file that lies outside `range` is left alone until it is dragged.
pub fn drag(ui: &mut Ui, value: &mut f32, range: RangeInclusive<f32>) {
    let speed = (0.005 * value.abs()).max(0.005);
    ui.add(DragValue::new(value).speed(speed).range(range).clamp_existing_to_range(false));
}

pub fn number(ui: &mut Ui, label: &str, value: &mut f32, range: RangeInclusive<f32>) {
    row(ui, label, |ui| drag(ui, value, range));
}

pub fn degrees(ui: &mut Ui, label: &str, value: &mut f32) {
    row(ui, label, |ui| drop(ui.add(DragValue::new(value).speed(0.5).range(ANY).suffix("°"))));
}

/// A slider whose ends differ by a factor of 100 gets a logarithmic scale.
pub fn slider<'a>(value: &'a mut f32, range: &RangeInclusive<f32>) -> Slider<'a> {
    let is_wide = *range.start() > 0.0 && range.end() / range.start() >= 100.0;
    Slider::new(value, range.clone()).logarithmic(is_wide).clamping(SliderClamping::Edits)
}

pub fn vector(ui: &mut Ui, label: &str, value: &mut Vec3, range: RangeInclusive<f32>) {
    row(ui, label, |ui| value.as_mut().iter_mut().for_each(|component| drag(ui, component, range.clone())));
}

/// Refuses the zero vector, which has no meaning as a direction or an attenuation.
pub fn nonzero_vector(ui: &mut Ui, label: &str, value: &mut Vec3, range: RangeInclusive<f32>) {
    let mut edited = *value;
    vector(ui, label, &mut edited, range);
    if edited != Vec3::ZERO {
        *value = edited;
    }
}

pub fn color(ui: &mut Ui, label: &str, value: &mut Vec3) {
    row(ui, label, |ui| color_control(ui, value));
}

/// The same three numbers are another colour in another colour space, so the pickers must be told the scene's.
pub fn set_color_space(ui: &Ui, space: ColorSpace) {
    ui.data_mut(|data| data.insert_temp(egui::Id::NULL, space));
}

/// The numbers, which may pass 1, and a picker.
pub fn color_control(ui: &mut Ui, value: &mut Vec3) {
    value.as_mut().iter_mut().for_each(|component| drag(ui, component, NOT_NEGATIVE));
    // The picker takes linear colours.
    let is_encoded = ui.data(|data| data.get_temp(egui::Id::NULL)) == Some(ColorSpace::Display);
    let limited = value.clamp(Vec3::ZERO, Vec3::ONE).to_array();
    let mut picked = if is_encoded { limited.map(linear_from_gamma) } else { limited };
    ui.spacing_mut().interact_size.x = 18.0;
    if ui.color_edit_button_rgb(&mut picked).changed() {
        *value = Vec3::from(if is_encoded { picked.map(gamma_from_linear) } else { picked });
    }
}

pub fn switch(ui: &mut Ui, label: &str, value: &mut bool) {
    row(ui, label, |ui| drop(ui.checkbox(value, "")));
}

/// A value that may be left out. Switching it on starts it at `start`.
pub fn optional<T>(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<T>,
    start: T,
    add_control: impl FnOnce(&mut Ui, &mut T),
) {
    let mut is_on = value.is_some();
    if ui.checkbox(&mut is_on, label).changed() {
        *value = is_on.then_some(start);
    }
    ui.horizontal(|ui| value.as_mut().map(|value| add_control(ui, value)));
    ui.end_row();
}

pub fn choice<T: Named + Copy + PartialEq>(ui: &mut Ui, label: &str, value: &mut T) {
    row(ui, label, |ui| {
        ComboBox::from_id_salt(label).selected_text(value.name()).height(400.0).show_ui(ui, |ui| {
            T::ALL.iter().for_each(|&option| drop(ui.selectable_value(value, option, option.name())));
        });
    });
}

/// A list that lays out only the rows in sight, so that its length does not matter.
pub fn list(ui: &mut Ui, name: &str, length: usize, mut add_row: impl FnMut(&mut Ui, usize)) {
    let height = ui.spacing().interact_size.y;
    egui::ScrollArea::vertical().id_salt(name).max_height(6.0 * height).auto_shrink([false, true]).show_rows(
        ui,
        height,
        length,
        |ui, rows| {
            rows.for_each(|index| drop(ui.horizontal(|ui| add_row(ui, index))));
        },
    );
}

/// The two buttons for a list's chosen light or object.
pub fn duplicate_or_remove(ui: &mut Ui, chosen: Option<Selection>, state: &mut AppState) {
    for (label, action) in [("Duplicate", Action::Duplicate), ("Remove", Action::Remove)] {
        if ui.add_enabled(chosen.is_some(), egui::Button::new(label)).clicked() {
            state.selection = chosen;
            state.act(action);
        }
    }
}
