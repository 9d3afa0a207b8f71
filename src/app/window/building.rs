//! Adds, duplicates and removes lights and objects.

use std::collections::{HashMap, HashSet};

use glam::Vec3;

use super::{edits, selection::Selection};
use crate::{
    Scene,
    import::TEAPOT_HEIGHT,
    scene::{Keyframe, Light, LightKind, Object, camera_view::CameraView},
    text::two_digits,
};

/// It returns a line that says what happened, and what is chosen afterwards.
pub type Edit = fn(&mut Scene, Selection) -> (String, Option<Selection>);

/// A new shape's size, as a share of the camera's distance to its target.
const SIZE_OF_NEW_SHAPE: f32 = 0.08;

pub fn add_light(scene: &mut Scene) -> Selection {
    let (position, attenuation) = (Vec3::new(0.0, 3.0, 2.0), Vec3::new(1.0, 0.1, 0.02));
    scene.lights.push(Light { position, attenuation, marker: true, ..Light::new(LightKind::Point) });
    Selection::light(scene.lights.len() - 1)
}

/// The shape is put a little in front of the camera's target, so that it is in sight and not inside what is there.
pub fn add_shape(scene: &mut Scene, shape: &str, camera: &CameraView) -> Selection {
    let scale = two_digits(SIZE_OF_NEW_SHAPE * camera.position.distance(camera.target));
    let ahead = camera.target.lerp(camera.position, 0.3).map(two_digits);
    let is_free = |position: &Vec3| scene.objects.iter().all(|object| object.position.distance(*position) > scale);
    let right = camera.view().row(0).truncate() * 2.0 * TEAPOT_HEIGHT * scale;
    let mut places = [0.0, 1.0, -1.0, 2.0, -2.0].into_iter().map(|steps| (ahead + steps * right).map(two_digits));
    let position = places.find(is_free).unwrap_or(ahead);
    scene.objects.push(Object { position, scale: Vec3::splat(scale), ..Object::new(shape) });
    Selection::object(scene.objects.len() - 1)
}

/// An object is copied with all the objects that stand in its space. The copy stands beside the original.
pub fn duplicate(scene: &mut Scene, selection: Selection) -> (String, Option<Selection>) {
    match selection {
        Selection::Light { index, .. } => {
            let mut copy = scene.lights[index].clone();
            let mut taken = HashSet::from_iter(scene.lights.iter().filter_map(|light| light.name.clone()));
            copy.name = copy.name.map(|name| take_unused_name(&name, &mut taken));
            copy.position.x += 1.0;
            shift_keyframes(&mut copy.keyframes, 1.0);
            scene.lights.push(copy);
            let remark = format!("duplicated {}", edits::light_name(&scene.lights, index));
            (remark, Some(Selection::light(scene.lights.len() - 1)))
        }
        Selection::Object { index, .. } => {
            let mut copies =
                Vec::from_iter(family(scene, index).into_iter().map(|member| scene.objects[member].clone()));
            let mut taken = HashSet::from_iter(scene.objects.iter().filter_map(|object| object.name.clone()));
            let names = copies.iter().filter_map(|copy| copy.name.clone());
            let new_names: HashMap<_, _> =
                names.map(|name| (name.clone(), take_unused_name(&name, &mut taken))).collect();
            for name in copies.iter_mut().flat_map(|copy| [&mut copy.name, &mut copy.parent]).flatten() {
                *name = new_names.get(name).unwrap_or(name).clone();
            }
            let shift = 2.0 * copies[0].scale.x.abs();
            copies[0].position.x += shift;
            shift_keyframes(&mut copies[0].keyframes, shift);
            let first_copy = scene.objects.len();
            scene.objects.extend(copies);
            (format!("duplicated object {}", index + 1), Some(Selection::object(first_copy)))
        }
    }
}

fn shift_keyframes(keyframes: &mut [Keyframe], along_x: f32) {
    for position in keyframes.iter_mut().filter_map(|keyframe| keyframe.position.as_mut()) {
        position.x += along_x;
    }
}

/// An object is removed with all the objects that stand in its space.
pub fn remove(scene: &mut Scene, selection: Selection) -> (String, Option<Selection>) {
    let what = match selection {
        Selection::Light { index, .. } => {
            let name = edits::light_name(&scene.lights, index);
            let removed = scene.lights.remove(index);
            scene.render.background_follows.take_if(|name| removed.name.as_ref() == Some(name));
            name
        }
        Selection::Object { index, .. } => {
            let removed = HashSet::<usize>::from_iter(family(scene, index));
            for &member in &removed {
                stop_following(scene, member);
            }
            let objects = std::mem::take(&mut scene.objects).into_iter().enumerate();
            scene.objects = objects.filter(|(index, _)| !removed.contains(index)).map(|(_, object)| object).collect();
            match removed.len() - 1 {
                0 => format!("object {}", index + 1),
                others => format!("object {} and {others} more that it held", index + 1),
            }
        }
    };
    (format!("removed {what}"), None)
}

/// Frees the lights and the camera from an object that is about to be removed.
fn stop_following(scene: &mut Scene, object: usize) {
    let Some(name) = scene.objects[object].name.as_deref() else { return };
    for light in &mut scene.lights {
        if light.parent.as_deref() == Some(name) {
            (light.parent, light.node) = (None, None);
        }
        if light.target_object() == Some(name) {
            light.target = None;
        }
    }
    if scene.camera_motion.parent.as_deref() == Some(name) {
        (scene.camera_motion.parent, scene.camera_motion.node) = (None, None);
    }
}

/// The object, and then its descendants.
fn family(scene: &Scene, head: usize) -> Vec<usize> {
    let parents = scene.parents().unwrap_or_default();
    let descends =
        |&index: &usize| std::iter::successors(parents[index], |&above| parents[above]).any(|above| above == head);
    std::iter::once(head).chain((0..parents.len()).filter(descends)).collect()
}

fn take_unused_name(stem: &str, taken: &mut HashSet<String>) -> String {
    let name = edits::unused_name(stem, |name| taken.contains(name));
    taken.insert(name.clone());
    name
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table_and_floor() -> Scene {
        let objects = "objects = [
            { name = 'cup', parent = 'tray', mesh = 'cylinder' },
            { name = 'table', parent = 'room', mesh = 'cube', scale = 2 },
            { name = 'tray', parent = 'table' },
            { name = 'room', mesh = 'plane' },
        ]";
        Scene::from_toml(objects).unwrap()
    }

    #[test]
    fn a_copy_has_its_own_descendants_and_the_same_parent() {
        let mut scene = table_and_floor();
        assert_eq!(duplicate(&mut scene, Selection::object(1)).1, Some(Selection::object(4)));
        assert_eq!(scene.parents().unwrap()[4..], [Some(3), Some(6), Some(4)]);
        assert_eq!(scene.objects[4].position, Vec3::new(4.0, 0.0, 0.0));
        assert_eq!(scene.objects[..4], table_and_floor().objects);
    }

    #[test]
    fn removing_takes_the_descendants_and_leaves_a_valid_scene() {
        let mut scene = table_and_floor();
        remove(&mut scene, Selection::object(1));
        assert_eq!(scene.objects, table_and_floor().objects[3..]);

        let mut scene = Scene::builtin("narkov").unwrap();
        remove(&mut scene, Selection::light(0));
        assert!(scene.lights.is_empty() && scene.validate().is_ok());
    }
}
