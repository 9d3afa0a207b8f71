//! Which pipelines the lit pass draws with.

use ash::vk;

use super::markers;
use crate::{
    Error, Result,
    gpu::{Blend, DepthBias, DepthTest, Device, GraphicsDesc},
    render::{
        frame::targets::{self, TargetDesc},
        resources::{
            bindings::Layout,
            mesh,
            pipelines::{FULL_SCREEN_VERTEX_SHADER, PipelineKey},
            specialization::{Alpha, FrameConstants, LightConstants, Specialization, SurfaceConstants, Techniques},
        },
    },
    scene::{ColorSpace, Settings, Shading, ToneMap, View},
};

/// The fragment shaders of the lit pass. The pixel probe puts its own in their place.
#[derive(Clone, Copy)]
pub struct LitShaders {
    pub surface: &'static str,
    /// The shader for the materials that have layers. If it is `None`, they use `surface` too.
    pub layered_surface: Option<&'static str>,
    /// The shader for the surfaces that are lit at their vertices.
    pub per_vertex_surface: &'static str,
    pub rect_light: &'static str,
    pub marker: &'static str,
    pub background: &'static str,
    pub floor: &'static str,
    /// With `Shading::Vertex`, the surfaces that can be lit at their vertices get the per-vertex shaders instead.
    pub shading: Shading,
    /// If this is false, transparent materials are drawn as opaque ones are.
    pub blends: bool,
    pub needs_instance_id: bool,
    /// If this is false, the same pipelines serve for any lights.
    pub reads_lights: bool,
    /// The techniques whose results the surfaces' shaders read.
    pub indirect: Techniques,
    pub shows_probes: bool,
}

impl LitShaders {
    pub fn for_picture(shading: Shading, view: View) -> Self {
        Self {
            surface: "core/lit/per_fragment.frag",
            layered_surface: Some("effects/layers/layered.frag"),
            per_vertex_surface: "core/lit/per_vertex.frag",
            rect_light: "effects/rect_lights/shape.frag",
            marker: "effects/markers/marker.frag",
            background: "effects/environment/background.frag",
            floor: "effects/floor/floor.frag",
            shading,
            blends: true,
            needs_instance_id: view == View::Lod,
            reads_lights: true,
            indirect: Techniques::default(),
            shows_probes: false,
        }
    }

    /// With any of these techniques, other shaders put indirect light in place of the ambient term.
    pub fn with_indirect_light(self, indirect: Techniques, shows_probes: bool) -> Self {
        if !indirect.any() {
            return self;
        }
        Self {
            surface: "effects/indirect_light/per_fragment.frag",
            layered_surface: Some("effects/indirect_light/layered.frag"),
            per_vertex_surface: "effects/indirect_light/per_vertex.frag",
            indirect,
            shows_probes: shows_probes && indirect.probes,
            ..self
        }
    }
}

/// All that the pipelines of one frame's lit pass have in common.
pub struct LitDesc {
    pub target: TargetDesc,
    shaders: LitShaders,
    frame: FrameConstants,
    lights: LightConstants,
    depth_format: vk::Format,
    has_environment_background: bool,
    has_floor: bool,
}

impl LitDesc {
    pub fn new(
        device: &Device,
        settings: &Settings,
        view: View,
        shaders: LitShaders,
        target: &TargetDesc,
        lights: LightConstants,
        is_hdr: bool,
    ) -> Result<Self> {
        if view == View::Wireframe && device.physical.features.fill_mode_non_solid == vk::FALSE {
            return Err(Error::new("this device cannot draw wireframes: it lacks fillModeNonSolid"));
        }
        let frame = FrameConstants {
            view,
            backlit_specular: settings.backlit_specular,
            tone_map: if is_hdr { ToneMap::None } else { settings.tone_map },
            hdr: is_hdr,
            linear_color: settings.color_space == ColorSpace::Linear,
            environment: settings.environment.is_some(),
            ..FrameConstants::default()
        };
        Ok(Self {
            target: *target,
            shaders,
            frame,
            lights,
            depth_format: targets::depth_format(device),
            has_environment_background: settings.environment.is_some() && settings.environment_background,
            has_floor: settings.floor,
        })
    }

    /// The same scene in the lit view, drawn by other shaders into other images.
    pub fn with_shaders(&self, shaders: LitShaders, target: TargetDesc) -> Self {
        Self { shaders, target, frame: FrameConstants { view: View::Lit, ..self.frame }, ..*self }
    }

    /// The fixed-function state for opaque meshes. Each other kind of draw starts from it, and changes what it needs.
    fn state(&self) -> GraphicsDesc {
        GraphicsDesc {
            streams: mesh::STREAMS,
            polygon_mode: if self.frame.view == View::Wireframe {
                vk::PolygonMode::LINE
            } else {
                vk::PolygonMode::FILL
            },
            blend: Blend::Replace,
            color_format: self.target.format,
            color_attachments: self.target.color_count,
            depth_test: DepthTest::NearerAndWrite,
            depth_format: self.depth_format,
            depth_bias: DepthBias::None,
            samples: self.target.samples,
        }
    }

