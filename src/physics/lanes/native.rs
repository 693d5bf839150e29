//! The widest SIMD lanes that the processor has: SSE, AVX2, AVX-512 or NEON.

use std::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::{Level, dispatch, prelude::*};

use super::{InLanes, MAX_LANES, Real, Record, operator};

/// A choice of instructions that this processor is known to have.
#[derive(Debug, Clone, Copy)]
pub struct Simd(Option<Level>);

impl Simd {
    pub fn widest() -> Self {
        Self(Some(Level::new()))
    }

    /// One lane, the lanes of every such processor, and the widest: for showing that they agree.
    pub fn all() -> Vec<Self> {
        vec![Self(None), Self(Some(Level::baseline())), Self::widest()]
    }

    pub fn run<W: InLanes>(self, work: W) -> W::Output {
        match self.0 {
            Some(level) => dispatch!(level, simd => work.run(Lanes::new(simd))),
            None => work.run(0.0),
        }
    }
}

#[derive(Clone, Copy)]
struct Lanes<S: fearless_simd::Simd>(S::f32s);

impl<S: fearless_simd::Simd> Lanes<S> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        Self(S::f32s::splat(simd, 0.0))
    }
}

operator!([S: fearless_simd::Simd] Lanes<S>, Add, add, Add::add);
operator!([S: fearless_simd::Simd] Lanes<S>, Sub, sub, Sub::sub);
operator!([S: fearless_simd::Simd] Lanes<S>, Mul, mul, Mul::mul);
operator!([S: fearless_simd::Simd] Lanes<S>, Div, div, Div::div);

impl<S: fearless_simd::Simd> Neg for Lanes<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<S: fearless_simd::Simd> Real for Lanes<S> {
    type Mask = S::mask32s;
    const LANES: usize = S::f32s::LEN;

    #[inline(always)]
    fn splat(self, value: f32) -> Self {
        Self(S::f32s::splat(self.0.token(), value))
    }
    #[inline(always)]
    fn load(self, values: &[f32]) -> Self {
        Self(S::f32s::from_slice(self.0.token(), &values[..Self::LANES]))
    }
    #[inline(always)]
    fn store(self, values: &mut [f32]) {
        self.0.store_slice(&mut values[..Self::LANES]);
    }
    #[inline(always)]
    fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.token().vectorize(work)
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }
    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }
    #[inline(always)]
    fn below(self, other: Self) -> Self::Mask {
        self.0.simd_lt(other.0)
    }
    #[inline(always)]
    fn at_most(self, other: Self) -> Self::Mask {
        self.0.simd_le(other.0)
    }
    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self(mask.select(yes.0, no.0))
    }
    #[inline(always)]
    fn bits(mask: Self::Mask) -> u64 {
        mask.to_bitmask()
    }
    #[inline(always)]
    fn preceding(self, previous: Self) -> Self {
        Self(match Self::LANES {
            4 => previous.0.slide::<3>(self.0),
            8 => previous.0.slide::<7>(self.0),
            _ => previous.0.slide::<15>(self.0),
        })
    }
    #[inline(always)]
    fn following(self, next: Self) -> Self {
        Self(self.0.slide::<1>(next.0))
    }
    #[inline(always)]
    fn gather(self, records: &[Record], indices: &[u32]) -> [Self; 4] {
        let mut picked = [[0.0; 4]; MAX_LANES];
        for (record, &index) in picked.iter_mut().zip(&indices[..Self::LANES]) {
            *record = records[index as usize];
        }
        let (flat, step) = (picked.as_flattened(), Self::LANES);
        let (even_low, odd_low) = self.load(flat).0.deinterleave(self.load(&flat[step..]).0);
        let (even_high, odd_high) = self.load(&flat[2 * step..]).0.deinterleave(self.load(&flat[3 * step..]).0);
        let ((first, third), (second, fourth)) = (even_low.deinterleave(even_high), odd_low.deinterleave(odd_high));
        [Self(first), Self(second), Self(third), Self(fourth)]
    }
    #[inline(always)]
    fn scatter([first, second, third, fourth]: [Self; 4], records: &mut [Record]) {
        let (evens, odds) = (first.0.interleave(third.0), second.0.interleave(fourth.0));
        let ((a, b), (c, d)) = (evens.0.interleave(odds.0), evens.1.interleave(odds.1));
        for (part, quarter) in
            [a, b, c, d].into_iter().zip(records[..Self::LANES].as_flattened_mut().chunks_exact_mut(Self::LANES))
        {
            part.store_slice(quarter);
        }
    }
    #[inline(always)]
    fn pattern_as_number(self) -> Self {
        Self(self.0.bitcast::<S::i32s>().to_float())
    }
    #[inline(always)]
    fn pattern_shifted(self) -> Self {
        Self((self.0.bitcast::<S::u32s>() << 8).bitcast())
    }
}
