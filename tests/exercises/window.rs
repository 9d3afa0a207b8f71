//! An exercise in a real window, under validation.

use glam::Vec3;
use image::{RgbImage, imageops};
use serde_json::Value;

use super::{DIFFUSE, built_in, teacher::copy_rim};
use crate::common::{Driver, Lab, assert_near, desktop::Desktop};

/// In a window of 970 × 750, each picture is 300 × 480.
const SIZE: &str = "--size 970x750";
const LEFT: u32 = 370;
const MIDDLE_OF_OWN: [u32; 2] = [LEFT + 150, 240];
const HINT_BUTTON: [u32; 2] = [70, 737];
const NEXT_BUTTON: [u32; 2] = [LEFT + 60, 535];

/// The student's picture and the expected one, without their labels, the remarks and the line between them.
fn pictures(desktop: &Desktop) -> [RgbImage; 2] {
    let window = desktop.window();
    [LEFT, LEFT + 300].map(|left| imageops::crop_imm(&window, left + 4, 40, 292, 390).to_image())
}

fn wait_for_equal_pictures(desktop: &mut Desktop) {
    desktop.wait_for("two equal pictures", |desktop| {
        let [own, expected] = pictures(desktop);
        own == expected && own[(146, 200)] != own[(0, 0)]
    });
}

fn click_and_read(desktop: &mut Desktop) -> Value {
    desktop.click(MIDDLE_OF_OWN);
    serde_json::from_str::<Value>(&desktop.hear("calls at the clicked pixel: ")).unwrap()[0].clone()
}

#[test]
fn a_student_goes_from_the_stub_to_the_next_exercise() {
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe).with("TEALIGHT_LOG", "trace"));
    desktop.open(&format!("exercise diffuse {SIZE}"));
    desktop.hear("diffuse.glsl: wrong");
    desktop.wait_until_idle();
    // The stub leaves only the ambient fifth of the teapot's colour.
    assert_near(pictures(&desktop)[0][(146, 200)].0, [0, 26, 51], 1);

    let task = |desktop: &Desktop| imageops::crop_imm(&desktop.window(), 0, 0, LEFT, 700).to_image();
    let without_hint = task(&desktop);
    desktop.click(HINT_BUTTON);
    desktop.wait_for("a hint", |desktop| task(desktop) != without_hint);

    desktop.lab.write("diffuse.glsl", format!("{DIFFUSE} {{\nreturn x; }}"));
    desktop.hear("diffuse.glsl:2: does-not-compile");
    desktop.lab.write("diffuse.glsl", format!("{DIFFUSE} {{ for (;;) {{}} return 0.0; }}"));
    desktop.hear("diffuse.glsl: timed-out");
    let solution = built_in("diffuse", "solution.glsl");
    desktop.lab.write("diffuse.glsl", solution.replace("normalize(normal);", "0.25 * normal; watch(length(N));"));
    desktop.hear("diffuse.glsl: wrong");
    desktop.wait_until_idle();
    let colors = pictures(&desktop).map(|picture| picture[(146, 200)].0);
    let call = click_and_read(&mut desktop);
    let vector = |name: &str| Vec3::from_array(serde_json::from_value(call["inputs"][name].clone()).unwrap());
    let lambert =
        f64::from(vector("normal").normalize().dot((vector("light_position") - vector("position")).normalize()));
    for ((field, number), color) in [("result", 0.425 * lambert), ("expected", lambert)].into_iter().zip(colors) {
        assert!(lambert > 0.1 && (call[field].as_f64().unwrap() - number).abs() < 1e-4, "{call}");
        assert_near(color, [0.0, 0.5, 1.0].map(|share| (255.0 * share * (0.2 + 0.8 * number)).round() as u8), 1);
    }
    assert!((call["watched"][0]["value"].as_f64().unwrap() - 0.425).abs() < 1e-4, "{call}");

    // The keys of the usual window, which would open another scene or the path tracer, do nothing here.
    desktop.xdotool("key space n j");
    desktop.lab.write("diffuse.glsl", solution);
    desktop.hear("diffuse.glsl: right");
    wait_for_equal_pictures(&mut desktop);
    desktop.click(NEXT_BUTTON);
    desktop.hear("phong.glsl: wrong");
    assert!(desktop.lab.path("phong.glsl").exists() && desktop.log().matches("scene: ").count() == 1);
    desktop.quit();
}

#[test]
fn a_teachers_exercise_follows_a_drag_on_the_other_driver() {
    let mut desktop = Desktop::new(Lab::new(Driver::SwiftShader).with("TEALIGHT_LOG", "trace"));
    copy_rim(&desktop.lab);
    std::fs::copy(desktop.lab.path("rim/solution.glsl"), desktop.lab.path("rim.glsl")).unwrap();
    desktop.open(&format!("exercise rim {SIZE}"));
    desktop.hear("rim.glsl: right");
    desktop.wait_until_idle();
    let before = pictures(&desktop);
    desktop.drag(MIDDLE_OF_OWN, [MIDDLE_OF_OWN[0] + 100, MIDDLE_OF_OWN[1]]);
    desktop.wait_for("another view", |desktop| pictures(desktop) != before);
    wait_for_equal_pictures(&mut desktop);
    desktop.quit();
}

#[test]
fn the_orbiting_lamp_moves_when_time_is_played() {
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe).with("TEALIGHT_LOG", "trace"));
    desktop.open(&format!("exercise orbit {SIZE}"));
    desktop.hear("orbit.glsl: wrong");
    // The window is idle while another thread paints, so that alone does not say that the picture is finished.
    desktop.hear("painted the exercise with a stride of 1");
    desktop.wait_until_idle();
    let [own, expected] = pictures(&desktop);
    desktop.xdotool("key l sleep 1 key k");
    desktop.wait_for("a later picture", |desktop| {
        let [own_later, expected_later] = pictures(desktop);
        own == own_later && expected != expected_later
    });
    desktop.quit();
}
