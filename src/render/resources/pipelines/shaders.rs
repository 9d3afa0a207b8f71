//! The shader modules: those that `build.rs` embedded, or those compiled from a folder while running.

use std::{
    collections::{BTreeSet, HashMap},
    rc::Rc,
    sync::Arc,
};

use ash::vk;

use crate::{
    Result,
    glsl::{ShaderFolder, Target},
    gpu::{self, Device, Owned, SpecializationConstant},
    render::resources::specialization::Specialization,
};

pub struct Embedded {
    /// Its path within `shaders/`, and ` -DMACRO` for each macro of its variant.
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
    /// The user's own shaders, if there are any.
    pub folder: Option<Arc<ShaderFolder>>,
    /// Each module is made when it is first needed. Its key has the constants that are frozen into it.
    modules: HashMap<(&'static str, Vec<SpecializationConstant>), Owned<vk::ShaderModule>>,
}

impl Shaders {
    pub fn new(device: &Rc<Device>, folder: Option<Arc<ShaderFolder>>) -> Self {
        Self { device: device.clone(), folder, modules: HashMap::new() }
    }

    /// The shaders that pipelines have been made from so far.
    pub fn in_use(&self) -> Vec<Target> {
        self.targets(self.modules.keys().map(|(name, _)| *name))
    }

    /// Compiles the user's GLSL for these shaders all at once, which is quicker than `module` would do it.
    pub fn compile(&self, names: impl Iterator<Item = &'static str>) -> Result<()> {
        self.folder.as_ref().map_or(Ok(()), |folder| folder.compile(&self.targets(names)))
    }

    fn targets(&self, names: impl Iterator<Item = &'static str>) -> Vec<Target> {
        BTreeSet::from_iter(names).into_iter().map(|name| self.target(name)).collect()
    }

    fn target(&self, name: &'static str) -> Target {
        Target { name, is_for_software_driver: self.device.physical.takes_software_paths }
    }

    /// The module for a pipeline that has these `constants`.
    pub fn module(&mut self, name: &'static str, constants: Specialization) -> Result<vk::ShaderModule> {
        // Metal cannot specialise an array's length. SwiftShader would compile every branch that a constant rules out.
        let frozen =
            if self.device.physical.is_swiftshader() { constants.constants() } else { constants.array_lengths() };
        if let Some(known) = self.modules.get(&(name, frozen.clone())) {
            return Ok(**known);
        }
        let users_spirv = self.folder.as_ref().map_or(Ok(None), |folder| folder.spirv(self.target(name)))?;
        let words = gpu::spirv_words(name, users_spirv.as_deref().unwrap_or_else(|| self.embedded(name)))?;
        let module = gpu::shader_module(&self.device, name, &gpu::freeze(&words, &frozen))?;
        Ok(**self.modules.entry((name, frozen)).or_insert(module))
    }

    fn embedded(&self, name: &str) -> &'static [u8] {
        let shader = EMBEDDED.iter().find(|shader| shader.name == name).expect("build.rs embeds every shader");
        let is_for_software = self.device.physical.takes_software_paths;
        let forms = if is_for_software { &shader.for_software_drivers } else { &shader.for_gpus };
        if self.device.instance.is_under_renderdoc { forms.with_source } else { forms.optimized }
    }
}
