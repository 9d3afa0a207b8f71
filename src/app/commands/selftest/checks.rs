//! The ways in which a case's picture is checked.

use glam::Vec3;

use crate::{
    Picture, Renderer, Result, Shot,
    render::{ROUNDING_LEVELS, TraceSettings, is_near},
};

const SIDE: u32 = 128;

/// The pictures have one sample in each pixel, so that each pixel shows the equation at its centre.
pub fn shot() -> Shot {
    Shot { msaa: 1, ..Shot::new(SIDE, SIDE) }
}

pub enum Check {
    /// Each opaque pixel has the colour that the CPU calculates for the same surface and lights.
    Equation,
    /// These pixels have colours that were worked out from the equation. Their places are in 64ths of the picture. They
    /// are checked with one sample and with four.
    Pixels(&'static [([u32; 2], [u8; 3])]),
    /// The picture is the same with this optimisation off.
    Same(&'static str, fn(&mut Shot)),
    /// The picture is within 35 dB, after a 4 × 4 box filter, with this optimisation off.
    Close(&'static str, fn(&mut Shot)),
    /// Some chunks are drawn, and no coloured pixel shows between them in a grey scene.
    NoCracks,
    /// Some light has spread into the picture's empty left half, and the whole picture has this mean.
    Glow { mean_level: f64 },
    /// The path-traced picture's mean light is within 2% of this, which was worked out by hand.
    PathTraced([f32; 3]),
}

impl Check {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Equation => "the equation on the CPU",
            Self::Pixels(_) => "known colours",
            Self::NoCracks => "no cracks",
            Self::Glow { .. } => "light is spread and kept",
            Self::PathTraced(_) => "path tracer",
            Self::Same(name, _) | Self::Close(name, _) => name,
        }
    }

    /// Whether it passes, and what was found.
    pub fn run(&self, renderer: &mut Renderer) -> Result<(bool, String)> {
        match self {
            Self::Equation => equation(renderer),
            Self::Pixels(expected) => pixels(renderer, expected),
            Self::NoCracks => no_cracks(renderer),
            Self::Glow { mean_level } => glow(renderer, *mean_level),
            Self::PathTraced(light) => path_traced(renderer, Vec3::from(*light)),
            Self::Same(_, switch) => with_and_without(renderer, *switch).map(|[fast, plain]| {
                let differing = fast.pixels().iter().zip(plain.pixels()).filter(|(a, b)| a != b).count();
                (differing == 0 && !is_blank(&fast), format!("{differing} pixels differ"))
            }),
            Self::Close(_, switch) => with_and_without(renderer, *switch).map(|[fast, plain]| {
                let psnr = filtered_psnr(&fast, &plain);
                (psnr >= 35.0 && !is_blank(&fast), format!("{psnr:.1} dB"))
            }),
        }
    }
}

fn equation(renderer: &mut Renderer) -> Result<(bool, String)> {
    let (drawn, expected) = (renderer.render(&shot())?, renderer.inspector().cpu_pixels(&shot())?);
    let pairs = drawn.pixels().iter().zip(expected).filter_map(|(&drawn, expected)| Some((drawn, expected?)));
    let agreements: Vec<_> = pairs.map(|(drawn, expected)| is_near(drawn, expected)).collect();
    let percent = 100.0 * agreements.iter().filter(|&&agrees| agrees).count() as f64 / agreements.len().max(1) as f64;
    Ok((percent >= 99.5 && agreements.len() > 1000, format!("{percent:.1}% of {} pixels agree", agreements.len())))
}

fn pixels(renderer: &mut Renderer, expected: &[([u32; 2], [u8; 3])]) -> Result<(bool, String)> {
    for msaa in [1, 4] {
        let picture = renderer.render(&Shot { msaa, ..shot() })?;
        for &(at, color) in expected {
            let [x, y] = at.map(|share| share * SIDE / 64);
            let drawn = picture.pixels()[(y * SIDE + x) as usize];
            if !is_near(drawn, color) {
                return Ok((false, format!("pixel {x}, {y} is {drawn:?} and not {color:?}, with MSAA {msaa}")));
            }
        }
    }
    Ok((true, format!("{} of {0} agree", expected.len())))
}

fn no_cracks(renderer: &mut Renderer) -> Result<(bool, String)> {
    let picture = renderer.render(&shot())?;
    let chunks = renderer.take_report().unwrap_or_default().counters.chunks;
    let cracks = picture.pixels().iter().filter(|[red, green, _]| red != green).count();
    Ok((chunks > 1 && cracks == 0 && !is_blank(&picture), format!("{cracks} pixels between {chunks} chunks")))
}

fn glow(renderer: &mut Renderer, expected_mean: f64) -> Result<(bool, String)> {
    let picture = renderer.render(&shot())?;
    let levels = picture.pixels().as_flattened();
    let mean = levels.iter().copied().map(f64::from).sum::<f64>() / levels.len() as f64;
    let [beside_edge, ..] = picture.pixels()[(SIDE / 2 - 1) as usize];
    let is_kept = (mean / expected_mean - 1.0).abs() < 0.01;
    Ok((
        is_kept && beside_edge > ROUNDING_LEVELS,
        format!("the mean is {mean:.1}, and {beside_edge} lies beside the edge"),
    ))
}

fn path_traced(renderer: &mut Renderer, expected: Vec3) -> Result<(bool, String)> {
    let (shot, settings) = (Shot::new(32, 32), TraceSettings { samples: 16, ..TraceSettings::default() });
    renderer.trace_all(&shot, &settings)?;
    let pixels = renderer.traced_picture(&shot, &settings)?.pixels;
    let mean = pixels.iter().map(|pixel| pixel.truncate()).sum::<Vec3>() / pixels.len() as f32;
    let error = (mean / expected - 1.0).abs().max_element();
    Ok((error < 0.02, format!("the mean light is {:.1}% from its true value", 100.0 * error)))
}

/// Each picture is the last of a few frames. That also tests the optimisations that use results from the frame before.
fn with_and_without(renderer: &mut Renderer, switch: fn(&mut Shot)) -> Result<[Picture; 2]> {
    let mut shot = Shot::new(SIDE, SIDE);
    (0..2).try_for_each(|_| renderer.render(&shot).map(drop))?;
    let with = renderer.render(&shot)?;
    switch(&mut shot);
    Ok([with, renderer.render(&shot)?])
}

fn is_blank(picture: &Picture) -> bool {
    picture.pixels().iter().all(|pixel| *pixel == picture.pixels()[0])
}

fn filtered_psnr(a: &Picture, b: &Picture) -> f64 {
    let side = SIDE as usize;
    let mut errors = vec![[0.0; 3]; side * side / 16];
    for (index, (a, b)) in a.pixels().iter().zip(b.pixels()).enumerate() {
        let block = &mut errors[index / side / 4 * (side / 4) + index % side / 4];
        (0..3).for_each(|channel| block[channel] += (f64::from(a[channel]) - f64::from(b[channel])) / 16.0);
    }
    let errors = errors.as_flattened();
    10.0 * (255.0 * 255.0 * errors.len() as f64 / errors.iter().map(|error| error * error).sum::<f64>()).log10()
}
