//! Work on another thread, which wakes the window when it is done.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, Receiver},
    },
    task::Waker,
    thread,
};

/// It says whether the work may as well stop, because its result is no longer wanted.
pub type IsUnwanted<'a> = dyn Fn() -> bool + Sync + 'a;

/// Dropping it tells the work that its result is no longer wanted.
pub struct Task<T> {
    result: Receiver<T>,
    is_dropped: Arc<AtomicBool>,
}

impl<T: Send + 'static> Task<T> {
    pub fn start(waker: &Waker, work: impl FnOnce(&IsUnwanted) -> T + Send + 'static) -> Self {
        let (sender, result) = mpsc::channel();
        let task = Self { result, is_dropped: Arc::default() };
        let (waker, is_dropped) = (waker.clone(), task.is_dropped.clone());
        thread::spawn(move || {
            if sender.send(work(&|| is_dropped.load(Ordering::Relaxed))).is_ok() {
                waker.wake();
            }
        });
        task
    }

    /// If the task has finished, this takes it out of `running` and returns its result.
    pub fn finish(running: &mut Option<Self>) -> Option<T> {
        let result = running.as_ref()?.result.try_recv().ok()?;
        *running = None;
        Some(result)
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.is_dropped.store(true, Ordering::Relaxed);
    }
}
