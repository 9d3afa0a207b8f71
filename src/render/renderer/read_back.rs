//! Frames that the CPU waits for and reads: pictures, and the numbers that the pixel probe explains.

use std::rc::Rc;

use bytemuck::Pod;
use glam::UVec2;

use super::{Renderer, request::Request};
use crate::{
    Result,
    render::{
        frame::{LinearPicture, Picture, ReadBack, Shot, tiles::Tile},
        inspect::{
            Cover, DrawnScene, InspectedPixel, Inspection, LightLoad, Probe, SpreadLight, Subject, SurfaceWords, Words,
        },
    },
    scene::bounds::Frustum,
};

impl Renderer {
    /// Draws one frame and waits for its picture.
    pub fn render(&mut self, shot: &Shot) -> Result<Picture> {
        let tiles = self.tiles(shot)?;
        let mut picture = Picture::black(shot.width, shot.height)?;
        for tile in tiles {
            picture.paste(tile, &self.render_tile(shot, tile)?);
        }
        Ok(picture)
    }

    /// Like `render`, but returns linear light in place of tone-mapped colours.
    pub(crate) fn render_linear(&mut self, shot: &Shot) -> Result<LinearPicture> {
        let shot = Shot { linear_light: true, ..*shot };
        let tiles = self.tiles(&shot)?;
        let mut picture = LinearPicture::black(shot.width, shot.height)?;
        for tile in tiles {
            picture.paste(tile, &self.render_tile(&shot, tile)?);
        }
        Ok(picture)
    }

    /// Explains the pixel at `x`, `y` from the top left, light by light and term by term.
    pub fn probe(&mut self, shot: &Shot, x: u32, y: u32) -> Result<Probe> {
        let at = UVec2::new(x, y);
        let tiles = self.tiles(shot)?;
        shot.check_pixel(at)?;
        let tile = tiles.into_iter().find(|tile| tile.contains(at)).expect("the tiles cover the picture");
        let in_tile = at - tile.origin;
        self.draw_unless_pictured(shot, tile)?;
        let picture = self.picture_request(shot, tile)?;
        let color = ReadBack::of_pixel(&self.device, &picture.targets, in_tile)?;
        let quad = |subject| Inspection::of_quad(subject, tile.size, in_tile);
        let words = |read_back: &ReadBack| Inspection::words(read_back)[Inspection::place_in_quad(in_tile)];

        let mut request = self.inspection_request(shot, tile, &quad(Subject::Surface))?;
        request.read_backs.push(color.clone());
        let spread = self.read_bloom_too(&mut request)?;
        let surface = self.draw_to_read(request)?;
        self.finish_inspecting()?;
        let mut inspected = InspectedPixel { surface: words(&surface), ..InspectedPixel::default() };

        if let Cover::Group(_) = Cover::of(&inspected.surface) {
            let lights = self.draw_to_read(self.inspection_request(shot, tile, &quad(Subject::Lights))?)?;
            let environment = self.draw_to_read(self.inspection_request(shot, tile, &quad(Subject::Environment))?)?;
            let layers = self.draw_layers_to_read(shot, tile, &quad(Subject::Layers))?;
            let indirect = self.draw_indirect_light_to_read(shot, tile, &quad(Subject::IndirectLight))?;
            self.finish_inspecting()?;
            inspected.indirect_light = indirect.map(|indirect| words(&indirect)).unwrap_or_default();
            inspected.layers = layers.map(|layers| words(&layers)).unwrap_or_default();
            inspected.lights = words(&lights);
            inspected.environment = words(&environment);
            self.pose_every_light(shot);
        }
        let [red, green, blue, _] = color.texels::<[u8; 4]>(0)[0];
        Ok(self.drawn_scene(shot, spread).probe(at, [red, green, blue], &inspected))
    }

    /// The CPU's colour for each pixel that shows an opaque surface, row by row. For small pictures only.
    pub(crate) fn cpu_pixels(&mut self, shot: &Shot) -> Result<Vec<Option<[u8; 3]>>> {
        let whole = Tile::whole(shot);
        self.draw_unless_pictured(shot, whole)?;
        let mut request =
            self.inspection_request(shot, whole, &Inspection::of_picture(Subject::Surface, whole.size))?;
        let spread = self.read_bloom_too(&mut request)?;
        let surfaces = self.draw_to_read(request)?;
        let layers = self.draw_layers_to_read(shot, whole, &Inspection::of_picture(Subject::Layers, whole.size))?;
        let surroundings = Inspection::of_picture(Subject::IndirectLight, whole.size);
        let indirect = self.draw_indirect_light_to_read(shot, whole, &surroundings)?;
        let lights = self.inspect(shot, whole, &Inspection::of_picture(Subject::Lights, whole.size))?;
        let environment = self.inspect(shot, whole, &Inspection::of_picture(Subject::Environment, whole.size))?;
        self.pose_every_light(shot);

        let surfaces = Inspection::words(&surfaces);
        let layers = layers.map(|layers| Inspection::words(&layers));
        let indirect = indirect.map(|indirect| Inspection::words(&indirect));
        let scene = self.drawn_scene(shot, spread);
        let mut pixels = Vec::new();
        for index in 0..surfaces.len() {
            let at = UVec2::new(index as u32 % shot.width, index as u32 / shot.width);
            let inspected = InspectedPixel {
                surface: surfaces[index],
                lights: lights[index],
                environment: environment[index],
                layers: layers.as_ref().map(|layers| layers[index]).unwrap_or_default(),
                indirect_light: indirect.as_ref().map(|indirect| indirect[index]).unwrap_or_default(),
            };
            let probe = scene.probe(at, [0; 3], &inspected);
            let is_opaque = probe.alpha == Some(1.0);
            pixels.push(is_opaque.then_some(probe.cpu_pixel));
        }
        Ok(pixels)
    }

