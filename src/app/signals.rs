//! Ctrl+C and similar signals. They end the process at once, as usual, unless edits, samples or a film must be saved first.

use std::{
    io,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::SeqCst},
    },
    time::Instant,
};

use signal_hook::{consts, flag, low_level};

use crate::{Error, Result};

/// `timeout` and job runners send their signal twice at once: to the program, and to its process group.
const LEAST_MILLISECONDS_BETWEEN_INTERRUPTS: u64 = 500;

#[derive(Clone, Default)]
pub struct Signals {
    ends_at_once: Arc<AtomicBool>,
    /// The signal that came, or 0.
    caught: Arc<AtomicUsize>,
}

impl Signals {
    /// This changes the signal handlers of the whole process, and cannot be undone. So library code must not call it.
    pub fn listening() -> Result<Self> {
        let signals = Self::default();
        signals.listen().map_err(|error| Error::new(format_args!("cannot listen for Ctrl+C: {error}")))?;
        Ok(signals)
    }

    fn listen(&self) -> io::Result<()> {
        self.set_unsaved(false);
        // A signal's actions run in this order.
        self.end_at_second_interrupt()?;
        // Without a terminal, as under nohup, the user may want a hang-up to be ignored.
        #[cfg(unix)]
        let hang_up = io::IsTerminal::is_terminal(&io::stderr()).then_some(consts::SIGHUP);
        #[cfg(not(unix))]
        let hang_up = None;
        for signal in [consts::SIGINT, consts::SIGTERM].into_iter().chain(hang_up) {
            flag::register_conditional_default(signal, self.ends_at_once.clone())?;
            flag::register_usize(signal, self.caught.clone(), signal as usize)?;
        }
        #[cfg(windows)]
        {
            let signals = self.clone();
            super::console_close::listen(move |patience| signals.hold_until_edits_are_kept(patience))?;
        }
        Ok(())
    }

    /// A second Ctrl+C gets out of a program that is stuck.
    fn end_at_second_interrupt(&self) -> io::Result<()> {
        let (first, ends_at_once, began) = (AtomicU64::new(u64::MAX), self.ends_at_once.clone(), Instant::now());
        let note_interrupt = move || {
            let now = began.elapsed().as_millis() as u64;
            if now.saturating_sub(first.fetch_min(now, SeqCst)) >= LEAST_MILLISECONDS_BETWEEN_INTERRUPTS {
                ends_at_once.store(true, SeqCst);
            }
        };
        // SAFETY: the action only reads the clock and uses atomics, both of which a signal handler may do.
        unsafe { low_level::register(consts::SIGINT, note_interrupt) }.map(drop)
    }

    pub fn set_unsaved(&self, is_unsaved: bool) {
        if !self.has_caught() {
            self.ends_at_once.store(!is_unsaved, SeqCst);
        }
    }

    pub fn has_caught(&self) -> bool {
        self.caught.load(SeqCst) != 0
    }

    /// Windows ends the process as soon as its handler for a closed console returns. So where there are edits to keep,
    /// this asks the event loop to end, and gives it up to `patience` to do so.
    #[cfg(any(windows, test))]
    pub fn hold_until_edits_are_kept(&self, patience: std::time::Duration) {
        if !self.ends_at_once.load(SeqCst) {
            self.caught.store(consts::SIGTERM as usize, SeqCst);
            // The main thread ends the process when it has saved the edits, so this sleep usually ends early.
            std::thread::sleep(patience);
        }
    }

    /// Ends the process as the signal would have, so that a shell sees why.
    pub fn pass_on(&self) {
        if self.has_caught() {
            let _ = low_level::emulate_default_handler(self.caught.load(SeqCst) as i32);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_closed_console_ends_the_loop_only_if_there_are_edits_to_keep() {
        for is_unsaved in [false, true] {
            let signals = Signals::default();
            signals.set_unsaved(is_unsaved);
            signals.hold_until_edits_are_kept(Duration::ZERO);
            assert_eq!(signals.has_caught(), is_unsaved);
        }
    }
}
