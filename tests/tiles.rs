//! Pictures that are too large to draw at once.

use crate::common::{DRIVERS, Driver, Lab, assert_near, oracle::Oracle, share_within};

/// At its widest this is past SwiftShader's limit. Its lights have a range, so they are clustered.
const STRIP: &str = "
    camera = { position = [0, 30, 9], fov = 0.04 }
    objects = [{ mesh = 'plane', scale = 50 }]
    lights = [
        { type = 'point', position = [-30, 1, 0], range = 4, intensity = 0.3, grid = { count = [31, 1, 1], step = [2, 0, 0] } },
        { type = 'directional', direction = [3, -1, 0], intensity = 0.4, shadows = true },
    ]
";

#[test]
fn the_widest_picture_follows_the_equation_across_its_tiles() {
    let expected = Oracle::new(STRIP, 0.0).render(16_384, 6);
    for lab in DRIVERS.map(Lab::new) {
        let drawn = lab.render_text(STRIP, "--size 16384x6");
        assert!(share_within(&drawn, &expected, 3) >= 0.997);
        let probe = lab.json("probe scene.toml 12001 3 --size 16384x6");
        for field in ["pixel", "cpu_pixel"] {
            assert_near(serde_json::from_value(probe[field].clone()).unwrap(), expected[(12_001, 3)].0, 2);
        }
    }
}

#[test]
fn tiles_join_without_a_seam() {
    // With four samples this is two tiles each way, and with one it is drawn at once. The cube is out of view, and
    // its shadow lies where the tiles meet.
    let scene = "camera = { position = [1, 3, 2], fov = 20 }\nobjects = [{ mesh = 'plane', position = [14, 0, 14], scale = 19 }, { mesh = 'cube', position = [-3, 1, 0], scale = 0.2 }]
        lights = [{ type = 'point', position = [0, 0.5, 0], range = 2 }, { type = 'directional', direction = [3, -1, 0], shadows = true }]";
    let lab = Lab::new(Driver::Lavapipe);
    let [tiled, whole] = ["", "--msaa 1"].map(|option| lab.render_text(scene, &format!("--size 4101x4099 {option}")));
    assert!(share_within(&tiled, &whole, 1) >= 0.9999);
    for (x, y, width, height) in [(2040, 0, 20, 4099), (0, 2040, 4101, 20)] {
        let [a, b] = [&tiled, &whole].map(|picture| image::imageops::crop_imm(picture, x, y, width, height).to_image());
        assert_eq!(share_within(&a, &b, 1), 1.0);
    }
}
