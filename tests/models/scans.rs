//! STL and PLY.

use image::{Rgb, RgbImage};

use super::builder::{SQUARE, SQUARE_INDICES, at, covered, shown, warnings};
use crate::common::{DRIVERS, Driver, Lab, assert_near};

/// Two squares, folded by 37 degrees along x = 0, where they are nearest. The right one is wound away from us.
const FOLD: [[f32; 3]; 6] =
    [[-1.0, 0.0, 0.0], [0.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-1.0, 1.0, 0.0], [2.0, 0.0, -1.5], [2.0, 1.0, -1.5]];

pub fn text_stl() -> String {
    let facet = |corners: [usize; 3]| {
        let corners =
            corners.map(|corner| format!("   vertex {}\r\n", FOLD[corner].map(|x| format!("{x:e}")).join(" ")));
        format!("facet normal 0 0 0\r\n  outer loop\r\n{}  endloop\r\nENDFACET\r\n", corners.concat())
    };
    format!("solid my part\r\n{}endsolid\r\n", [[0, 1, 2], [0, 2, 3], [1, 2, 4], [2, 5, 4]].map(facet).concat())
}

pub fn binary_stl(header: &[u8], attribute: u16) -> Vec<u8> {
    let mut bytes = [header, &[b' '; 80][header.len()..], &2_u32.to_le_bytes()].concat();
    for corners in SQUARE_INDICES.as_chunks::<3>().0 {
        bytes.extend([0; 12]);
        bytes.extend(corners.iter().flat_map(|&corner| SQUARE[corner as usize]).flat_map(f32::to_le_bytes));
        bytes.extend(attribute.to_le_bytes());
    }
    bytes
}

#[test]
fn stl_is_flat_double_sided_and_white() {
    for driver in DRIVERS {
        let lab = Lab::new(driver);
        lab.write("a.stl", text_stl());
        let normals = shown(&lab, "a.stl", "normals");
        assert_near(at(&normals, -0.1, 0.4), [128, 128, 255], 1);
        assert_near(at(&normals, 0.1, 0.4), [204, 128, 230], 1);
        assert_eq!(at(&shown(&lab, "a.stl", "unlit"), 0.1, 0.4), [255; 3]);
    }
}

#[test]
fn binary_stl_is_told_by_its_length_and_may_have_colours() {
    let lab = Lab::new(Driver::Lavapipe);
    for (header, attribute, color) in [
        (&b"solid as can be"[..], 31, [255; 3]),
        (b"COLOR=\x00\x80\xff\xff", 31, [255, 0, 0]),
        (b"COLOR=\x00\x80\xff\xff", 0x8000, [0, 128, 255]),
        (b"COLOR=\x00\x80\xff\xff", 0, [0, 128, 255]),
        (b"VCG", 0x8000 + 31, [0, 0, 255]),
    ] {
        lab.write("a.STL", binary_stl(header, attribute));
        let picture = shown(&lab, "a.STL", "unlit");
        assert_eq!(covered(&picture), [[0, 0]]);
        assert_near(at(&picture, 0.5, 0.3), color, 1);
    }
}

/// An L of three unit squares as one concave face, with an element and a property that mean nothing to us.
pub fn ply(format: &str) -> Vec<u8> {
    let header = format!(
        "ply\nformat {format} 1.0\ncomment by hand\nelement vertex 6\nproperty double x\nproperty float y\nproperty short z\n\
        property float nx\nproperty float ny\nproperty float nz\nproperty uchar red\nproperty uchar green\nproperty uchar blue\n\
        element edge 1\nproperty list uchar short ends\nelement face 1\nproperty list uchar int vertex_indices\n\
        property uchar flags\nend_header\n"
    );
    let mut bytes = header.into_bytes();
    macro_rules! put {
        ($($value:expr),+) => {$(match format {
            "ascii" => bytes.extend(format!("{} ", $value).bytes()),
            "binary_big_endian" => bytes.extend($value.to_be_bytes()),
            _ => bytes.extend($value.to_le_bytes()),
        };)+};
    }
    for (x, y) in [(1.0_f64, 0.0_f32), (0.0, 0.0), (0.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)] {
        put!(x, y, 0_i16, 3.0_f32, 0.0_f32, 4.0_f32, 200_u8, 100_u8, 10_u8);
    }
    put!(2_u8, 0_i16, 1_i16, 6_u8, 0_i32, 1_i32, 2_i32, 3_i32, 4_i32, 5_i32, 9_u8);
    bytes
}

pub const PLY_FORMATS: [&str; 3] = ["ascii", "binary_little_endian", "binary_big_endian"];

