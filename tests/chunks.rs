//! A large mesh in chunks: less work, much the same picture, and no cracks.

use std::fmt::Write;

use crate::common::{DRIVERS, Driver, Lab, filtered_psnr};

/// Hills of 135,200 triangles, seen from within. Only a crack can show the red plane beneath them.
fn with_hills(driver: Driver, object: &str) -> Lab {
    const SIDE: u32 = 261;
    let mut obj = String::from("s 1\n");
    for [x, z] in (0..SIDE * SIDE).map(|index| [index % SIDE, index / SIDE].map(|step| f64::from(step) - 130.0)) {
        writeln!(obj, "v {x} {:.4} {z}", 3.0 * (0.1 * x).sin() * (0.08 * z).cos() + 0.3 * (0.5 * x + 0.4 * z).sin())
            .unwrap();
    }
    for a in (0..SIDE - 1).flat_map(|row| (1..SIDE).map(move |column| row * SIDE + column)) {
        writeln!(obj, "f {a} {} {}\nf {1} {0} {}", a + SIDE, a + 1, a + SIDE + 1).unwrap();
    }
    let lab = Lab::new(driver);
    lab.write("hills.obj", obj);
    let scene = format!(
        "camera = {{ position = [-90, 25, 120], target = [-50, 0, 50] }}
        materials.red = {{ color = 0, specular = 0, emissive = [1, 0, 0] }}
        objects = [{{ mesh = 'hills.obj', {object} }}, {{ mesh = 'plane', material = 'red', position = [0, -4, 0], scale = 85 }}]
        lights = [{{ type = 'directional', direction = [1, -2, -1], intensity = 0.7, shadows = true }}]"
    );
    lab.write("scene.toml", scene);
    lab
}

#[test]
fn chunks_at_different_levels_meet_without_cracks() {
    for (driver, object) in DRIVERS.into_iter().zip(["scale = [-1, 1, 1]", "spin.speed = 3"]) {
        let lab = with_hills(driver, object);
        let render = |switches| lab.render(&format!("scene.toml --size 320x180 --time 2 {switches}"));
        let fast = render("");
        assert!(fast.pixels().all(|pixel| pixel[0] == pixel[1]), "the plane shows through on {driver:?}");
        assert!(fast == render("--no-cull"));
        let psnr = filtered_psnr(&fast, &render("--no-lod --no-chunks"));
        assert!(psnr >= 40.0 && psnr.is_finite(), "{psnr} dB");
    }
}

#[test]
fn a_mesh_is_in_chunks_from_within_and_whole_from_afar() {
    let counters = |lab: &Lab, switch| {
        let options = format!("--frames 1 --size 320x180 --msaa 1 --no-shadows {switch}");
        let counters = lab.json(&format!("bench scene.toml {options}"))["counters"].clone();
        ["chunks", "triangles"].map(|name| counters[name].as_u64().unwrap())
    };
    let near = with_hills(Driver::Lavapipe, "scale = 1");
    assert_eq!(counters(&near, "--no-chunks"), [0, 135_202]);
    assert!(matches!(counters(&near, ""), [4..32, ..45_000]), "{:?}", counters(&near, ""));
    let far = with_hills(Driver::Lavapipe, "scale = 0.05, position = [-50, 0, 50]");
    assert!(matches!(counters(&far, ""), [0, 10..10_000]));
}
