//! Parses an OBJ file with tobj and does nothing else: the baseline for load times.

fn main() {
    let path = std::env::args().nth(1).expect("usage: tobj-peer MODEL.obj");
    let (models, _) = tobj::load_obj(path, &tobj::GPU_LOAD_OPTIONS).expect("the model should load");
    println!("{}", models.iter().map(|model| model.mesh.indices.len() / 3).sum::<usize>());
}
