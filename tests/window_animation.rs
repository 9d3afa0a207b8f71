//! Clips in the window, and a program of the user's own that moves its lights.

use std::path::Path;

use crate::{
    common::{Driver, Lab, desktop::Desktop},
    models::builder::Gltf,
};

#[test]
fn a_model_that_is_opened_by_itself_plays_its_first_clip() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("model.glb", Gltf::sliding().glb());
    let mut desktop = Desktop::new(lab);
    desktop.open("model.glb --size 160x120 --view normals --msaa 1");
    desktop.xdotool("key Tab");
    let first = desktop.screenshot();
    assert!((0..20).any(|_| desktop.screenshot() != first));
    desktop.quit();
}

#[test]
fn the_examples_function_switches_its_lamp_with_a_key() {
    let example = Path::new(env!("CARGO_BIN_EXE_tealight")).with_file_name("examples").join("moving_lights");
    assert!(example.exists(), "run scripts/test, which builds the examples too");
    let mut desktop = Desktop::with_screen(Lab::new(Driver::Lavapipe), "1400x900");
    desktop.start(desktop.lab.program(example));
    desktop.xdotool("key Tab");
    let is_lit = |desktop: &Desktop| {
        let [red, _, blue] = desktop.window().get_pixel_checked(640, 400).map_or([0; 3], |pixel| pixel.0);
        red > blue
    };
    desktop.wait_for("the orange cube", is_lit);
    desktop.xdotool("key space");
    desktop.wait_for("the dark", |desktop| !is_lit(desktop));
    desktop.xdotool("key space");
    desktop.wait_for("the cube again", is_lit);
    desktop.quit();
}
