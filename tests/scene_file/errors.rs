//! A bad file gets one message with its line, its key and, for a slip, the word that was meant.

use std::fs;

use tealight::{
    Scene,
    scene::{Light, LightKind},
};

use super::EVERY_KEY;

/// The last line of `text` is at fault, and the message has each of `words`.
#[track_caller]
fn refused(text: &str, words: &[&str]) {
    let message = Scene::from_toml(text).expect_err(text).to_string();
    assert!(message.starts_with(&format!("line {}: ", text.lines().count())), "{message}");
    assert!(words.iter().all(|word| message.contains(word)) && !message.contains('\n'), "{message}");
}

/// Each of `lines` is refused under `header`, in a message that names its first key.
#[track_caller]
fn each_refused(header: &str, lines: &[&str]) {
    for line in lines {
        let key = line.split(' ').next().unwrap();
        refused(&format!("version = 1\n\n{header}\n{line}\n"), &[key]);
    }
}

#[test]
fn slips_get_a_suggestion() {
    refused("titel = ''", &["`titel` is an unknown key", "did you mean `title`?"]);
    refused("\n[[light]]", &["did you mean `lights`?"]);
    refused("[material.a]", &["did you mean `materials`?"]);
    refused("[materials.a]\ncolour = 1", &["material \"a\"", "did you mean `color`?"]);
    refused("[materials.a]\npreset = 'Golt'", &["`preset`", "did you mean `gold`?"]);
    refused("[render]\nspecular = 'blinn'", &["`render.specular`", "did you mean `blinn-phong`?"]);
    refused("[render]\nshading = 'gouraud'", &["the choices are fragment, vertex"]);
    refused("[render]\nshading = '頂点ごとの陰影付け'", &["the choices are fragment, vertex"]);
    refused("[[lights]]\ntype = 'spotlight'", &["light 1", "did you mean `spot`?"]);
    refused("[[lights]]\ntpye = 'spot'", &["did you mean `type`?"]);
    refused("[[objects]]\n[[objects]]\nspin = { sped = 1 }", &["object 2: `spin.sped`", "`speed`?"]);
    refused("[[objects]]\nmesh = 'taepot'", &["did you mean `teapot`?"]);
    refused("[materials.wood]\n[[objects]]\nmaterial = 'wod'", &["did you mean `wood`?"]);
    refused("[[objects]]\nmaterial = 'red_plastic'", &["did you mean `red-plastic`?"]);
    refused("[[objects]]\nname = 'table'\n[[objects]]\nparent = 'tabel'", &["did you mean `table`?"]);
    refused("lights = [{ type = 'spot', name = 'sun' }]\nrender.background_follows = 'son'", &["`sun`?"]);
    assert!(Scene::builtin("spotlite").unwrap_err().to_string().ends_with("did you mean `spotlight`?"));
}

