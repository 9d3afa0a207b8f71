//! The one set-up for property tests. The unit tests include this file too.

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run. A test with few cases has slow ones, so it also shrinks a failure briefly.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1975),
        failure_persistence: None,
        max_shrink_iters: 4 * cases.max(4),
        ..Config::default()
    }
}
