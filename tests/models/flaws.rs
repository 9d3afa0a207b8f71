//! Files that break their format's rules, and can be drawn all the same.

use serde_json::json;

use super::{
    builder::{FLOAT, Gltf, SQUARE, covered, shown, warnings},
    scans::{binary_stl, ply, text_stl},
};
use crate::common::{Driver, Lab};

const THE_SQUARE: [[i32; 2]; 1] = [[0, 0]];

/// The file with some of its JSON's text replaced, since serde_json writes nothing but valid JSON.
fn edited(gltf: &Gltf, old: &str, new: &str) -> String {
    let text = String::from_utf8(gltf.embedded()).unwrap();
    assert!(text.contains(old), "{text}");
    text.replace(old, new)
}

#[test]
fn a_flaw_in_what_is_not_drawn_costs_nothing() {
    let lab = Lab::new(Driver::Lavapipe);
    let mut gltf = Gltf::square();
    gltf.root["accessors"][0]["min"] = json!(["FLAW", 0, 0]);
    gltf.push("nodes", json!({"mesh": 1, "scale": ["FLAW", 1, 1], "children": [1, 2, 99]}));
    gltf.push("nodes", json!({"mesh": "none", "children": [0]}));
    gltf.push("meshes", json!({"primitives": [{"attributes": {"POSITION": 99}}]}));
    gltf.push("materials", json!({"emissiveFactor": "FLAW"}));
    gltf.push("accessors", json!({"count": -1}));
    gltf.push("bufferViews", json!({"buffer": 7, "byteLength": "FLAW"}));
    for flaw in ["NaN", "-Infinity", "null", "1e999"] {
        lab.write("a.gltf", edited(&gltf, "\"FLAW\"", flaw));
        assert_eq!(covered(&shown(&lab, "a.gltf", "unlit")), THE_SQUARE, "{flaw}");
        assert_eq!(warnings(&lab, "a.gltf"), "");
    }
}

#[test]
fn a_node_with_two_parents_stands_under_both() {
    let mut gltf = Gltf::square();
    gltf.push("nodes", json!({"children": [0], "translation": [-2, 0, 0]}));
    gltf.push("nodes", json!({"children": [0], "translation": [1, -1, 0]}));
    gltf.root["scenes"] = json!([{"nodes": [1, 2]}]);
    assert_eq!(covered(&gltf.shown(&Lab::new(Driver::Lavapipe), "unlit")), [[-2, 0], [1, -1]]);
}

#[test]
fn integers_may_be_written_as_floats() {
    let lab = Lab::new(Driver::Lavapipe);
    for (old, new) in
        [(":5126", ":5.126e3"), (":5123", ":5123.0"), (":6,", ":0.6E+1,"), ("[0]", "[0.0]"), (":0}", ":-0.0}")]
    {
        lab.write("a.gltf", edited(&Gltf::square(), old, new));
        assert_eq!(covered(&shown(&lab, "a.gltf", "unlit")), THE_SQUARE, "{new}");
    }
    lab.write("a.gltf", edited(&Gltf::square(), ":6,", ":6.5,"));
    assert!(lab.fail("render a.gltf -o a.png").contains("accessors[1].count"));
}

#[test]
fn a_triangle_that_is_not_finite_is_left_out_with_a_warning() {
    let lab = Lab::new(Driver::Lavapipe);
    let mut gltf = Gltf::square();
    let corners = [&SQUARE[..], &[[-1.0, f32::NAN, 0.0]]].concat();
    let positions = gltf.accessor(&corners, FLOAT, "VEC3");
    let indices = gltf.accessor(&[0_u16, 1, 2, 0, 2, 4, 2, 1, 3], 5123, "SCALAR");
    *gltf.primitive() = json!({"attributes": {"POSITION": positions}, "indices": indices});

    let mut stl = binary_stl(b"", 0);
    stl[80] = 3;
    stl.extend([f32::INFINITY; 12].map(f32::to_le_bytes).as_flattened());
    stl.extend([0, 0]);
    let ply = "ply\nformat ascii 1.0\nelement vertex 5\nproperty float x\nproperty float y\nproperty float z\n\
        element face 2\nproperty list uchar int vertex_indices\nend_header\n\
        0 0 0\n1 0 0\n1 1 0\n0 1 0\n-1 nan 0\n4 0 1 2 3\n3 0 3 4\n";
    let obj = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv -1 inf 0\nf 1 2 3 4\nf 1 4 5\n";
    for (name, bytes) in [("a.glb", gltf.glb()), ("a.stl", stl), ("a.ply", ply.into()), ("a.obj", obj.into())] {
        lab.write(name, bytes);
        assert_eq!(covered(&shown(&lab, name, "unlit")), THE_SQUARE, "{name}");
        assert!(warnings(&lab, name).contains("not finite"), "{name}");
    }
}

