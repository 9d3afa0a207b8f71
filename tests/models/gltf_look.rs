//! Materials, cameras and lights.

use std::f64::consts::{FRAC_PI_2, PI};

use image::ImageFormat::{Png, WebP};
use serde_json::{Value, json};
use tealight::Scene;

use super::builder::{FLOAT, Gltf, SQUARE, SQUARE_INDICES, SQUARE_UVS, at};
use crate::common::{DRIVERS, Driver, Lab, assert_near, oracle::srgb};

const QUARTERS: [[u8; 4]; 4] = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255, 255, 0, 64]];

/// Which of `QUARTERS` the square shows at its top left, top right, bottom left and bottom right.
fn quarters(gltf: &Gltf, driver: Driver) -> [Option<usize>; 4] {
    let picture = gltf.shown(&Lab::new(driver), "unlit");
    let seen = [(0.25, 0.75), (0.75, 0.75), (0.25, 0.25), (0.75, 0.25)].map(|(x, y)| at(&picture, x, y));
    seen.map(|color| QUARTERS.iter().position(|quarter| quarter[..3] == color))
}

pub fn textured(info: Value) -> Gltf {
    let mut gltf = Gltf::square();
    gltf.texture(&QUARTERS, Png);
    gltf.attribute("TEXCOORD_1", &SQUARE_UVS.map(|[u, v]| [1.0 - u, v]), FLOAT, "VEC2");
    gltf.material(json!({"pbrMetallicRoughness": {"baseColorTexture": info}}));
    gltf
}

#[test]
fn textures_follow_their_coordinates_transforms_and_samplers() {
    let transformed = |transform| textured(json!({"index": 0, "extensions": {"KHR_texture_transform": transform}}));
    let mut wrapped = transformed(json!({"offset": [1, 1]}));
    wrapped.root["samplers"][0] = json!({"magFilter": 9728, "wrapS": 33648, "wrapT": 33071});
    let mut masked = textured(json!({"index": 0}));
    masked.root["materials"][0]["alphaMode"] = "MASK".into();
    let mut webp = textured(json!({"index": 1}));
    webp.texture(&QUARTERS, WebP);
    webp.root["textures"][1] = json!({"sampler": 0, "extensions": {"EXT_texture_webp": {"source": 1}}});
    for (index, (gltf, expected)) in [
        (textured(json!({"index": 0})), [0, 1, 2, 3].map(Some)),
        (webp, [0, 1, 2, 3].map(Some)),
        (textured(json!({"index": 0, "texCoord": 1})), [1, 0, 3, 2].map(Some)),
        // (u, v) becomes (v, -u).
        (transformed(json!({"rotation": FRAC_PI_2})), [2, 0, 3, 1].map(Some)),
        (transformed(json!({"offset": [0.5, 0], "scale": [0.5, 1]})), [1, 1, 3, 3].map(Some)),
        (wrapped, [3, 2, 3, 2].map(Some)),
        (masked, [Some(0), Some(1), Some(2), None]),
    ]
    .iter()
    .enumerate()
    {
        assert_eq!(quarters(gltf, DRIVERS[index % 2]), *expected, "case {index}");
    }
}

#[test]
fn factors_vertex_colours_and_alpha_multiply_in_linear_colour() {
    let mut gltf = Gltf::square();
    gltf.attribute("COLOR_0", &[[0.5_f32, 1.0, 0.25, 0.5]; 4], FLOAT, "VEC4");
    gltf.material(json!({"alphaMode": "BLEND", "pbrMetallicRoughness": {"baseColorFactor": [0.5, 1, 1, 0.8]},
        "extensions": {"KHR_materials_unlit": {}}}));
    assert_near(at(&gltf.shown(&Lab::new(Driver::SwiftShader), "lit"), 0.5, 0.3), [0.1, 0.4, 0.1].map(srgb), 1);
}

#[test]
fn each_map_reads_its_own_channel_and_set_and_tangents_are_the_files() {
    let (lab, mut gltf) = (Lab::new(Driver::Lavapipe), textured(json!({"index": 0})));
    let (data, normal) = (gltf.texture(&[[51, 102, 204, 255]], Png), gltf.texture(&[[204, 128, 230, 255]], Png));
    gltf.attribute("NORMAL", &[[0.0_f32, 0.0, 1.0]; 4], FLOAT, "VEC3");
    gltf.material(json!({
        "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "metallicRoughnessTexture": {"index": data}, "roughnessFactor": 0.5},
        "occlusionTexture": {"index": data, "strength": 0.5}, "normalTexture": {"index": normal},
        "emissiveTexture": {"index": 0, "texCoord": 1}, "emissiveFactor": [1, 0.5, 1],
        "extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": 3}},
    }));
    assert_near(at(&gltf.shown(&lab, "normals"), 0.3, 0.6), [204, 128, 230], 1);
    let probe = lab.json("probe scene.toml 36 20 --size 64x64");
    for (found, expected) in [
        (&probe["metallic"], 0.8),
        (&probe["roughness"], 0.2),
        (&probe["occlusion"], 0.6),
        (&probe["emissive"][1], 1.5),
    ] {
        assert!((found.as_f64().unwrap() - expected).abs() < 0.01, "{found} is not {expected}");
    }
    gltf.attribute("TANGENT", &[[0.0_f32, -1.0, 0.0, 1.0]; 4], FLOAT, "VEC4");
    assert_near(at(&gltf.shown(&lab, "normals"), 0.3, 0.6), [128, 51, 230], 1);
}

