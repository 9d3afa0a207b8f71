//! Refuses values that have no meaning, whether they come from a file, from code or from the panel.
//! The bounds of a single number are with its key, in `file/keys.rs`.

use std::{borrow::Cow, collections::HashSet, mem};

use glam::Vec3;

use super::{
    Camera, ENVIRONMENTS, Fog, Grid, Keyframe, Light, LightKind, Material, Object, SHAPES, Scene,
    animation::{keyed::Keyed, keyframe::TRACKS},
    fault::{Checked, Fault, Place, require},
    file, parents, presets,
};
use crate::{Result, limits};

impl Scene {
    /// Fails, naming the item and the key, unless the scene can be drawn. Takes linear time.
    pub(crate) fn validate(&self) -> Result<()> {
        Ok(check(self)?)
    }
}

pub fn check(scene: &Scene) -> Checked {
    file::check_keys(scene)?;
    check_camera(&scene.camera).under("camera")?;
    check_settings(scene).under("render")?;
    scene.fog.iter().try_for_each(check_fog).under("fog")?;
    let cause = format_args!("have more than the limit of {} different cookies", limits::COOKIES);
    require(scene.cookies().len() <= limits::COOKIES, "lights", cause)?;
    for (name, material) in &scene.materials {
        check_material(material).under(name).under("materials")?;
    }
    for (index, object) in scene.objects.iter().enumerate() {
        check_object(object, scene).at(index).under("objects")?;
    }
    for (index, light) in scene.lights.iter().enumerate() {
        check_light(light).at(index).under("lights")?;
    }
    parents::find(&scene.objects).under("objects")?;
    check_all_keyframes(scene)?;
    check_followers(scene)?;
    check_total(scene.objects.iter().map(|object| &object.grid), limits::INSTANCES, "instances").under("objects")?;
    check_total(scene.lights.iter().map(|light| &light.grid), limits::LIGHTS, "lights").under("lights")
}

fn check_camera(camera: &Camera) -> Checked {
    require(camera.fov > 0.0 && camera.fov < 180.0, "fov", "must be above 0 and below 180 degrees")?;
    if let Some(position) = camera.position {
        let sight = camera.target.unwrap_or_default() - position;
        require(sight != Vec3::ZERO, "position", "must not be the same as `target`")?;
        require(sight.try_normalize().is_some(), "position", "is too near to `target`, or too far from it")?;
    }
    let Some((near, far)) = camera.near.zip(camera.far) else { return Ok(()) };
    require(far > near, "far", format_args!("must be greater than `near`, which is {near}"))
}

fn check_settings(scene: &Scene) -> Checked {
    if let Some(name) = scene.render.environment_file().filter(|name| !file::looks_like_path(name)) {
        return Err(Fault::unknown(name, "a built-in environment or an image's path", ENVIRONMENTS))
            .under("environment");
    }
    let names = || scene.lights.iter().filter_map(|light| light.name.as_deref());
    match scene.render.background_follows.as_deref() {
        Some(light) if !names().any(|name| name == light) => {
            Err(Fault::unknown(light, "a light's name", names())).under("background_follows")
        }
        _ => Ok(()),
    }
}

fn check_fog(fog: &Fog) -> Checked {
    require(fog.albedo.min_element() >= 0.0 && fog.albedo.max_element() <= 1.0, "albedo", "must be from 0 to 1")?;
    require(fog.anisotropy.abs() < 1.0, "anisotropy", "must be above -1 and below 1")?;
    require(fog.has_corners_in_order(), "max", "must be greater than `min` on every axis")
}

fn check_material(material: &Material) -> Checked {
    require(material.ior == 0.0 || material.ior >= 1.0, "ior", "must be at least 1, or 0 for an infinite one")?;
    for (key, color) in [("absorption_color", material.absorption_color), ("sheen_color", material.sheen_color)] {
        require(color.min_element() >= 0.0 && color.max_element() <= 1.0, key, "must be from 0 to 1")?;
    }
    require(material.brdf.is_some() || material.parameters.is_empty(), "parameters", "needs a `brdf` file")?;
    require(material.specular_color.min_element() >= 0.0, "specular_color", "must not be negative")
}

fn check_object(object: &Object, scene: &Scene) -> Checked {
    if let Some(mesh) = object.mesh.as_deref()
        && !SHAPES.contains(&mesh)
        && !file::looks_like_path(mesh)
    {
        return Err(Fault::unknown(mesh, "a built-in mesh or a model file's path", SHAPES)).under("mesh");
    }
    if let Some(name) = object.material.as_deref()
        && !scene.materials.contains_key(name)
        && !presets::names().any(|preset| preset == name)
        // A name that matches a preset only in another letter case is accepted, unless it could also mean one of the
        // scene's own materials.
        && (Material::preset(name).is_none() || scene.materials.keys().any(|own| own.eq_ignore_ascii_case(name)))
    {
        let names = scene.materials.keys().map(String::as_str).chain(presets::names());
        return Err(Fault::unknown(name, "a material or a preset", names)).under("material");
    }
    require(object.scale.to_array().iter().all(|scale| scale.is_normal()), "scale", "must not be zero on any axis")?;
    require(object.animation.is_none() || object.gltf_file().is_some(), "animation", "needs a glTF file as `mesh`")?;
    check_direction(object.rotation.axis, "axis").under("rotation")?;
    check_direction(object.spin.axis, "axis").under("spin")?;
    check_grid(&object.grid, object.position).under("grid")
}

