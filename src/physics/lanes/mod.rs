//! One number type for a single `f32` and for SIMD lanes of any width.
//!
//! Every operation rounds as IEEE 754 says and none is fused, so each width and each processor gives the same bits.
//! Code that is generic over [`Real`] must be `#[inline(always)]`: only then is it compiled for the chosen instructions.

#[cfg(not(target_arch = "wasm32"))]
mod native;
mod scalar;
#[cfg(target_arch = "wasm32")]
mod wasm;

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Sub};

#[cfg(not(target_arch = "wasm32"))]
pub use native::Simd;
#[cfg(target_arch = "wasm32")]
pub use wasm::Simd;

/// The most lanes that any processor has.
pub const MAX_LANES: usize = 16;

/// Four numbers that are fetched together, from wherever they lie in memory.
pub type Record = [f32; 4];

pub trait Real:
    Copy
    + Send
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f32, Output = Self>
    + Sub<f32, Output = Self>
    + Mul<f32, Output = Self>
    + Neg<Output = Self>
{
    type Mask: Copy + BitAnd<Output = Self::Mask> + BitOr<Output = Self::Mask>;
    const LANES: usize;

    /// `value` in every lane. `self` is used only as proof that the processor has these instructions.
    fn splat(self, value: f32) -> Self;
    /// The first `LANES` of `values`; `self` is again only proof.
    fn load(self, values: &[f32]) -> Self;
    fn store(self, values: &mut [f32]);
    /// Runs `work` as a function of its own, compiled for these lanes.
    fn enter<T>(self, work: impl FnOnce() -> T) -> T;

    /// One instruction each, so they may hide a NaN.
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;

    fn below(self, other: Self) -> Self::Mask;
    fn at_most(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// A bit a lane, the first lane lowest.
    fn bits(mask: Self::Mask) -> u64;

    /// Each lane takes the value of the lane before it, and the first takes the last of `previous`.
    fn preceding(self, previous: Self) -> Self;
    /// Each lane takes the value of the lane after it, and the last takes the first of `next`.
    fn following(self, next: Self) -> Self;

    /// The records at the first `LANES` of `indices`, each in a lane: their first numbers, then their second, and so on.
    fn gather(self, records: &[Record], indices: &[u32]) -> [Self; 4];
    /// The reverse, into the first `LANES` of `records`.
    fn scatter(fields: [Self; 4], records: &mut [Record]);

    /// The bit pattern, read as an integer and rounded to a float.
    fn pattern_as_number(self) -> Self;
    /// The float whose bit pattern is this one's, shifted left by eight.
    fn pattern_shifted(self) -> Self;

    #[inline(always)]
    fn above(self, other: Self) -> Self::Mask {
        other.below(self)
    }

    #[inline(always)]
    fn any(mask: Self::Mask) -> bool {
        Self::bits(mask) != 0
    }

    #[inline(always)]
    fn zero(self) -> Self {
        self.splat(0.0)
    }

    #[inline(always)]
    fn positive_part(self) -> Self {
        self.max(self.zero())
    }

    #[inline(always)]
    fn negative_part(self) -> Self {
        self.min(self.zero())
    }

    #[inline(always)]
    fn between(self, low: Self, high: Self) -> Self {
        self.min(high).max(low)
    }

    #[inline(always)]
    fn recip(self) -> Self {
        self.splat(1.0) / self
    }

    /// Keeps the lanes in which the mask is true, and sets the others to zero.
    #[inline(always)]
    fn only_where(self, mask: Self::Mask) -> Self {
        Self::select(mask, self, self.zero())
    }

    #[inline(always)]
    fn zero_where(self, mask: Self::Mask) -> Self {
        Self::select(mask, self.zero(), self)
    }

    /// The lanes, then zeros.
    #[inline(always)]
    fn to_array(self) -> [f32; MAX_LANES] {
        let mut values = [0.0; MAX_LANES];
        self.store(&mut values);
        values
    }

    #[inline(always)]
    fn lane(self, lane: usize) -> f32 {
        self.to_array()[lane]
    }

    #[inline(always)]
    fn with_lane(self, lane: usize, value: f32) -> Self {
        const INDEX: [f32; MAX_LANES] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];
        let distance = (self.load(&INDEX) - lane as f32).abs();
        Self::select(distance.below(self.splat(0.5)), self.splat(value), self)
    }
}

/// Asks for a value to be brought into the cache, where the processor can be asked. Any address will do.
#[inline(always)]
#[allow(unsafe_code, unused_variables, reason = "only x86-64 has a stable instruction for it")]
pub fn prefetch<T>(value: *const T) {
    #[cfg(target_arch = "x86_64")]
    for offset in (0..size_of::<T>()).step_by(64) {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        // SAFETY: every x86-64 processor has SSE, and a prefetch reads nothing and cannot fault.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(value.cast::<i8>().wrapping_add(offset)) };
    }
}

/// Work that can be done at any lane width. [`Simd::run`] picks the width.
pub trait InLanes {
    type Output;
    fn run<R: Real>(self, lanes: R) -> Self::Output;
}

/// Declares a struct of [`Real`]s, with the lane operations applied to each field.
macro_rules! lanewise {
    ($(#[$doc:meta])* pub struct $name:ident { $($(#[$field_doc:meta])* pub $field:ident),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, Default, PartialEq)]
        pub struct $name<R> { $($(#[$field_doc])* pub $field: R),+ }

        #[allow(dead_code, reason = "each struct needs only some of these")]
        impl<R: $crate::physics::lanes::Real> $name<R> {
            #[inline(always)]
            pub fn zero(lanes: R) -> Self { Self { $($field: lanes.zero()),+ } }
            #[inline(always)]
            pub fn times(self, factor: f32) -> Self { Self { $($field: self.$field * factor),+ } }
            #[inline(always)]
            pub fn lane(&self, lane: usize) -> $name<f32> { $name { $($field: self.$field.lane(lane)),+ } }
            #[inline(always)]
            pub fn set_lane(&mut self, lane: usize, value: $name<f32>) {
                $(self.$field = self.$field.with_lane(lane, value.$field);)+
            }
            #[inline(always)]
            pub fn select(mask: R::Mask, yes: Self, no: Self) -> Self {
                Self { $($field: R::select(mask, yes.$field, no.$field)),+ }
            }
            #[inline(always)]
            pub fn preceding(self, previous: Self) -> Self { Self { $($field: self.$field.preceding(previous.$field)),+ } }
            #[inline(always)]
            pub fn following(self, next: Self) -> Self { Self { $($field: self.$field.following(next.$field)),+ } }
        }
    };
}
pub(crate) use lanewise;

/// Implements an operator, between lanes and with a number, for a wrapper of a SIMD vector.
macro_rules! operator {
    ([$($generics:tt)*] $lanes:ty, $trait:ident, $method:ident, $apply:expr) => {
        impl<$($generics)*> std::ops::$trait for $lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self { Self($apply(self.0, other.0)) }
        }
        impl<$($generics)*> std::ops::$trait<f32> for $lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f32) -> Self { Self($apply(self.0, self.splat(other).0)) }
        }
    };
}
use operator;