/// A matt floor from -4 to 4, under a camera that is turned a quarter clockwise and a light, both at z = 2.
pub fn lit(light: Value) -> Gltf {
    let mut gltf = Gltf::square();
    gltf.material(json!({"pbrMetallicRoughness": {"metallicFactor": 0}}));
    gltf.root["extensions"] = json!({"KHR_lights_punctual": {"lights": [light]}});
    gltf.root["cameras"] = json!([{"type": "perspective", "perspective": {"yfov": FRAC_PI_2, "znear": 0.1}}]);
    gltf.root["nodes"] = json!([
        {"mesh": 0, "translation": [-4, -4, 0], "scale": [8, 8, 1]},
        {"camera": 0, "translation": [0, 0, 2], "rotation": [0, 0, -(0.5_f64.sqrt()), 0.5_f64.sqrt()]},
        {"translation": [0, 0, 2], "extensions": {"KHR_lights_punctual": {"light": 0}}},
    ]);
    gltf.root["scenes"] = json!([{"nodes": [0, 1, 2]}]);
    gltf
}

#[test]
fn a_files_own_camera_and_lights_have_gltfs_units_and_curves() {
    let lab = Lab::new(Driver::Lavapipe);
    let spot =
        json!({"type": "spot", "intensity": 40, "range": 3, "spot": {"innerConeAngle": 0.2, "outerConeAngle": 0.7}});
    lab.write("a.glb", lit(spot).glb());
    // Up the picture is +X, and this pixel is at x = 1.
    let probe = lab.json("probe a.glb 50 25 --size 101x101");
    let (number, x) = (|value: &Value| value.as_f64().unwrap(), 100.0 / 101.0_f64);
    assert!((number(&probe["position"][0]) - x).abs() < 1e-3 && number(&probe["position"][1]).abs() < 1e-3, "{probe}");
    let (squared, cos) = (4.0 + x * x, 2.0 / x.hypot(2.0));
    let cone = ((cos - 0.7_f64.cos()) / (0.2_f64.cos() - 0.7_f64.cos())).powi(2);
    let expected = 40.0 * (1.0 - squared * squared / 81.0) / squared * cone * cos * 0.96 / PI;
    assert!((number(&probe["lights"][0]["diffuse"][0]) / expected - 1.0).abs() < 2e-3, "{probe}");
    assert_near(
        serde_json::from_value(probe["pixel"].clone()).unwrap(),
        serde_json::from_value(probe["cpu_pixel"].clone()).unwrap(),
        1,
    );

    let scene = Scene::from_toml(&lab.succeed("scenes a.glb")).unwrap();
    assert_eq!(scene.lights.len(), 1);
    // As a mesh of another scene it brings no light.
    assert_eq!(at(&super::builder::shown(&lab, "a.glb", "lit"), 0.0, 0.0), [0; 3]);
}

#[test]
fn the_exposure_suits_a_candle_and_a_blender_lamp_alike() {
    let lab = Lab::new(Driver::Lavapipe);
    for (kind, intensity, generator) in [("point", 1, ""), ("point", 54_351, "Blender"), ("directional", 100_000, "")] {
        let mut gltf = lit(json!({"type": kind, "intensity": intensity}));
        gltf.root["asset"]["generator"] = generator.into();
        lab.write("a.glb", gltf.glb());
        let brightest = lab.render("a.glb --size 64x36")[(32, 18)][0];
        assert!((200..255).contains(&brightest), "{intensity}: {brightest}");
    }
}

#[test]
fn what_is_opaque_in_a_blended_material_hides_what_is_behind_it() {
    // Two squares in one mesh, with the nearer first. Only its bottom right quarter is transparent.
    let mut gltf = textured(json!({"index": 0}));
    let behind = SQUARE.map(|[x, y, _]| [x, y, -0.01]);
    let positions = gltf.accessor(&[SQUARE, behind].concat(), FLOAT, "VEC3");
    let uvs = gltf.accessor(&[SQUARE_UVS, [[0.25, 0.75]; 4]].concat(), FLOAT, "VEC2");
    let indices = gltf.accessor(&[SQUARE_INDICES, SQUARE_INDICES.map(|index| index + 4)].concat(), 5123, "SCALAR");
    *gltf.primitive() =
        json!({"attributes": {"POSITION": positions, "TEXCOORD_0": uvs}, "indices": indices, "material": 0});
    gltf.root["materials"][0]["alphaMode"] = "BLEND".into();
    gltf.root["materials"][0]["extensions"] = json!({"KHR_materials_unlit": {}});
    for driver in DRIVERS {
        let picture = gltf.shown(&Lab::new(driver), "lit");
        assert_eq!([at(&picture, 0.25, 0.75), at(&picture, 0.75, 0.75)], [[255, 0, 0], [0, 255, 0]]);
        assert_near(at(&picture, 0.75, 0.25), [0.251, 0.251, 0.749].map(srgb), 1);
    }
}

