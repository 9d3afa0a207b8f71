use std::path::Path;

use super::*;
use crate::import::locate::Locator;

const BLUE: &str = "newmtl blue\nKd 0 0 1\n";
const RED_AND_BLUE: [Option<(&str, Vec3)>; 2] = [Some(("red", Vec3::X)), Some(("blue", Vec3::Z))];

fn two_faces(first: &str, second: &str) -> String {
    format!("{CORNERS}usemtl {first}\nf 1 2 3\nusemtl {second}\nf 1 3 4\n")
}

#[test]
fn each_material_has_one_part() {
    let folder = Folder::new().with("a.mtl", format!("{BLUE}{RED}newmtl unused\nmap_Kd lost.png"));
    let model = folder.load(format!("mtllib a.mtl\n{}usemtl red\nf 2 3 4", two_faces("red", "blue")));
    assert_eq!(colors(&model), RED_AND_BLUE);
    assert_eq!(model.parts.iter().map(|part| part.mesh.indices.len()).collect::<Vec<_>>(), [6, 3]);
}

#[test]
fn every_way_to_name_libraries() {
    let folder = Folder::new()
        .with("my car.mtl", format!("{RED}{BLUE}"))
        .with("red.mtl", RED)
        .with("sub/dark blue.mtl", BLUE)
        .with("red.lib", RED)
        .with("blue.lib", BLUE);
    for mtllib in [
        "my car.mtl",
        "\"my car.mtl\"",
        "MY CAR.MTL",
        ".\\my car.mtl",
        "C:\\Users\\me\\my car.mtl",
        "red.mtl sub/dark blue.mtl",
        "red.mtl\nmtllib sub\\dark blue.mtl\nmtllib red.mtl",
        "red.lib blue.lib",
    ] {
        let model = folder.load(format!("mtllib {mtllib}\n{}", two_faces("red", "blue")));
        assert_eq!(colors(&model), RED_AND_BLUE, "{mtllib}");
    }
    assert_eq!(colors(&folder.load(two_faces("red", "blue") + "mtllib my car.mtl")), RED_AND_BLUE);
}

#[test]
fn a_bare_usemtl_ends_the_material() {
    let folder = Folder::new().with("a.mtl", RED);
    for name in ["", "(null)", "# none"] {
        let model = folder.load(format!("mtllib a.mtl\n{}", two_faces("red", name)));
        assert_eq!(colors(&model), [Some(("red", Vec3::X)), None]);
        assert_eq!(triangles(&model), plain_rectangle());
    }
}

#[test]
fn a_bare_usemtl_matches_a_bare_newmtl() {
    let model = Folder::new().with("a.mtl", "newmtl\nKd 0 1 0").load(format!("mtllib a.mtl\n{}", two_faces("", "")));
    assert_eq!(colors(&model), [Some(("", Vec3::Y))]);
}

#[test]
fn names_may_hold_spaces_and_hashes_and_differ_only_in_case() {
    for [first, second] in [["Material #25", "Material #26"], ["a#b", "a#c"], ["Paint", "paint"]] {
        let folder = Folder::new().with("a.mtl", format!("newmtl {second}\nKd 0 0 1\nnewmtl {first}\nKd 1 0 0"));
        let model = folder.load(format!("mtllib a.mtl\n{}", two_faces(&format!("{first} # note"), second)));
        assert_eq!(colors(&model), [Some((first, Vec3::X)), Some((second, Vec3::Z))]);
    }
    let folder = Folder::new().with("a.mtl", format!("{RED}{BLUE}"));
    assert_eq!(colors(&folder.load(format!("mtllib a.mtl\n{}", two_faces("RED", "Blue")))), RED_AND_BLUE);
}

#[test]
fn a_missing_library_is_one_warning_and_is_still_watched() {
    let folder = Folder::new();
    let (model, warnings) = folder.try_load(format!("mtllib my car.mtl\n{}", two_faces("red", "blue"))).unwrap();
    assert_eq!(warnings, ["model.obj:1: cannot find the library `my car.mtl`; its materials are plain"]);
    assert_eq!(colors(&model), [None]);
    assert_eq!(triangles(&model), plain_rectangle());
    assert_eq!(model.files, [folder.path("model.obj"), folder.path("my car.mtl")]);
}

#[test]
fn an_undefined_material_is_one_warning() {
    let (model, warnings) = Folder::new().try_load(two_faces("gold", "gold")).unwrap();
    assert_eq!(warnings, ["model.obj:5: no library defines the material `gold`; the default material is used"]);
    assert_eq!(colors(&model), [None]);
}

#[test]
fn a_bad_line_costs_only_that_line() {
    let folder = Folder::new();
    let clean = folder.material("Kd 1 0 0\nNs 40");
    assert_eq!((clean.color, clean.shininess), (Vec3::X, 40.0));
    for bad in ["Kd", "Kd 1 1", "Kd red", "Kd nan 0 0", "Ks spectral a.rfl", "Ns", "d x", "illum", "map_Kd", "what"] {
        let (material, warnings) = folder.try_material(&format!("Kd 1 0 0\n{bad}\n{bad}\nNs 40"));
        assert_eq!(material, clean, "{bad}");
        assert!(matches!(&warnings[..], [only] if only.starts_with("a.mtl:3: `")), "{warnings:?}");
    }
}

#[test]
fn an_embedded_model_finds_embedded_files() {
    let mut locator = Locator::default();
    let expected = Some(PathBuf::from("builtin:data/materials.csv"));
    assert_eq!(locator.file("materials.csv", Path::new("builtin:data/a.obj")), expected);
    assert_eq!(locator.image("..\\data\\materials.csv", &[Path::new("builtin:models/a.mtl")]), expected);
    assert_eq!(locator.file("Cargo.toml", Path::new("builtin:a.obj")), None);
}

#[test]
fn without_usemtl_a_lone_material_is_used_and_one_of_several_is_not() {
    let obj = format!("mtllib a.mtl\n{CORNERS}f 1 2 3");
    assert_eq!(colors(&Folder::new().with("a.mtl", RED).load(&obj)), [Some(("red", Vec3::X))]);
    assert_eq!(colors(&Folder::new().with("a.mtl", format!("{RED}newmtl blue")).load(&obj)), [None]);
}

#[test]
fn the_library_with_the_models_name_stands_in_for_one_that_is_missing() {
    let folder = Folder::new().with("Model.MTL", RED);
    for (mtllib, cause) in
        [("mtllib old.mtl\n", "cannot find the library `old.mtl`"), ("", "no `mtllib` names a library")]
    {
        let (model, warnings) = folder.try_load(format!("{mtllib}usemtl red\n{CORNERS}f 1 2 3")).unwrap();
        assert_eq!(colors(&model), [Some(("red", Vec3::X))]);
        assert_eq!(warnings, [format!("model.obj:1: {cause}; using `model.mtl`")]);
    }
    assert_eq!(colors(&folder.load(format!("{CORNERS}f 1 2 3"))), [None]);
}

#[test]
fn a_library_is_found_where_an_image_would_be() {
    for place in ["materials/a.mtl", "pack/Textures/a.mtl", "pack/models/mtl/a.mtl"] {
        let folder = Folder::new().with(place, RED).with("pack/models/chair.obj", "");
        let found = Locator::default().library("a.mtl", &folder.path("pack/models/chair.obj"));
        assert_eq!(found, Some(folder.path(place)));
    }
}
