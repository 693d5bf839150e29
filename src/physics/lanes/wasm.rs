//! WebAssembly's lanes. The portable SIMD libraries map `min` and `max` to instructions that cost eight on x86.

use std::arch::wasm32::*;
use std::ops::{BitAnd, BitOr, Neg};

use super::{InLanes, Real, Record, operator};

#[derive(Debug, Clone, Copy)]
pub struct Simd;

impl Simd {
    pub fn widest() -> Self {
        Self
    }

    pub fn run<W: InLanes>(self, work: W) -> W::Output {
        work.run(Lanes([f32x4_splat(0.0); 2]))
    }
}

/// Two vectors of four. They share the constants and addresses that a browser works out afresh at each use, and one's
/// arithmetic fills the wait for the other's roots and divisions.
type Pair = [v128; 2];

#[derive(Clone, Copy)]
struct Lanes(Pair);

#[derive(Clone, Copy)]
struct Mask(Pair);

/// Applies an instruction to the first vectors of some pairs, and to the second.
macro_rules! twice {
    ($instruction:expr, $($pair:expr),+) => { [$instruction($($pair[0]),+), $instruction($($pair[1]),+)] };
}

operator!([] Lanes, Add, add, |a: Pair, b: Pair| twice!(f32x4_add, a, b));
operator!([] Lanes, Sub, sub, |a: Pair, b: Pair| twice!(f32x4_sub, a, b));
operator!([] Lanes, Mul, mul, |a: Pair, b: Pair| twice!(f32x4_mul, a, b));
operator!([] Lanes, Div, div, |a: Pair, b: Pair| twice!(f32x4_div, a, b));

impl Neg for Lanes {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(twice!(f32x4_neg, self.0))
    }
}

impl BitAnd for Mask {
    type Output = Self;
    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(twice!(v128_and, self.0, other.0))
    }
}

impl BitOr for Mask {
    type Output = Self;
    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(twice!(v128_or, self.0, other.0))
    }
}

/// Exchanges the rows and columns of four vectors.
#[inline(always)]
fn transposed([a, b, c, d]: [v128; 4]) -> [v128; 4] {
    let (ab_low, cd_low) = (i32x4_shuffle::<0, 4, 1, 5>(a, b), i32x4_shuffle::<0, 4, 1, 5>(c, d));
    let (ab_high, cd_high) = (i32x4_shuffle::<2, 6, 3, 7>(a, b), i32x4_shuffle::<2, 6, 3, 7>(c, d));
    [
        i64x2_shuffle::<0, 2>(ab_low, cd_low),
        i64x2_shuffle::<1, 3>(ab_low, cd_low),
        i64x2_shuffle::<0, 2>(ab_high, cd_high),
        i64x2_shuffle::<1, 3>(ab_high, cd_high),
    ]
}

impl Real for Lanes {
    type Mask = Mask;
    const LANES: usize = 8;

    #[inline(always)]
    fn splat(self, value: f32) -> Self {
        Self([f32x4_splat(value); 2])
    }
    #[inline(always)]
    fn load(self, values: &[f32]) -> Self {
        let (vectors, _) = values[..Self::LANES].as_chunks::<4>();
        Self([bytemuck::cast(vectors[0]), bytemuck::cast(vectors[1])])
    }
    #[inline(always)]
    fn store(self, values: &mut [f32]) {
        let (vectors, _) = values[..Self::LANES].as_chunks_mut::<4>();
        (vectors[0], vectors[1]) = (bytemuck::cast(self.0[0]), bytemuck::cast(self.0[1]));
    }
    /// Browsers optimise a function at a time, and allocate registers better in small ones.
    #[inline(never)]
    fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(twice!(f32x4_pmin, other.0, self.0))
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(twice!(f32x4_pmax, other.0, self.0))
    }
    /// A float has its integer's sign. This is one instruction, where the compiler would make two of `max(0)`.
    #[inline(always)]
    fn positive_part(self) -> Self {
        Self(twice!(i32x4_max, self.0, self.zero().0))
    }
    #[inline(always)]
    fn negative_part(self) -> Self {
        Self(twice!(i32x4_min, self.0, self.zero().0))
    }
    #[inline(always)]
    fn abs(self) -> Self {
        Self(twice!(f32x4_abs, self.0))
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(twice!(f32x4_sqrt, self.0))
    }
    #[inline(always)]
    fn below(self, other: Self) -> Mask {
        Mask(twice!(f32x4_lt, self.0, other.0))
    }
    #[inline(always)]
    fn at_most(self, other: Self) -> Mask {
        Mask(twice!(f32x4_le, self.0, other.0))
    }
    #[inline(always)]
    fn select(mask: Mask, yes: Self, no: Self) -> Self {
        Self(twice!(v128_bitselect, yes.0, no.0, mask.0))
    }
    #[inline(always)]
    fn bits(mask: Mask) -> u64 {
        i16x8_bitmask(i16x8_narrow_i32x4(mask.0[0], mask.0[1])).into()
    }
    #[inline(always)]
    fn any(mask: Mask) -> bool {
        i32x4_bitmask(v128_or(mask.0[0], mask.0[1])) != 0
    }
    #[inline(always)]
    fn only_where(self, mask: Mask) -> Self {
        Self(twice!(v128_and, self.0, mask.0))
    }
    #[inline(always)]
    fn zero_where(self, mask: Mask) -> Self {
        Self(twice!(v128_andnot, self.0, mask.0))
    }
    #[inline(always)]
    fn preceding(self, previous: Self) -> Self {
        Self(twice!(i32x4_shuffle::<3, 4, 5, 6>, [previous.0[1], self.0[0]], self.0))
    }
    #[inline(always)]
    fn following(self, next: Self) -> Self {
        Self(twice!(i32x4_shuffle::<1, 2, 3, 4>, self.0, [self.0[1], next.0[0]]))
    }
    #[inline(always)]
    fn gather(self, records: &[Record], indices: &[u32]) -> [Self; 4] {
        let indices = &indices[..Self::LANES];
        let at = |lane: usize| bytemuck::cast(records[indices[lane] as usize]);
        let (low, high) = (transposed([at(0), at(1), at(2), at(3)]), transposed([at(4), at(5), at(6), at(7)]));
        [Self([low[0], high[0]]), Self([low[1], high[1]]), Self([low[2], high[2]]), Self([low[3], high[3]])]
    }
    #[inline(always)]
    fn scatter([a, b, c, d]: [Self; 4], records: &mut [Record]) {
        for (half, four) in records[..Self::LANES].as_chunks_mut::<4>().0.iter_mut().enumerate() {
            *four = bytemuck::cast(transposed([a.0[half], b.0[half], c.0[half], d.0[half]]));
        }
    }
    #[inline(always)]
    fn pattern_as_number(self) -> Self {
        Self(twice!(f32x4_convert_i32x4, self.0))
    }
    #[inline(always)]
    fn pattern_shifted(self) -> Self {
        Self(twice!(i32x4_shl, self.0, [8, 8]))
    }
}
