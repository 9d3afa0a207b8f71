//! Metallic-roughness materials under lights.

use std::f64::consts::PI;

use image::{Rgb, RgbImage};
use tealight::glam::{DVec3, dvec3};

use super::specification::Material;
use crate::common::{DRIVERS, Driver, Lab, assert_near, filtered_psnr, oracle::srgb, share_within};

const SIDE: u32 = 65;
const OPTIONS: &str = "--size 65x65 --msaa 1";
/// A wall at z = 0 fills the picture, which spans -4 to 4 there.
const WALL: &str = "camera = { position = [0, 0, 4], fov = 90 }
    objects = [{ mesh = 'cube', material = 'a', position = [0, 0, -5], scale = 5 }]\n";
const LIGHTS: &str = "lights = [
        { type = 'point', position = [2, 1, 1], attenuation = [1, 0, 0.1], color = [1, 0.8, 0.6] },
        { type = 'directional', direction = [3, 0, -1], intensity = 0.5 },
    ]\n";

#[test]
fn every_pixel_is_the_specifications() {
    for (driver, metallic, roughness) in
        [(0, 0.0, 1.0), (1, 0.0, 0.3), (0, 1.0, 0.15), (1, 1.0, 0.7), (0, 0.5, 0.5), (0, 0.0, 0.08)]
    {
        let material = Material { color: dvec3(0.9, 0.4, 0.1), metallic, roughness };
        let scene = format!("{WALL}{LIGHTS}materials.a = {}", material.toml());
        for (x, y, pixel) in Lab::new(DRIVERS[driver]).render_text(&scene, OPTIONS).enumerate_pixels() {
            let at = dvec3(f64::from(x) - 32.0, 32.0 - f64::from(y), 0.0) * 8.0 / f64::from(SIDE);
            let (to_eye, to_lamp) = ((dvec3(0.0, 0.0, 4.0) - at).normalize(), dvec3(2.0, 1.0, 1.0) - at);
            let lamp = dvec3(1.0, 0.8, 0.6) / (1.0 + 0.1 * to_lamp.length_squared());
            let sum = lamp * material.reflected(DVec3::Z, to_eye, to_lamp.normalize())
                + 0.5 * material.reflected(DVec3::Z, to_eye, dvec3(-3.0, 0.0, 1.0).normalize());
            assert_near(pixel.0, (PI * sum).to_array().map(srgb), 1);
        }
    }
}

#[test]
fn matt_white_is_as_bright_as_under_phong_and_both_share_a_scene() {
    let scene = "camera = { position = [0, 0, 40], fov = 3 }
        materials = { phong = { ambient = 0, diffuse = 1, specular = 0 }, ggx = { roughness = 1 } }
        objects = [{ mesh = 'cube', material = 'phong', position = [-1, 0, 0] }, { mesh = 'cube', material = 'ggx', position = [1, 0, 0] }]
        lights = [{ type = 'directional', direction = [0, -0.6, -0.8], intensity = 0.9 }]";
    let picture = Lab::new(Driver::Lavapipe).render_text(scene, OPTIONS);
    assert_near(picture[(16, 32)].0, [srgb(0.72); 3], 1);
    assert_near(picture[(48, 32)].0, picture[(16, 32)].0, 4);
}

#[test]
fn maps_multiply_their_factors_in_a_scene_and_in_an_mtl_file() {
    let lab = Lab::new(Driver::Lavapipe);
    RgbImage::from_pixel(2, 2, Rgb([51, 102, 204])).save(lab.path("orm.png")).unwrap();
    let wall = |material: &str| lab.render_text(&format!("{WALL}{LIGHTS}{material}"), OPTIONS);
    let plain = wall("render.ambient = 0.06\nmaterials.a = { metallic = 0.8, roughness = 0.2 }");
    let mapped = wall(
        "render.ambient = 0.1\nmaterials.a = { metallic_map = 'orm.png', roughness = 0.5, roughness_map = 'orm.png', \
        occlusion_map = 'orm.png', occlusion_strength = 0.5 }",
    );
    assert_eq!(share_within(&plain, &mapped, 1), 1.0);

    lab.write("wall.obj", "mtllib wall.mtl\nv -9 -9 0\nv 9 -9 0\nv 0 19 0\nvt 0 0\nf 1/1 2/1 3/1");
    for keys in ["Pm 0.8\nPr 0.2", "map_Pm orm.png\nPr 0.5\nmap_Pr orm.png"] {
        lab.write("wall.mtl", format!("newmtl a\nKd 1\n{keys}"));
        let scene =
            "camera = { position = [0, 0, 4], fov = 90 }\nrender.ambient = 0.06\nobjects = [{ mesh = 'wall.obj' }]";
        assert!(share_within(&plain, &lab.render_text(&format!("{scene}\n{LIGHTS}"), OPTIONS), 1) > 0.999, "{keys}");
    }
}

