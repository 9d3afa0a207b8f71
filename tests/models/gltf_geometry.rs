//! Containers, accessors, nodes and compression.

use draco_core::{DataType, EncoderBuffer, EncoderOptions, GeometryAttributeType, Mesh, MeshEncoder, PointAttribute};
use serde_json::json;
use tealight::glam::{Mat4, Vec3};

use super::builder::{FLOAT, Gltf, SQUARE, SQUARE_INDICES, at, covered, shown};
use crate::common::{DRIVERS, Driver, Lab, assert_near, stderr};

#[test]
fn every_container_works_wherever_an_obj_does() {
    let (lab, square) = (Lab::new(Driver::Lavapipe), Gltf::square());
    lab.write("a.GLB", square.glb());
    lab.write("b.gltf", square.embedded());
    lab.write("far/c.gltf", square.json(Some("my%20data.bin")));
    lab.write("far/my data.bin", &square.bytes);
    for name in ["a.GLB", "b.gltf", "far/c.gltf"] {
        assert_eq!(covered(&shown(&lab, name, "unlit")), [[0, 0]], "{name}");
    }
    lab.write("elsewhere/mine.toml", lab.succeed("scenes far/c.gltf"));
    let [alone, printed] =
        ["far/c.gltf", "elsewhere/mine.toml"].map(|scene| lab.render(&format!("{scene} --size 64x64")));
    assert!(alone == printed && alone[(32, 32)][0] > 128);
    assert_eq!(
        lab.json("probe diffuse 640 360 --model a.GLB")["object"].as_str().map(|name| name.ends_with("a.GLB")),
        Some(true)
    );
}

pub fn sparse() -> Gltf {
    let mut gltf = Gltf::square();
    let (indices, values) = (gltf.view(&[1_u8, 2, 3]), gltf.view(&SQUARE[1..]));
    gltf.root["accessors"][0] = json!({"componentType": FLOAT, "count": 4, "type": "VEC3",
        "sparse": {"count": 3, "indices": {"bufferView": indices, "componentType": 5121}, "values": {"bufferView": values}}});
    gltf
}

pub fn meshopt() -> Gltf {
    let mut gltf = Gltf::square();
    let vertices = meshopt::encode_vertex_buffer(&SQUARE).unwrap();
    let indices = meshopt::encode_index_buffer(&SQUARE_INDICES.map(u32::from), 4).unwrap();
    for (index, (bytes, mode, count, stride)) in
        [(vertices, "ATTRIBUTES", 4, 12), (indices, "TRIANGLES", 6, 2)].iter().enumerate()
    {
        let view = gltf.view(bytes);
        let mut packed = gltf.root["bufferViews"][view].clone();
        (packed["mode"], packed["count"], packed["byteStride"]) = (json!(mode), json!(count), json!(stride));
        gltf.root["bufferViews"][index] =
            json!({"buffer": 1, "byteLength": count * stride, "extensions": {"EXT_meshopt_compression": packed}});
    }
    gltf.root["extensionsRequired"] = json!(["EXT_meshopt_compression"]);
    gltf
}

pub fn draco() -> Gltf {
    let (mut mesh, mut positions, mut bytes) = (Mesh::new(), PointAttribute::new(), EncoderBuffer::new());
    positions.init(GeometryAttributeType::Position, 3, DataType::Float32, false, 4);
    positions.buffer_mut().write(0, bytemuck::cast_slice(&SQUARE));
    mesh.set_num_points(4);
    mesh.add_attribute(positions);
    mesh.set_num_faces(2);
    mesh.set_faces_from_flat_indices(&SQUARE_INDICES.map(u32::from));
    let mut encoder = MeshEncoder::new();
    encoder.set_mesh(mesh);
    encoder.encode(&EncoderOptions::new(), &mut bytes).unwrap();

    let mut gltf = Gltf::square();
    let view = gltf.view(bytes.data());
    *gltf.primitive() = json!({"attributes": {"POSITION": 0}, "indices": 1,
        "extensions": {"KHR_draco_mesh_compression": {"bufferView": view, "attributes": {"POSITION": 0}}}});
    (0..2).for_each(|accessor| drop(gltf.root["accessors"][accessor].as_object_mut().unwrap().remove("bufferView")));
    gltf
}

#[test]
fn every_form_of_the_square_is_the_square() {
    let edited = |edit: fn(&mut Gltf)| {
        let mut gltf = Gltf::square();
        edit(&mut gltf);
        gltf
    };
    let forms = [
        sparse(),
        meshopt(),
        draco(),
        edited(|gltf| *gltf.primitive() = json!({"attributes": {"POSITION": 0}, "mode": 5})),
        edited(|gltf| {
            gltf.primitive()["indices"] = gltf.accessor(&[0_u8, 1, 3, 2], 5121, "SCALAR").into();
            gltf.primitive()["mode"] = 6.into();
        }),
        edited(|gltf| {
            *gltf.primitive() = json!({"attributes": {}});
            gltf.attribute("POSITION", &SQUARE_INDICES.map(|index| SQUARE[index as usize]), FLOAT, "VEC3");
        }),
        edited(|gltf| {
            // Interleaved, quantised and normalised. -32768 counts as -1.
            let view = gltf.view(&SQUARE.map(|[x, y, _]| [7, 7, (-32768.0 * x) as i16, (32767.0 * y) as i16, 0, 7]));
            gltf.root["bufferViews"][view]["byteStride"] = 12.into();
            gltf.root["accessors"][0] = json!({"bufferView": view, "byteOffset": 4, "componentType": 5122,
                "normalized": true, "count": 4, "type": "VEC3"});
            gltf.root["nodes"][0]["translation"] = json!([1, 0, 0]);
            gltf.material(json!({"doubleSided": true}));
        }),
    ];
    for (index, gltf) in forms.iter().enumerate() {
        let picture = gltf.shown(&Lab::new(DRIVERS[index % 2]), "normals");
        assert_eq!(covered(&picture), [[0, 0]], "form {index}");
        assert_near(at(&picture, 0.5, 0.3), [128, 128, 255], 1);
    }
}

