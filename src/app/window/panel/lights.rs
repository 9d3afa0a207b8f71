//! The panel's list of lights, and the editor of the chosen one.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
};

use egui::{ComboBox, Ui};

use super::{
    plot,
    widgets::{self, ANY, NOT_NEGATIVE},
};
use crate::{
    app::window::{building, selection::Selection, state::AppState},
    limits::SUN_RADIUS,
    scene::{Light, LightKind, Named, Object, Target, world_light::WorldLight},
    shading,
    text::escaped,
};

/// Without a range, the plot runs until the light has faded to this share of its strength at distance 1.
const FAINT: f32 = 0.05;
const BUILT_IN_COOKIES: [&str; 2] = ["builtin:textures/window.png", "builtin:textures/dots.png"];

#[derive(Default)]
pub struct LightsSection {
    chosen: usize,
}

impl LightsSection {
    pub fn show(&mut self, ui: &mut Ui, state: &mut AppState) {
        let AppState { document, selection, .. } = state;
        // The editor stays with the last light that was chosen.
        self.chosen = selection.and_then(Selection::light_index).unwrap_or(self.chosen);
        widgets::list(ui, "lights", document.scene.lights.len(), |ui, index| {
            let light = &document.scene.lights[index];
            let (mut is_enabled, label) = (light.enabled, label(index, light));
            if ui.checkbox(&mut is_enabled, "").changed() {
                document.edit_in_panel().lights[index].enabled = is_enabled;
            }
            if ui.selectable_label(self.chosen == index, label).clicked() {
                (self.chosen, *selection) = (index, Some(Selection::light(index)));
            }
        });
        self.chosen = self.chosen.min(document.scene.lights.len().saturating_sub(1));
        ui.horizontal(|ui| self.add_and_remove(ui, state));

        let document = &state.document;
        let Some(before) = document.scene.lights.get(self.chosen).map(|light| light.at(state.shot.time)) else {
            return;
        };
        let mut light = Light::clone(&before);
        widgets::rows(ui, "light", |ui| edit(ui, &mut light, &document.file.scene.cookies()));
        ui.collapsing("Terms and orbit", |ui| {
            widgets::rows(ui, "terms", |ui| {
                edit_terms_and_orbit(ui, &mut light);
                choose_followed(ui, &mut light, &document.scene.objects);
            })
        });
        plot_attenuation(ui, &light);
        plot_cone(ui, &light);
        if light != *before {
            state.edit_as_shown(Selection::light(self.chosen), |scene| scene.lights[self.chosen] = light);
        }
    }

    fn add_and_remove(&mut self, ui: &mut Ui, state: &mut AppState) {
        if ui.button("Add").clicked() {
            state.selection = Some(building::add_light(state.document.edit_in_panel()));
        }
        let chosen = (self.chosen < state.document.scene.lights.len()).then(|| Selection::light(self.chosen));
        widgets::duplicate_or_remove(ui, chosen, state);
        let AppState { document, selection, .. } = state;
        if document.scene.lights.len() > 20 {
            let mut number = self.chosen + 1;
            if ui
                .add(egui::DragValue::new(&mut number).range(1..=document.scene.lights.len()).prefix("light "))
                .changed()
            {
                (self.chosen, *selection) = (number - 1, Some(Selection::light(number - 1)));
            }
        }
    }
}

fn label(index: usize, light: &Light) -> String {
    let instances = if light.grid.instances() > 1 { format!(" × {}", light.grid.instances()) } else { String::new() };
    format!("{}  {}{instances}", index + 1, escaped(light.name.as_deref().unwrap_or(light.kind.name())))
}

/// `cookies` are those that the scene's file names.
fn edit(ui: &mut Ui, light: &mut Light, cookies: &[&Path]) {
    widgets::choice(ui, "type", &mut light.kind);
    if light.palette.is_empty() {
        widgets::color(ui, "colour", &mut light.color);
    }
    for (index, color) in light.palette.iter_mut().enumerate().take(16) {
        widgets::color(ui, &format!("colour {}", index + 1), color);
    }
    widgets::number(ui, "intensity", &mut light.intensity, NOT_NEGATIVE);
    if let Some(Target::Point(point)) = &mut light.target {
        widgets::vector(ui, "target", point, ANY);
    } else if light.kind != LightKind::Point && light.target.is_none() {
        widgets::nonzero_vector(ui, "direction", &mut light.direction, ANY);
    }
    if light.kind != LightKind::Directional {
        widgets::vector(ui, "position", &mut light.position, ANY);
        if light.kind == LightKind::Rect {
            widgets::row(ui, "size", |ui| {
                for side in light.size.as_mut() {
                    widgets::drag(ui, side, 1e-3..=*ANY.end());
                }
            });
        } else {
            widgets::nonzero_vector(ui, "attenuation", &mut light.attenuation, NOT_NEGATIVE);
        }
        widgets::optional(ui, "range", &mut light.range, 10.0, |ui, range| widgets::drag(ui, range, 1e-3..=*ANY.end()));
    }
    if light.kind == LightKind::Spot {
        widgets::row(ui, "cone", |ui| {
            let [inner, outer] = &mut light.cone;
            widgets::drag(ui, inner, 0.0..=*outer);
            widgets::drag(ui, outer, 0.1..=180.0);
            *inner = inner.min(*outer);
        });
        widgets::row(ui, "", |ui| drop(ui.checkbox(&mut light.cone_masks_ambient, "cone masks ambient")));
        widgets::row(ui, "cookie", |ui| choose_cookie(ui, &mut light.cookie, cookies));
    }
    widgets::row(ui, "shows", |ui| {
        ui.checkbox(&mut light.shadows, "shadows");
        ui.checkbox(&mut light.marker, "marker");
    });
    if light.kind == LightKind::Directional {
        light.radius = light.radius.min(SUN_RADIUS);
    }
    // A rectangle's shadows are softened by its size.
    if light.shadows && light.kind != LightKind::Rect {
        let is_sun = light.kind == LightKind::Directional;
        let (label, range) = if is_sun { ("radius, °", 0.0..=SUN_RADIUS) } else { ("radius", NOT_NEGATIVE) };
        widgets::number(ui, label, &mut light.radius, range);
    }
}

