//! The few controls that a lesson is about.

use egui::Ui;
use glam::Vec3;
use toml_edit::{Array, Item, value};

use crate::{
    Renderer,
    app::window::{
        course::{self, Control, Plot, Settings, Widget},
        panel::{brdf::Plots, lights, prose, widgets},
        state::AppState,
    },
    brdf::ShadingModel,
    text,
};

const LABEL_SHARE: f32 = 0.33;
/// A slider leaves this much room for its number.
const NUMBER_WIDTH: f32 = 56.0;

pub fn show(ui: &mut Ui, controls: &[Control], state: &mut AppState, renderer: &Renderer, plots: &mut Plots) {
    for Control { label, key, widget } in controls {
        if let Widget::Plot(plot) = widget {
            show_plot(ui, *plot, &key[1], state, renderer, plots);
            continue;
        }
        // The student may have removed the light that it names.
        let Ok(mut before) = state.setting(key) else { continue };
        // Time runs on for ever, so its slider starts again at each end.
        if let Widget::Slider { range, .. } = widget
            && *key == ["window", "time"]
            && state.shot.time > f64::from(*range.end())
        {
            before = value(state.shot.time % f64::from(*range.end()));
        }
        ui.horizontal_top(|ui| {
            prose::cell(ui, LABEL_SHARE * ui.available_width(), |ui| drop(ui.colored_label(prose::TEXT, label)));
            if let Some(edited) = edit(ui, widget, &before) {
                state.adjust(key, edited);
            }
        });
    }
}

/// Returns the new value, if the student has changed it.
fn edit(ui: &mut Ui, widget: &Widget, before: &Item) -> Option<Item> {
    let as_color = || course::vector(before).or(course::number(before).map(|grey| Vec3::splat(grey as f32)));
    match widget {
        Widget::Slider { range, step } => {
            let mut number = as_color().map_or(0.0, Vec3::max_element);
            ui.spacing_mut().slider_width = (ui.available_width() - NUMBER_WIDTH).max(20.0);
            let decimals = if step.is_some_and(|step| step.fract() == 0.0) { 0 } else { 3 };
            let slider =
                widgets::slider(&mut number, range).step_by(step.map_or(0.0, f64::from)).max_decimals(decimals);
            ui.add(slider).changed().then(|| value(f64::from(number)))
        }
        Widget::Choices(choices) => {
            let mut chosen = None;
            ui.horizontal_wrapped(|ui| {
                for choice in choices {
                    let button = egui::Button::new(text::escaped(choice)).selected(before.as_str() == Some(choice));
                    chosen = chosen.take().or(ui.add(button).clicked().then(|| value(choice)));
                }
            });
            chosen
        }
        Widget::Switch => {
            let mut is_on = before.as_bool().unwrap_or_default();
            ui.checkbox(&mut is_on, "").changed().then(|| value(is_on))
        }
        Widget::Color => {
            let old = as_color().unwrap_or(Vec3::ONE);
            let mut color = old;
            widgets::color_control(ui, &mut color);
            (color != old).then(|| value(Array::from_iter(color.to_array().map(f64::from))))
        }
        Widget::Plot(_) => None,
    }
}

fn show_plot(ui: &mut Ui, plot: Plot, name: &str, state: &AppState, renderer: &Renderer, plots: &mut Plots) {
    let scene = &state.document.scene;
    let light = || scene.light_called(name).ok().map(|index| &scene.lights[index]);
    match plot {
        Plot::Attenuation => light().into_iter().for_each(|light| lights::plot_attenuation(ui, light)),
        Plot::Cone => light().into_iter().for_each(|light| lights::plot_cone(ui, light)),
        Plot::Lobe => {
            let Some(material) = scene.material(name) else { return };
            let file = material.brdf.as_ref().and_then(|path| renderer.brdf_file(path));
            plots.show(ui, ShadingModel::of(&material, &scene.render, file));
        }
    }
}
