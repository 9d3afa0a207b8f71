//! The student's picture beside the expected one. The GPU finds the point that each pixel shows, and other threads
//! colour those points. After a move they paint a coarse picture first, so that dragging stays quick.

use std::{
    sync::{Arc, OnceLock},
    task::Waker,
};

use glam::{UVec2, Vec3};

use super::loaded::Loaded;
use crate::{
    Picture, Renderer, Result, Shot,
    app::window::task::{IsUnwanted, Task},
    exercise::{Function, Pixel},
};

/// A picture with more pixels than this is painted at a lower resolution, and enlarged.
const MOST_PIXELS: u32 = 400_000;
/// A coarse picture has one colour for each square of this many pixels a side.
const COARSE_STRIDE: u32 = 3;
/// The student's side has this colour while their file cannot be run.
const EMPTY: [u8; 3] = [14, 14, 14];

#[derive(Default)]
pub struct Canvas {
    /// What is being painted, or was painted last.
    job: Option<Job>,
    running: Option<Task<Option<Picture>>>,
    pub picture: Option<Picture>,
}

#[derive(Clone)]
struct Job {
    view: Arc<View>,
    time: f64,
    answer: Option<Arc<Function>>,
    stride: u32,
    /// The colours of the expected picture. A save does not change them, so they are handed on to the next job.
    expected: Arc<OnceLock<Vec<[u8; 3]>>>,
}

/// The scene as one of the two pictures sees it.
struct View {
    /// It has the size of both pictures together.
    shot: Shot,
    /// Each of `pixels` covers a square of this many of the window's pixels a side.
    scale: u32,
    size: UVec2,
    pixels: Vec<Pixel>,
}

impl Canvas {
    /// Returns whether there is a new picture.
    pub fn update(
        &mut self,
        renderer: &mut Renderer,
        shot: Shot,
        loaded: &Arc<Loaded>,
        answer: Option<&Arc<Function>>,
        waker: &Waker,
    ) -> Result<bool> {
        let painted = Task::finish(&mut self.running).flatten();
        let is_new = painted.is_some();
        self.picture = painted.or(self.picture.take());

        // The scene stands still, and only `picture.glsl` is told the time.
        let (time, shot) = (shot.time, Shot { time: 0.0, ..shot });
        let Some(stride) = self.stride_due(shot, time, answer) else { return Ok(is_new) };
        let view = match &self.job {
            Some(last) if last.view.shot == shot => last.view.clone(),
            _ => Arc::new(View::new(renderer, shot)?),
        };
        let same_pixels =
            self.job.take().filter(|last| (last.view.shot, last.time, last.stride) == (shot, time, stride));
        let expected = same_pixels.map(|last| last.expected).unwrap_or_default();
        let job = self.job.insert(Job { view, time, answer: answer.cloned(), stride, expected }).clone();
        let loaded = loaded.clone();
        self.running = Some(Task::start(waker, move |is_unwanted| job.paint(&loaded, is_unwanted)));
        Ok(is_new)
    }

    /// The stride of the picture to start now, if one is due.
    fn stride_due(&self, shot: Shot, time: f64, answer: Option<&Arc<Function>>) -> Option<u32> {
        let Some(last) = &self.job else { return Some(COARSE_STRIDE) };
        let has_moved = last.view.shot != shot || last.time != time;
        let has_new_answer = last.answer.as_ref().map(Arc::as_ptr) != answer.map(Arc::as_ptr);
        let was_coarse = last.stride == COARSE_STRIDE;
        // A move waits for a coarse picture. Otherwise none would ever be finished during a drag.
        if was_coarse && self.running.is_some() && !has_new_answer {
            return None;
        }
        if has_moved {
            return Some(COARSE_STRIDE);
        }
        (was_coarse || has_new_answer).then_some(1)
    }

    /// `at` is in the window's pixels, from the top left of one picture.
    pub fn pixel(&self, at: UVec2) -> Option<Pixel> {
        self.job.as_ref().map(|job| job.pixel(at / job.view.scale))
    }
}

impl View {
    fn new(renderer: &mut Renderer, shot: Shot) -> Result<Self> {
        let shown = UVec2::new(shot.width / 2, shot.height).max(UVec2::ONE);
        let scale = (shown.element_product() as f32 / MOST_PIXELS as f32).sqrt().ceil() as u32;
        let size = shown.map(|side| side.div_ceil(scale));
        let own_shot = Shot { width: size.x, height: size.y, lod: false, shadows: false, ..shot };
        let camera = renderer.camera_view(&own_shot);

        let mut pixels = Vec::new();
        for (index, seen) in (0..).zip(renderer.inspector().seen_points(&own_shot)?) {
            let place = (UVec2::new(index % size.x, index / size.x).as_vec2() + 0.5) / size.as_vec2();
            let [position, normal, color] =
                seen.map_or([Vec3::ZERO; 3], |seen| [seen.position, seen.normal, seen.color]);
            let ray = camera.ray(2.0 * place - 1.0);
            pixels.push(Pixel {
                is_object: seen.is_some(),
                position,
                normal,
                color,
                eye: camera.position,
                ray,
                place,
                time: 0.0,
            });
        }
        Ok(Self { shot, scale, size, pixels })
    }
}

impl Job {
    fn pixel(&self, at: UVec2) -> Pixel {
        let at = at.min(self.view.size - 1);
        Pixel { time: self.time as f32, ..self.view.pixels[(at.y * self.view.size.x + at.x) as usize] }
    }

    fn paint(&self, loaded: &Loaded, is_unwanted: &IsUnwanted) -> Option<Picture> {
        let size = self.view.size.map(|side| side.div_ceil(self.stride));
        let places = (0..size.element_product()).map(|index| UVec2::new(index % size.x, index / size.x));
        let pixels = Vec::from_iter(places.map(|place| self.pixel(place * self.stride + self.stride / 2)));
        let own = match &self.answer {
            Some(answer) => loaded.painter.paint(answer, &pixels, is_unwanted)?,
            None => vec![EMPTY; pixels.len()],
        };
        let expected = match self.expected.get() {
            Some(known) => known,
            None => {
                let painted = loaded.painter.paint(&loaded.checker.solution, &pixels, is_unwanted)?;
                self.expected.get_or_init(|| painted)
            }
        };

        let Shot { width, height, .. } = self.view.shot;
        let enlargement = self.view.scale * self.stride;
        let mut both = Vec::new();
        for y in 0..height {
            for x in 0..width {
                let (colors, x) = if x < width / 2 { (&own, x) } else { (expected, x - width / 2) };
                let at = (UVec2::new(x, y) / enlargement).min(size - 1);
                both.push(colors[(at.y * size.x + at.x) as usize]);
            }
        }
        log::trace!("painted the exercise with a stride of {}", self.stride);
        Some(Picture::from_pixels(width, both))
    }
}
