//! The scene as rays see it stays on the device. It must follow every change, and send little more than that change.

use image::{Rgb, RgbImage};
use tealight::{Shot, glam::vec3};

use crate::common::{
    Lab, assert_near,
    in_process::{on_each_driver, scene, to_image},
    share_within, stderr,
    ways::{BOTH_TRACERS, Way},
};

/// What the command logs. It must succeed under validation.
fn log_of(lab: &Lab, arguments: &str) -> String {
    let output = lab.command(&format!("{arguments} --validate")).env("TEALIGHT_LOG", "trace").output().unwrap();
    assert!(output.status.success(), "{}", stderr(&output));
    stderr(&output)
}

/// Rings of cubes turn through each other, which wears the top level out. One ring glows, and the lights move too.
const CAROUSEL: &str = "
    camera = { position = [0, 7, 9], target = [0, 0, 0] }
    materials.glow = { emissive = [2, 1, 0] }
    objects = [
        { mesh = 'plane', scale = 8, position = [0, -1, 0] },
        { name = 'left', spin.speed = 100 },
        { name = 'right', spin.speed = -70 },
        { parent = 'left', mesh = 'cube', scale = 0.2, position = [-4, 0, -4], grid = { count = [9, 1, 9], step = [1, 0, 1] } },
        { parent = 'right', mesh = 'cube', scale = 0.2, position = [-4, 0.5, -4], grid = { count = [9, 1, 9], step = [1, 0, 1] } },
        { parent = 'right', mesh = 'cube', material = 'glow', scale = 0.3, position = [-3, 2, 0], grid = { count = [3, 1, 1], step = [2, 0, 0] } },
    ]
    lights = [
        { type = 'point', position = [3, 3, 0], color = [1, 0.2, 0.2], marker = true, orbit.speed = 80, color_spin.speed = 50 },
        { type = 'rect', position = [-2, 4, 0], direction = [0, -1, 0], orbit.speed = -60 },
    ]";

#[test]
fn each_frame_of_a_film_is_the_picture_that_its_time_gives_alone() {
    for way in BOTH_TRACERS {
        let lab = way.lab();
        lab.write("scene.toml", CAROUSEL);
        let options = format!("--path-trace --samples 2 --bounces 2 --size 64x48 {}", way.tracer_option());
        lab.succeed(&format!("render scene.toml -o film.png --frames 7 --fps 4 --validate {options}"));
        for frame in [1, 6] {
            let alone = lab.render(&format!("scene.toml --time {} {options}", f64::from(frame) / 4.0));
            assert!(lab.picture(&format!("film-000{frame}.png")) == alone, "{way:?}, frame {frame}");
            assert!(share_within(&lab.picture("film-0000.png"), &alone, 2) < 0.7);
        }
    }
}

/// A mirror under a large field of cubes. `more` adds an object, and `light` gives the light more keys.
fn field(more: &str, light: &str) -> String {
    format!(
        "camera = {{ position = [0, 3, 6], target = [0, 0, 0] }}
        render.reflections = true
        materials.mirror = {{ metallic = 1, roughness = 0 }}
        objects = [
            {{ mesh = 'plane', material = 'mirror', scale = 9, position = [0, -1, 0] }},
            {{ mesh = 'cube', scale = 0.2, position = [-2, 0, -99], grid = {{ count = [50, 1, 100], step = [1, 0, 1] }} }},
            {more}
        ]
        lights = [{{ type = 'point', position = [0, 4, 2], color = [1, 0.5, 0.2], marker = true, {light} }}]"
    )
}

#[test]
fn a_steady_frame_allocates_nothing_and_sends_only_what_has_changed() {
    let spinning = "{ mesh = 'cube', position = [0, 2, 0], spin.speed = 90 }";
    for way in BOTH_TRACERS {
        for (text, sends_instances) in
            [(field("", "color_spin.speed = 90"), false), (field(spinning, "ambient = 0"), true)]
        {
            let lab = way.lab();
            lab.write("scene.toml", text);
            let log = |frames| {
                log_of(&lab, &format!("bench scene.toml --size 32x24 --frames {frames} {}", way.tracer_option()))
            };
            let (short, long) = (log(2), log(12));
            assert_eq!(short.matches("created ").count(), long.matches("created ").count(), "{way:?}");

            let bytes_sent = |log: &str| -> u64 {
                let sizes = log.lines().filter_map(|line| line.strip_prefix("sending ")?.split(' ').next());
                sizes.map(|size| size.parse::<u64>().unwrap()).sum()
            };
            let in_one_frame = (bytes_sent(&long) - bytes_sent(&short)) / 10;
            // The field's instances alone are 320,000 bytes.
            assert!((100..4000).contains(&in_one_frame), "{way:?}: {in_one_frame}");
            assert_eq!(long.contains("bytes of traced instances"), sends_instances);
        }
    }
}

