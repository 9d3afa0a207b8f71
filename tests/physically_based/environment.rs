//! Light from an environment.

use std::f64::consts::{PI, TAU};

use image::{Rgb, RgbImage, codecs::hdr::HdrEncoder};
use tealight::{
    Shot,
    glam::{DVec3, dvec3},
};

use super::specification::Material;
use crate::common::{
    DRIVERS, Driver, Lab, assert_near,
    in_process::{on_each_driver, scene, to_image},
    oracle::srgb,
};

fn hdr(width: usize, height: usize, pixel: impl Fn(usize, usize) -> [f32; 3]) -> Vec<u8> {
    let (pixels, mut bytes) =
        (Vec::from_iter((0..width * height).map(|i| Rgb(pixel(i % width, i / width)))), Vec::new());
    HdrEncoder::new(&mut bytes).encode(&pixels, width, height).unwrap();
    bytes
}

fn direction(u: f64, v: f64) -> DVec3 {
    let (longitude, from_top) = (TAU * (u - 0.5), PI * v);
    dvec3(longitude.sin() * from_top.sin(), from_top.cos(), -longitude.cos() * from_top.sin())
}

/// A row of balls, each 64 pixels wide, seen along -Z from far away.
fn balls(lab: &Lab, render: &str, materials: &[String]) -> RgbImage {
    let mut scene = format!("camera = {{ position = [0, 0, 1000], fov = 0.11459 }}\nrender = {{ {render} }}\n");
    for (index, material) in materials.iter().enumerate() {
        let x = 2 * index as i32 + 1 - materials.len() as i32;
        scene += &format!("[[objects]]\nmesh = 'sphere'\nmaterial = 'm{index}'\nposition = [{x}, 0, 0]\n");
        scene.insert_str(0, &format!("materials.m{index} = {material}\n"));
    }
    lab.render_text(&scene, &format!("--size {}x64 --msaa 1 --no-lod", 64 * materials.len()))
}

/// The pixels of the first ball that are well inside its outline, with their normals.
fn normals() -> impl Iterator<Item = (u32, u32, DVec3)> {
    (0..64 * 64).map(|i| (i % 64, i / 64)).filter_map(|(x, y)| {
        let across = dvec3(f64::from(x) - 31.5, 31.5 - f64::from(y), 0.0) / 32.0;
        (across.length() < 0.9).then(|| (x, y, across.with_z((1.0 - across.length_squared()).sqrt())))
    })
}

#[test]
fn a_white_ball_vanishes_in_the_furnace_unless_it_is_phongs() {
    let material =
        |i: u8| format!("{{ metallic = {}, roughness = {} }}", f32::from(i / 5) / 2.0, f32::from(i % 5) / 4.0);
    let materials = Vec::from_iter((0..15).map(material).chain(["{ ambient = 0.4 }".into()]));
    for driver in DRIVERS {
        let render = "environment = 'furnace', environment_intensity = 0.5, environment_background = true";
        let picture = balls(&Lab::new(driver), render, &materials);
        picture
            .enumerate_pixels()
            .filter(|(x, ..)| *x < 15 * 64)
            .for_each(|(.., pixel)| assert_near(pixel.0, [srgb(0.5); 3], 1));
        assert_near(picture[(15 * 64 + 32, 32)].0, [srgb(0.2); 3], 1);
    }
}

#[test]
fn the_split_sum_is_near_the_integral_of_the_brdf() {
    let (lab, radiance) = (Lab::new(Driver::Lavapipe), |towards: DVec3| 0.5 + 0.3 * towards.x + 0.2 * towards.y);
    let at = |x: usize, y: usize| direction((x as f64 + 0.5) / 128.0, (y as f64 + 0.5) / 64.0);
    lab.write("ramp.hdr", hdr(128, 64, |x, y| [radiance(at(x, y)) as f32; 3]));
    // Dark and fairly smooth, so that light which is scattered twice, and which the integral lacks, is slight.
    let materials = [(0.0, 0.0, 0.5), (0.5, 0.0, 0.7), (0.3, 1.0, 0.35)].map(|(color, metallic, roughness)| Material {
        color: DVec3::splat(color),
        metallic,
        roughness,
    });
    let picture = balls(&lab, "environment = 'ramp.hdr'", &materials.map(|material| material.toml()));
    for (ball, material) in (0..).zip(materials) {
        for (x, y, normal) in normals().step_by(97) {
            let cell = |i: usize| {
                let towards = at(i % 128, i / 128);
                let solid_angle = (1.0 - towards.y * towards.y).sqrt() * TAU * PI / (128.0 * 64.0);
                material.reflected(normal, DVec3::Z, towards).x * radiance(towards) * solid_angle
            };
            assert_near(picture[(64 * ball + x, y)].0, [srgb((0..128 * 64).map(cell).sum()); 3], 5);
        }
    }
}

