use super::*;
use crate::{
    import::{Progress, load_model, polygons::FACE_CORNERS},
    limits,
};

fn error(obj: impl AsRef<[u8]>) -> String {
    let folder = Folder::new();
    folder.shorten(&folder.try_load(obj).unwrap_err().to_string())
}

#[test]
fn a_broken_statement_is_reported_with_its_line_and_cause() {
    for (statement, cause) in [
        ("v 1 2", "`v` needs three coordinates"),
        ("v 1 two 3", "`two` is not a number"),
        ("p 1 5", "the point `5` is not one of the file's 4 vertices"),
        ("v 1 2 3 1 1 x", "`x` is not a number"),
        ("vn 0 1", "`vn` has 2 of its 3 numbers"),
        ("vt", "`vt` has 0 of its 2 numbers"),
        ("f 1 2 5", "the corner `5` needs `v` number 5, but the file has 4"),
        ("f 1 2 3/2", "the corner `3/2` needs `vt` number 2, but the file has 1"),
        ("f 1 2 0", "the corner `0` has the index 0, but indices count from 1"),
        ("f 1 2 -5", "the corner `-5` counts 5 back, but only 4 `v` come before it"),
        ("f 1 2 3.5", "the corner `3.5` is not made of whole numbers, as in 1/2/3"),
        ("f 1 2 3/1/1/1", "the corner `3/1/1/1` has more than three indices"),
    ] {
        assert_eq!(error(format!("{CORNERS}{statement}\nvt 0 0\nf 1 2 3")), format!("model.obj:5: {cause}"));
    }
}

#[test]
fn line_numbers_count_continued_lines_comments_and_any_line_end() {
    assert!(error("# a\r\n\r\nv 0 \\\r\n0 0\rv x 0 0\nf 1 1 1").starts_with("model.obj:5: "));
}

#[test]
fn a_file_with_nothing_to_draw_says_so() {
    for obj in ["", "v 0 0 0\nv 1 0 0\nl 1 2 1", "Not found"] {
        assert_eq!(error(obj), "model.obj: nothing to draw: it has no faces (`f` with three corners) and no points");
    }
    assert_eq!(error("v 1 1 1\nf 1 1 1"), "model.obj: nothing to draw: none of its faces has any area");
    assert_eq!(error(b"\x64\x86\x05\0\0\0text"), "model.obj: it holds binary data, not the text of an OBJ or MTL file");
}

#[test]
fn statements_that_are_not_drawn_are_one_warning_for_each_kind() {
    let (_, warnings) = Folder::new().try_load(format!("o a\nvc 1\nvx 2\ncurv 0\nsurf 0\n{CORNERS}f 1 2 3")).unwrap();
    let expected = [
        "model.obj:2: unknown statements such as `vc` are ignored",
        "model.obj:4: free-form curves and surfaces are not drawn",
    ];
    assert_eq!(warnings, expected);
}

#[test]
fn a_file_over_the_size_limit_is_not_read() {
    let folder = Folder::new();
    fs::File::create(folder.path("huge.obj")).unwrap().set_len(limits::MODEL_FILE_BYTES + 1).unwrap();
    let message = folder.shorten(
        &load_model(&folder.path("huge.obj"), None, &Progress::new("huge.obj".as_ref())).unwrap_err().to_string(),
    );
    assert_eq!(message, "huge.obj: larger than the limit of 4096 MiB for a model file");
}

/// These files have no vertices, which would be the error if their faces were parsed.
#[test]
fn too_much_geometry_is_refused_before_it_is_parsed() {
    let face = |corners: usize| format!("f{}\n", " 1".repeat(corners));
    assert_eq!(error(face(FACE_CORNERS + 1)), "model.obj:1: more than the limit of 100000 corners in a face");
    let at_the_limit = face(50_002).repeat(limits::TRIANGLES / 50_000);
    assert_eq!(error(at_the_limit + &face(3)), "model.obj:1001: more than the limit of 50000000 triangles in a model");
}
