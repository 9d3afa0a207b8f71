//! A model looks the same with levels of detail as without, however hard it is to simplify.

use std::{f32::consts::TAU, fmt::Write};

use image::RgbImage;
use tealight::glam::{Quat, Vec2, Vec3, vec3};

use crate::common::{Driver, Lab};

/// An OBJ file in the making.
struct Model {
    text: String,
    vertex_count: usize,
}

impl Model {
    fn new() -> Self {
        Self { text: "mtllib colors.mtl\nusemtl light\n".into(), vertex_count: 0 }
    }

    /// A grid of quads, on a surface that is given from 0 to 1 along both axes.
    fn surface(&mut self, [columns, rows]: [usize; 2], point: impl Fn(Vec2) -> Vec3) {
        for row in 0..=rows {
            for column in 0..=columns {
                let [x, y, z] = point(Vec2::new(column as f32 / columns as f32, row as f32 / rows as f32)).to_array();
                writeln!(self.text, "v {x:.4} {y:.4} {z:.4}").unwrap();
            }
        }
        for quad in 0..columns * rows {
            let first = self.vertex_count + 1 + quad + quad / columns;
            let above = first + columns + 1;
            writeln!(self.text, "f {first} {} {} {above}", first + 1, above + 1).unwrap();
        }
        self.vertex_count += (columns + 1) * (rows + 1);
    }

    fn ball(&mut self, center: Vec3, radius: f32, columns: usize) {
        self.surface([columns, columns / 2], |at| center + radius * on_sphere(at));
    }
}

fn on_sphere(at: Vec2) -> Vec3 {
    Quat::from_rotation_y(TAU * at.x) * Quat::from_rotation_x(0.5 * TAU * (1.0 - at.y)) * Vec3::Y
}

/// Evenly spread directions, in no visible order.
fn scattered(index: usize) -> Vec3 {
    let steps = Vec2::new(0.754_877_7, 0.569_840_3);
    on_sphere((index as f32 * steps).fract())
}

/// Curved leaves, each with a second face on its back.
fn foliage() -> Model {
    let mut model = Model::new();
    for leaf in 0..500 {
        let stem = scattered(leaf) * (0.5 + (leaf % 7) as f32 / 12.0);
        let turn = Quat::from_rotation_arc(Vec3::Z, scattered(3 * leaf + 1));
        let point = |at: Vec2| stem + turn * 0.13 * vec3(at.x, at.y, 0.3 * at.x * at.x);
        model.surface([2, 2], point);
        model.surface([2, 2], |at| point(Vec2::new(1.0 - at.x, at.y)));
    }
    model
}

/// The loops of a whisk, on a thick handle.
fn wires() -> Model {
    let mut model = Model::new();
    model.ball(vec3(0.0, -1.2, 0.0), 0.25, 32);
    for wire in 0..9 {
        model.surface([6, 48], |at| {
            let across = Vec2::from_angle(TAU * at.x) * 0.005;
            let on_loop = Quat::from_rotation_z(TAU * at.y) * vec3(1.0 + across.x, 0.0, across.y);
            Quat::from_rotation_y(wire as f32 * TAU / 18.0) * on_loop
        });
    }
    model
}

/// Paint, just above a dark shell with other corners.
fn shells() -> Model {
    let mut model = Model::new();
    model.ball(Vec3::ZERO, 1.0, 128);
    model.text += "usemtl dark\n";
    model.ball(Vec3::ZERO, 0.9985, 90);
    model
}

/// Dark rivets around a ball.
fn small_parts() -> Model {
    let mut model = Model::new();
    model.ball(Vec3::ZERO, 0.7, 96);
    model.text += "usemtl dark\n";
    for rivet in 0..600 {
        model.ball(scattered(rivet) * if rivet % 2 == 0 { 0.7 } else { 1.0 }, 0.007, 8);
    }
    model
}

/// Among the 4 × 4 blocks that the model covers in `expected`, the share whose mean is off by over 12 levels.
fn share_of_wrong_blocks(drawn: &RgbImage, expected: &RgbImage) -> f64 {
    let mut covered = 0;
    let mut wrong = 0;
    for top in (0..expected.height()).step_by(4) {
        for left in (0..expected.width()).step_by(4) {
            let pixels: [_; 16] = std::array::from_fn(|index| (left + index as u32 % 4, top + index as u32 / 4));
            let sum = |picture: &RgbImage, channel: usize| {
                pixels.iter().map(|&at| u32::from(picture[at][channel])).sum::<u32>()
            };
            covered += u32::from(pixels.iter().any(|&at| expected[at] != expected[(0, 0)]));
            wrong += u32::from((0..3).any(|channel| sum(drawn, channel).abs_diff(sum(expected, channel)) > 12 * 16));
        }
    }
    assert!(covered > 500, "the model covers only {covered} blocks");
    f64::from(wrong) / f64::from(covered)
}

fn write(lab: &Lab, model: Model) {
    lab.write("colors.mtl", "newmtl light\nKd 0.9 0.7 0.3\nnewmtl dark\nKd 0.05 0.1 0.5");
    lab.write("model.obj", model.text);
}

#[test]
fn foliage_wires_shells_and_small_parts_look_as_they_do_at_full_detail() {
    let lab = Lab::new(Driver::Lavapipe);
    for (name, model) in [("foliage", foliage()), ("wires", wires()), ("shells", shells()), ("rivets", small_parts())] {
        write(&lab, model);
        for size in ["480x360", "1280x720"] {
            let [drawn, expected] =
                ["", "--no-lod"].map(|option| lab.render(&format!("model.obj --size {size} {option}")));
            let share = share_of_wrong_blocks(&drawn, &expected);
            assert!(share <= 0.01, "{name} at {size}: {share} of the blocks are wrong");
        }
    }
}

#[test]
fn a_smooth_model_is_still_simplified() {
    let lab = Lab::new(Driver::Lavapipe);
    let mut model = Model::new();
    model.ball(Vec3::ZERO, 1.0, 256);
    write(&lab, model);
    let triangles = |option: &str| {
        let report = lab.json(&format!("bench model.obj --size 480x360 --frames 1 {option}"));
        report["counters"]["triangles"].as_u64().unwrap()
    };
    assert!(5 * triangles("") < triangles("--no-lod"));
}
