//! A message may name the user's folders. A report is meant to be published, so it must not.

use std::{env, path::PathBuf};

use crate::app::setup::Setup;

pub fn anonymous(message: &str, setup: &Setup) -> String {
    let folders = [setup.shaders.clone(), env::current_exe().ok(), Some(env::temp_dir()), dirs::home_dir()];
    let user = ["USER", "USERNAME", "LOGNAME"].into_iter().find_map(|variable| env::var(variable).ok());
    without(message, &Vec::from_iter(folders.into_iter().flatten()), user.as_deref())
}

fn without(message: &str, known_paths: &[PathBuf], user: Option<&str>) -> String {
    // These go first, since a path may have spaces, and need not have a slash.
    let mut message = message.to_owned();
    for path in known_paths.iter().filter(|path| path.file_name().is_some()) {
        message = message.replace(&*path.to_string_lossy(), "/");
    }
    let is_private = |word: &str| {
        let bare = word.trim_matches(|letter: char| !letter.is_alphanumeric());
        word.contains(['/', '\\']) || user.is_some_and(|user| bare.eq_ignore_ascii_case(user))
    };
    let words = message.split_whitespace().map(|word| if is_private(word) { "(hidden)" } else { word });
    Vec::from_iter(words).join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_and_the_users_name_are_hidden() {
        let hidden = |message| without(message, &[r"C:\Users\A B C".into(), "mine".into()], Some("abc"));
        assert_eq!(hidden(r"C:\Users\A B C\hills.obj: cannot write it"), "(hidden) cannot write it");
        assert_eq!(hidden("/tmp/x is not `ABC`"), "(hidden) is not (hidden)");
        assert_eq!(hidden("mine: it is not a folder"), "(hidden) it is not a folder");
        assert_eq!(hidden("the device was lost"), "the device was lost");
    }
}
