//! Runs tobj on a second thread, and feeds it text as fast as that is rewritten.

use std::{
    io::{self, BufReader, Cursor, Read},
    mem, panic,
    path::Path,
    sync::mpsc::{self, Receiver, SyncSender},
    thread,
};

use crate::{Error, Result};

const CHUNK_BYTES: usize = 256 << 10;
/// Enough to keep tobj busy while a run of statements that are slow to rewrite goes by.
const CHUNKS_IN_FLIGHT: usize = 16;

/// The text on its way to tobj.
pub struct Input {
    /// Append a statement here, then call [`Self::end_line`].
    pub text: String,
    sender: SyncSender<String>,
}

impl Input {
    pub fn end_line(&mut self) {
        self.text.push('\n');
        if self.text.len() >= CHUNK_BYTES {
            self.send();
        }
    }

    pub fn line(&mut self, statement: &str) {
        self.text.push_str(statement);
        self.end_line();
    }

    fn send(&mut self) {
        // This fails only if tobj has stopped reading, and then `parse` reports tobj's reason.
        let _ = self.sender.send(mem::take(&mut self.text));
    }
}

/// The other end of [`Input`].
struct Output {
    receiver: Receiver<String>,
    chunk: Cursor<String>,
}

impl Read for Output {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.chunk.read(buffer)? {
            0 => {
                self.chunk = Cursor::new(self.receiver.recv().unwrap_or_default());
                self.chunk.read(buffer)
            }
            length => Ok(length),
        }
    }
}

/// The polygons that tobj finds in the text that `rewrite` gives it, and what `rewrite` returns.
pub fn parse<T>(path: &Path, rewrite: impl FnOnce(&mut Input) -> Result<T>) -> Result<(Vec<tobj::Mesh>, T)> {
    let cannot_start = |error| Error::in_file(path, format_args!("cannot start to parse it: {error}"));
    let (sender, receiver) = mpsc::sync_channel(CHUNKS_IN_FLIGHT);
    let run_tobj = move || {
        let options = tobj::LoadOptions { single_index: true, ..Default::default() };
        let no_libraries = |_: &Path| Err(tobj::LoadError::OpenFileFailed);
        let mut text = BufReader::new(Output { receiver, chunk: Cursor::default() });
        tobj::load_obj_buf(&mut text, &options, no_libraries)
    };
    let parser = thread::Builder::new().name("tobj".into()).spawn(run_tobj).map_err(cannot_start)?;

    let mut input = Input { text: String::new(), sender };
    let rewritten = rewrite(&mut input);
    input.send();
    drop(input);
    let parsed = parser.join().unwrap_or_else(|payload| panic::resume_unwind(payload));

    // Our own error comes first, because it names the line.
    let rewritten = rewritten?;
    let (models, _) = parsed.map_err(|error| Error::in_file(path, error))?;
    Ok((models.into_iter().map(|model| model.mesh).collect(), rewritten))
}
