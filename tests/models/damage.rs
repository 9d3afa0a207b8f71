//! Broken files get an error that names them, and never a panic.

use std::cell::RefCell;

use proptest::{prelude::*, sample::Index, test_runner::TestRunner};
use serde_json::{Value, json};
use tealight::{
    Scene, Shot,
    scene::{NameOrIndex, Object},
};

use super::{
    builder::Gltf,
    clips::with_every_channel,
    gltf_geometry::{deformed, draco, meshopt, sparse, tree},
    gltf_look::{lit, textured},
    scans::{PLY_FORMATS, binary_stl, ply, text_stl},
};
use crate::common::{Driver, Lab, in_process::on_each_driver, seeded::seeded};

#[test]
fn each_fault_is_named_with_its_place() {
    let with = |mut gltf: Gltf, pointer: &str, value: Value| {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        gltf.root.pointer_mut(parent).unwrap()[key] = value;
        ("a.glb", gltf.glb())
    };
    let square = |pointer, value| with(Gltf::square(), pointer, value);
    let replaced =
        |bytes: Vec<u8>, old: &str, new: &str| String::from_utf8(bytes).unwrap().replace(old, new).into_bytes();
    let lab = Lab::new(Driver::Lavapipe);
    for ((name, bytes), expected) in [
        (("a.glb", Gltf::square().glb()[..200].to_vec()), "cut short"),
        (("a.gltf", Gltf::square().embedded()[..99].to_vec()), "a.gltf:1: the JSON is cut short"),
        (("a.gltf", Gltf::square().json(Some("http://example.invalid/a.bin"))), "nothing is fetched"),
        (square("/extensionsRequired", json!(["EXT_mesh_secret"])), "requires the extension `EXT_mesh_secret`"),
        (square("/nodes/0/children", json!([0])), "nodes[0] is part of a cycle"),
        (square("/nodes/0/mesh", json!(7)), "nodes[0]: there is no meshes[7]"),
        (square("/nodes/0/scale", json!("large")), "nodes[0].scale"),
        (square("/accessors/0/count", json!(3)), "meshes[0].primitives[0]: index 3 is past its 3 vertices"),
        (square("/accessors/0/count", json!(4_000_000_000_u32)), "accessors[0]: its 4000000000 elements do not fit"),
        (square("/accessors/1/count", json!(u64::MAX)), "limit of 50000000 triangles"),
        (square("/bufferViews/1/byteOffset", json!(999)), "bufferViews[1]: bytes 999 to 1011 lie past"),
        (with(sparse(), "/accessors/0/count", json!(100_000_000)), "cannot hold"),
        (with(meshopt(), "/bufferViews/0/extensions/EXT_meshopt_compression/count", json!(9_000_000)), "cannot hold"),
        (
            with(meshopt(), "/bufferViews/0/extensions/EXT_meshopt_compression/count", json!(1_u64 << 40)),
            "once decompressed",
        ),
        (with(draco(), "/accessors/1/count", json!(3)), "Draco data is damaged"),
        (("a.stl", binary_stl(b"solid", 0)[..120].to_vec()), "byte 80: it claims 2 triangles"),
        (("a.stl", text_stl().replace("-1e0 1e0", "-1e0 one").into()), "a.stl:13: "),
        (("a.stl", text_stl().replace("endsolid", "").into()), "cut short"),
        (("a.ply", replaced(ply("ascii"), "vertex 6", "vertex 2000000000")), "a.ply:4: 2000000000 of `vertex`"),
        (("a.ply", replaced(ply("ascii"), "4 5 9", "4 6 9")), "a.ply:20: index 6 is not one of its 6 vertices"),
    ] {
        lab.write(name, bytes);
        let message = lab.fail(&format!("render {name} -o a.png"));
        assert!(message.starts_with(&format!("error: {name}")) && message.contains(expected), "{message}");
    }
}

/// Every number in the JSON.
fn numbers(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Array(items) => items.iter_mut().flat_map(numbers).collect(),
        Value::Object(items) => items.values_mut().flat_map(numbers).collect(),
        Value::Number(_) => vec![value],
        _ => Vec::new(),
    }
}

#[test]
fn damaged_files_are_drawn_or_refused() {
    let gltfs = [
        sparse(),
        meshopt(),
        draco(),
        tree(),
        deformed(),
        textured(json!({"index": 0})),
        lit(json!({"type": "spot"})),
        with_every_channel(),
    ];
    let mut files = Vec::from_iter(gltfs.iter().map(|gltf| ("a.glb", gltf.glb())));
    files.extend(PLY_FORMATS.map(|format| ("a.ply", ply(format))));
    files.extend([("a.stl", text_stl().into()), ("a.stl", binary_stl(b"", 0)), ("a.gltf", gltfs[4].embedded())]);
    let odd = [
        json!(0),
        json!(1),
        json!(3),
        json!(-1),
        json!(1e38),
        json!(1e-40),
        json!(5121),
        json!(u32::MAX),
        json!(u64::MAX),
    ];

    let bytes = (
        any::<Index>(),
        prop::collection::vec((any::<Index>(), any::<u8>()), 1..4),
        prop::option::weighted(0.2, any::<Index>()),
    );
    let bytes = bytes.prop_map(|(file, changes, cut)| {
        let (name, mut bytes) = file.get(&files).clone();
        // Half the changes go to the last tenth, where a GLB file's numbers are.
        for (number, (place, byte)) in changes.into_iter().enumerate() {
            let span = if number % 2 == 0 { bytes.len() / 10 } else { bytes.len() };
            let place = bytes.len() - 1 - place.index(span);
            bytes[place] = byte;
        }
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
        (name, bytes)
    });
    let json =
        (any::<Index>(), prop::collection::vec((any::<Index>(), any::<Index>()), 1..3)).prop_map(|(file, changes)| {
            let mut gltf = file.get(&gltfs).clone();
            for (place, value) in changes {
                **place.get_mut(&mut numbers(&mut gltf.root)) = value.get(&odd).clone();
            }
            ("a.glb", gltf.glb())
        });

    on_each_driver(|renderer| {
        let (folder, state) = (tempfile::tempdir().unwrap(), RefCell::new((renderer, [0, 0])));
        let outcome = TestRunner::new(seeded(1500)).run(&prop_oneof![&bytes, &json], |(name, bytes)| {
            let (renderer, counts) = &mut *state.borrow_mut();
            // A name of its own, so that it is never taken for the one before.
            let path = folder.path().join(format!("{}{name}", counts[0] + counts[1]));
            let has_clip = bytes.windows(10).any(|word| word == b"animations");
            std::fs::write(&path, bytes).unwrap();
            let mut scene = Scene::default();
            let mut object = Object::new(path.to_str().unwrap());
            object.animation = has_clip.then_some(NameOrIndex::Index(0));
            scene.objects.push(object);
            let mut shot = Shot::new(8, 8);
            shot.time = 0.7;
            let drawn = renderer.set_scene(scene).and_then(|()| renderer.render(&shot));
            counts[usize::from(drawn.is_err())] += 1;
            prop_assert!(
                drawn.as_ref().err().is_none_or(|error| error.to_string().contains(name)),
                "{:?}",
                drawn.err()
            );
            Ok(())
        });
        outcome.unwrap();
        assert!(state.borrow().1.iter().all(|&count| count > 200), "drawn and refused: {:?}", state.borrow().1);
    });
}