#[test]
fn the_probe_shows_each_factor() {
    let (lab, material) = (Lab::new(Driver::Lavapipe), Material { color: DVec3::ONE, metallic: 0.25, roughness: 0.6 });
    lab.write("scene.toml", format!("{WALL}{LIGHTS}materials.a = {}", material.toml()));
    let probe = lab.json(&format!("probe scene.toml 32 32 {OPTIONS}"));
    let [d, v] = material.distribution_and_visibility(DVec3::Z, DVec3::Z, dvec3(2.0, 1.0, 1.0).normalize());
    let found = &probe["lights"][0]["microfacet"];
    for (actual, expected) in [
        (&found["distribution"], d),
        (&found["visibility"], v),
        (&found["fresnel"][0], 0.28),
        (&probe["roughness"], 0.6),
    ] {
        assert!((actual.as_f64().unwrap() - expected).abs() < 1e-3, "{actual} is not {expected}");
    }
    assert!(lab.succeed(&format!("probe scene.toml 32 32 {OPTIONS}")).contains(&format!("GGX(N.H 0.839) = {d:.3}")));
}

#[test]
fn clusters_and_the_light_tree_serve_it_too() {
    let lab = Lab::new(Driver::Lavapipe);
    let floor = "camera = { position = [0, 4, 12], target = [0, 0, 0] }
        materials.a = { color = 0.5, metallic = 0.5, roughness = 0.5 }
        objects = [{ mesh = 'plane', material = 'a', scale = 30 }, { mesh = 'sphere', material = 'a', position = [0, 1, 5] }]
        [[lights]]\ntype = 'point'\nposition = [-22, 1.5, -33]\ngrid = { count = [12, 1, 12], step = [4, 0, 4] }
        attenuation = [1, 0.7, 1.8]\n";
    let pair = |scene: &str, off: &str| ["", off].map(|off| lab.render_text(scene, &format!("--size 160x88 {off}")));
    let [grouped, exact] = pair(floor, "--exact-lights");
    assert!(grouped != exact && filtered_psnr(&grouped, &exact) >= 45.0, "{}", filtered_psnr(&grouped, &exact));
    let [grouped, exact] = pair(&floor.replace("roughness = 0.5", "roughness = 0.2"), "--exact-lights");
    assert!(filtered_psnr(&grouped, &exact) >= 45.0, "{}", filtered_psnr(&grouped, &exact));
    let [clustered, all] = pair(&format!("{floor}range = 5"), "--no-clusters");
    assert!(clustered == all && all.pixels().any(|pixel| pixel[0] > 128));
}

#[test]
fn pbr_neutral_gives_its_published_curve() {
    let lab = Lab::new(Driver::SwiftShader);
    let (peak, new_peak) = (1.96, 1.0 - 0.0576 / 1.44);
    let desaturated =
        |x: f64| (x * new_peak / peak + 0.15 * (peak - new_peak) * new_peak) / (0.15 * (peak - new_peak) + 1.0);
    for (light, expected) in [
        ([0.5, 0.3, 0.1], [0.46, 0.26, 0.06]),
        ([0.04, 0.2, 0.3], [0.01, 0.17, 0.27]),
        ([2.0, 1.0, 0.2], [1.96, 0.96, 0.16].map(desaturated)),
    ] {
        let scene = format!("{WALL}render.tone_map = 'neutral'\nmaterials.a.emissive = {light:?}");
        assert_near(lab.render_text(&scene, OPTIONS)[(32, 32)].0, expected.map(srgb), 1);
    }
}
