//! Works out which old light or object each new one came from, so that its comments stay with it.

use super::record::{Record, differences};

/// The longest run of added or removed items that is recognised. It keeps the time linear.
const LOOK_AHEAD: usize = 64;

/// For each of `new`, its index in `old`, or `None` if it was added. The indices rise.
pub fn origins<R: Record>(old: &[R], new: &[R]) -> Vec<Option<usize>> {
    let mut origins = Vec::with_capacity(new.len());
    let mut next_old = 0;
    while next_old < old.len() && origins.len() < new.len() {
        let (removed, added) = skips(&old[next_old..], &new[origins.len()..]);
        origins.extend(std::iter::repeat_n(None, added));
        origins.push(Some(next_old + removed));
        next_old += removed + 1;
    }
    origins.resize(new.len(), None);
    origins
}

/// How many items to skip at the start of `old` or of `new` to reach the next pair.
fn skips<R: Record>(old: &[R], new: &[R]) -> (usize, usize) {
    let edited_in_place = old.len() == new.len() && old.get(1) == new.get(1);
    if old[0] == new[0] || edited_in_place {
        return (0, 0);
    }
    let (surplus, shortfall) = (old.len().saturating_sub(new.len()), new.len().saturating_sub(old.len()));
    let candidates = (0..=LOOK_AHEAD).flat_map(|skip| [(skip, 0), (0, skip)]);
    let scored = candidates.filter_map(|(removed, added)| {
        let (old, new) = (old.get(removed)?, new.get(added)?);
        // Items that are only similar, and not equal, are paired only if the lists' lengths show that items were added
        // or removed.
        let plausible = (removed <= surplus && added <= shortfall) || old == new;
        plausible.then(|| (differences(old, new), (removed, added)))
    });
    scored.min_by_key(|(differences, _)| *differences).map_or((0, 0), |(_, skips)| skips)
}