#[test]
fn specular_glossiness_is_converted_with_its_maps() {
    let lab = Lab::new(Driver::Lavapipe);
    let assert_converted = |gltf: &Gltf, column: u32, color: [f64; 3], metallic: f64, roughness: f64| {
        assert_near(gltf.shown(&lab, "unlit")[(column, 20)].0, color.map(srgb), 2);
        let probe = lab.json(&format!("probe scene.toml {column} 20 --size 64x64"));
        for (key, expected) in [("metallic", metallic), ("roughness", roughness)] {
            assert!((probe[key].as_f64().unwrap() - expected).abs() < 0.02, "{key} is {}", probe[key]);
        }
    };
    let with = |mut gltf: Gltf, extension: Value| {
        gltf.material(json!({"extensions": {"KHR_materials_pbrSpecularGlossiness": extension}}));
        gltf.root["extensionsRequired"] = json!(["KHR_materials_pbrSpecularGlossiness"]);
        gltf
    };
    let (left, right) = (36, 44);
    // A metal has no diffuse colour, and a dielectric mirrors 4%.
    let gold = json!({"diffuseFactor": [0, 0, 0, 1], "specularFactor": [1, 0.7, 0.3], "glossinessFactor": 0.9});
    assert_converted(&with(Gltf::square(), gold), left, [1.0, 0.7, 0.3], 1.0, 0.1);
    let paint =
        json!({"diffuseFactor": [0.1, 0.5, 0.2, 1], "specularFactor": [0.04, 0.04, 0.04], "glossinessFactor": 0.3});
    assert_converted(&with(Gltf::square(), paint), left, [0.1, 0.5, 0.2], 0.0, 0.7);

    // Red paint is at the top left, and yellow metal everywhere else. 56 is 4% in sRGB.
    let mut maps = Gltf::square();
    let (black, yellow) = ([0, 0, 0, 255], [255, 255, 0, 204]);
    maps.texture(&[[255, 0, 0, 255], black, black, black], Png);
    maps.texture(&[[56, 56, 56, 102], yellow, yellow, yellow], Png);
    let maps = with(maps, json!({"diffuseTexture": {"index": 0}, "specularGlossinessTexture": {"index": 1}}));
    assert_converted(&maps, left, [1.0, 0.0, 0.0], 0.0, 0.6);
    assert_converted(&maps, right, [1.0, 1.0, 0.0], 1.0, 0.2);
}

#[test]
fn glass_coats_and_cloth_are_read_with_their_maps() {
    let lab = Lab::new(Driver::Lavapipe);
    let mut gltf = Gltf::square();
    gltf.texture(&[[51, 102, 153, 204]; 4], Png);
    let map = json!({"index": 0});
    gltf.material(json!({"pbrMetallicRoughness": {"metallicFactor": 0}, "extensions": {
        "KHR_materials_transmission": {"transmissionFactor": 0.5, "transmissionTexture": map},
        "KHR_materials_ior": {"ior": 1.33},
        "KHR_materials_volume":
            {"thicknessFactor": 5, "thicknessTexture": map, "attenuationDistance": 2, "attenuationColor": [0.3, 1, 1]},
        "KHR_materials_clearcoat": {"clearcoatFactor": 1, "clearcoatTexture": map, "clearcoatRoughnessFactor": 0.5},
        "KHR_materials_sheen": {"sheenColorFactor": [0.7, 0, 0], "sheenRoughnessFactor": 0.5, "sheenRoughnessTexture": map},
        "KHR_materials_specular": {"specularTexture": map, "specularColorFactor": [3, 1, 1]},
    }}));
    lab.write("model.glb", gltf.glb());
    lab.write(
        "scene.toml",
        "camera = { position = [0.5, 0.5, 1], target = [0.5, 0.5, 0] }\nobjects = [{ mesh = 'model.glb' }]",
    );
    let probe = lab.json("probe scene.toml 4 4 --size 9x9");
    for (pointer, expected) in [
        ("/transmission", 0.1),
        ("/thickness", 2.0),
        ("/not_absorbed/0", 0.3),
        ("/clearcoat", 0.2),
        ("/clearcoat_roughness", 0.5),
        ("/sheen_color/0", 0.7),
        ("/sheen_roughness", 0.4),
        ("/specular_factor", 0.8),
        ("/specular_color/0", 3.0),
    ] {
        let found = probe["layers"].pointer(pointer).unwrap().as_f64().unwrap();
        assert!((found - expected).abs() < 2e-3, "{pointer} is {found}");
    }
    assert!(lab.succeed("probe scene.toml 4 4 --size 9x9").contains("ior 1.33"));
}
