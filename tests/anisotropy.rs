//! Anisotropic filtering keeps a slanted texture sharp, and is on by default wherever the driver can afford it.

use image::{Rgb, RgbImage};

use crate::common::{Driver, Lab, stderr};

/// A floor at a grazing angle, with black and white stripes that run away from the camera.
fn with_striped_floor(driver: Driver) -> Lab {
    let lab = Lab::new(driver);
    let stripes = RgbImage::from_fn(256, 256, |x, _| Rgb([if x / 8 % 2 == 0 { 0 } else { 255 }; 3]));
    stripes.save(lab.path("stripes.png")).unwrap();
    lab.write(
        "floor.toml",
        "camera = { position = [0, 1, 10], target = [0, 0, 0], fov = 20 }
        render.view = 'unlit'
        materials.stripes.texture = 'stripes.png'
        objects = [{ mesh = 'plane', material = 'stripes', scale = 4 }]",
    );
    lab
}

/// The difference between the brightest and the darkest pixel of the middle row.
fn contrast(lab: &Lab, options: &str) -> u8 {
    let picture = lab.render(&format!("floor.toml --size 64x64 {options}"));
    let row = Vec::from_iter((0..64).map(|x| picture[(x, 32)][0]));
    row.iter().max().unwrap() - row.iter().min().unwrap()
}

/// In the middle row a pixel covers 1.8 texels across the stripes, and 18 along them. A stripe is 8 texels wide. So a
/// round filter blurs the stripes to grey, and a long one keeps them.
#[test]
fn stripes_that_run_into_the_distance_stay_sharp() {
    for driver in [Driver::SwiftShader, Driver::CurrentLavapipe] {
        let lab = with_striped_floor(driver);
        for sharp in ["", "--msaa 1 --anisotropy 16"] {
            assert!(contrast(&lab, sharp) > 200, "{driver:?} {sharp}");
        }
        for blurred in ["--anisotropy 1", "--msaa 1"] {
            assert!(contrast(&lab, blurred) < 20, "{driver:?} {blurred}");
        }
    }
}

#[test]
fn an_old_lavapipe_filters_anisotropically_only_when_asked_and_warns() {
    let lab = with_striped_floor(Driver::Lavapipe);
    let bench = "bench floor.toml --frames 1 --size 16x16";
    let results = lab.json(bench);
    // Mesa 25 was the first whose lavapipe has Vulkan 1.4.
    let is_old = !std::fs::read_to_string(Driver::Lavapipe.manifest()).unwrap().contains(r#""api_version": "1.4"#);
    assert_eq!(results["anisotropy"], if is_old { 1 } else { 16 });

    let asked = lab.run(&format!("{bench} --anisotropy 4"));
    assert!(String::from_utf8_lossy(&asked.stdout).contains("anisotropy 4"));
    assert_eq!(stderr(&asked).contains("can take minutes"), is_old);
}
