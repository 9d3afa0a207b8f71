//! A scene's own keyframes, and the smooth curve through them.

use glam::Vec3;

use super::curve::{Span, hermite, looped};
use crate::scene::rotation::Rotation;

/// The values that some properties of a camera, a light or an object have at one time. A list of keyframes loops.
///
/// Each field stands for the property of the same name. A property goes smoothly through the keyframes that have it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Keyframe {
    /// In seconds. It must be later than that of the keyframe before.
    pub time: f32,
    /// For a camera, a light or an object.
    pub position: Option<Vec3>,
    /// For a camera or a light.
    pub target: Option<Vec3>,
    /// For a camera.
    pub fov: Option<f32>,
    /// For a camera.
    pub roll: Option<f32>,
    /// For an object.
    pub rotation: Option<Rotation>,
    /// For an object.
    pub scale: Option<Vec3>,
    /// For a light.
    pub direction: Option<Vec3>,
    /// For a light.
    pub color: Option<Vec3>,
    /// For a light.
    pub ambient: Option<Vec3>,
    /// For a light.
    pub diffuse: Option<Vec3>,
    /// For a light.
    pub specular: Option<Vec3>,
    /// For a light.
    pub intensity: Option<f32>,
    /// For a light.
    pub cone: Option<[f32; 2]>,
}

impl Keyframe {
    /// A keyframe that has no values yet.
    pub fn new(time: f32) -> Self {
        Self { time, ..Self::default() }
    }
}

/// One field of [`Keyframe`]. Its values are interpolated as vectors, whatever their type.
pub struct Track {
    pub name: &'static str,
    pub get: fn(&Keyframe) -> Option<Vec3>,
    set: fn(&mut Keyframe, Vec3),
    /// From the second keyframe to the first.
    pub copy: fn(&mut Keyframe, &Keyframe),
}

macro_rules! track {
    ($field:ident) => {
        track!($field, |vector| vector, |vector| vector)
    };
    ($field:ident, $to_vector:expr, $from_vector:expr) => {
        Track {
            name: stringify!($field),
            get: |keyframe| keyframe.$field.map($to_vector),
            set: |keyframe, vector| keyframe.$field = Some(vector).map($from_vector),
            copy: |keyframe, other| keyframe.$field = other.$field,
        }
    };
}

pub const TRACKS: &[Track] = &[
    track!(position),
    track!(target),
    track!(fov, Vec3::splat, |vector| vector.x),
    track!(roll, Vec3::splat, |vector| vector.x),
    // A rotation vector is the axis times the angle. Unlike a quaternion, it can tell one turn from two.
    track!(rotation, |rotation| rotation.axis.normalize_or_zero() * rotation.angle, |vector| Rotation::new(
        vector.normalize_or(Vec3::Y),
        vector.length()
    )),
    track!(scale),
    track!(direction, Vec3::normalize_or_zero, |vector| vector.normalize_or(Vec3::NEG_Y)),
    track!(color),
    track!(ambient),
    track!(diffuse),
    track!(specular),
    track!(intensity, Vec3::splat, |vector| vector.x),
    track!(cone, |[inner, outer]| Vec3::new(inner, outer, 0.0), |vector| [vector.x.min(vector.y), vector.y]),
];

/// The keyframes start again after this many seconds.
pub fn duration(keyframes: &[Keyframe]) -> f32 {
    keyframes.last().map_or(0.0, |last| last.time)
}

/// The values at the scene's `time`, of each property that any of the keyframes has.
pub fn interpolated(keyframes: &[Keyframe], time: f64) -> Keyframe {
    let duration = duration(keyframes);
    let mut result = Keyframe::default();
    for track in TRACKS {
        let keys = Vec::from_iter(keyframes.iter().filter_map(|own| Some((f64::from(own.time), (track.get)(own)?))));
        let (Some(first), Some(last)) = (keys.first(), keys.last()) else { continue };
        let is_closed = first.0 == 0.0 && last.0 == f64::from(duration) && first.1 == last.1;
        let number = |axis| Spline { keys: &keys, axis, is_closed }.at(looped(time, duration)) as f32;
        (track.set)(&mut result, [0, 1, 2].map(number).into());
    }
    result
}

