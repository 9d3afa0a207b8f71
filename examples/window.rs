//! Changes a built-in scene and shows it in a window: `cargo run --release --example window`.

use tealight::{DeviceOptions, Scene, glam::vec3};

fn main() -> tealight::Result<()> {
    let mut scene = Scene::builtin("orbit")?;
    scene.lights[0].color = vec3(1.0, 0.6, 0.2);
    tealight::show(scene, &DeviceOptions::default())
}
