//! The panel's rows for the fog.

use egui::Ui;
use glam::Vec3;

use super::widgets::{self, ANY, NOT_NEGATIVE};
use crate::{app::window::document::Document, scene::Fog};

const FIRST_DENSITY: f32 = 0.05;
const FIRST_CORNER: Vec3 = Vec3::splat(10.0);

pub fn show(ui: &mut Ui, document: &mut Document) {
    let mut fog = document.scene.fog;
    widgets::rows(ui, "fog", |ui| {
        widgets::optional(ui, "density", &mut fog, Fog::new(FIRST_DENSITY), |ui, fog| {
            widgets::drag(ui, &mut fog.density, NOT_NEGATIVE)
        });
        if let Some(fog) = &mut fog {
            edit(ui, fog);
        }
    });
    if fog != document.scene.fog {
        document.edit_in_panel().fog = fog;
    }
}

fn edit(ui: &mut Ui, fog: &mut Fog) {
    widgets::color(ui, "albedo", &mut fog.albedo);
    fog.albedo = fog.albedo.min(Vec3::ONE);
    widgets::number(ui, "anisotropy", &mut fog.anisotropy, -0.99..=0.99);

    let mut edited = *fog;
    for (name, corner, start) in [("min", &mut edited.min, -FIRST_CORNER), ("max", &mut edited.max, FIRST_CORNER)] {
        widgets::optional(ui, name, corner, start, |ui, corner| {
            corner.as_mut().iter_mut().for_each(|component| widgets::drag(ui, component, ANY))
        });
    }
    if edited.has_corners_in_order() {
        *fog = edited;
    }
}
