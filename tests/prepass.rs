//! The depth prepass runs where it pays, and changes no pixel.

use crate::common::{Driver, Lab};

/// Rows of textured walls, one behind the other. The camera sees a strip of each.
const WALLS: &str = "
    camera = { position = [3, 1, 6], target = [0, 0, -4] }
    render.environment = 'studio'
    materials.wood = { texture = 'builtin:textures/crate.png', bump_map = 'builtin:textures/crate.png' }
    materials.fence = { texture = 'builtin:textures/smiley.png', alpha_mode = 'cutout' }
    materials.paint.color = [1, 0, 0]
    objects = [
        { mesh = 'cube', material = 'wood', scale = [2, 2, 0.1], grid = { count = [1, 1, 40], step = [0.05, 0, -0.3] } },
        { mesh = 'cube', material = 'fence', scale = [1, 1, 0.01], position = [1, 0, 2] },
        { mesh = 'cube', material = 'paint', scale = [2, 2, 0.1] },
    ]
    lights = [{ type = 'point', position = [3, 4, 6] }]";

fn has_prepass(lab: &Lab, scene: &str, options: &str) -> bool {
    let results = lab.json(&format!("bench {scene} --frames 1 --size 160x90 --no-occlusion {options}"));
    results["passes_ms"].get("depth prepass").is_some()
}

#[test]
fn many_layers_of_costly_shading_get_a_prepass_and_the_same_picture() {
    for (driver, msaa) in [(Driver::Lavapipe, 1), (Driver::SwiftShader, 4)] {
        let lab = Lab::new(driver);
        lab.write("walls.toml", WALLS);
        assert!(has_prepass(&lab, "walls.toml", &format!("--msaa {msaa}")), "{driver:?}");
        assert!(!has_prepass(&lab, "walls.toml", &format!("--msaa {msaa} --no-prepass")), "{driver:?}");

        // The painted wall lies exactly on the first wooden one, so this also shows that the same one wins the tie.
        let picture = |switch| lab.render(&format!("walls.toml --size 160x90 --msaa {msaa} {switch}"));
        assert!(picture("") == picture("--no-prepass"), "{driver:?}");
    }
}

#[test]
fn a_phong_lesson_has_no_prepass() {
    let lab = Lab::new(Driver::Lavapipe);
    for lesson in ["specular", "spotlight"] {
        assert!(!has_prepass(&lab, lesson, "--msaa 1"), "{lesson}");
    }
}
