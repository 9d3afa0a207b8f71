//! Finds the meaning of each symbol in an equation, in the tables whose first column is headed `symbol`.

use crate::app::window::markdown::{self, Block, Paragraph};

type Row = Vec<Paragraph>;

/// `None` unless the block is such a table.
pub fn rows(block: &Block) -> Option<&[Row]> {
    let Block::Table(rows) = block else { return None };
    let (header, rows) = rows.split_first()?;
    markdown::plain(header.first()?).eq_ignore_ascii_case("symbol").then_some(rows)
}

/// All rows of the lesson's own tables, and the glossary's rows for the equation's other symbols.
pub fn for_equation<'a>(equation: &str, own: &[Block], glossary: impl Iterator<Item = &'a Block>) -> Vec<Row> {
    let symbol = |row: &Row| row.first().map(markdown::plain).unwrap_or_default();
    let mut found = Vec::from_iter(own.iter().filter_map(rows).flatten().cloned());
    for row in glossary.filter_map(rows).flatten() {
        let is_explained = found.iter().any(|other| symbol(other) == symbol(row));
        if !is_explained && first_use(equation, &symbol(row)).is_some() {
            found.push(row.clone());
        }
    }
    found.sort_by_key(|row| first_use(equation, &symbol(row)).unwrap_or(usize::MAX));
    found
}

/// Where `symbol` first stands by itself, and not within a longer name.
fn first_use(equation: &str, symbol: &str) -> Option<usize> {
    let is_in_name = |letter: char| letter.is_ascii_alphanumeric() || "_.".contains(letter);
    let stands_alone = |&start: &usize| {
        !equation[..start].ends_with(is_in_name) && !equation[start + symbol.len()..].starts_with(is_in_name)
    };
    equation.match_indices(symbol).map(|(start, _)| start).find(stands_alone)
}
