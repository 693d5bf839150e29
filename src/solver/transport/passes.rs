//! Shares a pass over the rows among the threads. A pass writes only its own row, and reads what no thread is writing.

use std::ops::Range;

use crate::physics::lanes::{InLanes, Real};
use crate::solver::{BLOCK, LEAST_WORK, Processor};

pub trait Pass<Own>: Sync {
    /// `span` is the blocks to visit in the stored row `index`, which is never one of the rows of walls.
    fn run<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, own: &mut Own);
}

/// The first column of each vector in some blocks.
#[inline(always)]
pub fn columns<R: Real>(span: Range<usize>) -> impl Iterator<Item = usize> {
    (span.start * BLOCK / R::LANES..span.end * BLOCK / R::LANES).map(|vector| vector * R::LANES)
}

pub struct Passes<'a> {
    pub processor: &'a mut Processor,
    /// For each stored row.
    pub spans: &'a [Range<usize>],
}

struct OneRow<'a, P, Own>(&'a P, usize, Range<usize>, &'a mut Own);

impl<Own, P: Pass<Own>> InLanes for OneRow<'_, P, Own> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self, lanes: R) {
        self.0.run(lanes, self.1, self.2, self.3);
    }
}

impl Passes<'_> {
    /// `rows` has an entry for each stored row.
    pub fn run<Own: Send>(&mut self, pass: &impl Pass<Own>, mut rows: &mut [Own]) {
        let (spans, simd) = (self.spans, self.processor.simd);
        let total: usize = spans.iter().map(Range::len).sum();
        let bands = (total * BLOCK / LEAST_WORK).clamp(1, self.processor.pool.threads());
        let (mut jobs, mut first, mut done) = (Vec::with_capacity(bands), 0, 0);
        for (index, span) in spans.iter().enumerate() {
            done += span.len();
            if jobs.len() + 1 < bands && done >= total / bands * (jobs.len() + 1) {
                jobs.push((first, rows.split_off_mut(..index + 1 - first).unwrap_or_default()));
                first = index + 1;
            }
        }
        jobs.push((first, rows));
        self.processor.pool.share(&mut jobs, |(first, band)| {
            for (index, own) in (*first..).zip(band.iter_mut()).filter(|(index, _)| !spans[*index].is_empty()) {
                simd.run(OneRow(pass, index, spans[index].clone(), own));
            }
        });
    }
}
