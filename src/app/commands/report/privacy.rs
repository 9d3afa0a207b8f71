//! A message may name the user's folders. A report is meant to be published, so it must not.

use std::env;

pub fn anonymous(message: &str) -> String {
    let home = dirs::home_dir().map(|home| home.display().to_string());
    let user = ["USER", "USERNAME", "LOGNAME"].into_iter().find_map(|variable| env::var(variable).ok());
    without(message, home.as_deref(), user.as_deref())
}

fn without(message: &str, home: Option<&str>, user: Option<&str>) -> String {
    // The home folder goes first, since its name may have spaces.
    let message = home.map_or(message.to_owned(), |home| message.replace(home, "/"));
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
        let hidden = |message| without(message, Some(r"C:\Users\A B C"), Some("abc"));
        assert_eq!(hidden(r"C:\Users\A B C\hills.obj: cannot write it"), "(hidden) cannot write it");
        assert_eq!(hidden("/tmp/x is not `ABC`"), "(hidden) is not (hidden)");
        assert_eq!(hidden("the device was lost"), "the device was lost");
    }
}
