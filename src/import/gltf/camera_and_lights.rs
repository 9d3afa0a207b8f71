//! A file's own camera and lights, for when it is opened by itself.

use std::{
    f32::consts::{FRAC_PI_4, PI},
    path::Path,
};

use glam::{Affine3A, Vec3};

use super::{
    exposure,
    file::File,
    json::{self, Checked, item, within},
    model::model,
    nodes::Tree,
};
use crate::{
    Error, Result,
    import::{
        progress::Progress,
        warnings::{Warnings, quoted},
    },
    scene::{Camera, Curves, Light, LightKind, Scene, bounds::Aabb, camera_view::look},
};

/// An orthographic camera becomes one with this field of view, in degrees, that stands far back.
const NEARLY_ORTHOGRAPHIC: f32 = 0.5;
/// Blender's exporter multiplies its lights by this, but not its glowing surfaces.
const LUMENS_PER_WATT: f32 = 683.0;
/// Of white, as it is shown. It stands in for the grey world that Blender does not export.
const AMBIENT: f32 = 0.1;

/// `scene` shows the model at `path` framed, in the studio.
pub fn use_own_camera_and_lights(path: &Path, scene: &mut Scene) -> Result<()> {
    let file = File::open(path)?;
    stage(&file, scene).map_err(|cause| Error::in_file(path, cause))?;
    scene.validate().map_err(|error| Error::in_file(path, error))
}

fn stage(file: &File, scene: &mut Scene) -> Checked<()> {
    let (root, tree) = (&file.root, Tree::new(&file.root)?);
    let mut seen_through = None;
    for &index in &tree.shown {
        let (node, matrix) = (&root.nodes[index], tree.world(index)?.as_affine3a());
        if let Some(own) = &node.extensions.punctual {
            let json = item(&root.extensions.punctual.lights, "lights", own.light).map_err(within("nodes", index))?;
            scene.lights.push(light(json, node, matrix).map_err(within("lights", own.light))?);
        }
        if let Some(camera) = node.camera.filter(|_| seen_through.is_none()) {
            seen_through = Some((item(&root.cameras, "cameras", camera).map_err(within("nodes", index))?, matrix));
        }
    }
    if seen_through.is_none() && scene.lights.is_empty() {
        return Ok(());
    }

    // Its warnings are given when it is loaded to be drawn.
    let model = model(file, &tree, &Progress::new(&file.path), &mut Warnings::default())?;
    scene.objects[0].fit = false;
    if let Some((json, matrix)) = seen_through {
        scene.camera = camera(json, matrix, model.bounds());
    }
    if let Some(mut exposure) = exposure::choose(&model, scene) {
        if root.asset.generator.contains("Blender") && exposure < 10.0 / LUMENS_PER_WATT {
            scene.lights.iter_mut().for_each(|light| light.intensity /= LUMENS_PER_WATT);
            exposure *= LUMENS_PER_WATT;
        }
        let render = &mut scene.render;
        (render.environment, render.exposure, render.ambient) = (None, exposure, Vec3::splat(AMBIENT / exposure));
        render.environment_intensity = 1.0;
    }
    Ok(())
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
        // Our equation has a π that glTF's has not.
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
    let up = look(position, (target - position).normalize_or(forward)).transform_vector3(matrix.y_axis.into());
    let near = Some(lens.znear + eye.distance(position)).filter(|&near| near > 0.0);
    let far = lens.zfar.map(|far| far + eye.distance(position)).filter(|&far| far > near.unwrap_or(0.0));
    let roll = (100.0 * up.x.atan2(up.y).to_degrees()).round() / 100.0;
    Camera { fov, roll, near, far, ..Camera::new(position, target) }
}
