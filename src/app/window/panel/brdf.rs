//! A `.brdf` file's parameters as controls, and the plots of any material's shading model.

use egui::{Color32, Sense, Ui, vec2};

use super::widgets;
use crate::{
    Error,
    app::brdf_plots,
    brdf::{Albedo, Declared, FileModel, Resolution, ShadingModel, albedo_curve},
    scene::{Material, Parameter},
};

pub fn parameters(ui: &mut Ui, model: &FileModel, material: &mut Material) {
    let declared = &model.file.text.parameters;
    for (Declared { name, range, .. }, &before) in declared.iter().zip(&model.values) {
        let mut value = before;
        match &mut value {
            Parameter::Flag(flag) => widgets::switch(ui, name, flag),
            Parameter::Color(color) => widgets::color(ui, name, color),
            Parameter::Number(number) => widgets::row(ui, name, |ui| drop(ui.add(widgets::slider(number, range)))),
        }
        if value != before {
            // A saved file may have lost a parameter, and a scene that still had it could not be opened again.
            material.parameters.retain(|name, &mut value| model.file.text.objection_to(name, value).is_none());
            material.parameters.insert(name.clone(), value);
        }
    }
}

pub struct Plots {
    light_angle: f32,
    /// The last model's albedo, and its warning. They take too long to work out in every frame.
    known: Option<(ShadingModel, Vec<Albedo>, Option<Error>)>,
}

impl Default for Plots {
    fn default() -> Self {
        Self { light_angle: 45.0, known: None }
    }
}

impl Plots {
    pub fn show(&mut self, ui: &mut Ui, model: ShadingModel) {
        self.known.take_if(|(known, ..)| *known != model);
        let (model, albedo, warning) = self.known.get_or_insert_with(|| {
            let (albedo, flaws) = albedo_curve(&model, &[0.0], Resolution::COARSE);
            (model, albedo, flaws.error.or(flaws.warning).map(Error::from))
        });
        let width = ui.available_width().clamp(120.0, 270.0);
        if let Some(warning) = warning {
            ui.allocate_ui(vec2(width, 0.0), |ui| {
                ui.add(egui::Label::new(egui::RichText::new(warning.to_string()).color(Color32::YELLOW)).wrap())
            });
        }

        let (response, painter) = ui.allocate_painter(vec2(width, 0.56 * width), Sense::click_and_drag());
        if let Some(pointer) = response.interact_pointer_pos() {
            self.light_angle = brdf_plots::light_angle_at(response.rect, pointer);
        }
        brdf_plots::lobe(&painter, response.rect, model, self.light_angle);
        response.on_hover_text("Drag the light");
        let (response, painter) = ui.allocate_painter(vec2(width, 0.4 * width), Sense::hover());
        brdf_plots::albedo(&painter, response.rect, albedo);
    }
}