#[test]
fn ply_has_polygons_normals_and_srgb_colours_in_every_format() {
    let lab = Lab::new(Driver::Lavapipe);
    for format in PLY_FORMATS {
        lab.write("a.ply", ply(format));
        let picture = shown(&lab, "a.ply", "unlit");
        assert_eq!(covered(&picture), [[-1, -1], [-1, 0], [0, -1]], "{format}");
        assert_near(at(&picture, -0.5, -0.3), [200, 100, 10], 1);
        assert_near(at(&shown(&lab, "a.ply", "normals"), -0.5, -0.3), [204, 128, 230], 1);
    }
}

#[test]
fn a_ply_without_normals_is_smoothed_as_an_obj_is() {
    let lab = Lab::new(Driver::Lavapipe);
    let points = |prefix: &str| FOLD.map(|[x, y, z]| format!("{prefix}{x} {y} {z}\n")).concat();
    let header = "ply\nformat ascii 1.0\nelement vertex 6\nproperty float x\nproperty float y\nproperty float z\n";
    let faces = "element face 2\nproperty list uchar int vertex_index\n";
    lab.write("a.ply", format!("{header}{faces}end_header\n{}4 0 1 2 3\n4 1 4 5 2", points("")));
    lab.write("a.obj", points("v ") + "f 1 2 3 4\nf 2 5 6 3");
    let normals = shown(&lab, "a.ply", "normals");
    assert!(normals == shown(&lab, "a.obj", "normals") && at(&normals, -0.1, 0.4)[0] > 150);
}

const PLY_SQUARE: &str = "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n";

#[test]
fn a_ply_files_textures_follow_coordinates_on_its_vertices_or_its_faces() {
    let lab = Lab::new(Driver::Lavapipe);
    let red_over_blue = RgbImage::from_fn(8, 8, |_, y| Rgb(if y < 4 { [255, 0, 0] } else { [0, 0, 255] }));
    red_over_blue.save(lab.path("my scan.png")).unwrap();
    RgbImage::from_pixel(1, 1, Rgb([0, 255, 0])).save(lab.path("green.png")).unwrap();
    let start =
        format!("ply\nformat ascii 1.0\ncomment TextureFile my scan.png\ncomment TextureFile green.png\n{PLY_SQUARE}");
    let faces = "element face 2\nproperty list uchar int vertex_indices\n";

    let on_vertices = "0 0 0 0 0\n1 0 0 1 0\n1 1 0 1 1\n0 1 0 0 1\n3 0 1 2\n3 0 2 3\n";
    lab.write(
        "a.ply",
        format!("{start}property float texture_u\nproperty float texture_v\n{faces}end_header\n{on_vertices}"),
    );
    let picture = shown(&lab, "a.ply", "unlit");
    assert_eq!([at(&picture, 0.75, 0.25), at(&picture, 0.25, 0.75)], [[0, 0, 255], [255, 0, 0]]);

    // The first face shows the first image upside down, and the second face shows the second image.
    let on_faces = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n3 0 1 2 6 0 1 1 1 1 0 0\n3 0 2 3 6 0 0 1 1 0 1 1\n";
    lab.write(
        "a.ply",
        format!("{start}{faces}property list uchar float texcoord\nproperty int texnumber\nend_header\n{on_faces}"),
    );
    let picture = shown(&lab, "a.ply", "unlit");
    assert_eq!([at(&picture, 0.75, 0.25), at(&picture, 0.25, 0.75)], [[255, 0, 0], [0, 255, 0]]);
}

#[test]
fn a_ply_file_may_have_triangle_strips() {
    let lab = Lab::new(Driver::Lavapipe);
    let header =
        PLY_SQUARE.replace("vertex 4", "vertex 8") + "element tristrips 1\nproperty list int int vertex_indices\n";
    let squares = [0.0, -2.0].map(|left| SQUARE.map(|[x, y, z]| format!("{} {y} {z}\n", left + x)).concat()).concat();
    // -1 ends a strip.
    lab.write("a.ply", format!("ply\nformat ascii 1.0\n{header}end_header\n{squares}9 0 1 2 3 -1 4 5 6 7\n"));
    assert_eq!(covered(&shown(&lab, "a.ply", "unlit")), [[-2, 0], [0, 0]]);
}

#[test]
fn a_ply_file_whose_faces_name_no_vertices_says_why_it_is_drawn_as_points() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("a.ply", String::from_utf8(ply("ascii")).unwrap().replace("vertex_indices", "corners"));
    assert!(warnings(&lab, "a.ply").contains("its faces have no list called `vertex_indices`"));
}
