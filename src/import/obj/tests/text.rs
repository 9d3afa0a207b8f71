use super::*;

const OBJ: &str = "mtllib a.mtl\nv 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nvn 0 0 1\n\
                   usemtl café\ns 1\nf 1/1/1 2/2/1 3/3/1 4/4/1\n";
const MTL: &str = "newmtl café\nKd 1 0.5 0\nNs 40\nmap_Kd -s 2 3 é.png\n";

/// Saves both files through `save` and expects the clean files' model.
#[track_caller]
fn assert_reads<T: AsRef<[u8]>>(save: impl Fn(&str) -> T) {
    let folder = Folder::new().with("a.mtl", save(MTL)).with("é.png", "");
    let model = folder.load(save(OBJ));
    assert_eq!(triangles(&model), rectangle([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]));
    assert_eq!(model.parts[0].mesh.vertices.len(), 4);
    assert_eq!(colors(&model), [Some(("café", vec3(1.0, 0.5, 0.0)))]);
    let (_, material) = model.parts[0].material.clone().unwrap();
    assert_eq!(material.shininess, 40.0);
    assert_eq!(material.texture, Some(Map { scale: vec2(2.0, 3.0), ..Map::new(folder.path("é.png")) }));
    assert_eq!(model.origin, DVec3::ZERO);
    assert_eq!(model.files, [folder.path("model.obj"), folder.path("a.mtl")]);
}

#[test]
fn the_clean_files() {
    assert_reads(str::to_owned);
}

#[test]
fn byte_order_marks() {
    assert_reads(|text| format!("\u{feff}{text}"));
    assert_reads(|text| text.replace('\n', "\n\u{feff}"));
}

#[test]
fn utf16() {
    for mark in ["", "\u{feff}"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_reads(|text| format!("{mark}{text}").encode_utf16().flat_map(order).collect::<Vec<u8>>());
        }
    }
}

#[test]
fn windows_1252() {
    assert_reads(|text| encoding_rs::WINDOWS_1252.encode(text).0.into_owned());
}

#[test]
fn names_in_other_code_pages() {
    // In Shift JIS, the second byte of 表 is a backslash.
    for (encoding, name) in [(encoding_rs::SHIFT_JIS, "表"), (encoding_rs::WINDOWS_1251, "дуб")] {
        let save = |text: String| encoding.encode(&text).0.into_owned();
        let folder = Folder::new()
            .with(&format!("{name}.mtl"), save(format!("newmtl {name}\nmap_Kd {name}.png")))
            .with(&format!("{name}.png"), "");
        let model = folder.load(save(format!("mtllib {name}.mtl\n{CORNERS}usemtl {name}\nf 1 2 3 4")));
        assert_eq!(triangles(&model), plain_rectangle());
        let (_, material) = model.parts[0].material.clone().unwrap();
        assert_eq!(material.texture, Some(Map::new(folder.path(&format!("{name}.png")))));
    }
}

#[test]
fn line_ends() {
    for end in ["\r\n", "\r", "\r\r\n", "\n\n"] {
        assert_reads(|text| text.replace('\n', end));
    }
    assert_reads(|text| text.trim_end().to_owned());
    assert_reads(|text| format!("{text}\u{1a}"));
    assert_reads(|text| format!("{text}\0\0\0"));
}

#[test]
fn tabs_and_spaces() {
    assert_reads(|text| text.replace(' ', "\t"));
    assert_reads(|text| text.replace(' ', "  ").replace('\n', " \t\n\t "));
}

#[test]
fn comments_after_statements() {
    for comment in [" # 1 2 3\n", "#note\n", " #note\n", "\t# in C:\\models\\\n", "\n# C:\\models\\\n"] {
        // Without a space before it, a # in `newmtl` is part of the name.
        assert_reads(|text| text.replace('\n', comment).replace("newmtl café#", "newmtl café #"));
    }
}

#[test]
fn continued_lines() {
    assert_reads(|text| text.replace(' ', " \\\n"));
    assert_reads(|text| text.replace(' ', "\\ \r\n  "));
}

#[test]
fn keywords_in_another_case() {
    for change in [str::to_uppercase, str::to_lowercase] {
        let line = |line: &str| line.split_once(' ').map(|(key, rest)| format!("{} {rest}\n", change(key)));
        assert_reads(|text| text.lines().filter_map(line).collect::<String>());
    }
}

#[test]
fn other_spellings_of_numbers() {
    assert_reads(|text| text.replace("0.5", "0,5").replace("v 2 0 0", "v 2,0 0,0 -0,0"));
    assert_reads(|text| text.replace("0.5", ".5").replace("v 2 1", "v +2. 10E-001"));
}
