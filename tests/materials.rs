//! Textures, maps, transparency and models, in rendered pixels.

use crate::common::{DRIVERS, Driver, Lab, assert_near, oracle::srgb, share_within};
use image::{RgbImage, Rgba, RgbaImage};

/// A plane that exactly fills the picture, with u to the right and v upward.
fn panel(material: &str, render: &str, light: &str) -> String {
    format!(
        "
        camera = {{ position = [0, 1, 0], target = [0, 0, 0], fov = 90 }}
        render = {{ background = [0, 0, 1], {render} }}
        materials.panel = {{ {material} }}
        objects = [{{ mesh = 'plane', material = 'panel' }}]
        lights = [{{ type = 'directional', {light} }}]"
    )
}

const DISPLAY: &str = "color_space = 'display'";
const FLAT: &str = "ambient = 1, diffuse = 0, specular = 0";

fn paint(lab: &Lab, name: &str, texel: impl Fn(u32, u32) -> [u8; 4]) {
    RgbaImage::from_fn(32, 32, |x, y| Rgba(texel(x, y))).save(lab.path(name)).unwrap();
}

/// The middles of the top left, top right, bottom left and bottom right quarters.
fn quarters(lab: &Lab, scene: &str) -> [[u8; 3]; 4] {
    let picture = lab.render_text(scene, "--size 64x64");
    [(16, 16), (48, 16), (16, 48), (48, 48)].map(|at| picture[at].0)
}

#[track_caller]
fn assert_quarters(actual: [[u8; 3]; 4], expected: [[u8; 3]; 4]) {
    actual.into_iter().zip(expected).for_each(|(actual, expected)| assert_near(actual, expected, 2));
}

#[test]
fn a_texture_stands_upright_repeats_or_clamps_and_is_decoded_only_in_linear_colour() {
    let [a, b, c, d] = [[200, 0, 0], [0, 200, 0], [0, 0, 200], [128, 128, 128]];
    for lab in DRIVERS.map(Lab::new) {
        paint(&lab, "four.png", |x, y| {
            let [r, g, b] = [a, b, c, d][(x / 16 + y / 16 * 2) as usize];
            [r, g, b, 255]
        });
        let with = |map: &str, render| quarters(&lab, &panel(&format!("{FLAT}, {map}"), render, ""));
        assert_quarters(with("texture = 'four.png'", ""), [a, b, c, d]);
        assert_quarters(with("texture = { file = 'four.png', offset = [0.5, 0] }", ""), [b, a, d, c]);
        assert_quarters(with("texture = { file = 'four.png', offset = [0.5, 0], clamp = true }", ""), [b, b, d, d]);
        assert_quarters(with("texture = 'four.png', uv_scale = [1, 3]", ""), [c, d, a, b]);
        assert_near(with("texture = 'four.png', color = 0.5", DISPLAY)[3], [64; 3], 1);
        assert_near(with("texture = 'four.png', color = 0.5", "")[3], [srgb(0.5 * 0.2158); 3], 1);
    }
}

#[test]
fn a_distant_checkerboard_averages_to_grey() {
    for lab in DRIVERS.map(Lab::new) {
        paint(&lab, "checks.png", |x, y| if (x + y) % 2 == 0 { [255; 4] } else { [0, 0, 0, 255] });
        let scene = panel(&format!("{FLAT}, texture = 'checks.png', uv_scale = [23, 23]"), "", "");
        assert_quarters(quarters(&lab, &scene), [[srgb(0.5); 3]; 4]);
    }
}

#[test]
fn specular_and_emissive_maps_scale_their_terms() {
    for lab in DRIVERS.map(Lab::new) {
        paint(&lab, "left.png", |x, _| if x < 16 { [255; 4] } else { [0, 0, 0, 255] });
        paint(&lab, "top.png", |_, y| if y < 16 { [255; 4] } else { [0, 0, 0, 255] });
        let material = "ambient = 0, diffuse = 0, shininess = 0, specular = [0.8, 0, 0], specular_map = 'left.png', \
            emissive = [0, 0.4, 0], emissive_map = 'top.png'";
        assert_quarters(
            quarters(&lab, &panel(material, DISPLAY, "")),
            [[204, 102, 0], [0, 102, 0], [204, 0, 0], [0; 3]],
        );
    }
}

#[test]
fn a_normal_map_tilts_towards_u_and_v() {
    // (0.6, 0, 0.8) on the left and (0, 0.6, 0.8) on the right. On the plane, u is +X and v is -Z.
    let [along_u, along_v] = [[204, 230, 128], [128, 230, 51]];
    for lab in DRIVERS.map(Lab::new) {
        paint(&lab, "tilts.png", |x, _| if x < 16 { [204, 128, 230, 255] } else { [128, 204, 230, 255] });
        let normals = quarters(&lab, &panel("normal_map = 'tilts.png'", "view = 'normals'", ""));
        assert_quarters(normals, [along_u, along_v, along_u, along_v]);
    }
}

