//! Bloom from frame to frame. Nothing is allocated until a scene asks for it.

use std::rc::Rc;

use super::{
    pass::BloomPass,
    pyramid::{self, Pyramid},
};
use crate::{
    Result,
    gpu::{DescriptorSets, FRAMES_IN_FLIGHT, Image, Resource},
    render::{
        frame::targets::Targets,
        resources::{
            bindings::bloom_set,
            pipelines::{Layouts, Pipelines},
        },
    },
};

#[derive(Default)]
pub struct Bloom(Option<Resources>);

pub struct Resources {
    /// For each frame in flight, the set through which the first step reads the picture.
    picture_sets: DescriptorSets,
    pyramid: Pyramid,
}

impl Bloom {
    /// For a frame that will spread the light in `targets`. Returns the old resources if they had to be replaced.
    pub fn prepare(&mut self, slot: usize, targets: &Targets, layouts: &Layouts) -> Result<Option<Resources>> {
        let extent = pyramid::extent_for(targets.desc.extent);
        let mut old = None;
        if self.0.as_ref().is_none_or(|present| present.pyramid.image.desc.extent != extent) {
            let layout = layouts.of_set(bloom_set::SET);
            let picture_sets = DescriptorSets::new(layout, "bloom source", FRAMES_IN_FLIGHT)?;
            old = self.0.replace(Resources { picture_sets, pyramid: Pyramid::new(extent, layouts)? });
        }
        if let Some(Resources { picture_sets, pyramid }) = &self.0 {
            let picture = Resource::Texture(*targets.colors[0].resolved.image.view, *pyramid.sampler);
            picture_sets.write(slot, &[(bloom_set::SOURCE, picture)]);
        }
        Ok(old)
    }

    pub fn pass<'a>(&'a self, slot: usize, pipelines: &'a Pipelines) -> Option<BloomPass<'a>> {
        let Resources { picture_sets, pyramid } = self.0.as_ref()?;
        Some(BloomPass { pipelines, pyramid, picture_set: picture_sets.get(slot) })
    }

    /// The spread light, for the tone-map pass.
    pub fn result(&self) -> Option<Resource<'static>> {
        let pyramid = &self.0.as_ref()?.pyramid;
        Some(Resource::Texture(*pyramid.views[0], *pyramid.sampler))
    }

    /// The pyramid's image. Its first mip level holds the spread light.
    pub fn image(&self) -> Option<&Rc<Image>> {
        Some(&self.0.as_ref()?.pyramid.image)
    }
}
