//! The shader modules: those that `build.rs` embedded, or those compiled from a folder while running.

use std::{collections::HashMap, io, path::Path, process::Command, rc::Rc};

use ash::vk;

use crate::{
    Error, Result,
    gpu::{self, Device, Owned},
};

pub struct Embedded {
    /// Its path within `shaders/`.
    pub name: &'static str,
    pub optimized: &'static [u8],
    /// Not optimised, so that RenderDoc can show it and step through it.
    pub with_source: &'static [u8],
}

pub const EMBEDDED: &[Embedded] = include!(concat!(env!("OUT_DIR"), "/shaders.rs"));

pub struct Shaders(HashMap<&'static str, Owned<vk::ShaderModule>>);

impl Shaders {
    pub fn embedded(device: &Rc<Device>) -> Result<Self> {
        let module = |&Embedded { name, optimized, with_source }| {
            let spirv = if device.instance.is_under_renderdoc { with_source } else { optimized };
            Ok((name, gpu::shader_module(device, name, spirv)?))
        };
        EMBEDDED.iter().map(module).collect::<Result<_>>().map(Self)
    }

    /// Runs `glslc`, shaderc's command, so that the binary itself needs no compiler.
    pub fn compile(device: &Rc<Device>, folder: &Path) -> Result<Self> {
        check_layout(folder)?;
        let module = |&Embedded { name, .. }| Ok((name, gpu::shader_module(device, name, &glslc(folder, name)?)?));
        EMBEDDED.iter().map(module).collect::<Result<_>>().map(Self)
    }

    pub fn get(&self, name: &str) -> vk::ShaderModule {
        *self.0[name]
    }
}

fn check_layout(folder: &Path) -> Result<()> {
    let Some(missing) = EMBEDDED.iter().map(|shader| shader.name).find(|name| !folder.join(name).is_file()) else {
        return Ok(());
    };
    let cause = if folder.join("phong.frag").is_file() {
        "these shaders are from an older Tealight, which kept them all in one folder. Copy this version's `shaders` \
        folder, and make your changes again there: the equation of lighting.glsl is now in brdf/phong.glsl, \
        lights/light.glsl and forward/lighting.glsl, and docs/architecture.md lists the rest"
            .to_owned()
    } else {
        format!("it has no {missing}; give a copy of this version's `shaders` folder")
    };
    Err(Error::in_file(folder, cause))
}

fn glslc(folder: &Path, name: &str) -> Result<Vec<u8>> {
    let mut command = Command::new("glslc");
    let output =
        command.args(["--target-env=vulkan1.2", "-g", "-o", "-", "-I"]).arg(folder).arg(folder.join(name)).output();
    match output {
        Ok(output) if output.status.success() => Ok(output.stdout),
        Ok(output) => Err(Error::with_lines(String::from_utf8_lossy(&output.stderr).trim())),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            Err(Error::new("a shader folder needs glslc. Install the glslc package (Debian, Ubuntu) or the Vulkan SDK"))
        }
        Err(error) => Err(Error::new(format_args!("cannot run glslc: {error}"))),
    }
}
