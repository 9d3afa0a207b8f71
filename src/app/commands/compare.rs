//! `tealight compare`: how far the raster picture is from the path-traced one.

use serde::Serialize;

use crate::{
    Result, Shot,
    app::{cli::CompareArguments, console, flip::ErrorMap, tracing::Tracing},
    files,
    scene::View,
};

/// The result of the comparison. Its fields are written to the JSON under the same names.
#[derive(Serialize)]
struct Comparison {
    /// The mean error, from 0 to 1.
    flip: f64,
    samples: u32,
}

pub fn run(arguments: CompareArguments) -> Result<()> {
    let CompareArguments { scene, output, json, trace, options } = arguments;
    if let Some(output) = &output {
        files::check_writable(output)?;
    }
    let tracing = Tracing::new(trace.settings()?)?;
    let (mut renderer, shot) = super::start(&scene, &options, super::Draws::AsAsked)?;
    renderer.set_traced(true);
    // The lit view is compared, even if the scene opens in a debug view.
    let raster = renderer.render(&Shot { view: shot.view.or(Some(View::Lit)), ..shot.for_comparing() })?;
    let traced = tracing.picture(&mut renderer, &shot)?;

    let error_map = ErrorMap::between(&traced.colors(), &raster);
    if let Some(output) = output {
        error_map.picture().save(output).map_err(|error| tracing.keep_samples(error))?;
    }
    let comparison = Comparison { flip: error_map.mean(), samples: traced.sample_count() };
    if json {
        console::print_json(&comparison)?;
    } else {
        let Comparison { flip, samples } = comparison;
        console::print(format_args!("mean FLIP {flip:.4}, against {samples} path-traced samples a pixel\n"))?;
    }
    tracing.finish();
    Ok(())
}