#[test]
fn a_sun_of_one_pixel_keeps_its_power_and_leaves_no_fireflies() {
    for (driver, row) in [(Driver::Lavapipe, 180), (Driver::SwiftShader, 12)] {
        let (lab, (u, v)) = (Lab::new(driver), (900.5 / 1024.0, (row as f64 + 0.5) / 512.0));
        let (sun, bright) = (direction(u, v), 16_777_216.0);
        lab.write("sun.hdr", hdr(1024, 512, |x, y| [if (x, y) == (900, row) { bright as f32 } else { 0.0 }; 3]));
        let intensity = 0.8 / (bright * (PI * v).sin() * TAU / (1024.0 * 512.0));
        let metals = [0.25, 0.4, 0.6, 0.9].map(|roughness| format!("{{ metallic = 1, roughness = {roughness} }}"));
        let render = format!("environment = 'sun.hdr', environment_intensity = {intensity:e}, color_space = 'display'");
        let picture = balls(&lab, &render, &[&["{ ambient = 1 }".to_owned()][..], &metals].concat());
        for (x, y, normal) in normals() {
            assert_near(picture[(x, y)].0, [(255.0 * 0.8 * normal.dot(sun).max(0.0)) as u8; 3], 12);
            // Away from the highlight's peak, no pixel stands out from all its neighbours.
            for x in (1..5).map(|ball| 64 * ball + x).filter(|_| normal.dot((sun + DVec3::Z).normalize()) < 0.98) {
                let neighbours = [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)].map(|at| picture[at][0]);
                assert!(picture[(x, y)][0] <= neighbours.into_iter().max().unwrap().saturating_add(2), "{x}, {y}");
            }
        }
    }
}

#[test]
fn the_background_and_a_mirror_agree_on_directions_and_on_rotation() {
    let lab = Lab::new(Driver::Lavapipe);
    // Green ahead, red to the right, blue behind and yellow to the left, under a white zenith.
    let quarters = [[0.0, 0.0, 1.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0], [1.0, 0.0, 0.0]];
    lab.write("my sky.HDR", hdr(64, 31, |x, y| if y < 6 { [1.0; 3] } else { quarters[(x + 8) / 16 % 4] }));
    for turns in 0..2 {
        let render =
            format!("environment = 'my sky.HDR', environment_background = true, environment_rotation = {}", 90 * turns);
        let picture = balls(&lab, &render, &["{ metallic = 1, roughness = 0 }".into()]);
        for (at, quarter) in [((0, 0), 2), ((54, 32), 3), ((32, 32), 0), ((9, 32), 1)] {
            assert_eq!(
                picture[at].0.map(|level| level > 127),
                quarters[(quarter + turns) % 4].map(|channel| channel > 0.5)
            );
        }
        assert!(picture[(32, 9)].0.iter().all(|&level| level > 127));
    }
    let probe = lab.json("probe scene.toml 0 0 --size 64x64");
    assert_eq!((&probe["cpu_pixel"], &probe["pixel"]), (&[255, 0, 0].into(), &[255, 0, 0].into()));
}

#[test]
fn a_tiny_image_works_and_a_broken_one_is_named() {
    let lab = Lab::new(Driver::Lavapipe);
    for (width, height) in [(1, 1), (3, 7)] {
        lab.write("a.hdr", hdr(width, height, |_, _| [0.25, 0.5, 0.125]));
        let picture = balls(&lab, "environment = 'a.hdr'", &["{ roughness = 0.5 }".into()]);
        assert_near(picture[(32, 32)].0, [0.25, 0.5, 0.125].map(srgb), 1);
    }
    let whole = hdr(64, 32, |x, y| [(x * y) as f32; 3]);
    let header = |size: &str| format!("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n{size}\n").into_bytes();
    for (bytes, cause) in [
        (whole[..whole.len() / 2].to_vec(), "cut short"),
        (header("-Y 8000 +X 16000"), "cut short"),
        (header("-Y 8 +X 99999"), "limit"),
        (header("-Y 0 +X 0"), "empty"),
        (header("sideways"), "cannot read it"),
        (b"\x89PNG".to_vec(), "it is not a PNG"),
    ] {
        lab.write("a.hdr", bytes);
        let message = lab.fail("render scene.toml -o out.png");
        assert!(message.contains("a.hdr") && message.contains(cause), "{message}");
    }
    lab.write("scene.toml", "\nrender.environment = 'studo'");
    let message = lab.fail("render scene.toml -o out.png");
    assert!(message.contains("scene.toml:2") && message.contains("did you mean `studio`"), "{message}");
}

#[test]
fn it_is_prefiltered_once() {
    let passes = &Lab::new(Driver::Lavapipe).json("bench fresnel --size 32x32 --frames 1")["passes_ms"];
    assert_eq!(Vec::from_iter(passes.as_object().unwrap().keys()), ["cull", "lit"]);
}

