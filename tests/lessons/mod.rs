//! Each built-in scene makes its point in rendered pixels. Expected values come from the lighting
//! equation and the courses' numbers, which are written out again here.

mod beyond;
mod cubes;
mod lesson;
mod materials;
mod phong;
mod teapots;

use crate::{
    common,
    common::{Driver, Lab},
};

#[test]
fn a_printed_scene_draws_the_same_picture_from_another_folder() {
    let lab = Lab::new(Driver::Lavapipe);
    let list = lab.succeed("scenes");
    assert_eq!(list.lines().count(), 54);
    for name in list.lines().filter_map(|line| line.split_whitespace().next()) {
        lab.write("far/away/mine.toml", lab.succeed(&format!("scenes {name}")));
        let [built_in, copy] = [name, "far/away/mine.toml"].map(|scene| {
            let output = lab.run(&format!("render {scene} -o out.png --size 96x54 --time 0.5 --no-refine"));
            // A texture that was not found would be a warning.
            assert!(output.status.success() && output.stderr.is_empty(), "{name}: {}", common::stderr(&output));
            lab.picture("out.png")
        });
        assert!(built_in == copy, "{name} differs");
        assert!(copy.pixels().any(|pixel| pixel != copy.get_pixel(0, 0)), "{name} is blank");
    }
}

/// The lessons' own tests look at single pixels, and so take one sample and full detail.
#[test]
fn away_from_edges_the_default_settings_give_the_same_picture() {
    let lab = Lab::new(Driver::Lavapipe);
    for name in ["directional", "orbit", "lamp", "gouraud", "pedestal", "rgb", "materials", "shadows"] {
        let [default, exact] =
            ["", "--msaa 1 --no-lod"].map(|options| lab.render(&format!("{name} --size 640x360 {options}")));
        let share = common::smooth_share_within(&default, &exact, 3);
        assert!(share >= 0.997, "{name}: {share}");
    }
}

#[test]
fn every_try_that_clicks_a_point_hits_a_surface() {
    let (mut scene, mut clicks) = ("", 0);
    let mut lines = include_str!("../../docs/lighting.md").lines();
    while let Some(line) = lines.next() {
        if line == "```sh" {
            scene = lines.next().unwrap().split(' ').nth(1).unwrap();
        }
        let Some((_, point)) = line.split_once("window.click = ") else { continue };
        let point: [f32; 3] = serde_json::from_str(point.trim_end_matches("-->")).unwrap();
        let probe = lesson::Lesson::new(scene).probe(point.into());
        assert!(probe["object"].is_string(), "{scene}: {line}");
        clicks += 1;
    }
    assert!(clicks >= 19);
}
