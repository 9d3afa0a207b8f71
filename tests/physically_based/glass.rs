//! What is seen through glass, against Fresnel's, Snell's and Beer and Lambert's laws.

use tealight::glam::{DVec3, dvec3};

use crate::common::{
    DRIVERS, Driver, Lab, assert_near,
    light::{LightPicture, assert_within},
    share_within,
};

const OPTIONS: &str = "--size 200x20";

/// The camera is so far above that its rays are nearly parallel. The picture spans -1 to 1, and what is left of x = 0
/// is black and what is right of it glows white.
fn over_an_edge(materials: &str, objects: &str) -> String {
    format!(
        "camera = {{ position = [0, 100, 0], target = [0, 0, 0], fov = 0.11459 }}
        objects = [{{ mesh = 'plane', material = 'glow', position = [3, 0, 0], scale = 3 }}, {objects}]
        [materials]\nglow = {{ color = 0, emissive = 1 }}\n{materials}"
    )
}

fn pane(material: &str, height: f64, keys: &str) -> String {
    format!("{{ mesh = 'plane', material = '{material}', position = [0, {height}, 0], {keys} }},")
}

/// Where the middle row first reaches `level`.
fn first_reaching(picture: &LightPicture, level: f64) -> f64 {
    let column = (0..picture.width).find(|&x| picture.at(x, picture.height / 2).x >= level).unwrap();
    2.0 * f64::from(column) / f64::from(picture.width) - 1.0
}

#[test]
fn a_thin_wall_passes_what_it_does_not_mirror_and_bends_nothing() {
    let tilted = pane("a", 2.0, "scale = 3, rotation = { axis = [0, 0, 1], angle = 20 }");
    let scene = over_an_edge("a = { color = [1, 0.5, 0], roughness = 0, transmission = 0.5 }", &tilted);
    for lab in DRIVERS.map(Lab::new) {
        let drawn = lab.render_light(&scene, OPTIONS);
        assert_within(drawn.at(150, 10), 0.96 * 0.5 * dvec3(1.0, 0.5, 0.0), 0.005);
        assert!(first_reaching(&drawn, 0.24).abs() <= 0.01);
    }
}

/// The edge of the glow runs through the middle of a pixel, so half of that pixel's samples are white.
#[test]
fn a_bright_edge_behind_glass_is_still_anti_aliased() {
    let scene = over_an_edge("a = { roughness = 0, transmission = 1 }", &pane("a", 2.0, "scale = 3"));
    let drawn =
        Lab::new(Driver::Lavapipe).render_text(&scene.replace("emissive = 1", "emissive = 40"), "--size 201x20");
    // Half of white, less the 4% that the glass mirrors, is 184 in sRGB. The pixel beside it adds a little.
    assert!((180..200).contains(&drawn[(100, 10)][0]), "{:?}", drawn[(100, 10)]);
    assert_eq!([drawn[(95, 10)][0], drawn[(105, 10)][0]], [0, 255]);
}

#[test]
fn a_solid_bends_by_snells_law_and_absorbs_by_its_thickness_in_the_world() {
    let tilted = pane("a", 2.0, "scale = 4, rotation = { axis = [0, 0, 1], angle = 30 }");
    let glass = "a = { roughness = 0, transmission = 1, ior = 2, thickness = 0.5, specular_factor = 0, \
        absorption_color = [1, 0.8, 0.5], absorption_distance = 1 }";
    let drawn = Lab::new(Driver::Lavapipe).render_light(&over_an_edge(glass, &tilted), OPTIONS);
    assert_within(drawn.at(150, 10), dvec3(1.0, 0.64, 0.25), 0.005);
    // The ray turns towards +X, and goes 2 units. So the edge is seen that much further left.
    let turn = 30_f64.to_radians() - 0.25_f64.asin();
    assert!((first_reaching(&drawn, 0.5) + 2.0 * turn.sin()).abs() < 0.03, "{}", first_reaching(&drawn, 0.5));
}

