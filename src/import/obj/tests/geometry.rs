use std::fmt::Write;

use super::{super::faces::FACES_PER_GROUP, *};

fn area_vector([a, b, c]: &[Vertex; 3]) -> Vec3 {
    (b.position - a.position).cross(c.position - a.position) / 2.0
}

#[track_caller]
fn assert_rectangle(statements: &str) {
    assert_eq!(triangles(&load(format!("{CORNERS}{statements}"))), plain_rectangle(), "{statements}");
}

#[test]
fn a_concave_polygon_is_covered_exactly_from_any_corner_in_any_plane() {
    // A U, 3 by 3 with a slot of 1 by 2.
    let outline = [(0, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)];
    for (u, v) in [(Vec3::X, Vec3::Y), (Vec3::X, Vec3::Z), (Vec3::Z, Vec3::Y), (vec3(0.6, 0.8, 0.0), Vec3::Z)] {
        for first in 0..outline.len() {
            let mut obj = String::new();
            for &(x, y) in outline.iter().cycle().skip(first).take(outline.len()) {
                let point = u * x as f32 + v * y as f32;
                writeln!(obj, "v {} {} {}", point.x, point.y, point.z).unwrap();
            }
            let triangles = triangles(&load(obj + "f 1 2 3 4 5 6 7 8"));
            let areas: Vec<f32> = triangles.iter().map(|cut| area_vector(cut).dot(u.cross(v))).collect();
            assert!(areas.iter().all(|&area| area > 0.0));
            assert!((areas.iter().sum::<f32>() - 7.0).abs() < 1e-5, "{areas:?}");
        }
    }
}

#[test]
fn a_concave_quad_is_cut_at_its_dent() {
    let triangles = triangles(&load("v 0 0 0\nv 2 1 0\nv 4 0 0\nv 2 3 0\nf 1 2 3 4"));
    assert_eq!(triangles.iter().map(area_vector).collect::<Vec<_>>(), [Vec3::Z * 2.0; 2]);
}

#[test]
fn negative_indices_count_back_from_their_own_line() {
    let obj = "v 0 0 0\nv 2 0 0\nv 2 1 0\nvt 0 0\nvn 0 0 1\nf -3/-1/-1 -2/-1/-1 -1/-1/-1\n\
               v 0 1 0\nf -4 -2 -1\nv 9 9 9\nvt 1 1\nvn 1 0 0";
    assert_eq!(triangles(&load(obj)), plain_rectangle());
}

#[test]
fn faces_may_come_before_their_vertices() {
    assert_eq!(triangles(&load(format!("f 1 2 3 4\ng next\n{CORNERS}"))), plain_rectangle());
}

#[test]
fn faces_of_different_forms_keep_their_own_attributes() {
    assert_rectangle("vn 0 0 1\nf 1//1 2//1 3//1\nf 1 3 4");
    assert_rectangle("vn 0 0 1\nvt 0 0\nf 1 2/1 3//1\nf 1/1/1 3/0/0 4//");
    assert_rectangle("f 1/1/1 2/2/2 3/3/3 4/4/4");
    assert_rectangle("vn 0 0 1\nf 1/0/1 2/0/1 3/0/1 4/0/1");

    let corners = corners(&load(format!("{CORNERS}vt 0.5 1\nvn 0 3 4\nf 1 2 3\nf 1/1/1 3/1/1 4/1/1")));
    let attributes: Vec<_> = corners.iter().map(|corner| (corner.uv, corner.normal)).collect();
    assert_eq!(attributes[..3], [(Vec2::ZERO, Vec3::Z); 3]);
    assert_eq!(attributes[3..], [(vec2(0.5, 1.0), vec3(0.0, 0.6, 0.8)); 3]);
}

#[test]
fn winding_follows_the_normals() {
    let model = load(format!("{CORNERS}vn 0 0 1\nf 1//1 3//1 2//1\nf 1//1 3//1 4//1"));
    assert_eq!(triangles(&model), plain_rectangle());

    let one_stray_normal = load(format!("{CORNERS}vn 0 0 1\nvn 0 0 -1\nf 1//1 2//1 3//2"));
    assert_eq!(area_vector(&triangles(&one_stray_normal)[0]), Vec3::Z);
}

#[test]
fn texture_coordinates_have_one_to_three_numbers() {
    let model = load(format!("{CORNERS}vt 0\nvt 1\nvt 1 1 0.5\nvt 0 1\nf 1/1 2/2 3/3 4/4"));
    assert_eq!(triangles(&model), rectangle([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]));
}

#[test]
fn a_texture_coordinate_that_is_not_finite_is_zero() {
    let obj = format!("{CORNERS}vt nan 1\nvt -1.#IND00 inf\nf 1/1 2/2 3/1 4/2");
    let (model, warnings) = Folder::new().try_load(obj).unwrap();
    assert_eq!(triangles(&model), plain_rectangle());
    assert_eq!(warnings, ["model.obj:5: a texture coordinate is not finite, so it is taken as 0"]);
}

