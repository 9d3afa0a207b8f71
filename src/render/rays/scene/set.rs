//! The traced scene's descriptor set. It holds on to all that the device reads through it, so a frame keeps everything
//! alive by keeping the set. A new set is made only when one of those things is replaced.

use std::rc::Rc;

use ash::vk;

use super::{geometry::Geometry, materials::TracedMaterials, refit::Refit, shader_types::traced_scene_set as set};
use crate::{
    Result,
    gpu::{Binding, Buffer, Build, DescriptorSets, Image, Resource},
    render::resources::{FixedImages, Layouts},
};

pub struct Resources {
    pub buffers: Vec<(Binding, Rc<Buffer>)>,
    pub geometry: Rc<Geometry>,
    pub materials: Rc<TracedMaterials>,
    pub environment: Rc<Image>,
    pub cookies: Rc<Image>,
    /// With ray queries: the top level, and the instances that it is built from.
    pub top_level: Option<(Rc<Build>, Rc<Buffer>)>,
}

impl Resources {
    fn all_buffers(&self) -> impl Iterator<Item = (Binding, &Rc<Buffer>)> {
        let Self { buffers, geometry, materials, .. } = self;
        let of_parts = [
            (set::TRIANGLES, &geometry.triangles),
            (set::VERTICES, &geometry.vertices),
            (set::MATERIALS, &materials.buffer),
        ];
        buffers.iter().map(|(binding, buffer)| (*binding, buffer)).chain(of_parts)
    }

    /// New maps or a new top level always come with a new buffer, so they need not be compared.
    pub fn are_the_same(&self, other: &Self) -> bool {
        self.all_buffers().zip(other.all_buffers()).all(|((_, own), (_, others))| Rc::ptr_eq(own, others))
            && Rc::ptr_eq(&self.environment, &other.environment)
            && Rc::ptr_eq(&self.cookies, &other.cookies)
    }
}

pub struct SceneSet {
    sets: DescriptorSets,
    pub fits_texel_views: bool,
    pub resources: Resources,
    /// Its own sets point to the same buffers. `None` if no mesh is deformed.
    pub refit: Option<Refit>,
}

impl SceneSet {
    pub fn new(resources: Resources, layouts: &Layouts, fixed: &FixedImages) -> Result<Self> {
        let sets = layouts.allocate(set::SET, "traced scene", 1)?;
        for (binding, buffer) in resources.all_buffers() {
            sets.write(0, &[(binding, Resource::Buffer(buffer))]);
        }
        sets.write(
            0,
            &[
                (set::ENVIRONMENT, Resource::Image(*resources.environment.view)),
                (set::COOKIES, Resource::Image(*resources.cookies.view)),
                (set::BRDF_TABLES, Resource::Image(*fixed.brdf_tables.view)),
                (set::LINEAR_SAMPLER, Resource::Sampler(*fixed.sampler)),
            ],
        );
        resources.materials.maps.write(&sets);
        if let Some((build, _)) = &resources.top_level {
            sets.write(0, &[(set::TOP_LEVEL, Resource::Structure(*build.structures[0].raw))]);
        }
        let nodes = resources.all_buffers().find(|(binding, _)| *binding == set::BVH_NODES).map(|(_, buffer)| buffer);
        let refit = Refit::new(&resources.geometry, nodes, layouts)?;
        let mut made = Self { sets, fits_texel_views: false, resources, refit };
        if layouts.device.physical.takes_software_paths {
            made.write_texel_views(layouts.device.limits().max_texel_buffer_elements)?;
        }
        Ok(made)
    }

    /// For `shaders/rays/scene/software_drivers.glsl`.
    fn write_texel_views(&mut self, max_texels: u32) -> Result<()> {
        self.fits_texel_views = true;
        for (binding, buffer) in self.resources.all_buffers() {
            let (view_binding, words_per_texel) = match binding {
                set::BVH_NODES => (set::NODE_TEXELS, 4),
                set::TRIANGLES => (set::TRIANGLE_TEXELS, 4),
                set::INSTANCES => (set::INSTANCE_TEXELS, 4),
                set::VERTICES => (set::VERTEX_TEXELS, 4),
                set::CDFS => (set::CDF_TEXELS, 1),
                _ => continue,
            };
            self.sets.write(0, &[(view_binding, Resource::Texels(buffer.texel_view(words_per_texel)?))]);
            self.fits_texel_views &= buffer.size / (4 * words_per_texel) <= u64::from(max_texels);
        }
        Ok(())
    }

    pub fn raw(&self) -> vk::DescriptorSet {
        self.sets.get(0)
    }
}