    /// The point of an object that each pixel shows, if it shows one, row by row. For small pictures only.
    pub(crate) fn seen_points(&mut self, shot: &Shot) -> Result<Vec<Option<SurfaceWords>>> {
        let whole = Tile::whole(shot);
        let pixels = self.inspect(shot, whole, &Inspection::of_picture(Subject::Surface, whole.size))?;
        let seen = |words| matches!(Cover::of(words), Cover::Group(_)).then(|| SurfaceWords::new(words));
        Ok(pixels.iter().map(seen).collect())
    }

    pub(crate) fn shows_marker(&mut self, shot: &Shot, pixel: UVec2) -> Result<bool> {
        let shot = Shot { shadows: false, ..*shot };
        let whole = Tile::whole(&shot);
        let quad = self.inspect(&shot, whole, &Inspection::of_quad(Subject::Surface, whole.size, pixel))?;
        Ok(Cover::of(&quad[Inspection::place_in_quad(pixel)]) == Cover::Marker)
    }

    pub(crate) fn light_load(&mut self, shot: &Shot) -> Result<LightLoad> {
        // These two switches do not change the count, and they make the frame cheaper to draw.
        let shot = Shot { lod: true, shadows: false, ..*shot };
        let whole = Tile::whole(&shot);
        let size = LightLoad::size_to_count(whole.size, self.lights.packed.len(), self.work_limit);
        let pixels = self.inspect(&shot, whole, &Inspection::of_picture(Subject::Lights, size))?;
        Ok(LightLoad::mean_of(&pixels))
    }

    /// A window has usually drawn this very picture already.
    fn draw_unless_pictured(&mut self, shot: &Shot, tile: Tile) -> Result<()> {
        if self.pictured == Some((*shot, tile)) { Ok(()) } else { self.draw(shot, tile) }
    }

    /// `None` if the picture has no bloom.
    fn read_bloom_too(&self, request: &mut Request) -> Result<Option<Rc<ReadBack>>> {
        let Some(image) = self.bloom.image().filter(|_| request.hdr.bloom) else { return Ok(None) };
        let read_back = ReadBack::of_half_floats(&self.device, image)?;
        request.read_backs.push(read_back.clone());
        Ok(Some(read_back))
    }

    /// `None` if no material is layered.
    fn draw_layers_to_read(
        &mut self,
        shot: &Shot,
        tile: Tile,
        inspection: &Inspection,
    ) -> Result<Option<Rc<ReadBack>>> {
        if !self.world.has_layers() {
            return Ok(None);
        }
        self.draw_to_read(self.inspection_request(shot, tile, inspection)?).map(Some)
    }

    /// `None` if the picture has none.
    fn draw_indirect_light_to_read(
        &mut self,
        shot: &Shot,
        tile: Tile,
        inspection: &Inspection,
    ) -> Result<Option<Rc<ReadBack>>> {
        if !self.indirect.techniques().any() {
            return Ok(None);
        }
        self.draw_to_read(self.inspection_request(shot, tile, inspection)?).map(Some)
    }

    fn render_tile<T: Pod>(&mut self, shot: &Shot, tile: Tile) -> Result<Vec<T>> {
        self.draw_overview(shot, tile)?;
        let read_back = self.draw_to_read(self.picture_request(shot, tile)?)?;
        self.finish()?;
        Ok(read_back.texels(0))
    }

    fn inspect(&mut self, shot: &Shot, tile: Tile, inspection: &Inspection) -> Result<Vec<Words>> {
        let read_back = self.draw_to_read(self.inspection_request(shot, tile, inspection)?)?;
        self.finish_inspecting()?;
        Ok(Inspection::words(&read_back))
    }

    /// Starts a frame that copies out all that it draws. The copy can be read once the frame has finished.
    fn draw_to_read(&mut self, mut request: Request) -> Result<Rc<ReadBack>> {
        let read_back = ReadBack::of_all_pixels(&self.device, &request.targets)?;
        request.read_backs.push(read_back.clone());
        self.draw_frame(&request)?;
        Ok(read_back)
    }

    fn finish_inspecting(&mut self) -> Result<()> {
        self.finish()?;
        // This frame did not draw the picture, so its times must not be reported as the picture's.
        self.report = None;
        Ok(())
    }

    /// A frame does not update some of the lights that are out of view, but the probe lists all of them.
    fn pose_every_light(&mut self, shot: &Shot) {
        let camera = self.camera_view(shot);
        self.lights.all.animate(&self.scene, shot.time, &camera, Frustum::EVERYTHING);
    }

    fn drawn_scene<'a>(&'a self, shot: &'a Shot, spread: Option<Rc<ReadBack>>) -> DrawnScene<'a> {
        DrawnScene {
            shot,
            scene: &self.scene,
            camera: self.camera_view(shot),
            world: &self.world,
            lights: &self.lights,
            casters: self.shadow_maps.casters(),
            spread_light: spread.map(|read_back| SpreadLight::new(&read_back)),
            techniques: self.indirect.techniques(),
            has_users_shaders: self.pipelines.shaders().folder.is_some(),
        }
    }
}
