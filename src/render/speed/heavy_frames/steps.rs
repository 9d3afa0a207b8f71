//! A pass that works row by row, such as one that traces a ray for each pixel. It is split between its rows when it is
//! too much work for one submission.

use std::ops::Range;

use super::passes::HeavyFrames;
use crate::{
    Result,
    gpu::Commands,
    render::{
        core::{Plan, find},
        frame::Passes,
    },
};

/// One dispatch or draw of such a pass.
pub struct Step<'a> {
    label: &'static str,
    rows: u32,
    work_per_row: u64,
    record: RecordRows<'a>,
}

type RecordRows<'a> = Box<dyn Fn(&Commands, Range<u32>) + 'a>;

impl<'a> Step<'a> {
    /// `record` is given some of the rows, and records their barriers too.
    pub fn new(label: &'static str, rows: u32, work_per_row: u64, record: impl Fn(&Commands, Range<u32>) + 'a) -> Self {
        Self { label, rows, work_per_row, record: Box::new(record) }
    }

    /// A step that is far too light to need splitting.
    pub fn light(label: &'static str, record: impl Fn(&Commands) + 'a) -> Self {
        Self::new(label, 1, 0, move |commands, _| record(commands))
    }
}

/// Adds the steps as one pass, or as several of the same name. The feature must have added their work to the frame's
/// `other_work`, so that the frame may take several submissions.
pub fn add_steps(plan: &Plan, passes: &mut Passes, name: &'static str, steps: &[Step]) -> Result<()> {
    let limit = find::<HeavyFrames>(plan.features).work_limit.unwrap_or(u64::MAX);
    for pieces in share_out(steps, limit) {
        passes.make_room_for(pieces.iter().map(|(step, rows)| step.work_per_row * rows.len() as u64).sum())?;
        passes.add(name, |commands| {
            for (step, rows) in pieces {
                commands.label(step.label, || (step.record)(commands, rows));
            }
        })?;
    }
    Ok(())
}

/// For each pass, the rows that it has of each step. A single row is never split, even if it is over the limit.
fn share_out<'a>(steps: &'a [Step<'a>], limit: u64) -> Vec<Vec<(&'a Step<'a>, Range<u32>)>> {
    let (mut passes, mut pieces, mut room) = (Vec::new(), Vec::new(), limit);
    for step in steps {
        let mut row = 0;
        while row < step.rows {
            if room < step.work_per_row && !pieces.is_empty() {
                passes.push(std::mem::take(&mut pieces));
                room = limit;
            }
            let count = (room / step.work_per_row.max(1)).clamp(1, (step.rows - row).into());
            pieces.push((step, row..row + count as u32));
            room = room.saturating_sub(count * step.work_per_row);
            row += count as u32;
        }
    }
    passes.push(pieces);
    passes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_pass_is_filled_up_to_the_limit() {
        let step = |label, rows, work_per_row| Step::new(label, rows, work_per_row, |_, _| {});
        let steps = [step("a", 5, 30), Step::light("b", |_| {}), step("c", 2, 40), step("d", 2, 500)];
        let shared_out = |limit| {
            let pass =
                |pieces: Vec<(&Step, _)>| Vec::from_iter(pieces.into_iter().map(|(step, rows)| (step.label, rows)));
            Vec::from_iter(share_out(&steps, limit).into_iter().map(pass))
        };
        assert_eq!(shared_out(u64::MAX), [[("a", 0..5), ("b", 0..1), ("c", 0..2), ("d", 0..2)]]);
        let second = vec![("a", 3..5), ("b", 0..1), ("c", 0..1)];
        assert_eq!(
            shared_out(100),
            [vec![("a", 0..3)], second, vec![("c", 1..2)], vec![("d", 0..1)], vec![("d", 1..2)]]
        );
    }
}
