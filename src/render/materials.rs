//! Materials on the device: coefficients ready for push constants, and a descriptor set of textures.

use std::path::Path;

use ash::vk;

use super::{
    layout,
    library::Loader,
    pipelines::Pipelines,
    texture::{FILTERINGS, Filtering, Samplers, Texture},
    variant::MaterialVariant,
};
use crate::{
    Result, Scene,
    gpu::{Buffer, DescriptorSets, Resource},
    import::{Coverage, TextureRole},
    scene::{AlphaMode, ColorSpace, Map, Material},
};

/// The largest offset alignment that a device may ask for, so it suits them all.
const TRANSFORMS_STRIDE: usize = 256;

/// In the order of drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Alpha {
    Opaque,
    Cutout,
    Blended,
}

/// A material as an object uses it.
pub struct Wanted {
    pub name: String,
    pub material: Material,
    pub double_sided: bool,
    /// Its maps' paths are an OBJ file's, resolved already, and not relative to the scene.
    pub is_from_model: bool,
}

pub struct Prepared {
    pub name: String,
    pub material: Material,
    pub alpha: Alpha,
    pub variant: MaterialVariant,
    /// One for each filtering.
    sets: [vk::DescriptorSet; FILTERINGS.len()],
}

pub struct Materials {
    pub list: Vec<Prepared>,
    sets: DescriptorSets,
    transforms: Buffer,
    samplers: Samplers,
    white: Texture,
}

/// The maps in the order of their bindings in `shaders/maps.glsl`.
pub fn maps(material: &Material) -> [Option<(&Map, TextureRole)>; 5] {
    let [texture, alpha, specular, emissive, normal, bump] = [
        (&material.texture, TextureRole::Color),
        (&material.alpha_map, TextureRole::Alpha),
        (&material.specular_map, TextureRole::Color),
        (&material.emissive_map, TextureRole::Color),
        (&material.normal_map, TextureRole::Normal),
        (&material.bump_map, TextureRole::Bump),
    ]
    .map(|(map, role)| Some((map.as_ref()?, role)));
    [texture, alpha, specular, emissive, normal.or(bump)]
}

impl Materials {
    pub fn new(scene: &Scene, wanted: Vec<Wanted>, loader: &mut Loader, pipelines: &Pipelines) -> Result<Self> {
        let device = &pipelines.device;
        let size = (wanted.len() * TRANSFORMS_STRIDE) as u64;
        let mut materials = Self {
            list: Vec::new(),
            sets: DescriptorSets::new(&pipelines.material_set, "material", FILTERINGS.len() * wanted.len())?,
            transforms: Buffer::for_writing(device, "map transforms", size, vk::BufferUsageFlags::UNIFORM_BUFFER)?,
            samplers: Samplers::new(device)?,
            white: Texture::white(loader.uploads)?,
        };
        for wanted in wanted {
            materials.add(scene, wanted, loader)?;
        }
        Ok(materials)
    }

    fn add(&mut self, scene: &Scene, wanted: Wanted, loader: &mut Loader) -> Result<()> {
        let Wanted { name, material, double_sided, is_from_model } = wanted;
        let resolve = |path: &Path| if is_from_model { path.to_owned() } else { scene.resolve(path) };
        let (index, offset) = (self.list.len(), self.list.len() * TRANSFORMS_STRIDE);
        let mut views = [(*self.white.image.view, false); 5];
        let (mut transforms, mut coverages, mut present) = ([[0.0; 4]; 5], [Coverage::Solid; 5], 0);

        for (binding, map) in maps(&material).into_iter().enumerate() {
            let Some((map, role)) = map else { continue };
            let is_srgb = role == TextureRole::Color && scene.render.color_space == ColorSpace::Linear;
            let Some(texture) = loader.texture(resolve(&map.file), role, is_srgb)? else { continue };
            let scale = map.scale * material.uv_scale;
            transforms[binding] = [scale.x, scale.y, map.offset.x, map.offset.y];
            views[binding] = (*texture.image.view, map.clamp);
            coverages[binding] = texture.coverage;
            present |= 1 << binding;
        }
        self.transforms.write(offset, &transforms);
        let transforms =
            Resource::BufferPart { buffer: &self.transforms, offset: offset as u64, size: TRANSFORMS_STRIDE as u64 };
        let sets = FILTERINGS.map(|filtering| {
            let textures = views.map(|(view, clamps)| Resource::Texture(view, self.samplers.get(filtering, clamps)));
            let set = FILTERINGS.len() * index + filtering as usize;
            self.sets.write(set, &[textures.as_slice(), &[transforms]].concat());
            self.sets.get(set)
        });

        let alpha = alpha(&material, &coverages[..2]);
        let variant = MaterialVariant {
            maps: present,
            alpha_mode: alpha as u32,
            tint_specular: material.tint_specular.into(),
            double_sided: double_sided.into(),
            vertex_colors: 0,
        };
        self.list.push(Prepared { name, material, alpha, variant, sets });
        Ok(())
    }
}

impl Prepared {
    pub fn push_constants(&self, model: layout::Rows, has_levels: bool) -> layout::Draw {
        let material = &self.material;
        layout::Draw {
            model,
            color: material.color,
            opacity: material.opacity,
            ambient: material.ambient,
            shininess: material.shininess,
            diffuse: material.diffuse,
            alpha_cutoff: material.alpha_cutoff,
            specular: material.specular,
            bump_strength: material.bump_strength,
            emissive: material.emissive,
            has_levels: has_levels.into(),
        }
    }

    pub fn set(&self, filtering: Filtering) -> vk::DescriptorSet {
        self.sets[filtering as usize]
    }

    pub fn is_double_sided(&self) -> bool {
        self.variant.double_sided != 0
    }
}

/// `coverages` are those of the colour texture and the alpha map.
fn alpha(material: &Material, coverages: &[Coverage]) -> Alpha {
    match material.alpha_mode {
        AlphaMode::Opaque => Alpha::Opaque,
        AlphaMode::Cutout => Alpha::Cutout,
        AlphaMode::Blend => Alpha::Blended,
        AlphaMode::Auto if material.opacity < 1.0 || coverages.contains(&Coverage::Partial) => Alpha::Blended,
        AlphaMode::Auto if coverages.contains(&Coverage::Holes) => Alpha::Cutout,
        AlphaMode::Auto => Alpha::Opaque,
    }
}
