//! Shares the instances out among rounds, in the order in which they are drawn, so that no round is too much work.

use crate::render::speed::culling::Instances;

pub struct Shares {
    max_work: u64,
    list: Vec<Instances>,
    work_in_last: u64,
}

impl Shares {
    pub fn new(max_work: u64) -> Self {
        Self { max_work, list: Vec::new(), work_in_last: 0 }
    }

    /// Adds the next run. `instances` has each instance's bit in the run and its work, which is at most `max_work`.
    pub fn add_run(&mut self, run: u32, instances: &[(u32, u64)], are_lit_per_vertex: bool) {
        let whole_run = Instances { are_lit_per_vertex, ..Instances::of_runs(run..run + 1) };
        let work: u64 = instances.iter().map(|&(_, work)| work).sum();
        if work <= self.max_work {
            let has_room = self.work_in_last + work <= self.max_work;
            match self.list.last_mut() {
                Some(last) if has_room && last.mask == u32::MAX && last.are_lit_per_vertex == are_lit_per_vertex => {
                    last.runs.end += 1;
                    self.work_in_last += work;
                }
                _ => self.begin(whole_run, work),
            }
            return;
        }

        // This one run is too much work for a round, so its instances are shared out among several rounds.
        for &(bit, work) in instances {
            let has_room = self.work_in_last + work <= self.max_work;
            match self.list.last_mut() {
                Some(last) if has_room && last.runs == whole_run.runs => {
                    last.mask |= 1 << bit;
                    self.work_in_last += work;
                }
                _ => self.begin(Instances { mask: 1 << bit, ..whole_run.clone() }, work),
            }
        }
    }

    fn begin(&mut self, instances: Instances, work: u64) {
        self.list.push(instances);
        self.work_in_last = work;
    }

    /// There is always at least one share, since a view's first round clears its attachments.
    pub fn finish(mut self) -> Vec<Instances> {
        if self.list.is_empty() {
            self.list.push(Instances::of_runs(0..0));
        }
        self.list
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn light_runs_share_a_round_and_a_heavy_run_is_split_between_its_instances() {
        let mut shares = Shares::new(10);
        shares.add_run(0, &[(0, 2), (1, 2)], false);
        shares.add_run(1, &[(0, 6)], false);
        shares.add_run(2, &[(0, 1)], false);
        shares.add_run(3, &[(0, 1)], true);
        shares.add_run(4, &[(2, 9), (1, 4), (0, 5)], true);
        shares.add_run(5, &[(0, 1)], true);
        let found = Vec::from_iter(shares.finish().into_iter().map(|share| (share.runs, share.mask)));
        let all = u32::MAX;
        assert_eq!(found, [(0..2, all), (2..3, all), (3..4, all), (4..5, 0b100), (4..5, 0b011), (5..6, all)]);
    }
}