#[test]
fn roughness_blurs_alike_at_any_size_and_keeps_the_light() {
    let lab = Lab::new(Driver::Lavapipe);
    let blur = |roughness: f64, size: &str| {
        let glass = format!("a = {{ roughness = {roughness}, transmission = 1, specular_factor = 0 }}");
        let drawn = lab.render_light(&over_an_edge(&glass, &pane("a", 1.0, "scale = 3")), size);
        assert_within(drawn.mean(), DVec3::splat(0.5), 0.04);
        (first_reaching(&drawn, 0.9) - first_reaching(&drawn, 0.1)) * f64::from(drawn.width / drawn.height)
    };
    let [smooth, rough, rougher] = [0.1, 0.5, 0.9].map(|roughness| blur(roughness, "--size 256x128"));
    assert!(smooth < 0.04 && rough > 3.0 * smooth && rougher > 2.0 * rough, "{smooth} {rough} {rougher}");
    assert!((blur(0.9, "--size 1024x512") / rougher - 1.0).abs() < 0.15);
}

#[test]
fn glass_shows_other_glass_and_transparent_things_behind_it() {
    let materials = "a = { color = [1, 0.5, 1], roughness = 0, transmission = 1, ior = 1 }
        b = { color = [1, 1, 0.5], roughness = 0, transmission = 1, ior = 1 }
        smoke = { color = 0, opacity = 0.25 }";
    let panes = [("a", 4.0), ("smoke", 3.0), ("b", 2.0), ("smoke", 1.0), ("smoke", 5.0)];
    let scene = over_an_edge(materials, &panes.map(|(name, height)| pane(name, height, "scale = 2")).concat());
    let lab = Lab::new(Driver::Lavapipe);
    assert_within(lab.render_light(&scene, OPTIONS).at(150, 10), dvec3(1.0, 0.5, 0.5) * 0.75_f64.powi(3), 0.005);

    let split = Lab::new(Driver::SwiftShader).with("TEALIGHT_WORK_LIMIT", "3000");
    assert_within(split.render_light(&scene, OPTIONS).at(150, 10), dvec3(1.0, 0.5, 0.5) * 0.75_f64.powi(3), 0.005);
}

#[test]
fn the_background_colour_is_not_tone_mapped_behind_glass_either() {
    let scene =
        "camera.position = [0, 0, 3]\nrender = { background = [0.02, 0.3, 0.9], tone_map = 'reinhard', exposure = 3 }
        materials.a = { roughness = 0, transmission = 1, ior = 1, specular_factor = 0 }\n";
    let lab = Lab::new(Driver::Lavapipe);
    let through = lab.render_text(&format!("{scene}objects = [{{ mesh = 'sphere', material = 'a' }}]"), "--size 32x32");
    let probe = lab.json("probe scene.toml 16 16 --size 32x32");
    assert_near(serde_json::from_value(probe["cpu_pixel"].clone()).unwrap(), through[(16, 16)].0, 1);
    assert_eq!(share_within(&through, &lab.render_text(scene, "--size 32x32"), 1), 1.0);
}

#[test]
fn a_thin_wall_casts_no_shadow_and_a_solid_does() {
    let lab = Lab::new(Driver::Lavapipe);
    for (thickness, light) in [(0, 1.0), (1, 0.0)] {
        let scene = format!(
            "camera = {{ position = [0, 1, 0], target = [0, 0, 0] }}\nlights = [{{ type = 'directional', shadows = true }}]
            materials = {{ a = {{ transmission = 1, thickness = {thickness} }}, matt = {{ ambient = 0, diffuse = 1, specular = 0 }} }}
            objects = [{{ mesh = 'plane', material = 'matt' }}, {}]",
            pane("a", 2.0, "scale = 2")
        );
        assert_within(lab.render_light(&scene, "--size 8x8").mean(), DVec3::splat(light), 0.01);
    }
}

#[test]
fn tiles_show_what_is_bent_in_from_another_tile() {
    let tilted = pane("a", 2.0, "scale = 4, rotation = { axis = [0, 0, 1], angle = 30 }");
    let scene = over_an_edge("a = { roughness = 0, transmission = 1, ior = 2, thickness = 0.5 }", &tilted);
    // This is past SwiftShader's widest image, and spans -1 to 1 too.
    let scene = scene.replace("0.11459", "0.000573");
    let drawn = Lab::new(Driver::SwiftShader).render_light(&scene, "--size 16000x8 --msaa 1");
    let turn = 30_f64.to_radians() - 0.25_f64.asin();
    assert!((first_reaching(&drawn, 0.4) + 2.0 * turn.sin()).abs() < 0.03, "{}", first_reaching(&drawn, 0.4));
}
