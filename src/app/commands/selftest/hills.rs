//! A mesh that is large enough to be drawn in chunks. It is written when it is needed, to keep the binary small.

use std::fmt::Write;

pub const FILE_NAME: &str = "hills.obj";
/// Vertices along each side. They make 115,200 triangles.
const SIDE: u32 = 241;

pub fn obj_text() -> String {
    let mut text = String::from("s 1\n");
    let centered = |step: u32| f64::from(step) - f64::from(SIDE / 2);
    for z in (0..SIDE).map(centered) {
        for x in (0..SIDE).map(centered) {
            let height = 3.0 * (0.1 * x).sin() * (0.08 * z).cos() + 0.3 * (0.5 * x + 0.4 * z).sin();
            let _ = writeln!(text, "v {x} {height:.4} {z}");
        }
    }
    for row in 0..SIDE - 1 {
        for column in 1..SIDE {
            let corner = row * SIDE + column;
            let _ = writeln!(text, "f {corner} {} {} {}", corner + SIDE, corner + SIDE + 1, corner + 1);
        }
    }
    text
}
