//! The path tracer in a real window.

use super::Way;
use crate::common::{desktop::Desktop, share_within};

const OPTIONS: &str = "--size 240x180 --samples 3";

#[test]
fn it_refines_rests_follows_edits_and_shows_its_error_and_its_paths() {
    let mut desktop = Desktop::new(Way::Lavapipe.lab().with("TEALIGHT_LOG", "trace"));
    let scene = desktop.lab.succeed("scenes cornell-box");
    let traced = desktop.lab.render_text(&scene, &format!("{OPTIONS} --path-trace --denoise"));
    desktop.lab.succeed(&format!("compare scene.toml {OPTIONS} -o error.png"));
    let error = desktop.lab.picture("error.png");
    // Clear of the remarks and the count of samples.
    let shows = |desktop: &Desktop, expected: &image::RgbImage| {
        let [shown, expected] =
            [&desktop.window(), expected].map(|it| image::imageops::crop_imm(it, 0, 0, 240, 100).to_image());
        shown.dimensions() == expected.dimensions() && share_within(&shown, &expected, 1) == 1.0
    };

    desktop.open(&format!("scene.toml {OPTIONS}"));
    desktop.xdotool("key Tab j");
    desktop.hear("3 samples, done");
    desktop.wait_until_idle();
    assert!(shows(&desktop, &traced) && desktop.screenshot() == traced);

    desktop.xdotool("key o");
    desktop.hear("mean FLIP");
    desktop.wait_for("the error map", |desktop| shows(desktop, &error));

    desktop.xdotool("key j");
    let edited = desktop
        .lab
        .render_text(&scene.replace("intensity = 15", "intensity = 5"), &format!("{OPTIONS} --path-trace --denoise"));
    desktop.wait_for("the edited scene", |desktop| shows(desktop, &edited));

    desktop.click([120, 70]);
    let has_chosen_path = |desktop: &Desktop| desktop.window().pixels().any(|pixel| pixel.0 == [90, 230, 255]);
    desktop.wait_for("a pixel's paths", has_chosen_path);
    desktop.xdotool("key space j");
    let raster = desktop.lab.render("scene.toml --size 240x180");
    desktop.wait_for("the raster picture", |desktop| shows(desktop, &raster));
    desktop.quit();
}

#[test]
fn its_split_view_stops_time_and_rests() {
    let mut desktop = Desktop::new(Way::RayQuery.lab().with("TEALIGHT_LOG", "trace"));
    let expected = desktop.lab.render(&format!("orbit {OPTIONS} --split path-traced"));
    desktop.open(&format!("orbit {OPTIONS} --split path-traced --no-denoise"));
    desktop.xdotool("key Tab");
    desktop.hear("3 samples, done");
    desktop.wait_until_idle();
    assert!(desktop.screenshot() == expected);
    desktop.quit();
}
