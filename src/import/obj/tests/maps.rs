use super::*;
use crate::{import::locate::Locator, scene::Filter};

#[track_caller]
fn assert_finds(file: &str, names: &[&str]) {
    let folder = Folder::new().with(file, "");
    for name in names {
        let texture = folder.material(&format!("map_Kd {name}")).texture;
        assert_eq!(texture, Some(Map::new(folder.path(file))), "{name}");
    }
}

#[test]
fn each_keyword_fills_its_own_map() {
    let names = ["kd", "ks", "ke", "d", "norm", "bump"];
    let folder = names.iter().fold(Folder::new(), |folder, name| folder.with(&format!("{name}.png"), ""));
    for bump in ["bump", "map_Bump", "map_bump"] {
        let Material { texture, specular_map, emissive_map, alpha_map, normal_map, bump_map, .. } = folder.material(
            &format!("map_Kd kd.png\nmap_Ks ks.png\nmap_Ke ke.png\nmap_d d.png\nnorm norm.png\n{bump} bump.png"),
        );
        let expected = names.map(|name| Some(Map::new(folder.path(&format!("{name}.png")))));
        assert_eq!([texture, specular_map, emissive_map, alpha_map, normal_map, bump_map], expected);
    }
}

#[test]
fn options_stand_before_or_after_the_name() {
    let folder = Folder::new().with("2 old  planks.png", "");
    let file = folder.path("2 old  planks.png");
    let expected = Map { file, scale: vec2(2.0, 3.0), offset: vec2(-0.5, 0.0), clamp: true, ..Map::new("") };
    for arguments in [
        "-s 2 3 4 -o -0.5 0 0 -bm 0.25 -clamp on NAME",
        "NAME -s 2 3 4 -o -0.5 0 0 -bm 0.25 -clamp on",
        "-S 2 3 -clamp NAME -o -0.5 -bm 0.25 # -s 9",
        "-blendu off -mm 0 1 -imfchan l -t 0 0 0 -s 2 3 -o -.5 -bm .25 \"NAME\" -clamp",
    ] {
        let material = folder.material(&format!("bump {}", arguments.replace("NAME", "2 old  planks.png")));
        assert_eq!((material.bump_map.as_ref(), material.bump_strength), (Some(&expected), 0.25), "{arguments}");
    }
    assert_finds("a.png", &["-clamp off a.png", "-s 1 a.png", "-bm 1 a.png"]);
}

#[test]
fn backslashes_and_letter_case() {
    assert_finds("Wood Work/Oak.PNG", &["Wood Work\\Oak.PNG", ".\\\\Wood Work\\\\Oak.PNG", "wood work/oak.png"]);
}

#[test]
fn a_path_on_another_computer() {
    let names = ["C:\\Users\\me\\oak.png", "/home/me/art/oak.png", "..\\..\\art\\oak.png", "C:oak.png"];
    assert_finds("oak.png", &names);
    assert_finds("Textures/oak.png", &names);
    assert_finds("art/oak.png", &["D:\\work\\art\\oak.png"]);
}

#[test]
fn a_path_on_this_computer() {
    let elsewhere = Folder::new().with("oak.png", "");
    let material =
        Folder::new().with("oak.png", "").material(&format!("map_Kd {}", elsewhere.path("oak.png").display()));
    assert_eq!(material.texture, Some(Map::new(elsewhere.path("oak.png"))));
}

#[test]
fn the_wrong_extension() {
    assert_finds("oak.v2.jpg", &["oak.v2.png", "OAK.V2.TIF", "C:\\art\\oak.v2.dds"]);
    assert_finds("oak.tga", &["oak"]);
    let folder = Folder::new().with("oak.png", "").with("oak.jpg", "").with("oak.dds", "");
    assert_eq!(folder.material("map_Kd oak.jpg").texture, Some(Map::new(folder.path("oak.jpg"))));
    assert_eq!(folder.material("map_Kd oak.dds").texture, Some(Map::new(folder.path("oak.png"))));
}

#[test]
fn a_hash_may_be_part_of_the_name() {
    assert_finds("Map #3.png", &["Map #3.png", "Map #3.png # from art/a.png", "Map #3.png #note"]);
}

