//! Draws the frames whose numbers the pixel probe explains, and waits for them.

use std::rc::Rc;

use glam::UVec2;

use super::{Renderer, request::Request};
use crate::{
    Result,
    render::{
        core::find,
        effects::{
            bloom::{Bloom, SpreadLight},
            indirect_light::IndirectLight,
        },
        frame::{ReadBack, Shot, Targets, Tile},
        inspect::{Cover, DrawnScene, InspectedPixel, Inspection, LightLoad, Probe, Subject, SurfaceWords, Words},
        resources::Techniques,
        speed::heavy_frames::HeavyFrames,
    },
    scene::{bounds::Frustum, light_pose::PoseContext},
};

pub struct Inspector<'a>(pub(super) &'a mut Renderer);

impl Inspector<'_> {
    pub fn probe(&mut self, shot: &Shot, at: UVec2) -> Result<Probe> {
        let tiles = self.0.tiles(shot)?;
        shot.check_pixel(at)?;
        let tile = tiles.into_iter().find(|tile| tile.contains(at)).expect("the tiles cover the picture");
        let in_tile = at - tile.origin;
        let targets = self.picture(shot, tile)?;
        let color = ReadBack::of_pixel(targets.picture(), in_tile)?;
        let bloom = self.read_back_of_bloom(shot)?;
        let quad = |subject| Inspection::of_quad(subject, tile.size, in_tile);
        let place = Inspection::place_in_quad(in_tile);

        let surface =
            self.start(shot, tile, quad(Subject::Surface), [color.clone()].into_iter().chain(bloom.clone()).collect())?;
        self.finish()?;
        let mut inspected = InspectedPixel { surface: Inspection::words(&surface)[place], ..InspectedPixel::default() };
        if matches!(Cover::of(&inspected.surface), Cover::Group(_)) || self.0.scene.visible_fog().is_some() {
            inspected = self.inspect_lighting(shot, tile, &surface, quad)?.swap_remove(place);
        }
        let [red, green, blue, _] = color.texels::<[u8; 4]>(0)[0];
        Ok(self.drawn_scene(shot, bloom).probe(at, [red, green, blue], &inspected))
    }

    /// The CPU's colour for each pixel that shows an opaque surface, row by row. For small pictures only.
    pub fn cpu_pixels(&mut self, shot: &Shot) -> Result<Vec<Option<[u8; 3]>>> {
        let whole = Tile::whole(shot);
        self.picture(shot, whole)?;
        let bloom = self.read_back_of_bloom(shot)?;
        let everywhere = |subject| Inspection::of_picture(subject, whole.size);
        let surfaces = self.start(shot, whole, everywhere(Subject::Surface), Vec::from_iter(bloom.clone()))?;
        let inspected = self.inspect_lighting(shot, whole, &surfaces, everywhere)?;

        let scene = self.drawn_scene(shot, bloom);
        let mut pixels = Vec::new();
        for (index, inspected) in (0..).zip(&inspected) {
            let probe = scene.probe(UVec2::new(index % shot.width, index / shot.width), [0; 3], inspected);
            let is_opaque = probe.alpha == Some(1.0);
            pixels.push(is_opaque.then_some(probe.cpu_pixel));
        }
        Ok(pixels)
    }

    /// The point of an object that each pixel shows, if it shows one, row by row. For small pictures only.
    pub fn seen_points(&mut self, shot: &Shot) -> Result<Vec<Option<SurfaceWords>>> {
        let whole = Tile::whole(shot);
        let pixels = self.inspect(shot, whole, Inspection::of_picture(Subject::Surface, whole.size))?;
        let seen = |words| matches!(Cover::of(words), Cover::Group(_)).then(|| SurfaceWords::new(words));
        Ok(pixels.iter().map(seen).collect())
    }

    pub fn shows_marker(&mut self, shot: &Shot, pixel: UVec2) -> Result<bool> {
        let shot = Shot { shadows: false, ..*shot };
        let whole = Tile::whole(&shot);
        let quad = self.inspect(&shot, whole, Inspection::of_quad(Subject::Surface, whole.size, pixel))?;
        Ok(Cover::of(&quad[Inspection::place_in_quad(pixel)]) == Cover::Marker)
    }

    pub fn light_load(&mut self, shot: &Shot) -> Result<LightLoad> {
        // These two switches do not change the count, and they make the frame cheaper to draw.
        let shot = Shot { lod: true, shadows: false, ..*shot };
        let whole = Tile::whole(&shot);
        let size = LightLoad::size_to_count(
            whole.size,
            self.0.lights.packed.len(),
            find::<HeavyFrames>(&self.0.features).work_limit,
        );
        let pixels = self.inspect(&shot, whole, Inspection::of_picture(Subject::Lights, size))?;
        Ok(LightLoad::mean_of(&pixels))
    }

    /// Draws the picture, unless it is the last one that was drawn. In a window it usually is.
    fn picture(&mut self, shot: &Shot, tile: Tile) -> Result<Rc<Targets>> {
        if self.0.pictured != Some((*shot, tile)) {
            self.0.draw(shot, tile)?;
        }
        Ok(self.0.targets.clone().expect("a picture has been drawn"))
    }

    /// `None` if the picture has no bloom.
    fn read_back_of_bloom(&self, shot: &Shot) -> Result<Option<Rc<ReadBack>>> {
        let image = find::<Bloom>(&self.0.features).image().filter(|_| Bloom::is_on(shot, &self.0.scene.render));
        image.map(|image| ReadBack::of_all_pixels(&[image])).transpose()
    }

    /// Adds the other subjects that the scene has to the pixels of `surfaces`.
    fn inspect_lighting(
        &mut self,
        shot: &Shot,
        tile: Tile,
        surfaces: &ReadBack,
        inspection_of: impl Fn(Subject) -> Inspection,
    ) -> Result<Vec<InspectedPixel>> {
        let has_layers = self.0.world.materials().iter().any(|material| material.constants.is_layered);
        let has_indirect_light = self.techniques().any();
        let mut start = |subject| self.start(shot, tile, inspection_of(subject), Vec::new());
        let (lights, environment) = (start(Subject::Lights)?, start(Subject::Environment)?);
        let layers = has_layers.then(|| start(Subject::Layers)).transpose()?;
        let indirect_light = has_indirect_light.then(|| start(Subject::IndirectLight)).transpose()?;
        self.finish()?;
        // A frame does not update some of the lights that are out of view, but the probe lists all of them.
        let context = PoseContext::new(shot.time, &self.0.camera_view(shot), &self.0.world.poses);
        self.0.lights.all.animate(&self.0.scene, &context, Frustum::EVERYTHING);

        let [surfaces, lights, environment] = [surfaces, &lights, &environment].map(Inspection::words);
        let [layers, indirect_light] = [layers, indirect_light].map(|copy| copy.map(|copy| Inspection::words(&copy)));
        let pixel = |index: usize| InspectedPixel {
            surface: surfaces[index],
            lights: lights[index],
            environment: environment[index],
            layers: layers.as_ref().map(|words| words[index]).unwrap_or_default(),
            indirect_light: indirect_light.as_ref().map(|words| words[index]).unwrap_or_default(),
        };
        Ok((0..surfaces.len()).map(pixel).collect())
    }

    fn inspect(&mut self, shot: &Shot, tile: Tile, inspection: Inspection) -> Result<Vec<Words>> {
        let read_back = self.start(shot, tile, inspection, Vec::new())?;
        self.finish()?;
        Ok(Inspection::words(&read_back))
    }

    fn start(
        &mut self,
        shot: &Shot,
        tile: Tile,
        inspection: Inspection,
        read_backs: Vec<Rc<ReadBack>>,
    ) -> Result<Rc<ReadBack>> {
        self.0.draw_to_read(Request { inspection: Some(inspection), read_backs, ..Request::new(shot, tile) })
    }

    fn finish(&mut self) -> Result<()> {
        self.0.finish()?;
        // This frame did not draw the picture, so its times must not be reported as the picture's.
        self.0.take_report();
        Ok(())
    }

    fn techniques(&self) -> Techniques {
        find::<IndirectLight>(&self.0.features).techniques()
    }

    fn drawn_scene<'a>(&'a self, shot: &'a Shot, bloom: Option<Rc<ReadBack>>) -> DrawnScene<'a> {
        DrawnScene {
            shot,
            scene: &self.0.scene,
            camera: self.0.camera_view(shot),
            world: &self.0.world,
            lights: &self.0.lights,
            lists: find(&self.0.features),
            cookies: self.0.assets.cookies(),
            spread_light: bloom.map(|read_back| SpreadLight::new(&read_back)),
            techniques: self.techniques(),
            has_users_shaders: self.0.pipelines.shaders().folder.is_some(),
        }
    }
}
