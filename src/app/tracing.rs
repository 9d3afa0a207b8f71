//! Path-traces a picture for a command: with a progress bar, and so that Ctrl+C keeps the samples so far.

use std::{cell::Cell, env, ops::ControlFlow, path::PathBuf, rc::Rc};

use indicatif::ProgressBar;

use super::{console, signals::Signals};
use crate::{
    Error, Renderer, Result, Shot, files,
    render::{TraceSettings, TracedPicture},
};

pub struct Tracing {
    settings: TraceSettings,
    signals: Signals,
    last_picture: Cell<Option<Rc<TracedPicture>>>,
    /// An animation has one bar for all its frames instead.
    pub shows_progress: bool,
}

impl Tracing {
    pub fn new(settings: TraceSettings, signals: Signals) -> Self {
        Self { settings, signals, last_picture: Cell::new(None), shows_progress: true }
    }

    /// After Ctrl+C it has fewer samples than were asked for, but the same number in every pixel.
    pub fn picture(&self, renderer: &mut Renderer, shot: &Shot) -> Result<Rc<TracedPicture>> {
        // The picture before this one has been written.
        self.last_picture.take();
        let wanted = self.settings.samples;
        let bar =
            if self.shows_progress { console::progress("tracing samples", wanted) } else { ProgressBar::hidden() };
        let picture = Rc::new(renderer.path_trace(shot, &self.settings, |samples| {
            // From here on, Ctrl+C must wait until the samples have been saved.
            self.signals.set_unsaved(true);
            log::trace!("samples so far: {samples}");
            bar.set_position(samples.into());
            if self.signals.has_caught() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?);
        bar.finish_and_clear();
        let samples = picture.sample_count();
        if samples < wanted {
            log::warn!("stopped after {samples} of {wanted} samples; keeping the picture so far");
        }
        self.last_picture.set(Some(picture.clone()));
        Ok(picture)
    }

    /// For an error that came after the tracing. It saves the last picture's samples wherever it can, and says where.
    pub fn keep_samples(&self, error: Error) -> Error {
        let Some(picture) = self.last_picture.take() else { return error };
        for folder in [Some(PathBuf::new()), dirs::home_dir(), Some(env::temp_dir())].into_iter().flatten() {
            let path = files::unused_path(&folder, "tealight-samples", "exr");
            if picture.save_exr(&path).is_ok() {
                let advice = "`tealight merge` makes a picture of them";
                return Error::new(format_args!("{error}. The samples are kept in {}; {advice}", path.display()));
            }
        }
        error
    }
}