#[test]
fn values_without_meaning_are_refused() {
    #[rustfmt::skip]
    each_refused("[[lights]]\ntype = 'spot'", &[
        "direction = [0, 0, 0]", "direction = [1e-30, 0, 0]", "attenuation = [0, 0, 0]",
        "attenuation = [1, -0.1, 0]", "cone = [30, 20]", "cone = [-1, 20]", "cone = [20, 181]", "range = 0",
        "range = -1", "orbit = { axis = [0, 0, 0] }", "color_spin = { axis = [0, 0, 0] }", "marker_size = 0",
        "horizon_fade = 0", "grid = { count = [1, 0, 1] }", "palette = [[1, nan, 0]]", "attach = 'hand'",
        "size = [0, 1]", "size = [1, -2]", "size = [1e30, 1e30]", "size = [1, 2, 3]",
    ]);
    #[rustfmt::skip]
    each_refused("[[objects]]", &[
        "scale = 0", "scale = [1, 0, 1]", "rotation = { axis = [0, 0, 0] }", "spin = { axis = [0, 0, 0] }",
        "grid = { count = [-1, 1, 1] }", "grid = { count = [1.5, 1, 1] }", "mesh = ''",
        "grid = { count = [9, 1, 1], step = [1e38, 0, 0] }",
    ]);
    each_refused("[camera]", &["fov = 0", "fov = 180", "near = 0", "far = -1", "position = [0, 0, 0]"]);
    each_refused("[camera]\nnear = 5", &["far = 5"]);
    each_refused("[render]", &["exposure = 0", "bloom = -0.1", "bloom = 1.5"]);
    each_refused("[materials.a]", &["shininess = -1", "opacity = 2", "alpha_cutoff = -1", "texture = ''"]);
    #[rustfmt::skip]
    each_refused("[materials.a]", &[
        "transmission = 2", "ior = 0.5", "ior = nan", "thickness = -1", "absorption_color = 2", "absorption_distance = 0",
        "clearcoat = 2", "clearcoat_roughness = -1", "sheen_color = [0, 2, 0]", "sheen_roughness = 2",
        "specular_factor = 2", "specular_color = -1", "clearcoat_map = ''",
    ]);
}

#[test]
fn no_number_may_be_nan_or_infinite() {
    let lines: Vec<&str> = EVERY_KEY.lines().collect();
    let has_number = |line: &&str| !line.starts_with('#') && !line.contains('"') && line.contains(char::is_numeric);
    let mut tried = 0;
    for (index, line) in lines.iter().copied().enumerate().filter(|(_, line)| has_number(line)) {
        let key = line.split(' ').next().unwrap();
        let end = line.rfind(char::is_numeric).unwrap() + 1;
        let start = line[..end].rfind(' ').unwrap() + 1;
        for bad in ["nan", "inf", "-inf", "1e39", "1e999"] {
            let spoiled = format!("{}{bad}{}", &line[..start], &line[end..]);
            let text = [&lines[..index], &[&spoiled], &lines[index + 1..]].concat().join("\n");
            let message = Scene::from_toml(&text).expect_err(&spoiled).to_string();
            assert!(message.starts_with(&format!("line {}: ", index + 1)) && message.contains(key), "{message}");
            tried += 1;
        }
    }
    assert!(tried > 150);
}

#[test]
fn values_of_the_wrong_kind_say_what_is_wanted() {
    refused("[camera]\nposition = [1, 2]", &["a list of 3 numbers, not a list of 2"]);
    refused("[camera]\nposition = 5", &["a list of 3 numbers, not 5"]);
    refused("[camera]\nfov = '45'", &["a number, not the text \"45\""]);
    refused("[render]\nbackground = [1, 1, 1, 1]", &["one number or a list of 3"]);
    refused("[[objects]]\nrotation = [0, 90, 0]", &["a table with keys such as axis, angle"]);
    refused("\n[lights]", &["double brackets"]);
    refused("\n[[materials]]", &["[materials.NAME]"]);
    refused("[[lights]]\ntype = 'spot'\n[[lights]]", &["light 2: `type` is missing"]);
    refused("[materials.a]\ntexture = { clamp = true }", &["`texture.file` is missing"]);
}

#[test]
fn broken_toml_is_quoted() {
    refused("[camera]\nfov = 1\nfov = 2", &["fov = 2", "duplicate"]);
    refused("[[objects]]\nmesh = teapot\n", &["mesh = teapot"]);
    refused("[[objects]]\nmesh = \"C:\\models\\pot.obj\"", &["write a path with /"]);
    refused("title = “Tea”", &["straight"]);
    refused(&format!("title = {}", "[".repeat(100_000)), &["title"]);
}

#[test]
fn a_newer_version_is_reported_before_its_unknown_keys() {
    refused("fog = 1\nversion = 2", &["`version` is 2", "newer"]);
    refused("version = 0", &["`version`"]);
}

