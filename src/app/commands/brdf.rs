//! `tealight brdf`: what a shading model does with the light. It needs no GPU.

use std::sync::Arc;

use crate::{
    Error, Result, Scene,
    app::{brdf_plots, cli::BrdfArguments, console, setup::Setup},
    brdf::{Analysis, BrdfFile, ShadingModel},
    files, limits,
    scene::{Material, presets, suggest::hint},
    text,
};

pub fn run(arguments: &BrdfArguments) -> Result<()> {
    if arguments.source {
        return console::print(text::decode(&files::read(&arguments.model, limits::GLSL_FILE_BYTES, "a .brdf file")?));
    }
    if let Some(output) = &arguments.output {
        files::check_writable(output)?;
    }
    let model = model(arguments)?;
    let analysis = Analysis::new(&model)?;
    if let Some(warning) = &analysis.warning {
        log::warn!("{warning}");
    }
    if let Some(output) = &arguments.output {
        let title = text::escaped(arguments.model.file_name().unwrap_or_default().display());
        brdf_plots::picture(&title, &model, &analysis.albedo).save(output)?;
    }
    if arguments.json { console::print_json(&analysis) } else { console::print(analysis) }
}

fn model(BrdfArguments { model: path, scene, .. }: &BrdfArguments) -> Result<ShadingModel> {
    let name = path.to_string_lossy();
    let mut scene = match scene {
        Some(scene) => Setup::default().open(scene)?.scene,
        None => Scene::default(),
    };
    let material = match scene.material(&name) {
        Some(material) => material,
        None if files::has_extension(path, "brdf") => {
            scene = Scene::default();
            Material { brdf: Some(path.clone()), ..Material::default() }
        }
        None => {
            let hint = hint(&name, scene.materials.keys().map(String::as_str).chain(presets::names()));
            return Err(Error::new(format_args!(
                "`{name}` is not a .brdf file, a preset, or a material of --scene{hint}"
            )));
        }
    };
    let file = material.brdf.as_ref().map(|path| BrdfFile::read(&scene.resolve(path))).transpose()?;
    Ok(ShadingModel::of(&material, &scene.render, file.map(Arc::new).as_ref()))
}
