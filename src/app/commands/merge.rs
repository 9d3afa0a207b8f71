//! `tealight merge`: joins path-traced pictures that hold different samples of one scene.

use crate::{
    Error, Result, Scene, Shot,
    app::{cli::MergeArguments, console},
    files,
    render::TracedPicture,
};

pub fn run(MergeArguments { first, others, output, denoise, device }: MergeArguments) -> Result<()> {
    files::check_writable(&output)?;
    let mut merged = TracedPicture::open_exr(&first)?;
    for path in &others {
        let refused = |cause| Error::in_file(path, format_args!("cannot merge it with those before it: {cause}"));
        merged.merge(&TracedPicture::open_exr(path)?).map_err(refused)?;
    }
    // A job that failed or was stopped leaves a gap. The picture is still right, but it has more noise.
    for pair in merged.samples.windows(2) {
        log::warn!("no file has samples {} to {}", pair[0].end, pair[1].start - 1);
    }
    if denoise {
        if merged.guides.is_none() {
            let advice = "add a part from this release, or leave out --denoise";
            return Err(Error::new(format_args!(
                "no file has the albedo and normals that the denoiser needs; {advice}"
            )));
        }
        device.setup().start(Scene::default(), &Shot::default())?.denoise(&mut merged)?;
    }

    if files::has_extension(&output, "exr") {
        merged.save_exr(&output)?;
    } else {
        merged.colors().save(&output)?;
    }
    console::print(format_args!("merged {} samples a pixel\n", merged.sample_count()))
}