/// A monotone cubic spline (Fritsch and Butland, 1984) through one number of each key. It never overshoots a key, so an
/// intensity stays positive and an object does not sink into the floor.
struct Spline<'a> {
    keys: &'a [(f64, Vec3)],
    axis: usize,
    /// It ends where it began, and goes on into the next loop without slowing down.
    is_closed: bool,
}

impl Spline<'_> {
    fn at(&self, time: f64) -> f64 {
        let Span { key, seconds, share } = Span::at(time, self.keys, |(own, _)| *own);
        if share == 0.0 {
            return self.value(key);
        }
        hermite([self.value(key), self.value(key + 1)], [self.slope(key), self.slope(key + 1)], seconds, share)
    }

    fn value(&self, key: usize) -> f64 {
        self.keys[key].1[self.axis].into()
    }

    fn seconds_after(&self, key: usize) -> f64 {
        self.keys[key + 1].0 - self.keys[key].0
    }

    /// The harmonic mean of the speeds before and after the key. It is 0 where the value turns round.
    fn slope(&self, key: usize) -> f64 {
        let last = self.keys.len() - 1;
        let spans = match (key == 0 || key == last, self.is_closed) {
            (false, _) => [key - 1, key],
            (true, true) => [last - 1, 0],
            (true, false) => return 0.0,
        };
        let [before, after] =
            spans.map(|start| (self.value(start + 1) - self.value(start)) / self.seconds_after(start));
        if before * after > 0.0 { 2.0 * before * after / (before + after) } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn intensities(keys: &[(f32, f32)]) -> impl Fn(f64) -> f32 + use<> {
        let keyframe = |&(time, intensity): &(f32, f32)| Keyframe { intensity: Some(intensity), ..Keyframe::new(time) };
        let keyframes = Vec::from_iter(keys.iter().map(keyframe));
        move |time| interpolated(&keyframes, time).intensity.unwrap()
    }

    #[test]
    fn two_keyframes_give_a_smoothstep_that_loops() {
        let at = intensities(&[(0.0, 1.0), (0.7, 3.0)]);
        for (time, expected) in [(0.0, 1.0), (0.175, 1.3125), (0.35, 2.0), (0.7, 3.0), (1.05, 2.0), (-0.525, 1.3125)] {
            assert!((at(time) - expected).abs() < 1e-5, "{} at {time}", at(time));
        }
    }

    #[test]
    fn the_speed_never_jumps_and_no_key_is_overshot() {
        let at = intensities(&[(0.0, 1.0), (0.5, 9.0), (0.75, 9.5), (3.0, 0.0), (4.0, 1.0)]);
        for time in [0.5, 0.75, 3.0, 4.0] {
            let [before, after] = [at(time) - at(time - 1e-3), at(time + 1e-3) - at(time)].map(|step| step / 1e-3);
            assert!((before - after).abs() < 0.2, "{before} and {after} at {time}");
        }
        // The harmonic mean of 1 and 16, where one loop meets the next.
        assert!(((at(4.0001) - at(3.9999)) / 2e-4 - 32.0 / 17.0).abs() < 0.02);
        assert!((0..400).all(|step| (0.0..=9.5).contains(&at(f64::from(step) / 100.0))));
    }

    #[test]
    fn each_property_follows_only_the_keyframes_that_have_it() {
        let turned = |time, angle| Keyframe { rotation: Some(Rotation::new(Vec3::X, angle)), ..Keyframe::new(time) };
        let moved = Keyframe { position: Some(Vec3::ONE), ..Keyframe::new(0.5) };
        let halfway = interpolated(&[turned(0.0, 0.0), moved, turned(2.0, 720.0)], 1.0);
        assert_eq!(halfway, Keyframe { position: Some(Vec3::ONE), ..turned(0.0, 360.0) });
    }
}
