use super::*;

fn material(statements: &str) -> Material {
    Folder::new().with("a.png", "").material(statements)
}

#[test]
fn a_full_material() {
    let expected = Material {
        color: vec3(0.5, 1.0, 0.25),
        ambient: vec3(0.5, 0.125, 1.0),
        diffuse: Vec3::ONE,
        specular: vec3(0.1, 0.2, 0.3),
        shininess: 96.0,
        emissive: vec3(0.0, 2.0, 0.0),
        opacity: 0.75,
        ..Material::default()
    };
    let statements = "Ka 0.25 0.125 0.5\nKd 0.5 1 0.25\nKs 0.1 0.2 0.3\nKe 0 2 0\nNs 96\nd 0.75\nNi 1.5\nillum 2";
    assert_eq!(material(statements), expected);
}

#[test]
fn an_empty_material_is_matte_and_light_grey() {
    let expected =
        Material { color: Vec3::splat(0.8), diffuse: Vec3::ONE, specular: Vec3::ZERO, ..Material::default() };
    assert_eq!(material(""), expected);
}

#[test]
fn one_number_is_a_grey() {
    assert_eq!(material("Ka 0.1\nKd 0.5\nKs 1\nKe 0.2"), material("Ka .1 .1 .1\nKd .5 .5 .5\nKs 1 1 1\nKe .2 .2 .2"));
    assert_eq!(material("Kd 0.5").color, Vec3::splat(0.5));
}

#[test]
fn the_ambient_values_that_exporters_fill_in_all_mean_the_default() {
    for ka in ["", "Ka 0 0 0", "Ka 1 1 1", "Ka 0.588 0.588 0.588", "Ka 0.8 0.1 0"] {
        assert_eq!(material(&format!("Kd 0.8 0.1 0\n{ka}")).ambient, Vec3::splat(0.2), "{ka}");
    }
}

#[test]
fn black_does_not_hide_a_map() {
    for colors in ["", "Kd 0 0 0\nKs 0 0 0\nKe 0 0 0"] {
        let material = material(&format!("{colors}\nmap_Kd a.png\nmap_Ks a.png\nmap_Ke a.png"));
        assert_eq!([material.color, material.specular, material.emissive], [Vec3::ONE; 3]);
    }
    assert_eq!(material("Kd 1 0.5 0\nmap_Kd a.png").color, vec3(1.0, 0.5, 0.0));
    assert_eq!(material("Kd 0 0 0").color, Vec3::ZERO);
    assert_eq!(material("d 0\nmap_d a.png").opacity, 1.0);
}

#[test]
fn ns_0_and_illum_1_have_no_highlight() {
    let rough = material("Ks 1 1 1\nNs 0");
    assert_eq!((rough.specular, rough.shininess), (Vec3::ZERO, 1.0));
    assert_eq!(material("Ks 1 1 1\nNs 50\nillum 1").specular, Vec3::ZERO);
}

#[test]
fn illum_0_is_unlit() {
    let material = material("Kd 1 0.5 0\nKs 1 1 1\nmap_Kd a.png\nillum 0");
    assert_eq!([material.ambient, material.diffuse, material.specular], [Vec3::ZERO; 3]);
    assert_eq!(material.emissive, vec3(1.0, 0.5, 0.0));
    assert!(material.emissive_map.is_some() && material.emissive_map == material.texture);
}

#[test]
fn d_wins_over_tr() {
    for statements in ["d 0.25", "Tr 0.75", "d 0.25\nTr 0.25", "Tr 0\nd 0.25", "d -halo 0.25"] {
        assert_eq!(material(statements).opacity, 0.25, "{statements}");
    }
    assert_eq!(material("Tr 1\nd 1").opacity, 1.0);
    assert_eq!(material("d 100").opacity, 1.0);
}

#[test]
fn tr_1_alone_is_opaque() {
    assert_eq!(material("Tr 1").opacity, 1.0);
}

#[test]
fn d_zero_is_opaque_with_one_warning_and_a_faint_material_stays_faint() {
    let folder = Folder::new().with("a.mtl", "newmtl a\nd 0.000\nnewmtl b\nd 0\nnewmtl c\nd 0.1");
    let faces = ["a", "b", "c"].map(|name| format!("usemtl {name}\nf 1 2 3\n")).concat();
    let (model, warnings) = folder.try_load(format!("mtllib a.mtl\n{CORNERS}{faces}")).unwrap();
    assert_eq!(
        Vec::from_iter(model.parts.iter().map(|part| part.material.as_ref().unwrap().1.opacity)),
        [1.0, 1.0, 0.1]
    );
    assert_eq!(warnings, ["a.mtl:2: `d 0` would be invisible, so it is taken as opaque"]);
}