fn choose_cookie(ui: &mut Ui, cookie: &mut Option<PathBuf>, own: &[&Path]) {
    let label =
        |path: Option<&Path>| path.and_then(Path::file_name).map_or("none".into(), |name| escaped(name.display()));
    let paths = BTreeSet::from_iter(BUILT_IN_COOKIES.into_iter().map(Path::new).chain(own.iter().copied()));
    ComboBox::from_id_salt("cookie").truncate().selected_text(label(cookie.as_deref())).show_ui(ui, |ui| {
        for path in [None].into_iter().chain(paths.into_iter().map(Some)) {
            ui.selectable_value(cookie, path.map(Path::to_owned), label(path));
        }
    });
}

fn edit_terms_and_orbit(ui: &mut Ui, light: &mut Light) {
    for (name, term) in
        [("ambient", &mut light.ambient), ("diffuse", &mut light.diffuse), ("specular", &mut light.specular)]
    {
        widgets::optional(ui, name, term, light.color, widgets::color_control);
    }
    widgets::choice(ui, "curves", &mut light.curves);
    widgets::degrees(ui, "orbit speed", &mut light.orbit.speed);
    widgets::nonzero_vector(ui, "orbit axis", &mut light.orbit.axis, ANY);
    widgets::vector(ui, "orbit centre", &mut light.orbit.center, ANY);
    widgets::optional(ui, "horizon fade", &mut light.horizon_fade, 10.0, |ui, fade| {
        widgets::drag(ui, fade, 0.1..=90.0)
    });
    if light.parent.is_none() {
        widgets::switch(ui, "on the camera", &mut light.attach_to_camera);
    }
}

/// A light can follow only the objects that have names.
fn choose_followed(ui: &mut Ui, light: &mut Light, objects: &[Object]) {
    let mut choose = |label: &str, current: Option<&str>| {
        let mut chosen = current;
        widgets::row(ui, label, |ui| {
            ComboBox::from_id_salt(label).selected_text(escaped(current.unwrap_or("none"))).show_ui(ui, |ui| {
                for name in
                    [None].into_iter().chain(objects.iter().filter_map(|object| object.name.as_deref()).map(Some))
                {
                    ui.selectable_value(&mut chosen, name, escaped(name.unwrap_or("none")));
                }
            });
        });
        (chosen != current).then(|| chosen.map(str::to_owned))
    };
    if let Some(parent) = choose("parent", light.parent.as_deref()) {
        (light.parent, light.node, light.attach_to_camera) = (parent, None, false);
    }
    if let Some(target) = choose("aimed at", light.target_object()) {
        light.target = target.map(Target::Object);
    }
}

pub fn plot_attenuation(ui: &mut Ui, light: &Light) {
    let has_attenuation = matches!(light.kind, LightKind::Point | LightKind::Spot);
    let Some(world_light) = WorldLight::first(light).filter(|_| has_attenuation) else { return };
    let at = |distance| shading::attenuation(&world_light, distance);
    let mut distances = [1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0].into_iter();
    let far = light.range.or(distances.find(|&distance| at(distance) < FAINT * at(1.0))).unwrap_or(20.0);
    // Otherwise the inverse square would be one spike at 0, and then a flat line.
    let ceiling = 2.0 * at((0.25 * far).min(1.0));
    plot::function(ui, "attenuation by distance", far, ceiling, at);
}

pub fn plot_cone(ui: &mut Ui, light: &Light) {
    let Some(world_light) = WorldLight::first(light).filter(|_| light.kind == LightKind::Spot) else { return };
    let widest = (1.5 * light.cone[1]).clamp(1.0, 180.0).ceil();
    let at = |degrees: f32| shading::cone(&world_light, degrees.to_radians().cos());
    plot::function(ui, "cone by degrees from the axis", widest, 1.0, at);
}
