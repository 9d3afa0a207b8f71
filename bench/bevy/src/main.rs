//! Draws a benchmark scene with Bevy and prints its median frame time.
//!
//! Usage: bevy-peer SCENE.toml FRAMES [OUT.png]. The geometry, camera and light volumes are the
//! scene's, and so are metallic-roughness materials and their lights' strengths. A Phong material becomes Bevy's default
//! one. Nothing moves, and there are no shadows. Each pixel has four samples, as in Tealight by default.

use std::{f32::consts::PI, path::Path, time::Instant};

use bevy::{
    app::PluginsState,
    asset::RenderAssetUsages,
    camera::{Exposure, RenderTarget},
    core_pipeline::tonemapping::Tonemapping,
    mesh::{Indices, PrimitiveTopology},
    prelude::*,
    render::{
        RenderPlugin,
        pipelined_rendering::PipelinedRenderingPlugin,
        render_resource::{PollType, TextureFormat},
        renderer::RenderDevice,
        view::screenshot::{Screenshot, save_to_disk},
    },
    window::ExitCondition,
};
use toml::Value;

fn number(value: &Value) -> f32 {
    value.as_float().unwrap_or_else(|| value.as_integer().unwrap() as f64) as f32
}

fn vector(value: &Value) -> Vec3 {
    match value.as_array() {
        Some(v) => Vec3::new(number(&v[0]), number(&v[1]), number(&v[2])),
        None => Vec3::splat(number(value)),
    }
}

fn positions(item: &Value) -> Vec<Vec3> {
    let origin = item.get("position").map_or(Vec3::ZERO, vector);
    let Some(grid) = item.get("grid") else { return vec![origin] };
    let (n, step) = (vector(&grid["count"]).as_uvec3(), vector(&grid["step"]));
    let cell = |i| UVec3::new(i % n.x, i / n.x % n.y, i / (n.x * n.y)).as_vec3();
    (0..n.element_product()).map(|i| origin + cell(i) * step).collect()
}

fn load_mesh(name: &str, folder: &Path) -> Mesh {
    if name == "plane" {
        return Plane3d::new(Vec3::Y, Vec2::ONE).into();
    }
    let mesh = tobj::load_obj(folder.join(name), &tobj::GPU_LOAD_OPTIONS).unwrap().0.remove(0).mesh;
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, mesh.positions.as_chunks::<3>().0.to_vec())
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, mesh.normals.as_chunks::<3>().0.to_vec())
        .with_inserted_indices(Indices::U32(mesh.indices))
}

fn material(keys: &Value) -> StandardMaterial {
    let Some(roughness) = keys.get("roughness") else { return default() };
    let base_color = LinearRgba::from_vec3(vector(&keys["color"])).into();
    StandardMaterial {
        base_color,
        metallic: number(&keys["metallic"]),
        perceptual_roughness: number(roughness),
        ..default()
    }
}

fn spawn(world: &mut World, path: &Path) -> Handle<Image> {
    let scene: Value = toml::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
    world.insert_resource(GlobalAmbientLight::NONE);
    world.insert_resource(ClearColor(Color::BLACK));
    let mut materials = std::collections::HashMap::new();
    let mut meshes = std::collections::HashMap::new();
    for object in scene["objects"].as_array().unwrap() {
        let name = object["mesh"].as_str().unwrap();
        let load = || world.add_asset::<Mesh>(load_mesh(name, path.parent().unwrap()));
        let mesh = meshes.entry(name).or_insert_with(load).clone();
        let name = object["material"].as_str().unwrap();
        let convert = || world.add_asset::<StandardMaterial>(material(&scene["materials"][name]));
        let material = materials.entry(name).or_insert_with(convert).clone();
        let turn = |r: &Value| Quat::from_axis_angle(vector(&r["axis"]).normalize(), number(&r["angle"]).to_radians());
        let rotation = object.get("rotation").map_or(Quat::IDENTITY, turn);
        let scale = object.get("scale").map_or(Vec3::ONE, vector);
        for translation in positions(object) {
            world.spawn((
                Mesh3d(mesh.clone()),
                MeshMaterial3d(material.clone()),
                Transform { translation, rotation, scale },
            ));
        }
    }
    for light in scene["lights"].as_array().unwrap() {
        let range = light.get("range").map_or(100.0, number);
        let direction = light.get("direction").map_or(Vec3::NEG_Y, vector);
        // Tealight's 1 is π candela, or π lux. Bevy takes a lamp's whole output, in lumens.
        let illuminance = PI * light.get("intensity").map_or(1.0, number);
        let intensity = 4.0 * PI * illuminance;
        for position in positions(light) {
            let mut entity = world.spawn(Transform::from_translation(position).looking_to(direction, Vec3::Z));
            match light["type"].as_str().unwrap() {
                "point" => entity.insert(PointLight { range, intensity, ..default() }),
                "spot" => entity.insert(SpotLight { range, intensity, ..default() }),
                _ => entity.insert(DirectionalLight { illuminance, ..default() }),
            };
        }
    }
    let image = world.add_asset(Image::new_target_texture(1280, 720, TextureFormat::Rgba8UnormSrgb, None));
    let camera = &scene["camera"];
    world.spawn((
        Camera3d::default(),
        RenderTarget::from(image.clone()),
        Projection::from(PerspectiveProjection { far: number(&camera["far"]), ..default() }),
        Transform::from_translation(vector(&camera["position"])).looking_at(vector(&camera["target"]), Vec3::Y),
        // This makes the exposure 1.
        Exposure { ev100: -1.2_f32.log2() },
        Tonemapping::None,
        Msaa::Sample4,
    ));
    image
}

fn frame_ms(app: &mut App) -> f64 {
    let start = Instant::now();
    app.update();
    app.world().resource::<RenderDevice>().poll(PollType::wait_indefinitely()).unwrap();
    start.elapsed().as_secs_f64() * 1000.0
}

fn main() {
    let args: Vec<String> = std::env::args().collect();
    let window = WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() };
    let render = RenderPlugin { synchronous_pipeline_compilation: true, ..default() };
    let mut app = App::new();
    app.add_plugins(DefaultPlugins.set(window).set(render).disable::<PipelinedRenderingPlugin>());
    while app.plugins_state() == PluginsState::Adding {
        bevy::tasks::tick_global_task_pools_on_main_thread();
    }
    app.finish();
    app.cleanup();
    let image = spawn(app.world_mut(), Path::new(&args[1]));

    // Bevy loads shaders and sizes its light clusters over the first frames.
    let mut times: Vec<f64> = (0..6 + args[2].parse::<usize>().unwrap()).map(|_| frame_ms(&mut app)).collect();
    let times = &mut times[6..];
    times.sort_by(f64::total_cmp);
    println!(r#"{{"frame_ms": {{"median": {:.2}}}}}"#, times[times.len() / 2]);

    if let Some(output) = args.get(3) {
        app.world_mut().spawn(Screenshot::image(image)).observe(save_to_disk(output.clone()));
        for _ in 0..4 {
            frame_ms(&mut app);
        }
    }
}
