//! The scene file, through the public API: what it means, what it refuses and how it is saved.

#[path = "scene_file/errors.rs"]
mod errors;
#[path = "scene_file/meaning.rs"]
mod meaning;
#[path = "scene_file/random.rs"]
mod random;
#[path = "scene_file/saving.rs"]
mod saving;
#[path = "common/seeded.rs"]
mod seeded;

/// Uses every key of version 1.
const EVERY_KEY: &str = include_str!("formats/version-1.toml");
