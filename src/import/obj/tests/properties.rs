//! Whatever the files hold, the result is an error that names one, or a model that keeps its promises.

use proptest::{collection::vec, prelude::*, sample::select};

use super::*;

const OBJ_KEYWORDS: &[&str] = &["v", "V", "vt", "vn", "f", "f", "l", "s", "g", "usemtl", "mtllib", "#", ""];
const MTL_KEYWORDS: &[&str] =
    &["newmtl", "Ka", "Kd", "Ks", "Ke", "Ns", "d", "Tr", "illum", "map_Kd", "map_d", "bump", "norm", ""];
const WORDS: &[&str] = &[
    "0",
    "1",
    "2",
    "3",
    "-1",
    "-4",
    "0.5",
    "0,5",
    "3e38",
    "-3e38",
    "1e-44",
    "1e999",
    "nan",
    "-nan(ind)",
    "1.#IND",
    "1/1",
    "2//1",
    "3/1/1",
    "//",
    "-9223372036854775808",
    "4294967297",
    "#",
    "a#é",
    "\\",
    "é\\",
    "\"",
    "\u{a0}",
    "off",
    "a",
    "a.mtl",
    "a.png",
    ".",
    "-s",
    "-o",
    "-bm",
    "-clamp",
    "-imfchan",
    "-",
];

fn lines(keywords: &'static [&str]) -> impl Strategy<Value = String> {
    let line = (select(keywords), vec(select(WORDS), 0..7), select(&["\n", "\r", "\r\n", "\\\n"][..]));
    vec(line.prop_map(|(keyword, words, end)| format!("{keyword} {}{end}", words.join(" "))), 0..8)
        .prop_map(|lines| lines.concat())
}

/// Valid statements, whose polygons are tangled, warped and often degenerate.
fn polygons() -> impl Strategy<Value = String> {
    let number = select(&[0.0, 1.0, -1.0, 2.0, 3.0, 0.1, 1e-42, 1e7, 3e38, -3e38][..]);
    let point = [number.clone(), number.clone(), number];
    let points = vec(point.prop_map(|[x, y, z]| format!("v {x} {y} {z}\nvn {z} {x} {y}\n")), 8);
    let corner = (1..=8, 0..=8).prop_map(|(position, normal)| format!(" {position}//{}", normal / 5 * normal));
    let face = (select(&["", "", "s 1\n", "s off\n", "usemtl a\n"][..]), vec(corner, 3..12));
    let faces = vec(face.prop_map(|(before, corners)| format!("{before}f{}\n", corners.concat())), 1..6);
    (points, faces).prop_map(|(points, faces)| points.concat() + &faces.concat())
}

fn check(obj: impl AsRef<[u8]>, mtl: impl AsRef<[u8]>) {
    let folder = Folder::new().with("a.mtl", mtl).with("a.png", "");
    let model = match folder.try_load(obj) {
        Ok((model, _)) => model,
        Err(error) => {
            let message = folder.shorten(&error.to_string());
            let names_line = message.split(':').nth(1).is_some_and(|line| line.parse::<usize>().is_ok());
            return assert!(names_line || message.contains("nothing to") || message.contains("binary"), "{message}");
        }
    };
    assert!(!model.parts.is_empty() && model.origin.is_finite());
    for part in &model.parts {
        assert!(!part.mesh.indices.is_empty() && part.mesh.indices.len().is_multiple_of(3));
        assert!((0..part.mesh.vertices.len() as u32).all(|index| part.mesh.indices.contains(&index)));
        if let Some((_, material)) = &part.material {
            let colors = [material.color, material.ambient, material.specular, material.emissive];
            assert!(colors.iter().all(|color| color.is_finite() && color.min_element() >= 0.0));
            assert!(material.shininess >= 1.0 && (0.0..=1.0).contains(&material.opacity));
        }
    }
    for corner in corners(&model) {
        assert!(bytemuck::cast_slice::<_, f32>(&[corner]).iter().all(|number| number.is_finite()));
        assert!(corner.normal.is_normalized(), "{corner:?}");
    }
}

proptest! {
    #![proptest_config(crate::seeded::seeded(1000))]

    #[test]
    fn any_polygons(obj in polygons()) {
        check(format!("mtllib a.mtl\n{obj}"), "newmtl a");
    }

    #[test]
    fn any_obj_statements(statements in lines(OBJ_KEYWORDS)) {
        check(format!("{CORNERS}vt 0 0\nvn 0 0 1\nf 1 2 3\n{statements}"), "newmtl a");
    }

    #[test]
    fn any_mtl_statements(statements in lines(MTL_KEYWORDS)) {
        check(format!("mtllib a.mtl\nusemtl a\n{CORNERS}f 1 2 3"), format!("newmtl a\n{statements}"));
    }

    #[test]
    fn any_damage(damage in vec((0..2_usize, any::<prop::sample::Index>(), any::<u8>()), 1..6)) {
        let mut files = [
            format!("mtllib a.mtl\nusemtl a\n{CORNERS}vt 0 1\nvn 0 0 1\ns 1\nf 1/1/1 2//1 -2 4").into_bytes(),
            b"newmtl a\nKd 1 0 0\nNs 9\nmap_Kd -s 2 2 a.png # note\nbump a.png -bm 2".to_vec(),
        ];
        for (file, place, byte) in damage {
            *place.get_mut(&mut files[file]) = byte;
        }
        check(&files[0], &files[1]);
    }
}