pub fn tree() -> Gltf {
    let mut gltf = Gltf::square();
    let translations = gltf.accessor(&[[0.0_f32, 0.0, 0.0], [2.0, 0.0, 0.0]], FLOAT, "VEC3");
    gltf.root["nodes"] = json!([
        {"mesh": 0},
        {"matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 1, 0, 1], "children": [2]},
        {"mesh": 0, "rotation": [0, 0, 0.5_f64.sqrt(), 0.5_f64.sqrt()], "translation": [1, 0, 0]},
        {"mesh": 0, "scale": [-1, 1, 1]},
        {"mesh": 0, "rotation": [0, 1, 0, 0], "translation": [-1, 0, 0]},
        {"mesh": 0, "translation": [-2, -2, 0], "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": translations}}}},
    ]);
    (gltf.root["scene"], gltf.root["scenes"]) = (json!(1), json!([{"nodes": [0]}, {"nodes": [1, 3, 4, 5]}]));
    gltf
}

#[test]
fn the_default_scenes_nodes_place_one_mesh_as_instances() {
    let lab = Lab::new(Driver::Lavapipe);
    // The mirrored one still faces us, and the one that is turned about does not.
    assert_eq!(covered(&tree().shown(&lab, "unlit")), [[-2, -2], [-1, 0], [0, -2], [1, 1]]);
    let counters = &lab.json("bench scene.toml --size 64x64 --frames 1")["counters"];
    assert_eq!((&counters["draws"], &counters["instances"]), (&json!(2), &json!(5)));
}

pub fn deformed() -> Gltf {
    let mut gltf = Gltf::square();
    let offsets = gltf.accessor(&[[2.0_f32, 0.0, 0.0]; 4], FLOAT, "VEC3");
    gltf.primitive()["targets"] = json!([{"POSITION": offsets}]);
    gltf.root["meshes"][0]["weights"] = json!([0.5]);
    gltf.attribute("JOINTS_0", &[[1_u8, 0, 0, 0]; 4], 5121, "VEC4");
    gltf.attribute("WEIGHTS_0", &[[0.5_f32, 0.5, 0.0, 0.0]; 4], FLOAT, "VEC4");
    let inverses = gltf.accessor(&[Mat4::IDENTITY, Mat4::from_translation(Vec3::NEG_Y)], FLOAT, "MAT4");
    gltf.root["skins"] = json!([{"joints": [2, 3], "inverseBindMatrices": inverses}]);
    gltf.root["nodes"] = json!([
        {"mesh": 0}, {"mesh": 0, "skin": 0, "weights": [-1], "translation": [9, 9, 9]},
        {"children": [3], "translation": [0, -1, 0]}, {"translation": [0, -1, 0]},
    ]);
    gltf.root["scenes"] = json!([{"nodes": [0, 1, 2]}]);
    gltf
}

#[test]
fn morph_targets_take_their_default_weights_and_skins_their_rest_pose() {
    // The joints move it down by 1 and by 3, and each has half the weight.
    assert_eq!(covered(&deformed().shown(&Lab::new(Driver::Lavapipe), "unlit")), [[-2, -2], [1, 0]]);
}

#[test]
fn what_is_left_out_gets_one_warning_each() {
    let (lab, mut gltf) = (Lab::new(Driver::Lavapipe), Gltf::square());
    gltf.root["extensionsUsed"] = json!(["KHR_materials_iridescence", "KHR_texture_transform"]);
    gltf.root["images"] = json!([{"uri": "absent.png"}, {"uri": "https://example.invalid/a.png"}]);
    gltf.root["textures"] = json!([{"source": 0}, {"source": 1}]);
    gltf.material(json!({"normalTexture": {"index": 0}, "emissiveTexture": {"index": 1}}));
    let others = [0, 1].map(|mode| json!({"attributes": {"POSITION": 0}, "mode": mode}));
    gltf.root["meshes"][0]["primitives"].as_array_mut().unwrap().extend(others);
    lab.write("a.glb", gltf.glb());
    let output = lab.run("render a.glb -o a.png --size 16x16");
    let warnings = stderr(&output);
    assert!(output.status.success() && warnings.lines().count() == 4, "{warnings}");
    for word in ["KHR_materials_iridescence", "lines", "absent.png", "network"] {
        assert!(warnings.contains(word), "{warnings}");
    }
}
