//! A lesson's images. Each is made at exactly the size at which it is shown, so that it is sharp on any screen.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use egui::{ColorImage, FontDefinitions, TextureHandle, TextureOptions, Ui};
use image::{RgbaImage, imageops};
use resvg::{tiny_skia, usvg};

use crate::{
    Error, Result,
    app::window::panel::{prose, widgets::ATLAS_SIDE},
    files,
    import::{TextureRole, load_texture},
    limits,
};

#[derive(Default)]
pub struct Images {
    /// In pixels.
    width: u32,
    made: HashMap<PathBuf, Result<TextureHandle>>,
}

impl Images {
    pub fn show(&mut self, ui: &mut Ui, path: &Path, description: &str) {
        let width = ((ui.available_width() * ui.pixels_per_point()) as u32).clamp(1, ATLAS_SIDE as u32);
        if std::mem::replace(&mut self.width, width) != width {
            self.made.clear();
        }
        let made = self.made.entry(path.to_owned()).or_insert_with(|| {
            let image = if files::has_extension(path, "svg") { draw_svg(path, width) } else { resized(path, width) };
            Ok(ui.ctx().load_texture(
                description,
                image.inspect_err(|error| log::error!("{error}"))?,
                TextureOptions::LINEAR,
            ))
        });
        match made {
            Ok(texture) => drop(
                ui.image((texture.id(), texture.resolution_vec2() / ui.pixels_per_point())).on_hover_text(description),
            ),
            Err(error) => drop(ui.colored_label(prose::RED, error.to_string())),
        }
    }
}

/// The size of an image that is scaled to `width`, or less if it would then be too tall for a texture.
fn fitted([own_width, own_height]: [f32; 2], width: u32) -> [u32; 2] {
    let scale = (width as f32 / own_width).min(ATLAS_SIDE as f32 / own_height);
    [own_width, own_height].map(|side| ((side * scale).round() as u32).clamp(1, ATLAS_SIDE as u32))
}

fn resized(path: &Path, width: u32) -> Result<ColorImage> {
    let texture = load_texture(path, TextureRole::Color)?;
    let [width, height] = fitted([texture.width as f32, texture.height as f32], width);
    let whole = RgbaImage::from_raw(texture.width, texture.height, texture.texels.into_flattened());
    let small = imageops::resize(&whole.expect("the rows are whole"), width, height, imageops::Triangle);
    // A texture's first row is its lowest.
    Ok(ColorImage::from_rgba_unmultiplied([width as usize, height as usize], &imageops::flip_vertical(&small)))
}

pub(super) fn draw_svg(path: &Path, width: u32) -> Result<ColorImage> {
    let bytes = files::read(path, limits::LESSON_FILE_BYTES, "a diagram")?;
    let fonts = PanelFonts(FontDefinitions::default());
    let mut resolvers = usvg::Resolvers { font: &fonts, ..Default::default() };
    // A diagram may not read other files.
    resolvers.image_href.resolve_string = Box::new(|_, _, _| None);
    let tree = usvg::Tree::from_data(&bytes, &usvg::Options::default(), &resolvers)
        .map_err(|error| Error::in_file(path, format_args!("not a valid SVG file: {error}")))?;
    let [width, height] = fitted([tree.size().width(), tree.size().height()], width);
    let mut pixels = tiny_skia::Pixmap::new(width, height).expect("the size is not zero");
    let scale = width as f32 / tree.size().width();
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixels.as_mut());
    Ok(ColorImage::from_rgba_premultiplied([width as usize, height as usize], pixels.data()))
}

/// A diagram's text is set in the panel's own fonts, so that it looks the same on every system.
struct PanelFonts(FontDefinitions);

impl PanelFonts {
    /// The second has more of the mathematical symbols.
    const NAMES: [&str; 2] = ["Ubuntu-Light", "Hack"];
}

impl usvg::FontResolver for PanelFonts {
    fn select_font(&self, font: &usvg::Font) -> Option<usvg::FontKey> {
        Some(usvg::FontKey(font.families().contains(&usvg::FontFamily::Monospace).into()))
    }

    fn select_fallback(&self, _: char, _: &usvg::Font, used: &[usvg::FontKey]) -> Option<usvg::FontKey> {
        [0, 1].map(usvg::FontKey).into_iter().find(|key| !used.contains(key))
    }

    fn load(&self, key: usvg::FontKey) -> Option<usvg::FontData> {
        let font = self.0.font_data.get(*Self::NAMES.get(key.0 as usize)?)?;
        Some(usvg::FontData { data: font.font.clone(), index: font.index })
    }
}
