//! Point clouds, in PLY, glTF and OBJ.

use serde_json::json;

use super::builder::{FLOAT, Gltf, at, shown};
use crate::common::{Driver, Lab, assert_near, oracle::srgb};

/// The same cloud in each format: a grid from -1 to 1 with `side` points a side, red on the left and blue on the right.
fn clouds(side: usize, normal: Option<[f32; 3]>) -> [(&'static str, Vec<u8>); 3] {
    let coordinate = |step: usize| 2.0 * step as f32 / (side - 1) as f32 - 1.0;
    let positions =
        Vec::from_iter((0..side * side).map(|index| [coordinate(index % side), coordinate(index / side), 0.0]));
    let colors =
        Vec::from_iter(positions.iter().map(|[x, ..]| if *x < 0.0 { [1.0_f32, 0.0, 0.0] } else { [0.0, 0.0, 1.0] }));

    let mut gltf = Gltf::square();
    *gltf.primitive() = json!({"mode": 0, "attributes": {}});
    gltf.attribute("POSITION", &positions, FLOAT, "VEC3");
    gltf.attribute("COLOR_0", &colors, FLOAT, "VEC3");
    let mut ply = format!("ply\nformat ascii 1.0\nelement vertex {}\n", positions.len());
    ply += "property float x\nproperty float y\nproperty float z\n";
    ply += "property uchar red\nproperty uchar green\nproperty uchar blue\n";
    if let Some(normal) = normal {
        gltf.attribute("NORMAL", &vec![normal; positions.len()], FLOAT, "VEC3");
        ply += "property float nx\nproperty float ny\nproperty float nz\n";
    }
    ply += "end_header\n";

    let mut obj = String::new();
    let text = |numbers: [f32; 3]| numbers.map(|number| number.to_string()).join(" ");
    for (position, color) in positions.into_iter().zip(colors) {
        let bytes = color.map(|channel| 255.0 * channel);
        ply += &format!("{} {} {}\n", text(position), text(bytes), normal.map(text).unwrap_or_default());
        obj += &format!("v {} {}\n", text(position), text(color));
        if let Some(normal) = normal {
            obj += &format!("vn {}\n", text(normal));
        }
    }
    [("a.glb", gltf.glb()), ("a.ply", ply.into()), ("a.obj", obj.into())]
}

#[test]
fn points_show_their_colours_and_close_their_gaps_at_any_spacing() {
    let lab = Lab::new(Driver::Lavapipe);
    for (name, bytes) in [clouds(40, None), clouds(150, None)].concat() {
        lab.write(name, bytes);
        // The scene has no light.
        let picture = shown(&lab, name, "lit");
        for step in 0..12 * 24 {
            let (x, y) = (0.15 + (step % 12) as f32 / 16.0, (step / 12) as f32 / 16.0 - 0.75);
            assert_eq!([at(&picture, -x, y), at(&picture, x, y)], [[255, 0, 0], [0, 0, 255]], "{name} at {x}, {y}");
        }
        assert_eq!([at(&picture, 1.15, 0.0), at(&picture, 0.0, -1.15)], [[0; 3]; 2], "{name}");
    }
}

#[test]
fn points_with_normals_are_lit() {
    let lab = Lab::new(Driver::SwiftShader);
    for (name, bytes) in clouds(40, Some([0.6, 0.0, 0.8])) {
        lab.write(name, bytes);
        let scene = format!(
            "camera = {{ position = [0, 0, 2], fov = 90 }}\nobjects = [{{ mesh = '{name}' }}]
            lights = [{{ type = 'directional', direction = [0, 0, -1] }}]"
        );
        let picture = lab.render_text(&scene, "--size 64x64 --view diffuse");
        // A microfacet surface mirrors 4% of the light.
        let entering = if name == "a.glb" { 0.96 } else { 1.0 };
        assert_near(at(&picture, -0.5, 0.1), [srgb(0.8 * entering), 0, 0], 1);
    }
}

#[test]
fn an_obj_file_may_have_points_beside_its_faces() {
    let lab = Lab::new(Driver::Lavapipe);
    let face = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    lab.write("a.obj", format!("{face}v -1.47 -1.53 0 0 1 0\nv 1.53 -1.53 0 0 1 0\nv -1.47 1.47 0 0 1 0\np 4 -1"));
    let picture = shown(&lab, "a.obj", "unlit");
    assert_eq!([at(&picture, -1.5, -1.5), at(&picture, -1.5, 1.5)], [[0, 255, 0]; 2]);
    assert_eq!(at(&picture, 1.5, -1.5), [0; 3]);
    assert_ne!(at(&picture, 0.2, 0.2), [0; 3]);
}
