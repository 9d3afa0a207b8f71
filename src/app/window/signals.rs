//! Ctrl+C and its kin. They end the process at once, as usual, unless there are edits to keep first.

use std::{
    io,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    },
};

use signal_hook::{consts, flag, low_level};

#[derive(Clone, Default)]
pub struct Signals {
    ends_at_once: Arc<AtomicBool>,
    /// The signal that came, or 0.
    caught: Arc<AtomicUsize>,
}

impl Signals {
    /// For the whole process and for good, so a library must not call it.
    pub fn listen(&self) -> io::Result<()> {
        self.set_unsaved(false);
        // Away from a terminal, as under nohup, a hang-up may be meant to be ignored.
        #[cfg(unix)]
        let hang_up = io::IsTerminal::is_terminal(&io::stderr()).then_some(consts::SIGHUP);
        #[cfg(not(unix))]
        let hang_up = None;
        for signal in [consts::SIGINT, consts::SIGTERM].into_iter().chain(hang_up) {
            flag::register_conditional_default(signal, self.ends_at_once.clone())?;
            flag::register_usize(signal, self.caught.clone(), signal as usize)?;
        }
        // A second Ctrl+C gets out of a window that is stuck.
        flag::register(consts::SIGINT, self.ends_at_once.clone()).map(drop)
    }

    pub fn set_unsaved(&self, is_unsaved: bool) {
        if !self.has_caught() {
            self.ends_at_once.store(!is_unsaved, SeqCst);
        }
    }

    pub fn has_caught(&self) -> bool {
        self.caught.load(SeqCst) != 0
    }

    /// Ends the process as the signal would have, so that a shell sees why.
    pub fn pass_on(&self) {
        if self.has_caught() {
            let _ = low_level::emulate_default_handler(self.caught.load(SeqCst) as i32);
        }
    }
}
