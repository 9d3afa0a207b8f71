//! A file's own camera and lights, for when it is opened by itself.

mod exposure;
mod sight;

use std::{
    f32::consts::{FRAC_PI_4, PI},
    path::Path,
};

use glam::{Affine3A, DAffine3, Vec3};

use super::{
    file::File,
    json,
    list::{Checked, within},
    model::model,
    nodes::{Placed, Tree},
};
use crate::{
    Error, Result,
    import::{
        Model,
        progress::Progress,
        warnings::{Warnings, quoted},
    },
    scene::{Camera, Curves, Light, LightKind, NameOrIndex, Scene, bounds::Aabb, camera_view::roll_for},
    text::two_digits,
};

/// An orthographic camera becomes one with this field of view, in degrees, that stands far back.
const NEARLY_ORTHOGRAPHIC: f32 = 0.5;
/// Blender's exporter multiplies its lights by this, but not its glowing surfaces.
const LUMENS_PER_WATT: f32 = 683.0;
/// How bright the studio environment is beside the file's own lights. Paint needs only a little of it, so that its
/// shadows are not black. A metal needs more, because it shows nothing but what it mirrors.
const STUDIO_FOR_PAINT: f32 = 0.15;
const STUDIO_FOR_METAL: f32 = 0.7;
/// Trying a camera may mean looking at every triangle.
const MAX_CAMERAS_TRIED: usize = 16;

/// `scene` shows the model at `path` framed, in the studio. If the model plays a clip, its camera and lights move
/// with their nodes.
pub fn use_own_camera_and_lights(path: &Path, scene: &mut Scene) -> Result<()> {
    let file = File::open(path)?;
    let mut warnings = Warnings::default();
    adapt_scene(&file, scene, &mut warnings).map_err(|cause| Error::in_file(path, cause))?;
    warnings.log();
    scene.validate().map_err(|error| Error::in_file(path, error))
}

fn adapt_scene(file: &File, scene: &mut Scene, warnings: &mut Warnings) -> Checked<()> {
    let tree = Tree::new(&file.root)?;
    if tree.shown().iter().all(|placed| placed.node.camera.is_none() && placed.node.extensions.punctual.is_none()) {
        return Ok(());
    }
    // Its warnings are given when it is loaded to be drawn.
    let mut model = model(file, &tree, None, &Progress::new(&file.path), &mut Warnings::default())?;

    // A model at map coordinates is moved to the origin, and its camera and lights with it. The scene holds that
    // move in 32 bits, so the model ends up a little off the origin.
    let position = Vec3::ZERO - model.origin.as_vec3();
    let to_scene = DAffine3::from_translation(position.as_dvec3());
    for matrix in model.parts.iter_mut().flat_map(|part| &mut part.instances) {
        matrix.translation += model.origin + position.as_dvec3();
    }
    let lights = own_lights(file, &tree, to_scene, warnings);
    let camera = own_camera(file, &tree, to_scene, &model, warnings);
    if lights.is_empty() && camera.is_none() {
        return Ok(());
    }

    scene.objects[0].fit = false;
    scene.objects[0].position = position;
    let (lights, light_nodes): (Vec<_>, Vec<_>) = lights.into_iter().unzip();
    let (camera, camera_node) = camera.unzip();
    scene.lights = lights;
    // A file with a camera has been staged by its author.
    scene.render.floor = camera.is_none();
    scene.camera = camera.unwrap_or_default();
    if let Some(mut exposure) = exposure::choose(&model, scene) {
        if file.root.asset.generator.contains("Blender") && exposure < 10.0 / LUMENS_PER_WATT {
            for light in &mut scene.lights {
                light.intensity /= LUMENS_PER_WATT;
            }
            exposure *= LUMENS_PER_WATT;
        }
        let studio = STUDIO_FOR_PAINT + (STUDIO_FOR_METAL - STUDIO_FOR_PAINT) * exposure::share_of_metal(&model);
        scene.render.exposure = exposure;
        scene.render.environment_intensity = two_digits(studio / exposure);
    }
    if scene.objects[0].animation.is_some() {
        attach_to_nodes(scene, &light_nodes, camera_node);
    }
    Ok(())
}

/// Puts the lights and the camera into the space of the scene's one object, and lets them follow their nodes.
fn attach_to_nodes(scene: &mut Scene, light_nodes: &[usize], camera_node: Option<usize>) {
    let model = &mut scene.objects[0];
    let parent = Some(model.name.insert("model".into()).clone());
    let node = |index: usize| Some(NameOrIndex::Index(index as u32));
    for (light, &index) in scene.lights.iter_mut().zip(light_nodes) {
        light.position -= model.position;
        (light.parent, light.node) = (parent.clone(), node(index));
    }
    if let Some(index) = camera_node.filter(|_| scene.camera.position.is_some()) {
        for point in [&mut scene.camera.position, &mut scene.camera.target].into_iter().flatten() {
            *point -= model.position;
        }
        (scene.camera_motion.parent, scene.camera_motion.node) = (parent, node(index));
    }
}

