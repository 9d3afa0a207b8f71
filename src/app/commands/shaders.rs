//! `tealight shaders`: writes the engine's GLSL into a folder, for `--shaders`.

use std::path::Path;

use crate::{Result, files, glsl::ShaderFolder};

pub fn run(folder: &Path) -> Result<()> {
    let shaders = ShaderFolder::built_in_files();
    let written = files::write_all_new(folder, &shaders)?;
    let shown = folder.display();
    log::info!("wrote {written} files in {shown}, and kept {} that were there", shaders.len() - written);
    log::info!("Now edit {}, and run: tealight specular --shaders {shown}", folder.join("core/phong.glsl").display());
    Ok(())
}
