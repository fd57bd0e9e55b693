//! Times the steps of a conversion for `--timings`.

use std::time::{Duration, Instant};

pub(crate) type Clock = fn() -> Instant;

/// It records nothing without a clock. Only the command has one, since a library may run where there is none.
#[derive(Default)]
pub(crate) struct Stopwatch {
    clock: Option<Clock>,
    started: Option<Instant>,
    pub(crate) timings: Vec<(&'static str, Duration)>,
}

impl Stopwatch {
    pub(crate) fn new(clock: Option<Clock>) -> Stopwatch {
        Stopwatch { clock, ..Stopwatch::default() }
    }

    pub(crate) fn start(&mut self) {
        self.started = self.clock.map(|now| now());
    }

    /// Notes the time since the last start.
    pub(crate) fn record(&mut self, step: &'static str) {
        self.timings.extend(self.clock.zip(self.started).map(|(now, started)| (step, now() - started)));
    }
}
