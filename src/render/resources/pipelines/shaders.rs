//! The shader modules: those that `build.rs` embedded, or those compiled from a folder while running.

use std::{collections::HashMap, io, path::Path, process::Command, rc::Rc};

use ash::vk;

use super::old_shader_folders;
use crate::{
    Error, Result,
    gpu::{self, Device, Owned},
};

pub struct Embedded {
    /// Its path within `shaders/`.
    pub name: &'static str,
    pub for_gpus: Spirv,
    /// Compiled with `SOFTWARE_DRIVER` defined.
    pub for_software_drivers: Spirv,
}

pub struct Spirv {
    pub optimized: &'static [u8],
    /// Not optimised, so that RenderDoc can show it and step through it.
    pub with_source: &'static [u8],
}

pub const EMBEDDED: &[Embedded] = include!(concat!(env!("OUT_DIR"), "/shaders.rs"));

pub struct Shaders(HashMap<&'static str, Owned<vk::ShaderModule>>);

impl Shaders {
    pub fn embedded(device: &Rc<Device>) -> Result<Self> {
        let mut modules = HashMap::new();
        for shader in EMBEDDED {
            let forms =
                if device.physical.takes_software_paths { &shader.for_software_drivers } else { &shader.for_gpus };
            let spirv = if device.instance.is_under_renderdoc { forms.with_source } else { forms.optimized };
            modules.insert(shader.name, gpu::shader_module(device, shader.name, spirv)?);
        }
        Ok(Self(modules))
    }

    /// Runs `glslc`, shaderc's command, so that the binary itself needs no compiler.
    pub fn compile(device: &Rc<Device>, folder: &Path) -> Result<Self> {
        if let Some(missing) = EMBEDDED.iter().find(|shader| !folder.join(shader.name).is_file()) {
            return Err(old_shader_folders::explain(folder, missing.name));
        }
        let mut modules = HashMap::new();
        for shader in EMBEDDED {
            let spirv = glslc(folder, shader.name, device.physical.takes_software_paths)?;
            modules.insert(shader.name, gpu::shader_module(device, shader.name, &spirv)?);
        }
        Ok(Self(modules))
    }

    pub fn get(&self, name: &str) -> vk::ShaderModule {
        *self.0[name]
    }
}

fn glslc(folder: &Path, name: &str, is_for_software_driver: bool) -> Result<Vec<u8>> {
    let mut command = Command::new("glslc");
    command.args(["--target-env=vulkan1.2", "-g", "-o", "-", "-I"]).arg(folder).arg(folder.join(name));
    if is_for_software_driver {
        command.arg("-DSOFTWARE_DRIVER");
    }
    match command.output() {
        Ok(output) if output.status.success() => Ok(output.stdout),
        Ok(output) => Err(Error::with_lines(String::from_utf8_lossy(&output.stderr).trim())),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            Err(Error::new("a shader folder needs glslc. Install the glslc package (Debian, Ubuntu) or the Vulkan SDK"))
        }
        Err(error) => Err(Error::new(format_args!("cannot run glslc: {error}"))),
    }
}
