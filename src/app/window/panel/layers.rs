//! The panel's rows for glass, coats and cloth.

use egui::{CollapsingHeader, Ui};
use glam::Vec3;

use super::widgets::{self, NOT_NEGATIVE};
use crate::scene::Material;

pub fn show(ui: &mut Ui, material: &mut Material) {
    let before = material.clone();
    let header = CollapsingHeader::new("Glass, coat and sheen").default_open(material.is_layered());
    header.show(ui, |ui| widgets::rows(ui, "layers", |ui| edit(ui, material)));
    // Taking away the last layer must not turn it into a Phong material.
    if material.microfacet().is_none() {
        material.roughness = before.microfacet().map(|[_, roughness]| roughness);
    }
}

fn edit(ui: &mut Ui, material: &mut Material) {
    widgets::number(ui, "transmission", &mut material.transmission, 0.0..=1.0);
    widgets::number(ui, "ior", &mut material.ior, 1.0..=4.0);
    if material.is_glass() {
        widgets::number(ui, "thickness", &mut material.thickness, NOT_NEGATIVE);
        widgets::optional(ui, "absorbs over", &mut material.absorption_distance, 1.0, |ui, distance| {
            widgets::drag(ui, distance, 1e-4..=*NOT_NEGATIVE.end())
        });
        if material.absorption_distance.is_some() {
            color_up_to_white(ui, "and leaves", &mut material.absorption_color);
        }
    }
    widgets::number(ui, "clearcoat", &mut material.clearcoat, 0.0..=1.0);
    if material.has_clearcoat() {
        widgets::number(ui, "its roughness", &mut material.clearcoat_roughness, 0.0..=1.0);
    }
    color_up_to_white(ui, "sheen", &mut material.sheen_color);
    if material.has_sheen() {
        widgets::number(ui, "its roughness", &mut material.sheen_roughness, 0.0..=1.0);
    }
    widgets::number(ui, "specular", &mut material.specular_factor, 0.0..=1.0);
    widgets::color(ui, "its colour", &mut material.specular_color);
}

fn color_up_to_white(ui: &mut Ui, label: &str, color: &mut Vec3) {
    widgets::color(ui, label, color);
    *color = color.min(Vec3::ONE);
}