#[test]
fn parents_must_form_a_tree_of_limited_depth() {
    refused("[[objects]]\nname = 'a'\n[[objects]]\nname = 'a'", &["already the name of object 1"]);
    refused("[[objects]]\nname = 'a'\nparent = 'a'", &["`parent`", "cycle"]);
    let pair = Scene::from_toml("objects = [{ name = 'a', parent = 'b' }, { name = 'b', parent = 'a' }]");
    assert!(pair.unwrap_err().to_string().contains("cycle"));

    let link = |i: usize| format!("\n[[objects]]\nname = '{}'\nparent = '{i}'", i + 1);
    let chain = |parents| format!("[[objects]]\nname = '0'{}", (0..parents).map(link).collect::<String>());
    assert!(Scene::from_toml(&chain(1000)).is_ok());
    refused(&chain(1001), &["limit of 1000"]);
}

#[test]
fn limits_are_named() {
    let (objects, lights) = ("[[objects]]\ngrid.count =", "[[lights]]\ntype = 'point'\ngrid.count =");
    assert!(Scene::from_toml(&format!("{objects} [4000, 1, 4000]\n{lights} [1000, 1, 1000]")).is_ok());
    refused(&format!("{objects} [4000, 1, 4000]\n{objects} [1, 1, 1]"), &["limit of 16000000 instances"]);
    refused(&format!("{objects} [4294967296, 4294967296, 99999999999]"), &["limit of 16000000 instances"]);
    refused(&format!("{lights} [1000, 1, 1001]"), &["limit of 1000000 lights"]);
}

#[test]
fn errors_name_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tea.toml");
    let message = || Scene::load(&path).unwrap_err().to_string();
    assert!(message().starts_with(&format!("{}: cannot read it", path.display())));
    fs::write(&path, "[camera]\r\n\r\nfov = 0\r\n").unwrap();
    assert_eq!(message(), format!("{}:3: `camera.fov` must be above 0 and below 180 degrees", path.display()));
    fs::File::create(&path).unwrap().set_len(65 << 20).unwrap();
    assert!(message().contains("limit of 32 MiB"));
}

#[test]
fn a_bad_scene_is_not_saved_over_a_good_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tea.toml");
    fs::write(&path, EVERY_KEY).unwrap();
    let mut scene = Scene::default();
    scene.lights = vec![Light::new(LightKind::Point); 2];
    scene.lights[1].orbit.speed = f32::NAN;
    let message = scene.save(&path).unwrap_err().to_string();
    assert!(message.ends_with("light 2: `orbit.speed` must be a finite number, not NaN"), "{message}");
    assert_eq!(fs::read_to_string(&path).unwrap(), EVERY_KEY);
}

#[test]
fn keyframes_and_what_lights_follow_are_checked() {
    let light = "[[lights]]\ntype = 'spot'\n";
    let second = format!("{light}[[lights.keyframes]]\ntime = 1\n[[lights.keyframes]]\n");
    refused(&format!("{second}time = 1"), &["light 1: `keyframes.time` must be later"]);
    refused(&format!("{second}time = 2\ncone = [50, 40]"), &["`keyframes.cone` has an inner angle"]);
    refused(&format!("{second}time = 2\nfov = 30"), &["`keyframes.fov` cannot be used here"]);
    refused("[camera]\nkeyframes = [{ fov = 30 }]", &["`camera.keyframes.time` is missing"]);
    refused("[[objects]]\nkeyframes = [{ time = 0, scale = [1, -1, 1] }]", &["same signs"]);
    refused("[[objects]]\nmesh = 'teapot'\nanimation = 0", &["needs a glTF file"]);
    refused(&format!("objects = [{{ name = 'dancer' }}]\n{light}target = 'dancr'"), &["did you mean `dancer`?"]);
    refused(&format!("objects = [{{ name = 'a' }}]\n{light}attach = 'camera'\nparent = 'a'"), &["`attach`"]);
    refused(&format!("{light}node = 1"), &["needs a `parent`"]);
}
