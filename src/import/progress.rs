//! A progress bar on stderr that appears only once a load has proved slow.

use std::{
    path::Path,
    sync::atomic::{AtomicUsize, Ordering},
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use rayon::prelude::*;

const QUIET_FOR: Duration = Duration::from_millis(500);
/// How many items of work pass between two looks at the clock.
const STRIDE: usize = 1 << 14;

/// Clears its bar when dropped.
pub struct Progress {
    bar: ProgressBar,
    started: Instant,
}

impl Progress {
    pub fn new(file: &Path) -> Self {
        let style = ProgressStyle::with_template("{prefix}: {msg:18} {wide_bar} {percent:>3}%");
        let bar = ProgressBar::hidden()
            .with_style(style.expect("the template is valid"))
            .with_prefix(crate::text::escaped(file.file_name().unwrap_or_default().display()))
            .with_finish(ProgressFinish::AndClear);
        Self { bar, started: Instant::now() }
    }

    /// Passes on `items`, of which there are about `total`, and moves the bar as they go by.
    pub fn track<I: IntoIterator>(&self, stage: &'static str, total: usize, items: I) -> impl Iterator<Item = I::Item> {
        items.into_iter().enumerate().map(move |(done, item)| {
            if done % STRIDE == 0 {
                self.show(stage, done, total);
            }
            item
        })
    }

    /// The same on every core, if there are enough items to be worth it.
    pub fn track_parallel<I: IndexedParallelIterator>(
        &self,
        stage: &'static str,
        items: I,
    ) -> impl IndexedParallelIterator<Item = I::Item> {
        let (total, done) = (items.len(), AtomicUsize::new(0));
        items.with_min_len(STRIDE).enumerate().map(move |(index, item)| {
            if index % STRIDE == 0 {
                self.show(stage, done.fetch_add(STRIDE, Ordering::Relaxed), total);
            }
            item
        })
    }

    pub fn show(&self, stage: &'static str, done: usize, total: usize) {
        if self.started.elapsed() < QUIET_FOR {
            return;
        }
        if self.bar.is_hidden() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_length(total as u64);
        self.bar.set_position(done as u64);
        self.bar.set_message(stage);
    }
}