#[test]
fn images_lie_beside_the_library_or_beside_the_model() {
    let folder = Folder::new()
        .with("sub/a.mtl", "newmtl a\nmap_Kd near.png\nmap_Ks far.png")
        .with("sub/near.png", "")
        .with("near.png", "")
        .with("far.png", "");
    let model = folder.load(format!("mtllib sub/a.mtl\nusemtl a\n{CORNERS}f 1 2 3"));
    let (_, material) = model.parts[0].material.clone().unwrap();
    assert_eq!(material.texture, Some(Map::new(folder.path("sub/near.png"))));
    assert_eq!(material.specular_map, Some(Map::new(folder.path("far.png"))));
}

#[test]
fn a_missing_image_is_one_warning_and_a_neutral_colour() {
    let (material, warnings) = Folder::new().try_material("Kd 0 0 0\nmap_Kd -s 2 lost.png\nmap_Ke lost.png");
    assert_eq!(warnings, ["a.mtl:3: cannot find the image `lost.png`; the map is left out"]);
    assert_eq!((material.texture, material.emissive_map), (None, None));
    assert_eq!((material.color, material.emissive), (Vec3::splat(0.8), Vec3::ZERO));
}

#[test]
fn the_texture_is_not_its_own_alpha_map() {
    let material = Folder::new().with("leaf.png", "").material("map_Kd leaf.png\nmap_d leaf.png");
    assert_eq!((material.texture.is_some(), material.alpha_map), (true, None));
}

#[test]
fn the_layouts_of_asset_packs_and_robot_simulators() {
    let layouts = [
        ("pack/obj/a.mtl", "C:\\\\Users\\\\Some One\\\\Pack v1.0\\\\art\\\\t.png", "pack/art/t.png"),
        ("pack/Models/OBJ format/a.mtl", "t.png", "pack/Textures/t.png"),
        ("pack/source/a.mtl", "/home/me/t.png", "pack/textures/2K/t.png"),
        ("a.mtl", "D:/t.png", "a.fbm/t.png"),
        ("robot/meshes/a.mtl", "t.png", "robot/materials/textures/t.png"),
        ("robot/meshes/visual/a.mtl", "model://robot/paint/t.png", "robot/paint/t.png"),
        ("robot/meshes/a.mtl", "package://other_name/paint/my%20t.png", "robot/paint/my t.png"),
    ];
    for (library, name, file) in layouts {
        let folder = Folder::new().with(library, "").with(file, "");
        let found = Locator::default().image(name, &[&folder.path(library)]).map(|path| path.canonicalize().unwrap());
        assert_eq!(found, folder.path(file).canonicalize().ok(), "{name}");
    }
    let neighbours = Folder::new().with("x/y/car/a.mtl", "").with("x/y/texas-house/t.png", "").with("x/y/t.png", "");
    assert_eq!(Locator::default().image("t.png", &[&neighbours.path("x/y/car/a.mtl")]), None);
}

#[test]
fn an_unknown_option_costs_only_a_warning() {
    let folder = Folder::new().with("old oak.png", "").with("a -final.png", "");
    let expected = Map { scale: vec2(2.0, 3.0), ..Map::new(folder.path("old oak.png")) };
    for arguments in ["NAME -odd b -s 2 3", "-odd NAME -s 2 3", "-odd 1 x -s 2 3 NAME", "-s 2 3 -odd on NAME -odd 2"] {
        let (material, warnings) = folder.try_material(&format!("map_Kd {}", arguments.replace("NAME", "old oak.png")));
        assert_eq!(material.texture.as_ref(), Some(&expected), "{arguments}");
        assert_eq!(warnings, ["a.mtl:2: the unknown map option `-odd` is ignored"]);
    }
    assert_eq!(folder.material("map_Kd a -final.png").texture, Some(Map::new(folder.path("a -final.png"))));
}

#[test]
fn a_displacement_map_is_the_bump_map_unless_there_is_another() {
    let folder = Folder::new().with("a.png", "").with("b.png", "");
    for statements in ["map_Disp a.png", "disp a.png", "bump a.png\nmap_Disp b.png"] {
        assert_eq!(folder.material(statements).bump_map, Some(Map::new(folder.path("a.png"))), "{statements}");
    }
}

#[test]
fn interpolate_mode_sets_the_filter_of_every_map() {
    let folder = Folder::new().with("a.png", "");
    for (mode, filter) in
        [("NEAREST_MAGNIFICATION_TRILINEAR_MIPMAP_MINIFICATION", Filter::Nearest), ("TRILINEAR_MIPMAP", Filter::Linear)]
    {
        let material = folder.material(&format!("map_Kd a.png\ninterpolateMode {mode}\nmap_Ke a.png"));
        assert_eq!(Vec::from_iter(material.maps().map(|map| map.filter)), [filter; 2]);
    }
}
