//! The split view: one scene under two settings, one on each side of a line. Each side has its own renderer. A
//! comparison with the path tracer is the exception, since one renderer can draw both of those pictures.

use crate::{
    Picture, Renderer, Result, Scene, Shot,
    scene::{Brdf, ColorSpace, Named, Shading, Specular},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    BlinnPhong,
    Gouraud,
    Ggx,
    Gamma,
    Shadows,
    Indirect,
    Lod,
    Cull,
    Occlusion,
    Chunks,
    Clusters,
    LightTree,
    PathTraced,
}

impl Named for Comparison {
    #[rustfmt::skip]
    const ALL: &'static [Self] = &[
        Self::BlinnPhong, Self::Gouraud, Self::Ggx, Self::Gamma, Self::Shadows, Self::Indirect,
        Self::Lod, Self::Cull, Self::Occlusion, Self::Chunks, Self::Clusters, Self::LightTree, Self::PathTraced,
    ];

    fn name(self) -> &'static str {
        self.words()[0]
    }
}

impl Comparison {
    /// Its name, and those of its left and right sides.
    fn words(self) -> [&'static str; 3] {
        match self {
            Self::BlinnPhong => ["blinn-phong", "Phong", "Blinn-Phong"],
            Self::Gouraud => ["gouraud", "Gouraud", "per fragment"],
            Self::Ggx => ["ggx", "Phong", "GGX"],
            Self::Gamma => ["gamma", "gamma on", "gamma off"],
            Self::Shadows => ["shadows", "shadows", "no shadows"],
            Self::Indirect => ["indirect", "ambient term", "indirect light"],
            Self::Lod => ["lod", "levels of detail", "full detail"],
            Self::Cull => ["cull", "frustum culling", "no culling"],
            Self::Occlusion => ["occlusion", "occlusion culling", "no occlusion culling"],
            Self::Chunks => ["chunks", "chunks", "whole meshes"],
            Self::Clusters => ["clusters", "light clusters", "no clusters"],
            Self::LightTree => ["light-tree", "light tree", "exact lights"],
            Self::PathTraced => ["path-traced", "raster", "path traced"],
        }
    }

    /// `side` is 0 for the left and 1 for the right, here and below.
    pub fn label(self, side: usize) -> &'static str {
        self.words()[1 + side]
    }

    fn scene(self, side: usize, mut scene: Scene) -> Scene {
        let (settings, phong) = (&mut scene.render, Brdf::Classic(Specular::Phong));
        match self {
            Self::BlinnPhong => settings.converted_to = Some([phong, Brdf::Classic(Specular::BlinnPhong)][side]),
            Self::Gouraud => settings.shading = [Shading::Vertex, Shading::Fragment][side],
            Self::Ggx => settings.converted_to = Some([phong, Brdf::Microfacet][side]),
            Self::Gamma => settings.color_space = [ColorSpace::Linear, ColorSpace::Display][side],
            Self::Indirect => settings.set_indirect(side == 1),
            _ => {}
        }
        scene
    }

    fn shot(self, side: usize, mut shot: Shot) -> Shot {
        let is_on = side == 0;
        match self {
            Self::Shadows => shot.shadows = is_on,
            Self::Lod => shot.lod = is_on,
            Self::Cull => shot.cull = is_on,
            Self::Occlusion => shot.occlusion = is_on,
            Self::Chunks => shot.chunks = is_on,
            Self::Clusters => shot.clusters = is_on,
            Self::LightTree => shot.light_tree = is_on,
            Self::BlinnPhong | Self::Gouraud | Self::Ggx | Self::Gamma | Self::Indirect | Self::PathTraced => {}
        }
        shot
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Split {
    pub comparison: Option<Comparison>,
    /// Where the line is, from 0 at the left edge to 1 at the right.
    pub at: f32,
}

impl Default for Split {
    fn default() -> Self {
        Self { comparison: None, at: 0.5 }
    }
}

impl Split {
    pub fn is_path_traced(&self) -> bool {
        self.comparison == Some(Comparison::PathTraced)
    }

    /// The comparison, if it needs a [`SplitView`].
    pub fn between_renderers(&self) -> Option<Comparison> {
        self.comparison.filter(|_| !self.is_path_traced())
    }

    /// The first column of the right side.
    pub fn column(&self, shot: &Shot) -> u32 {
        (self.at * shot.width as f32).round() as u32
    }
}

pub struct SplitView {
    pub comparison: Comparison,
    pub sides: [Renderer; 2],
}

impl SplitView {
    pub fn new(comparison: Comparison, whole: &mut Renderer) -> Result<Self> {
        let mut view = Self { comparison, sides: [whole.sibling()?, whole.sibling()?] };
        view.follow(whole).map(|()| view)
    }

    /// Gives both sides the scene that `whole` has now.
    pub fn follow(&mut self, whole: &mut Renderer) -> Result<()> {
        whole.finish_uploads()?;
        (0..2).try_for_each(|side| self.sides[side].set_scene(self.comparison.scene(side, whole.scene().clone())))
    }

    pub fn side(&mut self, side: usize, shot: &Shot) -> (&mut Renderer, Shot) {
        (&mut self.sides[side], self.comparison.shot(side, *shot))
    }

    pub fn render(&mut self, shot: &Shot, column: u32) -> Result<Picture> {
        let mut render = |side| {
            let (renderer, shot) = self.side(side, shot);
            renderer.render(&shot)
        };
        Ok(joined(render(0)?, &render(1)?, column))
    }
}

/// Joins both sides into one picture. The line between them is white and black, so that it shows on any colour.
pub fn joined(mut left: Picture, right: &Picture, column: u32) -> Picture {
    let (width, column) = (left.width() as usize, column as usize);
    for (row, right) in left.pixels_mut().chunks_mut(width).zip(right.pixels().chunks(width)) {
        row[column..].copy_from_slice(&right[column..]);
        if (1..width).contains(&column) {
            row[column - 1..=column].copy_from_slice(&[[u8::MAX; 3], [0; 3]]);
        }
    }
    left
}
