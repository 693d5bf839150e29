//! The draining-time limiter (Bollermann, Noelle & Lukáčová 2011), which keeps depths positive and conserves mass.

use super::lanes::Real;

/// The factor on all that would leave a cell, so that it gives no more than is `available`. It is 1 if there is enough.
#[inline(always)]
pub fn draining_share<R: Real>(available: R, demand: R) -> R {
    R::select(demand.above(available), available / demand, demand.splat(1.0))
}
