//! A single lane, for the few cells and faces that are handled one by one.

use super::{Real, Record};

impl Real for f32 {
    type Mask = bool;
    const LANES: usize = 1;

    #[inline(always)]
    fn splat(self, value: f32) -> Self {
        value
    }
    #[inline(always)]
    fn load(self, values: &[f32]) -> Self {
        values[0]
    }
    #[inline(always)]
    fn store(self, values: &mut [f32]) {
        values[0] = self;
    }
    #[inline(always)]
    fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        if self > other { self } else { other }
    }
    #[inline(always)]
    fn abs(self) -> Self {
        f32::abs(self)
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        f32::sqrt(self)
    }
    #[inline(always)]
    fn below(self, other: Self) -> bool {
        self < other
    }
    #[inline(always)]
    fn at_most(self, other: Self) -> bool {
        self <= other
    }
    #[inline(always)]
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }
    #[inline(always)]
    fn bits(mask: bool) -> u64 {
        mask.into()
    }
    #[inline(always)]
    fn preceding(self, previous: Self) -> Self {
        previous
    }
    #[inline(always)]
    fn following(self, next: Self) -> Self {
        next
    }
    #[inline(always)]
    fn gather(self, records: &[Record], indices: &[u32]) -> [Self; 4] {
        records[indices[0] as usize]
    }
    #[inline(always)]
    fn scatter(fields: [Self; 4], records: &mut [Record]) {
        records[0] = fields;
    }
    #[inline(always)]
    fn pattern_as_number(self) -> Self {
        self.to_bits().cast_signed() as f32
    }
    #[inline(always)]
    fn pattern_shifted(self) -> Self {
        f32::from_bits(self.to_bits() << 8)
    }
}
