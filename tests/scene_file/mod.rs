//! The scene file, through the public API: what it means, what it refuses and how it is saved.

mod errors;
mod meaning;
mod random;
mod saving;

/// Uses every key of version 1.
const EVERY_KEY: &str = include_str!("../formats/version-1.toml");
