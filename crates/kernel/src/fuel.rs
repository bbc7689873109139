//! The budget of steps. It counts work, live values and depth of recursion, so it is the same on every machine.
//!
//! Once it is spent, every reduction gives the error value and nothing more is cached, so all work in progress ends
//! quickly. Whatever was concluded meanwhile means nothing: callers ask [`Kernel::out_of_fuel`] before they believe it.

use std::cell::Cell;

use crate::kernel::Kernel;
use crate::stack::deeper;

/// The budget of a declaration whose file sets none.
pub const DEFAULT_FUEL: u64 = 40_000_000;

const POLL_INTERVAL: u64 = 4096;

// With these, a step pays for 12 bytes, and the default budget for 480 MB.
const STEPS_PER_LIVE_VALUE: u64 = 11;
const STEPS_PER_FRAME: u64 = 36;

thread_local! {
    static LIVE_VALUES: Cell<i64> = const { Cell::new(0) };
}

#[inline]
pub(crate) fn count_node(change: i64) {
    LIVE_VALUES.with(|live| live.set(live.get() + change));
}

pub struct Fuel {
    spent: u64,
    limit: u64,
    next_check: u64,
    exhausted: bool,
    depth: u64,
    /// The most that was ever held at once, in steps. Only growth beyond it is charged.
    peak: u64,
    /// The values of the queries that called this one.
    others_values: i64,
    /// This is the budget of a description, where arithmetic should stay as it was written.
    pub(crate) describing: bool,
}

impl Fuel {
    pub(crate) fn new(limit: u64) -> Fuel {
        let others_values = LIVE_VALUES.get();
        Fuel {
            spent: 0,
            limit,
            next_check: POLL_INTERVAL.min(limit),
            exhausted: false,
            depth: 0,
            peak: 0,
            others_values,
            describing: false,
        }
    }

    fn set_limit(&mut self, limit: u64) {
        self.limit = limit;
        self.exhausted = self.spent > limit;
        self.next_check = if self.exhausted { 0 } else { self.next_check.min(limit) };
    }
}

impl Kernel<'_> {
    /// Charges for work, and says whether the budget allows it.
    #[inline]
    pub fn spend(&mut self, steps: u64) -> bool {
        self.fuel.spent = self.fuel.spent.saturating_add(steps);
        self.fuel.spent <= self.fuel.next_check || self.check_fuel()
    }

    #[cold]
    fn check_fuel(&mut self) -> bool {
        let fuel = &mut self.fuel;
        if fuel.exhausted {
            return false;
        }
        let values = (LIVE_VALUES.get() - fuel.others_values).max(0) as u64;
        let held = values * STEPS_PER_LIVE_VALUE + fuel.depth * STEPS_PER_FRAME;
        fuel.spent = fuel.spent.saturating_add(held.saturating_sub(fuel.peak));
        fuel.peak = fuel.peak.max(held);
        fuel.next_check = fuel.spent.saturating_add(POLL_INTERVAL);
        fuel.set_limit(fuel.limit);
        self.globals.poll();
        !self.fuel.exhausted
    }

    #[inline]
    pub fn out_of_fuel(&self) -> bool {
        self.fuel.exhausted
    }

    pub(crate) fn exhaust(&mut self) {
        self.spend(self.fuel.limit.saturating_sub(self.fuel.spent).saturating_add(1));
    }

    /// Starts the budget of the next declaration.
    pub fn refuel(&mut self, limit: u64) {
        self.fuel = Fuel::new(limit);
    }

    /// One level of recursion.
    #[inline(always)]
    pub(crate) fn nested<Output>(&mut self, work: impl FnOnce(&mut Self) -> Output) -> Output {
        self.fuel.depth += 1;
        let output = deeper(|| work(self));
        self.fuel.depth -= 1;
        output
    }

    /// Gives up on `work` after `steps`. It must solve no unknown, since what it concludes may be thrown away.
    pub fn within<Output>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> Output) -> Option<Output> {
        let limit = self.fuel.limit;
        self.fuel.set_limit(limit.min(self.fuel.spent.saturating_add(steps)));
        let output = work(self);
        let finished = !self.fuel.exhausted;
        self.fuel.set_limit(limit);
        finished.then_some(output)
    }

    /// Runs `work` on a budget of its own, so that describing a program never changes its verdict.
    pub fn aside<Output>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> Output) -> Output {
        let outer = self.set_fuel_aside(steps);
        let output = work(self);
        self.restore_fuel(outer);
        output
    }

    /// The start of [`Kernel::aside`], for work that needs more than the kernel.
    pub fn set_fuel_aside(&mut self, steps: u64) -> Fuel {
        std::mem::replace(&mut self.fuel, Fuel { describing: true, ..Fuel::new(steps) })
    }

    pub fn restore_fuel(&mut self, outer: Fuel) {
        self.fuel = outer;
    }
}
