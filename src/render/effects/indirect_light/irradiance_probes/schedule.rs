//! When the probes trace. A change is followed by a fixed number of rounds, and after those they rest.

use super::shader_types::{RayKind, SUBSETS};

/// Each round adds one bounce. These extra rounds follow the last round that renews direct light, so that the new light
/// can spread. A fresh start needs fewer, because it has no old, wrong light that must fade first.
const BOUNCE_ROUNDS_AFTER_A_FRESH_START: u32 = 4;
const BOUNCE_ROUNDS_AFTER_A_CHANGE: u32 = 20;

/// One update of every probe.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ProbeRound {
    pub finds_walls: bool,
    /// The subset of the direct rays that is traced again, if any is.
    pub subset: Option<u32>,
    /// How many subsets hold light, counting the subset that this round traces.
    pub filled_subsets: u32,
    pub is_first: bool,
}

impl ProbeRound {
    pub fn traces(&self, kind: RayKind) -> bool {
        match kind {
            RayKind::Wall => self.finds_walls,
            RayKind::Bounce => true,
            RayKind::Direct | RayKind::Emissive => self.subset.is_some(),
        }
    }
}

/// The default has nothing left to do.
#[derive(Clone, Copy, Debug, Default)]
pub struct Schedule {
    has_stale_walls: bool,
    next_subset: u32,
    filled_subsets: u32,
    stale_subsets: u32,
    bounce_rounds_left: u32,
}

impl Schedule {
    pub const FRESH_START: Self = Self {
        has_stale_walls: true,
        next_subset: 0,
        filled_subsets: 0,
        stale_subsets: SUBSETS,
        bounce_rounds_left: BOUNCE_ROUNDS_AFTER_A_FRESH_START,
    };

    pub fn note_light_changed(&mut self) {
        if self.filled_subsets > 0 {
            self.stale_subsets = SUBSETS;
            self.bounce_rounds_left = BOUNCE_ROUNDS_AFTER_A_CHANGE;
        }
    }

    pub fn note_geometry_changed(&mut self) {
        self.has_stale_walls = true;
        self.note_light_changed();
    }

    pub fn is_settled(&self) -> bool {
        self.stale_subsets == 0 && self.bounce_rounds_left == 0
    }
}

impl Iterator for Schedule {
    type Item = ProbeRound;

    fn next(&mut self) -> Option<ProbeRound> {
        if self.is_settled() {
            return None;
        }
        let is_first = self.filled_subsets == 0;
        let mut subset = None;
        if self.stale_subsets > 0 {
            subset = Some(self.next_subset);
            self.next_subset = (self.next_subset + 1) % SUBSETS;
            self.filled_subsets = (self.filled_subsets + 1).min(SUBSETS);
            self.stale_subsets -= 1;
        } else {
            self.bounce_rounds_left -= 1;
        }
        let finds_walls = std::mem::take(&mut self.has_stale_walls);
        Some(ProbeRound { finds_walls, subset, filled_subsets: self.filled_subsets, is_first })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn after_a_change_at_any_moment_every_subset_is_renewed_within_a_second_of_frames() {
        for rounds_before in 0..20 {
            let mut schedule = Schedule::FRESH_START;
            let before = schedule.by_ref().take(rounds_before).count();
            schedule.note_light_changed();
            let rounds = Vec::from_iter(schedule);
            let mut renewed = Vec::from_iter(rounds.iter().filter_map(|round| round.subset));
            renewed.sort();
            assert_eq!(renewed, Vec::from_iter(0..SUBSETS));
            assert!(rounds.len() <= 60);
            assert_eq!(rounds.iter().any(|round| round.finds_walls), before == 0);
        }
    }
}
