//! The courses' exercises on moving and switching lights: `cargo run --release --example moving_lights`.
//!
//! Space switches the lamp. Left and Right move it round the cube, and Up and Down change its brightness.

use tealight::{DeviceOptions, Key, Scene, glam::vec3};

fn main() -> tealight::Result<()> {
    let mut scene = Scene::builtin("lamp")?;
    scene.lights[0].orbit.speed = 0.0;
    let (mut angle, mut last_time) = (0.6_f32, 0.0);

    tealight::show_with(scene, &DeviceOptions::default(), move |scene, time, keys| {
        let time = time as f32;
        let seconds = time - last_time;
        last_time = time;
        let push = |more, less| f32::from(keys.is_down(more)) - f32::from(keys.is_down(less));
        // The panel can remove the lamp.
        let Some(lamp) = scene.lights.first_mut() else { return };

        angle += 2.0 * seconds * push(Key::Right, Key::Left);
        lamp.position = vec3(2.0 * angle.sin(), 1.0 + 0.3 * time.sin(), 2.0 * angle.cos());
        lamp.color = 0.6 + 0.4 * vec3((2.0 * time).sin(), (0.7 * time).sin(), (1.3 * time).sin());
        lamp.intensity = (lamp.intensity + seconds * push(Key::Up, Key::Down)).max(0.0);
        if keys.was_pressed(Key::Space) {
            lamp.enabled = !lamp.enabled;
        }
    })
}
