//! Edits of a TOML document that keep its comments.

use std::collections::BTreeMap;

use toml_edit::{Decor, DocumentMut, InlineTable, Item, RawString, Table, value, visit_mut, visit_mut::VisitMut};

/// Replaces a value, and keeps the comment after it.
pub fn replace(item: &mut Item, mut new: Item) {
    if let (Some(old), Some(new)) = (item.as_value(), new.as_value_mut()) {
        *new.decor_mut() = old.decor().clone();
    }
    *item = new;
}

/// Adds a key at the end of a table.
pub fn insert(table: &mut Item, key: &str, value: Item) {
    if let Some(table) = table.as_table_like_mut() {
        table.insert(key, value);
    }
    respace(table);
}

/// Removes a key. The comment lines above it go to the next key, or else above the table's header.
pub fn remove(item: &mut Item, key: &str) {
    if let Some(table) = item.as_table_mut() {
        let above = table.key(key).map_or("", |key| prefix(key.leaf_decor())).to_owned();
        let later = table.iter().skip_while(|(name, _)| *name != key).skip(1);
        let next = later.filter(|(_, item)| item.is_value()).map(|(name, _)| name.to_owned()).next();
        if above.contains('#') {
            match next.and_then(|next| table.key_mut(&next)) {
                Some(mut next) => prepend(next.leaf_decor_mut(), &above),
                None => {
                    let both = prefix(table.decor()).to_owned() + &above;
                    table.decor_mut().set_prefix(both);
                }
            }
        }
    }
    let unheaded = item.as_table().is_some_and(Table::is_implicit);
    let Some(table) = item.as_table_like_mut() else { return };
    table.remove(key);
    // A table without a header exists only through its keys, and would vanish with the last one.
    if table.is_empty() && (unheaded || table.is_dotted()) {
        *item = value(InlineTable::new());
    }
    respace(item);
}

/// Tidies the spaces of a one-line table whose last key has changed.
fn respace(item: &mut Item) {
    if let Some(table) = item.as_inline_table_mut()
        && !table.to_string().trim().contains('\n')
    {
        table.fmt();
    }
}

/// Runs `edit`. A removed table takes the comment that touches its header with it. Comments that a blank
/// line sets apart from it are about something else, and move to the next header.
pub fn keeping_loose_comments(document: &mut DocumentMut, edit: impl FnOnce(&mut Item)) {
    let mut loose = BTreeMap::new();
    for_each_header(document, |position, decor| {
        if let Some((comments, _)) = prefix(decor).rsplit_once("\n\n").filter(|(above, _)| above.contains('#')) {
            loose.insert(position, format!("{comments}\n"));
        }
    });
    edit(document.as_item_mut());

    let mut heirs = BTreeMap::new();
    for_each_header(document, |position, _| {
        loose.remove(&position);
        heirs.insert(position, String::new());
    });
    let mut last = String::new();
    for (position, comments) in loose {
        heirs.range_mut(position..).next().map_or(&mut last, |(_, heir)| heir).push_str(&comments);
    }
    for_each_header(document, |position, decor| {
        if let Some(comments) = heirs.remove(&position).filter(|comments| !comments.is_empty()) {
            prepend(decor, &comments);
        }
    });
    document.set_trailing(last + document.trailing().as_str().unwrap_or_default());
}

/// Calls `visit` with the place in the file and the comments of each header that was read from it.
fn for_each_header(document: &mut DocumentMut, visit: impl FnMut(isize, &mut Decor)) {
    struct Headers<F>(F);
    impl<F: FnMut(isize, &mut Decor)> VisitMut for Headers<F> {
        fn visit_table_mut(&mut self, table: &mut Table) {
            if let Some(position) = table.position().filter(|_| table.decor().prefix().is_some()) {
                self.0(position, table.decor_mut());
            }
            visit_mut::visit_table_mut(self, table);
        }
    }
    Headers(visit).visit_document_mut(document);
}

fn prefix(decor: &Decor) -> &str {
    decor.prefix().and_then(RawString::as_str).unwrap_or_default()
}

fn prepend(decor: &mut Decor, comments: &str) {
    decor.set_prefix(format!("{comments}{}", prefix(decor)));
}