#[test]
fn cut_outs_leave_holes_and_opacity_blends() {
    let (white, blue) = ([255; 3], [0, 0, 255]);
    for lab in DRIVERS.map(Lab::new) {
        paint(&lab, "holes.png", |x, _| [255, 255, 255, if x < 16 { 0 } else { 255 }]);
        paint(&lab, "mask.png", |_, y| if y < 16 { [0, 0, 0, 255] } else { [255; 4] });
        let with = |keys: &str, render| quarters(&lab, &panel(&format!("{FLAT}, {keys}"), render, ""));
        assert_quarters(with("texture = 'holes.png'", ""), [blue, white, blue, white]);
        assert_quarters(with("texture = 'holes.png', alpha_mode = 'opaque'", ""), [white; 4]);
        assert_quarters(with("alpha_map = 'mask.png'", ""), [blue, blue, white, white]);
        assert_quarters(with("opacity = 0.25", DISPLAY), [[64, 64, 255]; 4]);
        assert_quarters(with("opacity = 0.25", ""), [[srgb(0.25), srgb(0.25), 255]; 4]);
    }
}

#[test]
fn transparent_instances_blend_from_back_to_front_whatever_their_order() {
    // From the eye: red, green, red, then an opaque blue floor and a hidden green pane.
    let scene = "
        camera = { position = [0, 9, 0], target = [0, 0, 0], fov = 10 }
        render.color_space = 'display'
        materials.red = { emissive = [1, 0, 0], opacity = 0.5 }
        materials.green = { emissive = [0, 1, 0], opacity = 0.5 }
        materials.blue = { emissive = [0, 0, 1] }
        objects = [
            { mesh = 'plane', material = 'red', position = [0, 3, 0], grid = { count = [1, 2, 1], step = [0, -2, 0] } },
            { mesh = 'plane', material = 'green', position = [0, 2, 0], grid = { count = [1, 2, 1], step = [0, -3, 0] } },
            { mesh = 'plane', material = 'blue' },
        ]
    ";
    for lab in DRIVERS.map(Lab::new) {
        assert_quarters(quarters(&lab, scene), [[159, 64, 32]; 4]);
    }
}

/// Two squares side by side, the right one with coloured vertices, each `size` wide at `origin`.
fn write_model(lab: &Lab, origin: [f64; 3], size: f64) {
    let corners = [(0, 0), (1, 0), (1, 1), (0, 1), (1, 0), (2, 0), (2, 1), (1, 1)];
    let vertex = |(index, (x, y)): (usize, (u8, u8))| {
        let color = if index < 4 { "" } else { "0 1 0" };
        format!("v {} {} {} {color}\n", origin[0] + size * f64::from(x), origin[1] + size * f64::from(y), origin[2])
    };
    let vertices = String::from_iter(corners.into_iter().enumerate().map(vertex));
    lab.write("model.obj", format!("mtllib model.mtl\n{vertices}usemtl red\nf 1 2 3 4\nusemtl white\nf 5 6 7 8\n"));
    lab.write("model.mtl", "newmtl red\nKd 1 0 0\nKs 0 0 0\nnewmtl white\nKd 1 1 1\nKs 0 0 0\n");
}

fn share_of(picture: &RgbImage, channel: usize) -> f64 {
    let is_pure = |pixel: &&image::Rgb<u8>| {
        (0..3).all(|other| if other == channel { pixel[other] > 120 } else { pixel[other] < 10 })
    };
    picture.pixels().filter(is_pure).count() as f64 / picture.pixels().len() as f64
}

#[test]
fn a_model_is_framed_and_lit_in_its_own_materials_whatever_its_size_and_origin() {
    let lab = Lab::new(Driver::Lavapipe);
    let mut pictures = [([0.0; 3], 1.0), ([500_000.01, 4_500_000.02, 0.0], 0.25), ([0.0; 3], 1e-6), ([0.0; 3], 1e9)]
        .map(|(origin, size)| {
            write_model(&lab, origin, size);
            lab.render("model.obj --size 160x90")
        })
        .into_iter();
    let clean = pictures.next().unwrap();
    assert!(share_of(&clean, 0) > 0.15 && share_of(&clean, 1) > 0.15);
    pictures.for_each(|picture| assert!(share_within(&picture, &clean, 1) > 0.999));
}

#[test]
fn a_model_stands_in_for_the_teapot_at_its_size() {
    let lab = Lab::new(Driver::Lavapipe);
    write_model(&lab, [70.0, -3.0, 9.0], 12.0);
    let scene = "camera = { position = [0, 0, 5], fov = 90 }\nmaterials.glow.emissive = 1
        objects = [{ mesh = 'teapot', material = 'glow' }]";
    let picture = lab.render_text(scene, "--size 200x200 --msaa 1 --model model.obj");
    // A unit is 20 pixels. The model is twice as wide as tall, so the teapot's height of 1.7 limits it.
    let lit =
        |pixels: &mut dyn Iterator<Item = (u32, u32)>| pixels.filter(|&at| picture[at][0] > 0).collect::<Vec<_>>();
    let (row, column) = (lit(&mut (0..200).map(|x| (x, 100))), lit(&mut (0..200).map(|y| (90, y))));
    assert_eq!((row[0].0, row.len(), column[0].1, column.len()), (66, 68, 83, 34));
}
