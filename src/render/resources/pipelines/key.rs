//! A pipeline as plain data, by which it is asked for and found again.

use std::{collections::HashSet, fmt};

use crate::{
    gpu::GraphicsDesc,
    render::resources::{
        bindings::{DRAW_LAYOUT, Layout},
        specialization::Specialization,
    },
};

/// It makes one triangle that covers the viewport.
const FULL_SCREEN_VERTEX_SHADER: &str = "resources/full_screen.vert";

/// All that tells one pipeline from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PipelineKey {
    pub layout: Layout,
    pub stages: Stages,
    pub constants: Specialization,
}

/// Shaders are named by their paths within `shaders/`. `build.rs` explains the names of variants.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stages {
    /// A pipeline that writes only depth needs no fragment shader.
    Graphics {
        vertex: &'static str,
        fragment: Option<&'static str>,
        state: GraphicsDesc,
    },
    Compute(&'static str),
}

impl PipelineKey {
    pub fn graphics(layout: Layout, vertex: &'static str, fragment: &'static str, state: GraphicsDesc) -> Self {
        let stages = Stages::Graphics { vertex, fragment: Some(fragment), state };
        Self { layout, stages, constants: Specialization::default() }
    }

    pub fn depth_only(vertex: &'static str, state: GraphicsDesc) -> Self {
        let stages = Stages::Graphics { vertex, fragment: None, state };
        Self { layout: DRAW_LAYOUT, stages, constants: Specialization::default() }
    }

    /// For a fragment shader that runs once for each pixel.
    pub fn full_screen(layout: Layout, fragment: &'static str, state: GraphicsDesc) -> Self {
        Self::graphics(layout, FULL_SCREEN_VERTEX_SHADER, fragment, state)
    }

    pub fn compute(layout: Layout, shader: &'static str) -> Self {
        Self { layout, stages: Stages::Compute(shader), constants: Specialization::default() }
    }
}

impl Stages {
    pub fn shaders(self) -> impl Iterator<Item = &'static str> {
        let (first, second) = match self {
            Self::Graphics { vertex, fragment, .. } => (vertex, fragment),
            Self::Compute(shader) => (shader, None),
        };
        std::iter::once(first).chain(second)
    }
}

impl fmt::Display for Stages {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Graphics { vertex, fragment: Some(fragment), .. } => write!(out, "{vertex} + {fragment}"),
            Self::Graphics { vertex: shader, fragment: None, .. } | Self::Compute(shader) => write!(out, "{shader}"),
        }
    }
}

/// Keys without repeats, each with what it was first needed for.
#[derive(Default)]
pub struct KeyList {
    keys: Vec<PipelineKey>,
    purposes: Vec<String>,
    seen: HashSet<PipelineKey>,
}

impl KeyList {
    pub fn add(&mut self, purpose: &str, key: PipelineKey) {
        let is_new = self.seen.insert(key);
        if is_new {
            self.keys.push(key);
            self.purposes.push(purpose.to_owned());
        }
    }

    pub fn keys(&self) -> &[PipelineKey] {
        &self.keys
    }

    pub fn with_purposes(&self) -> impl Iterator<Item = (&String, &PipelineKey)> {
        self.purposes.iter().zip(&self.keys)
    }
}