    pub fn indirect(&self) -> Techniques {
        self.shaders.indirect
    }

    pub fn has_environment(&self) -> bool {
        self.frame.environment
    }

    pub fn is_lit_per_vertex(&self, surface: SurfaceConstants) -> bool {
        self.shaders.shading == Shading::Vertex && !surface.needs_light_per_fragment()
    }

    pub fn surface_key(&self, surface: SurfaceConstants) -> PipelineKey {
        let mut state = self.state();
        if surface.material.alpha == Alpha::Transparent && self.shaders.blends {
            // In a floating-point target, alpha counts the light that must not be tone-mapped.
            state.blend = if self.frame.hdr && !surface.material.unlit { Blend::OverWithoutAlpha } else { Blend::Over };
            state.depth_test = DepthTest::Nearer;
        }
        if self.frame.view == View::Overdraw {
            // The shader's alpha is 0, so this blend adds each fragment to those before it.
            state.blend = Blend::Over;
        }
        let key = if let Some(shader) = self.shaders.layered_surface.filter(|_| surface.material.is_layered) {
            PipelineKey::graphics(Layout::Layered, "core/lit/per_fragment.vert", shader, state)
        } else if self.is_lit_per_vertex(surface) {
            PipelineKey::graphics(Layout::Draw, "core/lit/per_vertex.vert", self.shaders.per_vertex_surface, state)
        } else {
            PipelineKey::graphics(Layout::Draw, "core/lit/per_fragment.vert", self.shaders.surface, state)
        };
        let frame = FrameConstants {
            multisampled: self.target.samples != vk::SampleCountFlags::TYPE_1,
            needs_instance_id: self.shaders.needs_instance_id,
            ..self.frame
        };
        let lights = if self.shaders.reads_lights { self.lights } else { LightConstants::default() };
        let indirect = self.shaders.indirect;
        PipelineKey {
            constants: Specialization { frame, lights, surface, indirect, ..Specialization::default() },
            ..key
        }
    }

    /// The pipeline that draws the opaque parts of a transparent material first, and writes their depth. It is `None`
    /// if the material cannot have opaque parts.
    pub fn opaque_parts_key(&self, mut surface: SurfaceConstants) -> Option<PipelineKey> {
        if !surface.material.may_have_opaque_parts || !self.shaders.blends {
            return None;
        }
        surface.material.alpha = Alpha::OpaqueParts;
        Some(self.surface_key(surface))
    }

    pub fn marker_key(&self) -> PipelineKey {
        let state = GraphicsDesc { streams: markers::STREAMS, ..self.state() };
        PipelineKey::graphics(Layout::Draw, "effects/markers/marker.vert", self.shaders.marker, state)
    }

    /// `None` unless the scene has rectangular lights.
    pub fn rect_light_key(&self) -> Option<PipelineKey> {
        let state = GraphicsDesc { streams: &[], ..self.state() };
        let key = PipelineKey::graphics(Layout::Draw, "effects/rect_lights/shape.vert", self.shaders.rect_light, state);
        self.lights.has_rects.then(|| self.for_glowing(key))
    }

    /// `None` unless the irradiance probes are shown.
    pub fn probe_sphere_key(&self) -> Option<PipelineKey> {
        let state = GraphicsDesc { streams: &[], ..self.state() };
        let [vertex, fragment] = [
            "effects/indirect_light/irradiance_probes/sphere.vert",
            "effects/indirect_light/irradiance_probes/sphere.frag",
        ];
        self.shaders
            .shows_probes
            .then(|| self.for_glowing(PipelineKey::graphics(Layout::Draw, vertex, fragment, state)))
    }

    /// A thing that only glows is not lit, so its pipeline needs only the constants that say how light is written to
    /// the target.
    fn for_glowing(&self, mut key: PipelineKey) -> PipelineKey {
        key.constants.frame.tone_map = self.frame.tone_map;
        key.constants.frame.hdr = self.frame.hdr;
        key
    }

    /// `None` unless the scene has a floor.
    pub fn floor_key(&self) -> Option<PipelineKey> {
        let blend = if self.shaders.blends { Blend::Over } else { Blend::Replace };
        let state = GraphicsDesc { streams: &[], blend, depth_test: DepthTest::Nearer, ..self.state() };
        let key = PipelineKey::graphics(Layout::Floor, "effects/floor/floor.vert", self.shaders.floor, state);
        (self.has_floor && self.frame.view == View::Lit).then_some(key)
    }

    /// `None` unless the environment is the background.
    pub fn background_key(&self) -> Option<PipelineKey> {
        if !self.has_environment_background || self.frame.view != View::Lit {
            return None;
        }
        // Its triangle lies on the far plane, so it shows only where the depth buffer is still clear.
        let state = GraphicsDesc { streams: &[], depth_test: DepthTest::Equal, ..self.state() };
        let key = PipelineKey::graphics(Layout::Environment, FULL_SCREEN_VERTEX_SHADER, self.shaders.background, state);
        Some(self.for_glowing(key))
    }
}
