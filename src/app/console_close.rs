//! On Windows, closing the terminal does not send a signal. The system calls a handler on a new thread, and then ends
//! the process.

use std::{io, sync::OnceLock, time::Duration};

use windows_sys::{
    Win32::System::Console::{CTRL_CLOSE_EVENT, SetConsoleCtrlHandler},
    core::BOOL,
};

/// The system waits five seconds for the handler.
const PATIENCE: Duration = Duration::from_secs(5);

static ON_CLOSE: OnceLock<Box<dyn Fn(Duration) + Send + Sync>> = OnceLock::new();

/// `on_close` is told how long it may take.
pub fn listen(on_close: impl Fn(Duration) + Send + Sync + 'static) -> io::Result<()> {
    ON_CLOSE.get_or_init(|| Box::new(on_close));
    // SAFETY: the handler is a static function, which may run on any thread.
    let is_added = unsafe { SetConsoleCtrlHandler(Some(handle), true.into()) } != 0;
    if is_added { Ok(()) } else { Err(io::Error::last_os_error()) }
}

extern "system" fn handle(event: u32) -> BOOL {
    if let Some(on_close) = ON_CLOSE.get().filter(|_| event == CTRL_CLOSE_EVENT) {
        on_close(PATIENCE);
    }
    // The other handlers go on to deal with Ctrl+C, or to end the process.
    false.into()
}
