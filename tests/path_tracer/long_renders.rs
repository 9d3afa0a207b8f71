//! A long render is never lost, and its parts are merged only if they belong together.

use std::{fs, path::Path};

use image::{Rgb, RgbImage};
use tealight::glam::dvec3;

use super::Way;
use crate::common::{
    Lab, assert_near,
    light::{LightPicture, assert_within},
};

/// No test would end if it traced this many.
const ENDLESS: &str = "--path-trace --samples 16000000";

#[test]
fn an_output_that_cannot_be_written_is_found_before_the_tracing() {
    let lab = Way::Lavapipe.lab();
    fs::create_dir(lab.path("folder.png")).unwrap();
    for (output, cause) in
        [("folder.png", "it is a folder"), ("/proc/a.png", "cannot write"), (&"a".repeat(300), "too long")]
    {
        let error = lab.fail(&format!("render cornell-box {ENDLESS} -o {output}"));
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn samples_that_cannot_be_written_in_the_end_are_kept_elsewhere() {
    let lab = Way::Lavapipe.lab();
    let trace = "render cornell-box --path-trace --size 8x8 --samples 2";
    let error = lab.fail(&format!("{trace} -o /dev/full"));
    assert!(error.contains("The samples are kept in tealight-samples-1.exr"), "{error}");
    lab.succeed("merge tealight-samples-1.exr -o kept.png");
    lab.succeed(&format!("{trace} -o whole.png"));
    assert!(lab.picture("kept.png") == lab.picture("whole.png"));
}

/// A textured model in a scene file, in a folder of this name.
fn write_scene(lab: &Lab, folder: &str, grey: u8, title: &str) {
    lab.write(&format!("{folder}/a.obj"), "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    lab.write(&format!("{folder}/a.mtl"), "newmtl a\nmap_Kd a.png");
    RgbImage::from_pixel(1, 1, Rgb([grey; 3])).save(lab.path(&format!("{folder}/a.png"))).unwrap();
    lab.write(&format!("{folder}.toml"), format!("title = '{title}'\nobjects = [{{ mesh = '{folder}/a.obj' }}]"));
}

#[test]
fn the_checksum_covers_just_what_changes_the_picture() {
    let lab = Way::Lavapipe.lab();
    let trace = |folder: &str, options: &str| {
        lab.succeed(&format!("render {folder}.toml --path-trace --size 4x4 --samples 1 {options}"));
    };
    write_scene(&lab, "here", 100, "One");
    trace("here", "-o first.exr");

    write_scene(&lab, "there", 100, "Another");
    trace("there", "--first-sample 1 --indirect --time 3 -o second.exr");
    lab.succeed("merge first.exr second.exr -o both.png");

    write_scene(&lab, "here", 101, "One");
    trace("here", "--first-sample 1 -o second.exr");
    let error = lab.fail("merge first.exr second.exr -o both.png");
    assert!(error.contains("other models or images"), "{error}");
}

/// The scene is in the `display` colour space, and its floor is (0.2, 0.4, 0.8) there.
#[test]
fn parts_from_an_earlier_release_merge_with_new_ones_into_linear_light() {
    let lab = Way::Lavapipe.lab();
    for name in ["scene.toml", "from-0.exr", "from-2.exr"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/traced-parts");
        lab.write(name, fs::read(folder.join(name)).unwrap());
    }
    lab.succeed("render scene.toml --path-trace --size 4x4 --samples 2 --first-sample 4 -o from-4.exr");
    lab.succeed("render scene.toml --size 4x4 --view diffuse -o raster.exr");
    for output in ["all.exr", "all.png"] {
        assert_eq!(
            lab.succeed(&format!("merge from-0.exr from-2.exr from-4.exr -o {output}")),
            "merged 6 samples a pixel\n"
        );
    }
    assert_near(lab.picture("all.png")[(2, 2)].0, [51, 102, 204], 0);
    // Only the new part has the denoiser's guides.
    assert!(lab.fail("merge from-0.exr from-2.exr --denoise -o old.png").contains("albedo and normals"));
    lab.succeed("merge from-0.exr from-4.exr --denoise -o denoised.png");
    assert_near(lab.picture("denoised.png")[(2, 2)].0, [51, 102, 204], 0);
    let linear = ((dvec3(0.2, 0.4, 0.8) + 0.055) / 1.055).powf(2.4);
    for name in ["from-4.exr", "all.exr", "raster.exr"] {
        assert_within(LightPicture::open(&lab.path(name)).mean(), linear, 0.002);
    }
}
