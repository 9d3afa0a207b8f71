//! The panel's list of materials, and the editor of the chosen one.

use egui::Ui;

use super::{
    brdf, layers,
    widgets::{self, ANY, NOT_NEGATIVE},
};
use crate::{
    Renderer,
    app::window::{document::Document, edits},
    brdf::ShadingModel,
    scene::Material,
    text::escaped,
};

#[derive(Default)]
pub struct MaterialsSection {
    chosen: usize,
    plots: brdf::Plots,
}

impl MaterialsSection {
    pub fn show(&mut self, ui: &mut Ui, document: &mut Document, renderer: &Renderer) {
        let names: Vec<_> = document.scene.materials.keys().cloned().collect();
        widgets::list(ui, "materials", names.len(), |ui, index| {
            drop(ui.selectable_value(&mut self.chosen, index, escaped(&names[index])))
        });
        self.chosen = self.chosen.min(names.len().saturating_sub(1));
        if let Some(name) = names.get(self.chosen) {
            let mut material = document.scene.materials[name].clone();
            let file = material.brdf.as_ref().and_then(|path| renderer.brdf_file(path));
            let model = ShadingModel::of(&material, &document.scene.render, file);
            widgets::rows(ui, "material", |ui| {
                widgets::color(ui, "colour", &mut material.color);
                match &model {
                    ShadingModel::File(model) => brdf::parameters(ui, model, &mut material),
                    ShadingModel::BuiltIn(_) if material.brdf.is_none() => edit_built_in_model(ui, &mut material),
                    ShadingModel::BuiltIn(_) => {
                        widgets::row(ui, "model", |ui| drop(ui.weak("a file that no object uses")))
                    }
                }
                edit_the_rest(ui, &mut material);
            });
            if material.microfacet().is_some() && material.brdf.is_none() {
                layers::show(ui, &mut material);
            }
            if material.brdf.is_some() == file.is_some() {
                self.plots.show(ui, model);
            }
            if material != document.scene.materials[name] {
                document.edit_in_panel().materials.insert(name.clone(), material);
            }
        }
        ui.horizontal(|ui| self.add_and_remove(ui, document, names.get(self.chosen)));
    }

    fn add_and_remove(&mut self, ui: &mut Ui, document: &mut Document, chosen: Option<&String>) {
        if ui.button("Add").clicked() {
            let name = edits::unused_material_name(&document.scene, "material");
            let materials = &mut document.edit_in_panel().materials;
            self.chosen = materials.keys().filter(|other| **other < name).count();
            materials.insert(name, Material::default());
        }
        if ui.add_enabled(chosen.is_some(), egui::Button::new("Remove")).clicked() {
            let scene = document.edit_in_panel();
            scene.materials.retain(|name, _| Some(name) != chosen);
            scene.objects.iter_mut().for_each(|object| drop(object.material.take_if(|name| Some(&*name) == chosen)));
        }
        if ui
            .button("List presets in use")
            .on_hover_text("Makes them the scene's own, so that they can be edited")
            .clicked()
        {
            edits::adopt_materials(document.edit_in_panel());
        }
    }
}

fn edit_built_in_model(ui: &mut Ui, material: &mut Material) {
    choose_model(ui, material);
    if let Some(before) = material.microfacet() {
        let [mut metallic, mut roughness] = before;
        widgets::number(ui, "metallic", &mut metallic, 0.0..=1.0);
        widgets::number(ui, "roughness", &mut roughness, 0.0..=1.0);
        if [metallic, roughness] != before {
            (material.metallic, material.roughness) = (Some(metallic), Some(roughness));
        }
    } else {
        widgets::color(ui, "ambient", &mut material.ambient);
        widgets::color(ui, "diffuse", &mut material.diffuse);
        widgets::color(ui, "specular", &mut material.specular);
        widgets::number(ui, "shininess", &mut material.shininess, NOT_NEGATIVE);
        widgets::switch(ui, "tint specular", &mut material.tint_specular);
    }
}

fn edit_the_rest(ui: &mut Ui, material: &mut Material) {
    widgets::color(ui, "emissive", &mut material.emissive);
    widgets::switch(ui, "unlit", &mut material.unlit);
    widgets::number(ui, "opacity", &mut material.opacity, 0.0..=1.0);
    if material.occlusion_map.is_some() {
        widgets::number(ui, "occlusion", &mut material.occlusion_strength, 0.0..=1.0);
    }
    widgets::row(ui, "uv scale", |ui| {
        material.uv_scale.as_mut().iter_mut().for_each(|scale| widgets::drag(ui, scale, ANY))
    });
    if material.normal_map.is_some() || material.bump_map.is_some() {
        widgets::number(ui, "bump strength", &mut material.bump_strength, ANY);
    }
}

fn choose_model(ui: &mut Ui, material: &mut Material) {
    let mut is_microfacet = material.microfacet().is_some();
    // A material with a metallic or a roughness map is always metallic-roughness, so its model cannot be changed.
    let can_change = material.metallic_map.is_none() && material.roughness_map.is_none();
    widgets::row(ui, "model", |ui| {
        ui.add_enabled_ui(can_change, |ui| {
            ui.selectable_value(&mut is_microfacet, false, "Phong");
            ui.selectable_value(&mut is_microfacet, true, "GGX");
        });
    });
    match (material.microfacet(), is_microfacet) {
        (None, true) => *material = material.as_microfacet(),
        (Some(_), false) => *material = Material { metallic: None, roughness: None, ..material.without_layers() },
        _ => {}
    }
}
