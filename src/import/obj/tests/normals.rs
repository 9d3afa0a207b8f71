use super::*;

/// The normals at the origin of a floor, and of a slope that falls away from it towards `(0, y, z)`.
fn fold([y, z]: [i32; 2], before_floor: &str, before_slope: &str) -> [Vec3; 2] {
    let model = load(format!(
        "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0 {y} {z}\nv 1 {y} {z}\nv -0 0 0\n\
         {before_floor}\nf 1 2 3 4\n{before_slope}\nf 5 6 2 7"
    ));
    let at_origin = |half: &[Vertex]| half.iter().find(|corner| corner.position == Vec3::ZERO).unwrap().normal;
    let corners = corners(&model);
    [at_origin(&corners[..6]), at_origin(&corners[6..])]
}

#[track_caller]
fn assert_directions(normals: [Vec3; 2], expected: [Vec3; 2]) {
    for (normal, expected) in normals.into_iter().zip(expected) {
        assert!(normal.abs_diff_eq(expected.normalize(), 1e-6), "{normal} is not along {expected}");
    }
}

const RIGHT_ANGLE: [i32; 2] = [0, -1];
/// A fold of 37°, whose slope has the normal (0, -0.6, 0.8).
const GENTLE: [i32; 2] = [-4, -3];

#[test]
fn one_smoothing_group_is_smooth_at_any_angle() {
    for (floor, slope) in [("s 1", ""), ("s 7", "g other\ns 7"), ("s on", "s ON")] {
        assert_directions(fold(RIGHT_ANGLE, floor, slope), [vec3(0.0, -1.0, 1.0); 2]);
    }
}

#[test]
fn different_groups_and_no_group_are_sharp_at_any_angle() {
    for (floor, slope) in [("s 1", "s 2"), ("s off", ""), ("s 0", ""), ("s 1", "s OFF"), ("", "s 1")] {
        assert_directions(fold(GENTLE, floor, slope), [Vec3::Z, vec3(0.0, -0.6, 0.8)]);
    }
}

#[test]
fn without_any_groups_the_angle_decides() {
    assert_directions(fold(RIGHT_ANGLE, "", ""), [Vec3::Z, Vec3::NEG_Y]);
    assert_directions(fold(GENTLE, "", ""), [vec3(0.0, -0.6, 1.8); 2]);
}

#[test]
fn smoothing_crosses_from_one_material_to_the_next() {
    let obj = "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 -1\ns 1\nf 1 2 3\nusemtl red\nf 1 4 2";
    let triangles = triangles(&Folder::new().with("a.mtl", RED).load(obj));
    assert_directions([triangles[0][0].normal, triangles[1][0].normal], [vec3(0.0, -1.0, 1.0); 2]);
}

#[test]
fn the_two_sides_of_a_sheet_keep_their_own_normals() {
    let triangles = triangles(&load(format!("{CORNERS}s 1\nf 1 2 3\nf 1 3 2")));
    assert_directions([triangles[0][0].normal, triangles[1][0].normal], [Vec3::Z, Vec3::NEG_Z]);
}

#[test]
fn unusable_normals_are_generated() {
    for (normal, warnings) in [
        ("0 0 0", 0),
        ("-nan(ind) -nan(ind) -nan(ind)", 1),
        ("nan 1 0", 1),
        ("-1.#IND00 1.#QNAN0 1.#INF00", 1),
        ("inf 0 0", 1),
    ] {
        let obj = format!("{CORNERS}vn {normal}\nvn {normal}\nvn 0 0 5\nf 1//1 2//2 3//3 4//1");
        let (model, messages) = Folder::new().try_load(obj).unwrap();
        assert_eq!(triangles(&model), plain_rectangle(), "{normal}");
        assert_eq!(messages.len(), warnings, "{messages:?}");
    }
}
