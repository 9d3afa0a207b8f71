//! `tealight compare`: how far the raster picture is from the path-traced one, or one picture from another.

use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::{
    Error, Picture, Result, Shot,
    app::{cli::CompareArguments, console, flip::ErrorMap, signals::Signals, tracing::Tracing},
    files,
    import::{self, TextureRole},
    scene::View,
};

/// The result of the comparison. Its fields are written to the JSON under the same names.
#[derive(Serialize)]
struct Comparison {
    /// The mean error, from 0 to 1.
    flip: f64,
    /// `None` for two pictures.
    samples: Option<u32>,
}

pub fn run(arguments: CompareArguments) -> Result<()> {
    let CompareArguments { scene, other, output, json, trace, options } = arguments;
    if let Some(output) = &output {
        files::check_writable(output)?;
    }
    if let Some(other) = other {
        return compare_files(&scene, &other, output, json);
    }
    let signals = Signals::listening()?;
    let tracing = Tracing::new(trace.settings()?, signals.clone());
    let (mut renderer, shot) = super::start(&scene, &options, super::Draws::AsAsked)?;
    renderer.set_traced(true);
    // The lit view is compared, even if the scene opens in a debug view.
    let raster = renderer.render(&Shot { view: shot.view.or(Some(View::Lit)), ..shot.for_comparing() })?;
    let traced = tracing.picture(&mut renderer, &shot)?;

    let error_map = ErrorMap::between(&traced.colors(), &raster);
    if let Some(output) = output {
        error_map.picture().save(output).map_err(|error| tracing.keep_samples(error))?;
    }
    print(&Comparison { flip: error_map.mean(), samples: Some(traced.sample_count()) }, json)?;
    signals.pass_on();
    Ok(())
}

fn compare_files(reference: &Path, other: &Path, output: Option<PathBuf>, json: bool) -> Result<()> {
    let (first, second) = (read_picture(reference)?, read_picture(other)?);
    if (first.width(), first.height()) != (second.width(), second.height()) {
        let [own, wanted] = [&second, &first].map(|picture| format!("{}x{}", picture.width(), picture.height()));
        return Err(Error::in_file(
            other,
            format_args!("it has {own} pixels, but {} has {wanted}", reference.display()),
        ));
    }
    let error_map = ErrorMap::between(&first, &second);
    if let Some(output) = output {
        error_map.picture().save(output)?;
    }
    print(&Comparison { flip: error_map.mean(), samples: None }, json)
}

/// Alpha is ignored.
fn read_picture(path: &Path) -> Result<Picture> {
    let texture = import::load_texture(path, TextureRole::Color)?;
    // A texture begins with its bottom row.
    let texels = texture.texels.chunks(texture.width as usize).rev().flatten();
    Ok(Picture::from_pixels(texture.width, texels.map(|&[red, green, blue, _]| [red, green, blue]).collect()))
}

fn print(comparison: &Comparison, json: bool) -> Result<()> {
    let against = comparison.samples.map(|samples| format!(", against {samples} path-traced samples a pixel"));
    match json {
        true => console::print_json(comparison),
        false => console::print(format_args!("mean FLIP {:.4}{}\n", comparison.flip, against.unwrap_or_default())),
    }
}
