//! All that a lesson can read and change, by dotted keys: the scene's own keys, and a few under `window`.

use toml_edit::{Item, value};

use super::keys::{Changes, Key, Settings, number, vector};
use crate::{
    Error, Result, Scene,
    app::{
        split_view::Comparison,
        window::{selection::Selection, state::AppState},
    },
    limits,
    scene::{Named, suggest::hint},
};

/// This value gives a key of the scene its default, as leaving it out of the file does.
const DEFAULT: &str = "default";
const WINDOW_KEYS: [&str; 14] = [
    "time",
    "paused",
    "picture",
    "split",
    "samples",
    "bounces",
    "sampling",
    "denoise",
    "refine",
    "shadows",
    "clusters",
    "show_probes",
    "light",
    "click",
];

impl Settings for AppState {
    fn scene(&self) -> &Scene {
        &self.document.scene
    }

    fn setting(&self, key: &[String]) -> Result<Item> {
        match Vec::from_iter(key.iter().map(String::as_str))[..] {
            ["window", name] => self.window_setting(name),
            ref steps => self.document.scene.value_at(steps),
        }
    }

    fn set_unchecked(&mut self, key: &[String], value: &Item) -> Result<()> {
        let steps = Vec::from_iter(key.iter().map(String::as_str));
        if let ["window", name] = steps[..] {
            return self.set_window(name, value);
        }
        let value = if value.as_str() == Some(DEFAULT) { Item::None } else { value.clone() };
        self.document.edit().set_value_at(&steps, value)?;
        // A camera that was moved by hand would hide the change.
        self.document.camera.take_if(|_| steps[0] == "camera");
        Ok(())
    }
}

impl AppState {
    /// Makes all the changes, or none if the scene would not be valid. Returns the changes that take them back.
    pub(super) fn change(&mut self, changes: &[(Key, Item)]) -> Result<Changes> {
        let mut reverse = Changes::new();
        let mut outcome = Ok(());
        for (key, value) in changes {
            outcome = outcome.and_then(|()| {
                reverse.insert(0, (key.clone(), self.setting(key)?));
                self.set_unchecked(key, value)
            });
        }
        let is_valid = |()| if changes.is_empty() { Ok(()) } else { self.document.scene.validate() };
        if let Err(error) = outcome.and_then(is_valid) {
            reverse.iter().try_for_each(|(key, value)| self.set_unchecked(key, value))?;
            return Err(error);
        }
        Ok(reverse)
    }

    fn window_setting(&self, name: &str) -> Result<Item> {
        let trace = &self.truth.settings;
        Ok(match name {
            "time" => value(self.shot.time),
            "paused" => value(self.is_paused),
            "picture" => value(self.truth.shown.name()),
            "split" => value(self.split.comparison.map_or("off", Named::name)),
            "samples" => value(i64::from(trace.samples)),
            "bounces" => value(i64::from(trace.bounces)),
            "sampling" => value(trace.sampling.name()),
            "denoise" => value(trace.denoise),
            "refine" => value(self.shot.refine),
            "shadows" => value(self.shot.shadows),
            "clusters" => value(self.shot.clusters),
            "show_probes" => value(self.shot.show_probes),
            "light" => value(self.selection.and_then(Selection::light_index).map_or(0, |index| index as i64 + 1)),
            "click" => Item::None,
            _ => return Err(unknown_key(name)),
        })
    }

    fn set_window(&mut self, name: &str, item: &Item) -> Result<()> {
        let must_be = |what: &str| Error::new(format_args!("`window.{name}` must be {what}"));
        let flag = || item.as_bool().ok_or_else(|| must_be("true or false"));
        let count = |least: u32, most: u32| {
            let count = number(item).filter(|&count| (f64::from(least)..=f64::from(most)).contains(&count));
            count.map(|count| count.round() as u32).ok_or_else(|| must_be(&format!("from {least} to {most}")))
        };
        match name {
            "time" => self.shot.time = number(item).ok_or_else(|| must_be("a number"))?,
            "paused" => self.is_paused = flag()?,
            "picture" => self.show(choice(name, item)?),
            "split" if item.as_str() == Some("off") => self.split_by(None),
            "split" => self.split_by(Some(choice::<Comparison>(name, item)?)),
            "samples" => self.truth.settings.samples = count(1, limits::SAMPLES - self.truth.settings.first_sample)?,
            "bounces" => self.truth.settings.bounces = count(0, limits::BOUNCES)?,
            "sampling" => self.truth.settings.sampling = choice(name, item)?,
            "denoise" => self.truth.settings.denoise = flag()?,
            "refine" => self.shot.refine = flag()?,
            "shadows" => self.shot.shadows = flag()?,
            "clusters" => self.shot.clusters = flag()?,
            "show_probes" => self.shot.show_probes = flag()?,
            "light" => {
                let number = count(0, self.document.scene.lights.len() as u32)? as usize;
                self.selection = number.checked_sub(1).map(Selection::light);
            }
            "click" if item.is_none() => (self.probed, self.truth.paths, self.point_to_click) = (None, None, None),
            "click" => self.point_to_click = Some(vector(item).ok_or_else(|| must_be("a point, such as [0, 1, 0]"))?),
            _ => return Err(unknown_key(name)),
        }
        Ok(())
    }
}

fn unknown_key(name: &str) -> Error {
    Error::new(format_args!("`window.{name}` is an unknown key{}", hint(name, WINDOW_KEYS)))
}

fn choice<T: Named>(name: &str, item: &Item) -> Result<T> {
    item.as_str().and_then(T::from_name).ok_or_else(|| {
        let names = Vec::from_iter(T::ALL.iter().map(|choice| choice.name()));
        Error::new(format_args!("`window.{name}` must be one of these: {}", names.join(", ")))
    })
}
