//! Builds a scene in code and renders it to `teapots.png`: `cargo run --release --example render`.

use tealight::{
    DeviceOptions, Renderer, Scene, Shot,
    glam::{uvec3, vec3},
    scene::{Camera, Grid, Light, LightKind, Object},
};

fn main() -> tealight::Result<()> {
    let mut teapots = Object::new("teapot");
    teapots.material = Some("gold".into());
    teapots.position = vec3(-4.0, 0.86, 0.0);
    teapots.grid = Grid::new(uvec3(3, 1, 2), vec3(4.0, 0.0, -4.0));
    let mut floor = Object::new("plane");
    floor.scale = vec3(20.0, 1.0, 20.0);

    let mut lamp = Light::new(LightKind::Spot);
    lamp.position = vec3(-2.0, 8.0, 4.0);
    lamp.direction = vec3(2.0, -8.0, -5.5);
    lamp.cone = [25.0, 40.0];
    lamp.attenuation = vec3(1.0, 0.0, 0.005);
    lamp.shadows = true;

    let mut scene = Scene::default();
    scene.camera = Camera::new(vec3(0.0, 6.0, 10.0), vec3(0.0, 0.5, -1.5));
    scene.objects = vec![teapots, floor];
    scene.lights = vec![lamp];

    let mut renderer = Renderer::new(&DeviceOptions::default())?;
    renderer.set_scene(scene)?;
    renderer.render(&Shot::default())?.save("teapots.png")
}