fn check_light(light: &Light) -> Checked {
    check_direction(light.direction, "direction")?;
    require(light.size.min_element() > 0.0, "size", "must have a width and a height that are greater than 0")?;
    require(light.size.element_product().is_normal(), "size", "gives an area that is too small or too large")?;
    require(light.attenuation.min_element() >= 0.0, "attenuation", "must not be negative")?;
    require(light.attenuation.max_element().is_normal(), "attenuation", "must not be all zeros")?;
    let [inner, outer] = light.cone;
    let is_angle = |angle: f32| (0.0..=180.0).contains(&angle);
    require(is_angle(inner) && is_angle(outer), "cone", "must have angles from 0 to 180 degrees")?;
    require(inner <= outer, "cone", format_args!("has an inner angle ({inner}) wider than its outer ({outer})"))?;
    let is_sun = light.kind == LightKind::Directional;
    let cause = format_args!("is an angle for a directional light, and must be at most {} degrees", limits::SUN_RADIUS);
    require(!is_sun || light.radius <= limits::SUN_RADIUS, "radius", cause)?;
    let is_height = |degrees: f32| degrees > 0.0 && degrees <= 90.0;
    require(light.horizon_fade.is_none_or(is_height), "horizon_fade", "must be above 0 and at most 90 degrees")?;
    check_direction(light.orbit.axis, "axis").under("orbit")?;
    check_direction(light.color_spin.axis, "axis").under("color_spin")?;
    check_grid(&light.grid, light.position).under("grid")
}

/// The camera and the lights may name objects that they follow.
fn check_followers(scene: &Scene) -> Checked {
    let names = || scene.objects.iter().filter_map(|object| object.name.as_deref());
    let known = HashSet::<&str>::from_iter(names());
    let check_name = |name: Option<&str>, key| match name.filter(|name| !known.contains(name)) {
        Some(unknown) => Err(Fault::unknown(unknown, "an object's name", names())).under(key),
        None => Ok(()),
    };
    let check_parent = |parent: &Option<String>, has_node: bool| {
        check_name(parent.as_deref(), "parent")?;
        require(!has_node || parent.is_some(), "node", "needs a `parent`")
    };

    let motion = &scene.camera_motion;
    check_parent(&motion.parent, motion.node.is_some()).under("camera")?;
    let has_position = scene.camera.following(&motion.keyframes, 0.0).position.is_some();
    require(motion.parent.is_none() || has_position, "parent", "needs a `position`").under("camera")?;
    let check_light = |light: &Light| {
        check_parent(&light.parent, light.node.is_some())?;
        require(light.parent.is_none() || !light.attach_to_camera, "parent", "cannot be used with `attach`")?;
        check_name(light.target_object(), "target")
    };
    scene.lights.iter().enumerate().try_for_each(|(index, light)| check_light(light).at(index)).under("lights")
}

fn check_all_keyframes(scene: &Scene) -> Checked {
    check_keyframes(&scene.camera, &scene.camera_motion.keyframes, check_camera).under("camera")?;
    for (index, light) in scene.lights.iter().enumerate() {
        check_keyframes(light, &light.keyframes, check_light).at(index).under("lights")?;
    }
    for (index, object) in scene.objects.iter().enumerate() {
        let check_pose = |posed: &Object| {
            check_object(posed, scene)?;
            let cause = "must have the same signs as the object's own `scale`, because it cannot pass through zero";
            require(posed.scale.signum() == object.scale.signum(), "scale", cause)
        };
        check_keyframes(object, &object.keyframes, check_pose).at(index).under("objects")?;
    }
    Ok(())
}

/// The owner must pass its own `check` at each of its keyframes.
fn check_keyframes<T: Keyed>(owner: &T, keyframes: &[Keyframe], check: impl Fn(&T) -> Checked) -> Checked {
    let (mut posed, mut last_time) = (Cow::Borrowed(owner), f32::NEG_INFINITY);
    let mut check_next = |keyframe: &Keyframe| {
        let is_later = keyframe.time > mem::replace(&mut last_time, keyframe.time);
        require(is_later, "time", "must be later than that of the keyframe before")?;
        for track in TRACKS.iter().filter(|track| (track.get)(keyframe).is_some()) {
            let cause = format_args!("cannot be used here; the choices are {}", T::PROPERTIES.join(", "));
            require(T::PROPERTIES.contains(&track.name), track.name, cause)?;
        }
        posed.to_mut().apply(keyframe);
        check(&posed)
    };
    keyframes.iter().enumerate().try_for_each(|(index, keyframe)| check_next(keyframe).at(index)).under("keyframes")
}

fn check_grid(grid: &Grid, first: Vec3) -> Checked {
    require(grid.count.min_element() > 0, "count", "must be at least 1 on every axis")?;
    let last = first + (grid.count - 1).as_vec3() * grid.step;
    require(last.is_finite(), "step", "puts instances too far away for a 32-bit float")
}

/// Blames the item that takes the total past `limit`.
fn check_total<'a>(grids: impl Iterator<Item = &'a Grid>, limit: u64, kind: &str) -> Checked {
    let mut total = 0_u64;
    for (index, grid) in grids.enumerate() {
        total = total.saturating_add(grid.instances());
        require(total <= limit, "count", format_args!("takes the scene past the limit of {limit} {kind}"))
            .under("grid")
            .at(index)?;
    }
    Ok(())
}

fn check_direction(direction: Vec3, key: &str) -> Checked {
    require(direction != Vec3::ZERO, key, "must not be zero")?;
    require(direction.length_squared().is_normal(), key, "is too short or too long to give a direction")
}
