//! What the keys do to a scene. Each edit returns a line that says what happened.

use glam::{Quat, Vec3};

use crate::{
    Scene,
    scene::{Light, LightKind, Material, Named, Rotation, SHAPES, Shading, Specular, TurnKeys, View},
};

const DEGREES_PER_SECOND: f32 = 60.0;

pub fn on_or_off(is_on: bool) -> &'static str {
    if is_on { "on" } else { "off" }
}

pub fn toggle_light(scene: &mut Scene, index: usize) -> String {
    let Some(light) = scene.lights.get_mut(index) else { return format!("there is no light {}", index + 1) };
    light.enabled ^= true;
    format!("{} {}", light_name(&scene.lights, index), on_or_off(scene.lights[index].enabled))
}

pub fn light_name(lights: &[Light], index: usize) -> String {
    format!("light {} ({})", index + 1, lights[index].name.as_deref().unwrap_or(lights[index].kind.name()))
}

pub fn toggle_specular(scene: &mut Scene) -> String {
    let specular = &mut scene.render.specular;
    *specular = if *specular == Specular::Phong { Specular::BlinnPhong } else { Specular::Phong };
    format!("{} highlights", specular.name())
}

pub fn toggle_shading(scene: &mut Scene) -> String {
    let shading = &mut scene.render.shading;
    *shading = if *shading == Shading::Fragment { Shading::Vertex } else { Shading::Fragment };
    format!("light per {}", shading.name())
}

pub fn toggle_wireframe(scene: &mut Scene) -> String {
    // With no light at all, a filled mesh would be black.
    let filled = if scene.lights.is_empty() && scene.render.ambient == Vec3::ZERO { View::Unlit } else { View::Lit };
    set_view(scene, if scene.render.view == View::Wireframe { filled } else { View::Wireframe })
}

pub fn step_view(scene: &mut Scene, step: isize) -> String {
    let place = View::ALL.iter().position(|&view| view == scene.render.view).unwrap_or_default();
    set_view(scene, View::ALL[(place as isize + step).rem_euclid(View::ALL.len() as isize) as usize])
}

fn set_view(scene: &mut Scene, view: View) -> String {
    scene.render.view = view;
    format!("{} view", view.name())
}

/// Switches the scene's own flashlight, or gives it one.
pub fn toggle_flashlight(scene: &mut Scene) -> String {
    let is_flashlight = |light: &Light| light.kind == LightKind::Spot && light.attach_to_camera;
    if !scene.lights.iter().any(is_flashlight) {
        scene.lights.push(Light {
            name: Some("flashlight".into()),
            attach_to_camera: true,
            direction: Vec3::NEG_Z,
            cone: [17.0, 20.0],
            enabled: false,
            ..Light::new(LightKind::Spot)
        });
    }
    let was_on = scene.lights.iter().any(|light| is_flashlight(light) && light.enabled);
    for (place, light) in scene.lights.iter_mut().filter(|light| is_flashlight(light)).enumerate() {
        light.enabled = !was_on && place == 0;
    }
    format!("flashlight {}", on_or_off(!was_on))
}

pub fn scale_specular(scene: &mut Scene, factor: f32) -> String {
    edit_materials(scene, "specular strength", |material| {
        material.specular = (material.specular * factor).min(Vec3::splat(100.0));
        material.specular.max_element()
    })
}

pub fn scale_shininess(scene: &mut Scene, factor: f32) -> String {
    edit_materials(scene, "shininess", |material| {
        if let Some([_, roughness]) = material.microfacet() {
            // The Phong exponent with a highlight of this size is about 0.5 / roughness⁴.
            return 0.5 / material.roughness.insert((roughness * factor.powf(-0.25)).clamp(0.05, 1.0)).powi(4);
        }
        material.shininess = (material.shininess * factor).clamp(0.25, 8192.0);
        material.shininess
    })
}