#[test]
fn an_stl_files_length_decides_its_count() {
    let lab = Lab::new(Driver::Lavapipe);
    for count in [0, 1, 3, u32::MAX] {
        let mut bytes = binary_stl(b"solid", 0);
        bytes[80..84].copy_from_slice(&count.to_le_bytes());
        lab.write("a.stl", bytes);
        assert_eq!(covered(&shown(&lab, "a.stl", "unlit")), THE_SQUARE, "{count}");
        assert!(warnings(&lab, "a.stl").contains(&format!("it claims {count} triangles, but has room for 2")));
    }
}

#[test]
fn a_required_extension_that_changes_only_the_look_is_a_warning() {
    let lab = Lab::new(Driver::Lavapipe);
    for extension in ["KHR_materials_iridescence", "VENDOR_materials_not_yet_invented", "MSFT_texture_dds"] {
        let mut gltf = Gltf::square();
        gltf.root["extensionsRequired"] = json!([extension]);
        assert_eq!(covered(&gltf.shown(&lab, "unlit")), THE_SQUARE);
        assert!(warnings(&lab, "model.glb").contains(extension));
    }
}

#[test]
fn the_contents_decide_the_format_when_the_name_does_not() {
    let lab = Lab::new(Driver::Lavapipe);
    let square = Gltf::square();
    for (proper_name, bytes, other_names) in [
        ("a.glb", square.glb(), &["a.vrm", "download", "a.obj"][..]),
        ("a.gltf", square.embedded(), &["a.json", "b.glb"]),
        ("a.ply", ply("binary_big_endian"), &["a.ply.1", "b.stl"]),
        ("a.stl", binary_stl(b"", 0), &["a.bin", "teapot.dat"]),
        ("a.stl", text_stl().into(), &["a.txt"]),
        ("a.obj", b"# one\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3".to_vec(), &["a.obj.txt"]),
    ] {
        lab.write(proper_name, &bytes);
        let expected = lab.render(&format!("{proper_name} --size 32x32"));
        for name in other_names {
            lab.write(name, &bytes);
            assert!(lab.render(&format!("{name} --size 32x32")) == expected, "{name}");
        }
    }
}

#[test]
fn a_git_lfs_pointer_or_a_web_page_is_named_as_such() {
    let lab = Lab::new(Driver::Lavapipe);
    let pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n";
    let page = "\n\n<!DOCTYPE html>\n<html lang=\"en\"><head><title>A model</title></head></html>";
    lab.write("lit.toml", "render.environment = 'a.hdr'");
    lab.write("textured.toml", "materials.m.texture = 'a.png'\nobjects = [{ mesh = 'cube', material = 'm' }]");
    lab.write("split.gltf", Gltf::square().json(Some("a.bin")));
    for (contents, cause) in [(pointer, "Git LFS pointer"), (page, "web page")] {
        for name in ["a.glb", "a.gltf", "a.obj", "a.ply", "a.stl", "a.bin", "a.hdr", "a.png"] {
            lab.write(name, contents);
        }
        for opened in ["a.glb", "a.gltf", "a.obj", "a.ply", "a.stl", "a.bin", "split.gltf", "lit.toml"] {
            let message = lab.fail(&format!("render {opened} -o out.png"));
            assert!(message.contains(cause), "{opened}: {message}");
        }
        assert!(warnings(&lab, "textured.toml").contains(cause));
    }
}