#[test]
fn a_mirror_reflects_its_ks() {
    for illum in [3, 5, 8] {
        let mirror = material(&format!("Kd 0.01\nKs 0.9 0.8 0.7\nNs 500\nillum {illum}"));
        assert_eq!((mirror.color, mirror.microfacet()), (vec3(0.9, 0.8, 0.7), Some([1.0, 0.0])));
    }
    let paint = material("Kd 0.6 0 0\nKs 0.2\nillum 5");
    assert_eq!((paint.color, paint.microfacet()), (vec3(0.6, 0.0, 0.0), Some([0.0, 0.0])));
    assert!((0.04 * paint.specular_color).abs_diff_eq(Vec3::splat(0.2), 1e-6));
}

#[test]
fn glass_has_its_index_and_its_filter() {
    for (statements, ior, color) in [
        ("Kd 0\nNi 1.33\nTf 0.9 1 0.8\nillum 7", 1.33, vec3(0.9, 1.0, 0.8)),
        ("Kd 0.01\nNi 2.5\nTf 0.125\nillum 7", 2.5, Vec3::splat(0.875)),
        ("Kd 0.5 1 0.5\nNi 1.4\nd 0.2\nillum 7", 1.4, vec3(0.5, 1.0, 0.5)),
        ("Kd 0\nTf 1 0 0\nillum 4", 1.5, Vec3::X),
        ("Ni 1.6\nillum 6", 1.6, Vec3::ONE),
    ] {
        let glass = material(statements);
        assert_eq!((glass.transmission, glass.opacity, glass.ior, glass.color), (1.0, 1.0, ior, color), "{statements}");
    }
}

/// A tetrahedron on three unit edges has a volume of 1/6, and an area of (3 + √3) / 2.
#[test]
fn a_body_of_glass_is_solid_and_a_single_sheet_is_a_thin_wall() {
    let statements = "Kd 0\nNi 1.5\nillum 7";
    assert_eq!(material(statements).thickness, 0.0);
    let folder = Folder::new().with("a.mtl", format!("newmtl a\n{statements}"));
    let bent_sheet = folder.load("mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 2 3 4");
    assert_eq!(bent_sheet.parts[0].material.as_ref().unwrap().1.thickness, 0.0);
    let body = folder.load("mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4");
    let thickness = body.parts[0].material.as_ref().unwrap().1.thickness;
    assert!((thickness - 4.0 / 6.0 / (0.5 * (3.0 + 3_f32.sqrt()))).abs() < 1e-6, "{thickness}");
}

#[test]
fn a_coat_and_a_sheen_are_read() {
    let cloth = material("Pr 0.7\nPs 0.5\nPc 0.8\nPcr 0.1");
    assert_eq!((cloth.sheen_color, cloth.clearcoat, cloth.clearcoat_roughness), (Vec3::splat(0.5), 0.8, 0.1));
}

#[test]
fn what_exporters_write_on_every_material_changes_nothing() {
    for (plain, junk) in [
        ("Kd 0.6\nKs 0.9", "Ni 1.5\nTf 1 1 1\nillum 2"),
        ("Kd 0", "Ni 1\nTf 1 1 1\nillum 4"),
        ("Kd 0.8 0.1 0.1\nKs 1", "Ni 1.5\nTf 1 1 1\nillum 7"),
        ("Kd 0.05\nKs 1", "illum 7"),
        ("Kd 0\nmap_Kd a.png", "Ni 1.5\nTf 1 1 1\nillum 7"),
        ("Kd 0.1 0.05 0\nKs 0.5", "Ni 1.45\nillum 3"),
        ("Kd 0.8\nKs 0.5\nd 0.3", "Ni 1.45\nillum 9"),
        ("Kd 0.8\nKs 1", "illum 5"),
        ("Kd 0.8\nPr 0.5", "Ni 1.45\nPs 0\nPc 0\nPcr 0.03\nillum 2"),
    ] {
        let folder = Folder::new().with("a.png", "");
        assert_eq!(folder.material(&format!("{plain}\n{junk}")), folder.material(plain), "{junk}");
    }
}