#[test]
fn a_model_file_gets_its_own_environment_and_a_missing_one_leaves_the_last() {
    let lab = Lab::new(Driver::Lavapipe);
    let triangle = lab.write("a.obj", "v -9 -9 0\nv 9 -9 0\nv 0 9 0\nf 1 2 3");
    let lit_by = |name: &str, light: [f32; 3], model: &std::path::Path| {
        let environment = lab.write(name, hdr(4, 2, |_, _| light));
        scene(&format!(
            "camera.position = [0, 0, 2]\nrender.environment = {environment:?}\nmaterials.white.roughness = 1\n\
             objects = [{{ mesh = {model:?}, material = 'white' }}]"
        ))
    };
    on_each_driver(|renderer| {
        for light in [[0.25, 0.5, 0.125], [0.5, 0.125, 0.25]] {
            renderer.set_scene(lit_by(&format!("{}.hdr", light[0]), light, &triangle)).unwrap();
            for _ in 0..2 {
                let picture = to_image(&renderer.render(&Shot::new(16, 16)).unwrap());
                assert_near(picture[(8, 8)].0, light.map(|level| srgb(level.into())), 2);
                assert!(renderer.set_scene(lit_by("b.hdr", [1.0; 3], &lab.path("missing.obj"))).is_err());
            }
        }
    });
}

#[test]
fn every_order_of_rows_and_columns_gives_the_same_picture() {
    let lab = Lab::new(Driver::Lavapipe);
    let color = |x: usize, y: usize| [x as f32 / 32.0, y as f32 / 16.0, 0.25];
    let picture = |bytes: Vec<u8>| {
        lab.write("a.hdr", bytes);
        balls(&lab, "environment = 'a.hdr'", &["{ metallic = 1, roughness = 0 }".into()])
    };
    let expected = picture(hdr(32, 16, color));
    // Radiance's X points right and its Y up, and the sign says which way the pixels go.
    for (vertical, horizontal) in [("-Y", "+X"), ("+Y", "+X"), ("-Y", "-X"), ("+Y", "-X")] {
        let pixel =
            |x, y| color(if horizontal == "+X" { x } else { 31 - x }, if vertical == "-Y" { y } else { 15 - y });
        for (mut bytes, usual, wanted) in [
            (hdr(32, 16, pixel), "-Y 16 +X 32", format!("{vertical} 16 {horizontal} 32")),
            (hdr(16, 32, |y, x| pixel(x, y)), "-Y 32 +X 16", format!("{horizontal} 32 {vertical} 16")),
        ] {
            let start = memchr::memmem::find(&bytes, usual.as_bytes()).unwrap();
            bytes[start..start + usual.len()].copy_from_slice(wanted.as_bytes());
            assert!(picture(bytes) == expected, "{wanted}");
        }
    }
}

#[test]
fn a_sun_of_one_pixel_in_a_large_image_keeps_its_power() {
    let lab = Lab::new(Driver::Lavapipe);
    let (width, height, column, row) = (8192, 4096, 4801, 1502);
    let (bright, v) = (16_777_216.0, (row as f64 + 0.5) / height as f64);
    let sun = direction((column as f64 + 0.5) / width as f64, v);
    lab.write("sun.hdr", hdr(width, height, |x, y| [if (x, y) == (column, row) { bright as f32 } else { 0.0 }; 3]));
    let intensity = 0.8 / (bright * (PI * v).sin() * TAU / (width * height) as f64);
    let render = format!("environment = 'sun.hdr', environment_intensity = {intensity:e}, color_space = 'display'");
    let picture = balls(&lab, &render, &["{ ambient = 1 }".into()]);
    for (x, y, normal) in normals() {
        assert_near(picture[(x, y)].0, [(255.0 * 0.8 * normal.dot(sun).max(0.0)) as u8; 3], 12);
    }
}

#[test]
fn exr_png_and_jpeg_panoramas_give_their_light() {
    let lab = Lab::new(Driver::Lavapipe);
    let light = [0.25, 0.5, 0.125];
    exr::prelude::write_rgb_file(lab.path("a.exr"), 8, 4, |_, _| (4.0_f32 * 0.25, 4.0_f32 * 0.5, 4.0_f32 * 0.125))
        .unwrap();
    for name in ["a.png", "a.jpg"] {
        image::RgbImage::from_pixel(16, 8, light.map(srgb).into()).save(lab.path(name)).unwrap();
    }
    for render in
        ["environment = 'a.exr', environment_intensity = 0.25", "environment = 'a.png'", "environment = 'a.jpg'"]
    {
        let picture = balls(&lab, render, &["{ roughness = 0.5 }".into()]);
        assert_near(picture[(32, 32)].0, light.map(srgb), 2);
    }
}
