//! The system's dialog for opening a file. The window goes on drawing while it is up.

use std::{
    path::{Path, PathBuf},
    task::Waker,
    time::{Duration, Instant},
};

use winit::window::Window;

use super::task::Task;
use crate::{Error, Result, scene::ModelFormat};

/// rfd gives the same answer when the user cancels and when it cannot show a dialog. Nobody cancels within this time,
/// so an earlier answer means that there was no dialog.
const TOO_SOON: Duration = Duration::from_millis(250);

#[derive(Default)]
pub struct FileDialog(Option<Task<Result<Option<PathBuf>>>>);

impl FileDialog {
    /// `near` is a file whose folder to start in.
    pub fn open(&mut self, window: &Window, near: Option<&Path>, waker: &Waker) {
        if self.0.is_some() {
            return;
        }
        let extensions = ModelFormat::EXTENSIONS.iter().map(|known| known.0).chain(["toml", "brdf"]);
        // On Linux the filters are case-sensitive, and CAD programs write names such as MODEL.STL.
        let extensions = Vec::from_iter(extensions.flat_map(|extension| [extension.into(), extension.to_uppercase()]));
        let mut dialog = rfd::AsyncFileDialog::new()
            .set_title("Open a scene or a model")
            .add_filter("Scenes and models", &extensions)
            .set_parent(window);
        let near = std::path::absolute(near.unwrap_or(Path::new("scene"))).unwrap_or_default();
        if let Some(folder) = near.parent().filter(|folder| folder.is_dir()) {
            dialog = dialog.set_directory(folder);
        }
        // On macOS, the dialog must be started on the main thread.
        let (answer, start) = (dialog.pick_file(), Instant::now());
        self.0 = Some(Task::start(waker, move |_| match pollster::block_on(answer) {
            None if start.elapsed() < TOO_SOON => {
                Err(Error::new("no file dialog opened; on Linux it needs xdg-desktop-portal or zenity"))
            }
            file => Ok(file.map(PathBuf::from)),
        }));
    }

    /// The file that was chosen, once.
    pub fn answer(&mut self) -> Option<Result<PathBuf>> {
        Task::finish(&mut self.0)?.transpose()
    }
}
