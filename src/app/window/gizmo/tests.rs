//! Whatever is grabbed stays under the pointer, as the renderer's own projection places it.

use glam::{Mat3, Vec2, Vec3};

use super::{
    drag::Drag,
    handle::{Grip, Handle, Subject},
    light,
    viewport::Viewport,
};
use crate::{
    Scene,
    app::window::selection::Selection,
    scene::{Camera, Light, LightKind, Object, Orbit, bounds::Aabb, camera_view::CameraView, light_pose::PoseContext},
};

const TIME: f64 = 1.7;

fn viewport() -> Viewport {
    let camera = Camera { roll: 10.0, ..Camera::new(Vec3::new(3.0, 4.0, 9.0), Vec3::Y) };
    let area = egui::Rect::from_min_size(egui::pos2(300.0, 0.0), egui::vec2(900.0, 600.0));
    Viewport::new(CameraView::new(&camera, 1.5, Aabb::EMPTY, Aabb::EMPTY), area)
}

fn context() -> PoseContext<'static> {
    PoseContext { time: TIME, view_to_world: viewport().view_to_world(), objects: None }
}

fn seen(point: Vec3) -> Vec2 {
    let clip = viewport().camera.view_projection().project_point3(point).truncate();
    Vec2::new(750.0, 300.0) + clip * Vec2::new(450.0, 300.0)
}

/// A still one, one in orbit, and one on the camera.
fn spotlights() -> [Light; 3] {
    let still = Light {
        position: Vec3::new(1.0, 2.0, -1.0),
        direction: Vec3::new(0.3, -1.0, 0.1),
        cone: [20.0, 30.0],
        range: Some(4.0),
        ..Light::new(LightKind::Spot)
    };
    let orbiting = Light { orbit: Orbit::new(Vec3::X, Vec3::new(1.0, 2.0, 0.0), 50.0), ..still.clone() };
    [Light { attach_to_camera: true, position: Vec3::new(1.0, 1.0, -8.0), ..still.clone() }, orbiting, still]
}

fn handle(light: &Light, grip: Grip) -> Handle {
    let handles = light::handles(light, Subject::light(light, 0, 0, &context(), &viewport()), &viewport());
    handles.into_iter().find(|handle| handle.grip == grip).unwrap()
}

fn dragged(light: &Light, grip: Grip, by: Vec2) -> Light {
    let (handle, mut scene) = (handle(light, grip), Scene { lights: vec![light.clone()], ..Scene::default() });
    Drag::new(handle.subject, grip, handle.knob, viewport(), &scene, TIME).unwrap().apply(by, &mut scene);
    scene.validate().unwrap();
    scene.lights.remove(0)
}

#[test]
fn a_light_follows_the_pointer_at_its_depth() {
    for light in spotlights() {
        let by = Vec2::new(-140.0, 65.0);
        let [before, after] = [&light, &dragged(&light, Grip::Free, by)].map(|light| handle(light, Grip::Free).knob);
        assert!(seen(after).distance(seen(before) + by) < 0.2);
        assert!((after - before).dot(viewport().camera.forward()).abs() < 2e-3);
    }
}

#[test]
fn an_arrow_moves_along_its_axis_alone() {
    for (light, axis) in spotlights().iter().flat_map(|light| Vec3::AXES.map(|axis| (light, axis))) {
        let arrow = handle(light, Grip::Axis(axis));
        let by = seen(arrow.knob + 1.5 * axis) - seen(arrow.knob);
        let moved = dragged(light, arrow.grip, by + 30.0 * by.perp().normalize());
        assert!(handle(&moved, Grip::Free).knob.abs_diff_eq(arrow.subject.position + 1.5 * axis, 3e-3), "{axis}");
    }
}

#[test]
fn a_child_moves_along_the_worlds_axis_whatever_its_parent_does() {
    let parent = Mat3::from_rotation_z(0.7) * Mat3::from_diagonal(Vec3::new(100.0, -50.0, 20.0));
    let selection = Selection::Object { index: 0, grid_index: [0; 3] };
    let subject =
        Subject { selection, position: Vec3::ZERO, from_world: parent.inverse(), direction: Vec3::ZERO, length: 0.0 };
    let mut scene = Scene { objects: vec![Object::new("cube")], ..Scene::default() };
    let drag = Drag::new(subject, Grip::Axis(Vec3::X), Vec3::ZERO, viewport(), &scene, TIME).unwrap();
    drag.apply(seen(2.0 * Vec3::X) - seen(Vec3::ZERO), &mut scene);
    assert!((parent * scene.objects[0].position).abs_diff_eq(2.0 * Vec3::X, 3e-3));
}

#[test]
fn a_light_is_aimed_at_the_pointer_and_a_sun_comes_from_it() {
    let sun = Light { direction: Vec3::new(1.0, -2.0, 0.5), ..Light::new(LightKind::Directional) };
    for (light, sign) in spotlights().map(|light| (light, 1.0)).into_iter().chain([(sun, -1.0)]) {
        let (before, by) = (handle(&light, Grip::Aim(sign)), Vec2::new(90.0, -20.0));
        let after = handle(&dragged(&light, before.grip, by), before.grip);
        let from = seen(before.subject.position);
        assert!((seen(after.knob) - from).angle_to(seen(before.knob) + by - from).abs() < 3e-3);
    }
}

#[test]
fn cones_and_the_range_take_the_size_that_they_are_dragged_to() {
    for light in spotlights() {
        let to =
            |grip, goal: Light| dragged(&light, grip, seen(handle(&goal, grip).knob) - seen(handle(&light, grip).knob));
        // One cone pushes the other along.
        for (edge, cone) in [(0, [8.0, 30.0]), (0, [44.0, 44.0]), (1, [20.0, 61.5]), (1, [12.0, 12.0])] {
            assert_eq!(to(Grip::Cone(edge), Light { cone, ..light.clone() }).cone, cone);
        }
        assert_eq!(to(Grip::Range, Light { range: Some(2.5), ..light.clone() }).range, Some(2.5));
    }
}

#[test]
fn no_drag_makes_a_scene_that_is_not_valid() {
    let closed = Light { cone: [0.0, 180.0], ..spotlights()[2].clone() };
    for light in spotlights().into_iter().chain([closed]) {
        for grip in [Grip::Free, Grip::Axis(Vec3::Z), Grip::Aim(1.0), Grip::Cone(0), Grip::Cone(1), Grip::Range] {
            let onto_light = seen(handle(&light, Grip::Free).knob) - seen(handle(&light, grip).knob);
            for by in [onto_light, Vec2::ZERO, Vec2::splat(1e5), Vec2::new(1e5, -1e5), Vec2::splat(-1e5)] {
                assert!(dragged(&light, grip, by).position.is_finite());
            }
        }
    }
}

#[test]
fn a_rectangles_side_follows_the_pointer_and_never_passes_the_centre() {
    let light = Light { direction: Vec3::Z, size: Vec2::new(2.0, 1.0), ..Light::new(LightKind::Rect) };
    for (side, outward, size) in [(0, Vec3::NEG_X, Vec2::new(3.0, 1.0)), (1, Vec3::Y, Vec2::new(2.0, 2.0))] {
        let grip = Grip::Size { side, outward };
        let knob = handle(&light, grip).knob;
        let moved = |distance: f32| dragged(&light, grip, seen(knob + distance * outward) - seen(knob)).size;
        assert!(moved(0.5).abs_diff_eq(size, 5e-3), "{}", moved(0.5));
        assert!(moved(-3.0)[side] > 0.0 && moved(-3.0)[side] < 0.1);
    }
}