#[test]
fn an_edited_scene_is_reflected_as_a_newly_loaded_one_is() {
    let edits: [fn(&mut tealight::Scene); 6] = [
        |scene| scene.objects[2].position = vec3(-1.0, 1.0, 1.0),
        |scene| scene.objects[1].grid.step.x *= 1.5,
        |scene| scene.lights[0].position.x += 1.0,
        |scene| scene.objects[2].material = Some("mirror".into()),
        |scene| scene.objects[2].grid.count[0] = 2,
        |scene| scene.lights = vec![scene.lights[0].clone(); 20],
    ];
    on_each_driver(|renderer| {
        let shot = Shot::new(64, 48);
        let mut edited =
            scene(&field("{ mesh = 'cube', position = [1, 1, 1], scale = 0.5, grid.step = [2, 0, 0] }", "ambient = 0"));
        let mut picture_of = |scene: &tealight::Scene| {
            renderer.set_scene(scene.clone()).unwrap();
            to_image(&renderer.render(&shot).unwrap())
        };
        let mut before = picture_of(&edited);
        // Without any cube, the traced scene's meshes are other ones, so all of it is made again.
        let mut bare = edited.clone();
        bare.objects.truncate(1);
        for (number, edit) in edits.iter().enumerate() {
            edit(&mut edited);
            let followed = picture_of(&edited);
            picture_of(&bare);
            assert!(followed == picture_of(&edited) && followed != before, "edit {number}");
            before = followed;
        }
    });
}

fn color_of_texture(number: u8) -> [u8; 3] {
    [16 * (number % 16), 16 * (number / 16), 200]
}

/// A row of unlit cubes, each with a texture of its own.
fn write_textured_row(lab: &Lab, count: u8) {
    let middle = f64::from(count - 1);
    let mut text = format!(
        "camera = {{ position = [{middle}, 0, 100], target = [{middle}, 0, 0], fov = {} }}\n",
        2.0 * 0.01_f64.atan().to_degrees()
    );
    for number in 0..count {
        RgbImage::from_pixel(2, 2, Rgb(color_of_texture(number))).save(lab.path(&format!("{number}.png"))).unwrap();
        text += &format!("[materials.m{number}]\nunlit = true\ncolor = 1\ntexture = '{number}.png'\n");
        text += &format!(
            "[[objects]]\nmesh = 'cube'\nmaterial = 'm{number}'\nposition = [{}, 0, -1]\n",
            2 * u32::from(number)
        );
    }
    lab.write("scene.toml", text);
}

#[test]
fn rays_read_the_rasterisers_textures_unless_the_device_cannot_index_them() {
    let count = 20;
    for (way, needs_atlas) in [(Way::Lavapipe, true), (Way::RayQuery, false), (Way::SwiftShader, true)] {
        let lab = way.lab();
        write_textured_row(&lab, count);
        let options = format!("--path-trace --samples 1 --size {}x3 {}", 3 * u32::from(count), way.tracer_option());
        let log = log_of(&lab, &format!("render scene.toml -o row.png {options}"));
        assert_eq!(log.contains("created atlas"), needs_atlas, "{way:?}");
        let row = lab.picture("row.png");
        for number in 0..count {
            assert_near(row[(3 * u32::from(number) + 1, 1)].0, color_of_texture(number), 1);
        }
    }
}

#[test]
fn bottom_levels_are_built_together_and_compacted() {
    let log = log_of(
        &Way::RayQuery.lab(),
        "render gallery -o out.png --path-trace --samples 1 --size 16x16 --tracer ray-query",
    );
    let [batch] = Vec::from_iter(log.lines().filter(|line| line.contains("bottom levels at once")))[..] else {
        panic!("{log}")
    };
    let [meshes, before, after] = Vec::from_iter(batch.split(' ').filter_map(|word| word.parse::<u64>().ok()))[..]
    else {
        panic!("{batch}")
    };
    assert!(meshes > 5 && after <= before, "{batch}");
}
