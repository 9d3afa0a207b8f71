//! What to say after a name that is not known.

/// Longer names are not compared, because comparing two takes the product of their lengths.
const LONGEST_NAME: usize = 100;
/// More choices than this are too many to list.
const LONGEST_LIST: usize = 32;

/// The end of a message about `wrong`: the nearest of `choices` if one is near, or else all of them.
pub fn hint<'a>(wrong: &str, choices: impl IntoIterator<Item = &'a str>) -> String {
    let choices: Vec<&str> = choices.into_iter().collect();
    match nearest(wrong, &choices) {
        Some(choice) => format!("; did you mean `{choice}`?"),
        None if choices.is_empty() || choices.len() > LONGEST_LIST => String::new(),
        None => format!("; the choices are {}", choices.join(", ")),
    }
}

/// The choice that differs least from `wrong`, among those of which `wrong` looks like a misspelling or a part.
fn nearest<'a>(wrong: &str, choices: &[&'a str]) -> Option<&'a str> {
    let wrong = wrong.to_lowercase();
    let edits = |choice: &&'a str| {
        let lower = choice.to_lowercase();
        let (short, long) = if wrong.len() < lower.len() { (&wrong, &lower) } else { (&lower, &wrong) };
        let edits = (long.len() <= LONGEST_NAME).then(|| strsim::osa_distance(short, long))?;
        let is_part = short.len() >= 3 && long.contains(short.as_str());
        (edits <= long.chars().count().div_ceil(3) || is_part).then_some((edits, *choice))
    };
    choices.iter().filter_map(edits).min_by_key(|(edits, _)| *edits).map(|(_, choice)| choice)
}

/// `text`, cut short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    let mut characters = text.chars();
    let start: String = characters.by_ref().take(LONGEST_NAME).collect();
    if characters.next().is_some() { start + "..." } else { start }
}