#[test]
fn vertices_without_a_colour_are_white() {
    for (red, blue) in [("1 0 0", "0 0 0.2"), ("255 0 0", "0 0 51"), ("1 0 0 1", "0 0 0.2 0.5")] {
        let corners = corners(&load(format!("v 0 0 0\nv 1 0 0 {red}\nv 0 1 0 {blue}\nf 1 2 3")));
        let colors: Vec<Vec3> = corners.iter().map(|corner| corner.color).collect();
        assert_eq!(colors, [Vec3::ONE, Vec3::X, Vec3::Z * 0.2]);
    }
}

#[test]
fn a_weight_does_not_move_a_vertex() {
    assert_eq!(triangles(&load("v 0 0 0 0\nv 2 0 0 1\nv 2 1 0 2\nv 0 1 0\nf 1 2 3 4")), plain_rectangle());
}

#[test]
fn map_coordinates_keep_their_centimetres() {
    let points = "v 500000.01 4500000.02 0\nv 500000.03 4500000.02 0\nv 500000.03 4500000.03 0\n";
    for unused in ["", "v 0 0 0\n"] {
        let model = load(format!("{unused}{points}f -3 -2 -1"));
        assert!(model.origin.abs_diff_eq(DVec3::new(500000.02, 4500000.025, 0.0), 1e-8));
        let expected = [vec3(-0.01, -0.005, 0.0), vec3(0.01, -0.005, 0.0), vec3(0.01, 0.005, 0.0)];
        for (corner, expected) in triangles(&model)[0].iter().zip(expected) {
            assert!(corner.position.abs_diff_eq(expected, 1e-8), "{corner:?}");
        }
    }
}

#[test]
fn models_of_any_size_near_the_origin_stay_where_they_are() {
    for size in [1e-30_f32, 1.0, 1e30] {
        let model = load(format!("v {size} {size} 0\nv 0 {size} 0\nv {size} 0 0\nf 1 2 3"));
        assert_eq!(model.origin, DVec3::ZERO);
        assert_eq!((corners(&model)[0].position, corners(&model)[0].normal), (vec3(size, size, 0.0), Vec3::Z));
    }
}

#[test]
fn lines_never_become_triangles() {
    let obj = format!("{CORNERS}v 5 5 5\nl 1 2 5\nf 1 5\nf 5\nf\nf 1 2 3 4\nl 5 4 3 2");
    let (model, warnings) = Folder::new().try_load(obj).unwrap();
    assert_eq!(triangles(&model), plain_rectangle());
    assert_eq!(model.parts[0].mesh.vertices.len(), 4);
    let expected =
        ["model.obj:6: lines are not drawn", "model.obj:7: faces with fewer than three corners are not drawn"];
    assert_eq!(warnings, expected);
}

#[test]
fn faces_without_area_are_left_out() {
    assert_rectangle("v 1 0 0\nf 1 1 2\nf 1 5 2\nf 1 2 3 2\nf 1 2 3 4");
}

#[test]
fn a_long_file_keeps_its_vertices_shared_and_its_materials_in_step() {
    let quads = 2 * FACES_PER_GROUP + 1;
    let mut obj = "mtllib a.mtl\nv 0 0 0\nv 0 1 0\n".to_owned();
    for x in 1..=quads {
        let usemtl = if x == quads { "usemtl red" } else { "" };
        writeln!(obj, "v {x} 0 0\nv {x} 1 0\n{usemtl}\nf -4 -2 -1 -3").unwrap();
    }
    let model = Folder::new().with("a.mtl", RED).load(obj);
    assert_eq!(colors(&model), [None, Some(("red", Vec3::X))]);
    let sizes: Vec<_> = model.parts.iter().map(|part| (part.mesh.vertices.len(), part.mesh.indices.len())).collect();
    assert_eq!(sizes, [(2 * quads, 6 * (quads - 1)), (4, 6)]);
}

#[test]
fn faces_that_lie_back_to_back_are_one_sided_however_they_are_cut() {
    let one_sided = |faces: &str| {
        let model = load(format!("{CORNERS}{CORNERS}v 3 0 0\nvn 0 0 1\nvn 0 0 -1\n{faces}"));
        let parts = model.parts.iter().filter(|part| part.is_one_sided);
        let facing = |part: &crate::import::Part| {
            Vec::from_iter(part.mesh.indices.iter().map(|&at| part.mesh.vertices[at as usize].normal.z))
        };
        let normals: Vec<f32> = parts.flat_map(facing).collect();
        assert_eq!(normals.iter().sum::<f32>(), 0.0, "{faces}");
        normals.len() / 3
    };
    assert_eq!(one_sided("f 1 2 3 4\nf 2 9 3\nf 8 7 6 5"), 4);
    assert_eq!(one_sided("f 1 2 3\nf 1 3 4\nf 2 1 4\nf 2 4 3"), 4);
    assert_eq!(one_sided("s 1\nf 1 2 3\nf 3 2 1\nf 1 3 4"), 2);
    assert_eq!(one_sided("f 1//1 2//1 3//1\nf 3//1 2//1 1//1"), 2);
    assert_eq!(one_sided("f 1//1 2//1 3//1\nf 1//2 2//2 3//2"), 2);
    // Neither a twin nor a neighbour that is wound the wrong way covers a face's back.
    assert_eq!(one_sided("f 1 2 3\nf 1 2 3\nf 4 3 1"), 0);
}
