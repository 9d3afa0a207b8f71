//! The shader modules: those that `build.rs` embedded, or those compiled from a folder while running.

use std::{
    borrow::Cow,
    collections::{HashMap, hash_map::Entry},
    io,
    path::Path,
    process::Command,
    rc::Rc,
};

use ash::vk;
use rayon::prelude::*;

use super::old_shader_folders;
use crate::{
    Error, Result,
    gpu::{self, Device, Owned},
    render::specialization::Specialization,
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

pub struct Shaders {
    device: Rc<Device>,
    spirv: HashMap<&'static str, Cow<'static, [u8]>>,
    /// Each module is made when it is first needed. On SwiftShader, each set of constants gets a module of its own.
    modules: HashMap<(&'static str, Option<Specialization>), Owned<vk::ShaderModule>>,
}

impl Shaders {
    pub fn embedded(device: &Rc<Device>) -> Self {
        let mut spirv = HashMap::new();
        for shader in EMBEDDED {
            let forms =
                if device.physical.takes_software_paths { &shader.for_software_drivers } else { &shader.for_gpus };
            let bytes = if device.instance.is_under_renderdoc { forms.with_source } else { forms.optimized };
            spirv.insert(shader.name, bytes.into());
        }
        Self { device: device.clone(), spirv, modules: HashMap::new() }
    }

    /// Runs `glslc`, shaderc's command, so that the binary itself needs no compiler.
    pub fn compile(device: &Rc<Device>, folder: &Path) -> Result<Self> {
        if let Some(missing) = EMBEDDED.iter().find(|shader| !folder.join(shader.name).is_file()) {
            return Err(old_shader_folders::explain(folder, missing.name));
        }
        let is_for_software_driver = device.physical.takes_software_paths;
        let compiled: Vec<_> =
            EMBEDDED.par_iter().map(|shader| glslc(folder, shader.name, is_for_software_driver)).collect();
        let mut spirv = HashMap::new();
        for (shader, bytes) in EMBEDDED.iter().zip(compiled) {
            spirv.insert(shader.name, bytes?.into());
        }
        Ok(Self { device: device.clone(), spirv, modules: HashMap::new() })
    }

    /// The module for a pipeline that has these `constants`.
    pub fn module(&mut self, name: &'static str, constants: Specialization) -> Result<vk::ShaderModule> {
        let frozen = self.device.physical.is_swiftshader().then_some(constants);
        let vacant = match self.modules.entry((name, frozen)) {
            Entry::Occupied(known) => return Ok(**known.get()),
            Entry::Vacant(vacant) => vacant,
        };
        let mut words = gpu::spirv_words(name, &self.spirv[name])?;
        if let Some(constants) = frozen {
            words = gpu::freeze(&words, &constants.constants());
        }
        Ok(**vacant.insert(gpu::shader_module(&self.device, name, &words)?))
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