fn edit_materials(scene: &mut Scene, what: &str, edit: impl FnMut(&mut Material) -> f32) -> String {
    adopt_materials(scene);
    let values: Vec<_> = scene.materials.values_mut().map(edit).collect();
    match values[..] {
        [] => "the model's own materials can be changed only in its files".into(),
        [value] => format!("{what} {value:.2}"),
        [first, ..] => format!("{what} {first:.2} in the first of {} materials", values.len()),
    }
}

/// Makes the presets and the default material that objects use into materials of the scene, which can be edited.
pub fn adopt_materials(scene: &mut Scene) {
    let default = unused_material_name(scene, "default");
    for object in &mut scene.objects {
        if object.material.is_none() && object.mesh.as_deref().is_some_and(|mesh| SHAPES.contains(&mesh)) {
            object.material = Some(default.clone());
        }
        if let Some(name) = &object.material {
            scene.materials.entry(name.clone()).or_insert_with(|| Material::preset(name).unwrap_or_default());
        }
    }
}

pub fn unused_material_name(scene: &Scene, stem: &str) -> String {
    unused_name(stem, |name| scene.material(name).is_some())
}

pub fn unused_name(stem: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut names = std::iter::once(stem.to_owned()).chain((2..).map(|number| format!("{stem}-{number}")));
    names.find(|name| !is_taken(name)).unwrap_or_default()
}

/// `rotation`, followed by a turn about the unit vector `axis`.
pub fn turned(rotation: Rotation, axis: Vec3, degrees: f32) -> Rotation {
    let before = Quat::from_axis_angle(rotation.axis.normalize_or(Vec3::Y), rotation.angle.to_radians());
    let (axis, angle) = (Quat::from_axis_angle(axis, degrees.to_radians()) * before).to_axis_angle();
    Rotation::new(axis, angle.to_degrees())
}

/// Returns whether any object answers to `keys`.
pub fn turn(scene: &mut Scene, keys: TurnKeys, seconds: f32) -> bool {
    let mut has_turned = false;
    for object in scene.objects.iter_mut().filter(|object| object.turn_keys == Some(keys)) {
        object.rotation = turned(object.rotation, Vec3::Y, seconds * DEGREES_PER_SECOND);
        has_turned = true;
    }
    has_turned
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Object;

    #[test]
    fn the_specular_keys_reach_presets_and_the_default_material() {
        let gold = Object { material: Some("gold".into()), ..Object::new("teapot") };
        let mut scene = Scene { objects: vec![gold, Object::new("cube")], ..Scene::default() };
        scale_shininess(&mut scene, 2.0);
        scale_specular(&mut scene, 0.5);
        let material = |object: usize| scene.material(scene.objects[object].material.as_ref().unwrap()).unwrap();
        assert_eq!((material(0).shininess, material(1).shininess), (102.4, 40.0));
        assert_eq!(material(1).specular, Vec3::splat(0.5));
    }

    #[test]
    fn turning_is_about_y_and_only_for_the_objects_that_ask() {
        let model = Object { turn_keys: Some(TurnKeys::Model), ..Object::new("teapot") };
        let mut scene = Scene { objects: vec![model, Object::new("cube")], ..Scene::default() };
        assert!(!turn(&mut scene, TurnKeys::Ground, 1.0));
        (0..30).for_each(|_| assert!(turn(&mut scene, TurnKeys::Model, 0.05)));
        let Rotation { axis, angle } = scene.objects[0].rotation;
        assert!(axis.abs_diff_eq(Vec3::Y, 1e-5) && (angle - 1.5 * DEGREES_PER_SECOND).abs() < 1e-2);
        assert_eq!(scene.objects[1], Object::new("cube"));
    }

    #[test]
    fn the_flashlight_is_added_once() {
        let mut scene = Scene::default();
        let said = [(); 3].map(|()| toggle_flashlight(&mut scene));
        assert_eq!(said, ["flashlight on", "flashlight off", "flashlight on"]);
        assert_eq!(scene.lights.len(), 1);
    }
}