/// Each light comes with the index of its node. A light that is flawed is left out, with a warning.
fn own_lights(file: &File, tree: &Tree, to_scene: DAffine3, warnings: &mut Warnings) -> Vec<(Light, usize)> {
    let mut lights = Vec::new();
    for placed in tree.shown() {
        let Some(own) = &placed.node.extensions.punctual else { continue };
        let read = || {
            let json = file.root.lights.get(own.light)?;
            let light =
                light(json, placed.node, matrix_in_scene(placed, to_scene)?).map_err(within("lights", own.light))?;
            validate(Scene { lights: vec![light.clone()], ..Scene::default() })?;
            Ok(light)
        };
        match read().map_err(within("nodes", placed.index)) {
            Ok(light) => lights.push((light, placed.index)),
            Err(cause) => warnings.add_for_file(&file.path, &format!("{cause}; drawing without that light")),
        }
    }
    lights
}

/// The first camera that is valid and that sees the model, and its node. Each camera before it gets a warning.
fn own_camera(
    file: &File,
    tree: &Tree,
    to_scene: DAffine3,
    model: &Model,
    warnings: &mut Warnings,
) -> Option<(Camera, usize)> {
    let with_cameras = tree.shown().iter().filter_map(|placed| Some((placed, placed.node.camera?)));
    for (placed, index) in with_cameras.take(MAX_CAMERAS_TRIED) {
        let read = || {
            let camera = camera(file.root.cameras.get(index)?, matrix_in_scene(placed, to_scene)?, model.bounds());
            validate(Scene { camera, ..Scene::default() })?;
            if sight::sees(&camera, model) {
                Ok(camera)
            } else {
                Err(format!("cameras[{index}] sees nothing of the model"))
            }
        };
        match read().map_err(within("nodes", placed.index)) {
            Ok(camera) => return Some((camera, placed.index)),
            Err(cause) => warnings.add_for_file(&file.path, &format!("{cause}; that camera is passed over")),
        }
    }
    None
}

fn matrix_in_scene(placed: &Placed, to_scene: DAffine3) -> Checked<Affine3A> {
    let matrix = (to_scene * placed.world).as_affine3a();
    if matrix.is_finite() { Ok(matrix) } else { Err("its transform is not finite".into()) }
}

fn validate(scene: Scene) -> Checked<()> {
    scene.validate().map_err(|error| error.to_string())
}

fn light(json: &json::Light, node: &json::Node, matrix: Affine3A) -> Checked<Light> {
    let kind = match json.r#type.as_str() {
        "point" => LightKind::Point,
        "spot" => LightKind::Spot,
        "directional" => LightKind::Directional,
        other => return Err(format!("{} is not a type of light", quoted(other))),
    };
    let mut light = Light {
        name: json.name.clone().or(node.name.clone()),
        position: matrix.translation.into(),
        color: json.color.map_or(Vec3::ONE, Vec3::from),
        ambient: Some(Vec3::ZERO),
        // Our equation multiplies the BRDF by π, and glTF's equation does not.
        intensity: json.intensity.unwrap_or(1.0) / PI,
        ..Light::new(kind)
    };
    if kind != LightKind::Point {
        light.direction = forward(matrix);
    }
    if kind != LightKind::Directional {
        (light.attenuation, light.curves) = (Vec3::Z, Curves::Gltf);
        light.range = json.range.filter(|&range| range > 0.0);
    }
    if kind == LightKind::Spot {
        let outer = json.spot.outer_cone_angle.unwrap_or(FRAC_PI_4).to_degrees().clamp(0.0, 180.0);
        light.cone = [json.spot.inner_cone_angle.to_degrees().clamp(0.0, outer), outer];
    }
    Ok(light)
}

fn forward(matrix: Affine3A) -> Vec3 {
    matrix.transform_vector3(Vec3::NEG_Z).normalize_or(Vec3::NEG_Z)
}

fn camera(json: &json::Camera, matrix: Affine3A, bounds: Aabb) -> Camera {
    let Some(lens) = json.perspective.as_ref().or(json.orthographic.as_ref()) else { return Camera::default() };
    let (fov, back) = match json.perspective {
        Some(_) => (lens.yfov.to_degrees().clamp(0.01, 179.0), 0.0),
        None => (NEARLY_ORTHOGRAPHIC, lens.ymag.abs() / (0.5 * NEARLY_ORTHOGRAPHIC).to_radians().tan()),
    };
    let (eye, forward, sphere) = (Vec3::from(matrix.translation), forward(matrix), bounds.sphere());
    // The target is what the window orbits.
    let depth = forward.dot(sphere.center - eye).max(0.25 * sphere.radius).max(1e-2 * eye.length()).max(1e-6);
    let (position, target) = (eye - forward * (back - depth).max(0.0), eye + forward * depth);
    let roll = roll_for((target - position).normalize_or(forward), matrix.y_axis.into());
    let near = Some(lens.znear + eye.distance(position)).filter(|&near| near > 0.0);
    let far = lens.zfar.map(|far| far + eye.distance(position)).filter(|&far| far > near.unwrap_or(0.0));
    let roll = (100.0 * roll).round() / 100.0;
    Camera { fov, roll, near, far, ..Camera::new(position, target) }
}
