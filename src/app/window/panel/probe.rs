//! A probed pixel's numbers, as a table under the picture.

use egui::{Color32, Label, Rect, RichText, ScrollArea, Sense, Ui, vec2};
use glam::Vec3;

use super::{prose, vectors};
use crate::{
    app::window::{
        course::Equation,
        markdown::with_code_spans,
        state::{AppState, Probed},
    },
    render::{Row, Section},
    scene::{Named, View},
};

/// There may be a thousand lights. The table starts with this many, the strongest, and a button adds as many again.
const LIGHTS_AT_ONCE: usize = 8;
const NAME_WIDTH: f32 = 70.0;
const BAR_SIZE: egui::Vec2 = vec2(56.0, 11.0);

/// `equation` is the open lesson's, which the numbers can be compared with.
pub fn show(ui: &mut Ui, state: &mut AppState, equation: Option<&Equation>) {
    let Some(probed) = &state.probed else { return };
    let (mut closes, mut looks_from_side) = (false, false);
    ui.horizontal_wrapped(|ui| {
        closes = ui.button("Close (Space)").clicked();
        looks_from_side = probed.probe.position.is_some() && ui.button("See the vectors from the side").clicked();
        show_colors(ui, probed);
    });
    ScrollArea::vertical().id_salt("probe").auto_shrink(false).show(ui, |ui| {
        let view = probed.probe.view;
        if view != View::Lit {
            let remark = format!("The picture shows the `{}` view. These numbers explain the `lit` view.", view.name());
            prose::paragraph(ui, &with_code_spans(&remark));
        }
        show_table(ui, probed, equation.filter(|_| view == View::Lit));
    });
    if looks_from_side && let Some(camera) = vectors::camera_at_the_side(probed) {
        state.document.camera = Some(camera);
    }
    state.probed.take_if(|_| closes);
}

fn show_colors(ui: &mut Ui, Probed { shot, probe, .. }: &Probed) {
    ui.label(format!("At {:.2} s:", shot.time));
    let worked_out = (probe.view == View::Lit).then_some(("worked out again by the CPU:", probe.cpu_pixel));
    for (side, [r, g, b]) in [("drawn by the GPU:", probe.pixel)].into_iter().chain(worked_out) {
        egui::color_picker::show_color(ui, Color32::from_rgb(r, g, b), vec2(20.0, 14.0));
        ui.label(format!("{side} {r}, {g}, {b} "));
    }
    if probe.has_users_shaders && probe.matches_equation == Some(false) {
        ui.colored_label(Color32::LIGHT_RED, "These numbers explain the built-in shaders, and not yours.");
    }
}

fn show_table(ui: &mut Ui, probed: &Probed, equation: Option<&Equation>) {
    let explanation = &probed.explanation;
    let whole = Vec3::from(probed.probe.sum).max_element();
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().interact_size.y = 0.0;
    let surface_and_sum = |ui: &mut Ui| {
        equation.iter().for_each(|equation| prose::code(ui, &equation.text));
        explanation.surface.iter().chain([&explanation.sum]).for_each(|section| show_section(ui, section, whole))
    };
    prose::two_columns(ui, surface_and_sum, |ui| show_lights(ui, probed, whole));
}

fn show_lights(ui: &mut Ui, probed: &Probed, whole: f32) {
    let mut lights = Vec::from_iter(&probed.explanation.lights);
    lights.sort_by(|a, b| b.total().element_sum().total_cmp(&a.total().element_sum()));
    let id = ui.scope_id().with(probed.pixel);
    let shown = ui.data(|data| data.get_temp(id)).unwrap_or(LIGHTS_AT_ONCE);
    lights.iter().take(shown).for_each(|section| show_section(ui, section, whole));
    if lights.len() > shown && ui.button(format!("Show more of the {} weaker lights", lights.len() - shown)).clicked() {
        ui.data_mut(|data| data.insert_temp(id, shown + LIGHTS_AT_ONCE));
    }
}

/// `whole` is the brightness that fills a bar.
fn show_section(ui: &mut Ui, section: &Section, whole: f32) {
    if !section.title.is_empty() {
        ui.add(Label::new(RichText::new(&section.title).color(prose::ACCENT)).wrap());
    }
    for Row { name, text, term } in &section.rows {
        ui.horizontal_top(|ui| {
            prose::cell(ui, NAME_WIDTH, |ui| drop(ui.label(RichText::new(*name).color(Color32::WHITE))));
            if let Some(term) = term {
                bar(ui, *term, whole);
            }
            // A row without a name may hold the user's own words.
            let text =
                if name.is_empty() { text.clone() } else { text.replace(" x ", " × ").replace("N.L ", "N·L ") };
            let text = RichText::new(text).size(12.5).color(prose::TEXT);
            prose::cell(ui, ui.available_width(), |ui| drop(ui.add(Label::new(text).wrap())));
        });
    }
    ui.add_space(5.0);
}

/// It has the term's hue. Its length is the term's share of the pixel.
fn bar(ui: &mut Ui, term: Vec3, whole: f32) {
    let (room, response) = ui.allocate_exact_size(BAR_SIZE + vec2(0.0, 4.0), Sense::hover());
    let area = Rect::from_center_size(room.center(), BAR_SIZE);
    ui.painter().rect_filled(area, 2.0, Color32::from_gray(52));
    let strength = term.max_element();
    if strength > 0.0 {
        let share = (strength / whole.max(strength)).max(0.02);
        let [r, g, b] = (255.0 * term / strength).as_u8vec3().to_array();
        ui.painter().rect_filled(area.with_max_x(area.min.x + share * area.width()), 2.0, Color32::from_rgb(r, g, b));
        response.on_hover_text(format!("{:.0}% of the sum's brightest channel", 100.0 * strength / whole));
    }
}
