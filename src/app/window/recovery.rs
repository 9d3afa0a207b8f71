//! Decides whether to start Vulkan again after a failure, on which device, and with how much work in each submission.

use crate::error::Cause;

/// The program gives up after this many restarts, unless many good frames have come between them.
const MAX_RESTARTS: u32 = 3;
const GOOD_STRETCH: u32 = 60;

#[derive(Default)]
pub struct Recovery {
    restarts: u32,
    good_frames: u32,
    /// The devices that failed before they had shown a frame. They are tried last.
    pub doubted: Vec<usize>,
    /// Set once a device has been lost, since the system may have reset it for taking too long.
    pub work_limit: Option<u64>,
}

#[derive(Clone, Copy)]
pub struct Failure {
    pub cause: Cause,
    /// `None` if no device could be opened at all.
    pub device: Option<usize>,
    /// The limit that would suit if the device was lost. A software driver has none.
    pub lower_work_limit: Option<u64>,
}

impl Recovery {
    pub fn note_good_frame(&mut self) {
        self.good_frames = self.good_frames.saturating_add(1);
    }

    pub fn tries_again(&mut self, Failure { cause, device, lower_work_limit }: Failure) -> bool {
        let good_frames = std::mem::take(&mut self.good_frames);
        if good_frames >= GOOD_STRETCH {
            self.restarts = 0;
        }
        // The next device is a weaker one, and would do no better with a heavy frame.
        if cause == Cause::TooHeavy || self.restarts == MAX_RESTARTS {
            return false;
        }
        let lower_work_limit = lower_work_limit.filter(|_| cause == Cause::DeviceLost);
        // On a laptop with two GPUs, one GPU may accept the window and then fail in its very first frame. But if a
        // first frame loses the device, it was more likely too heavy. So the same device gets one more try, with less
        // work.
        let is_first_loss = lower_work_limit.is_some() && self.work_limit.is_none();
        let suspect = device.filter(|device| good_frames == 0 && !is_first_loss && !self.doubted.contains(device));
        if suspect.is_none() && !cause.is_the_devices() {
            return false;
        }
        self.doubted.extend(suspect);
        self.work_limit = lower_work_limit.or(self.work_limit);
        self.restarts += 1;
        true
    }

    /// What to add to the warning that Vulkan is starting again.
    pub fn remark(&self) -> String {
        self.work_limit.map(|limit| format!(", with a work limit of {limit}")).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on_first_gpu(cause: Cause) -> Failure {
        Failure { cause, device: Some(0), lower_work_limit: Some(1000) }
    }

    #[test]
    fn a_refusal_does_not_move_on_to_another_device() {
        let mut recovery = Recovery::default();
        assert!(!recovery.tries_again(on_first_gpu(Cause::TooHeavy)) && recovery.doubted.is_empty());
        assert!(recovery.tries_again(on_first_gpu(Cause::Other)) && recovery.doubted == [0]);
    }

    #[test]
    fn only_a_lost_device_lowers_the_limit_and_it_gets_one_more_try_before_it_is_doubted() {
        let mut recovery = Recovery::default();
        recovery.note_good_frame();
        assert!(recovery.tries_again(on_first_gpu(Cause::SurfaceLost)) && recovery.work_limit.is_none());
        assert!(recovery.tries_again(on_first_gpu(Cause::DeviceLost)));
        assert!(recovery.work_limit == Some(1000) && recovery.doubted.is_empty());
        assert!(recovery.tries_again(on_first_gpu(Cause::DeviceLost)) && recovery.doubted == [0]);
        assert!(!recovery.tries_again(on_first_gpu(Cause::DeviceLost)));
    }
}
