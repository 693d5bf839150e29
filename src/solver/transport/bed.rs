//! A bed of loose grains: an active layer, which the water sorts, over stored layers, the first ground, and a hard floor.
//!
//! What is deposited pushes the active layer's surplus down through the stored ones, and erosion draws it back up.
//! Amounts are thicknesses of bed (m), with its pores.

use super::PlaneNames;
use crate::model::transport::{MAX_FRACTIONS, Material, Sediment};
use crate::physics::TINY;
use crate::physics::lanes::Real;
use crate::physics::sediment::Grain;
use crate::solver::strip::{Strip, two_sum};
use crate::solver::{BLOCK, Row};

/// The active layer and those stored. Each stored one is `STORED` times as thick, but the last has no limit: our choices.
const LAYERS: usize = 4;
const STORED: f32 = 4.0;

/// A value for each fraction. Those beyond the bed's own are never read.
pub type Graded<R> = [R; MAX_FRACTIONS];

#[derive(Debug, Clone)]
pub struct Fraction {
    pub grain: Grain,
    /// Of the first ground.
    pub share: f32,
    /// Its planes: the volume concentrations of suspended load and bed load, its part in the bed's change, and its layers.
    pub loads: [usize; 2],
    pub change: usize,
    layers: usize,
}

#[derive(Debug, Clone)]
pub struct Bed {
    pub material: Material,
    pub fractions: Vec<Fraction>,
    /// Its planes: the loose ground at the start, the change since, and the water's highest level.
    pub thickness: usize,
    pub change: usize,
    pub peak_level: usize,
    /// In Exner's model, the load over the water's discharge.
    pub load: usize,
    /// What rounding has left out of the solver's bed.
    rest: usize,
}

#[inline(always)]
pub fn total<R: Real>(values: &[R]) -> R {
    let mut sum = values[0];
    for &value in &values[1..] {
        sum = sum + value;
    }
    sum
}

impl Bed {
    pub fn new(names: &mut PlaneNames, sediment: &Sediment) -> Self {
        let fractions = sediment.grains.iter().enumerate().map(|(index, &(grain, share))| {
            let name = |part: &str| format!("fraction_{index}.{part}");
            let [suspended, bed_load, change] =
                ["suspended_load", "bed_load", "bed_change"].map(|part| names.add_with_residual(name(part)));
            let layers: [_; LAYERS] = std::array::from_fn(|layer| names.add(name(&format!("layer_{layer}"))));
            Fraction { grain, share, loads: [suspended, bed_load], change, layers: layers[0] }
        });
        let fractions = fractions.collect();
        let (thickness, change) = (names.add("bed.erodible"), names.add_with_residual("bed.change"));
        let [peak_level, load, rest] = ["bed.peak_level", "bed.load", "bed.residual"].map(|name| names.add(name));
        Self { material: sediment.material, fractions, thickness, change, peak_level, load, rest }
    }

    pub fn lay(&self, stored: &mut Strip, column: usize, thickness: f32) {
        stored.set(self.thickness, column, thickness);
        for fraction in &self.fractions {
            stored.set(fraction.layers, column, thickness.min(self.material.active_layer) * fraction.share);
        }
    }

    /// The share of the water's volume that is grains.
    #[inline(always)]
    pub fn concentration<R: Real>(&self, lanes: R, stored: &Strip, column: usize) -> R {
        let mut sum = stored.get(lanes, self.load, column);
        for fraction in &self.fractions {
            sum = sum + (stored.get(lanes, fraction.loads[0], column) + stored.get(lanes, fraction.loads[1], column));
        }
        sum
    }

    /// Over a bed that moves, the highest level does not follow from the greatest depth.
    #[inline(always)]
    pub fn note_level<R: Real>(&self, lanes: R, row: &Row, stored: &mut Strip, column: usize) {
        let (block, at, peak) =
            (&row.blocks[column / BLOCK], column % BLOCK, stored.get(lanes, self.peak_level, column));
        let depth = lanes.load(&block.depth[at..]);
        let level = peak.max(lanes.load(&block.bed[at..]) + depth);
        stored.set(self.peak_level, column, R::select(depth.above(lanes.splat(1e-6)), level, peak));
    }

    /// The thickness (m) of loose bed above the hard floor.
    #[inline(always)]
    pub fn loose<R: Real>(&self, lanes: R, stored: &Strip, column: usize) -> R {
        (stored.get(lanes, self.thickness, column) + stored.get(lanes, self.change, column)).positive_part()
    }

    #[inline(always)]
    fn layer<R: Real>(&self, lanes: R, stored: &Strip, column: usize, layer: usize) -> (Graded<R>, R) {
        let mut parts = [lanes.zero(); MAX_FRACTIONS];
        for (part, fraction) in parts.iter_mut().zip(&self.fractions) {
            *part = stored.get(lanes, fraction.layers + layer, column);
        }
        (parts, total(&parts[..self.fractions.len()]))
    }

    /// The make-up of the surface, which for a bare floor is the first ground's; and what one step may take of each fraction.
    #[inline(always)]
    pub fn surface<R: Real>(&self, lanes: R, stored: &Strip, column: usize) -> [Graded<R>; 2] {
        const TRACE: f32 = 1e-7;
        let (mut available, sum) = self.layer(lanes, stored, column, 0);
        let (mut shares, above_floor) =
            (available, (self.loose(lanes, stored, column) / (sum + TINY)).min(sum.splat(1.0)));
        for (index, fraction) in self.fractions.iter().enumerate() {
            shares[index] = (available[index] + TRACE * fraction.share) / (sum + TRACE);
            available[index] = available[index] * above_floor;
        }
        [shares, available]
    }

    /// The log₂ of the geometric mean diameter (m) of a surface.
    #[inline(always)]
    pub fn log_diameter<R: Real>(&self, shares: &Graded<R>) -> R {
        let mut sum = shares[0].zero();
        for (&share, fraction) in shares.iter().zip(&self.fractions) {
            sum = sum + share * fraction.grain.log_diameter;
        }
        sum
    }

    /// Moves up to `amount` from one layer to another, and says how much that was.
    #[inline(always)]
    fn shift<R: Real>(&self, stored: &mut Strip, column: usize, [from, to]: [usize; 2], amount: R) -> R {
        if !R::any(amount.above(amount.zero())) {
            return amount;
        }
        let (parts, sum) = self.layer(amount, stored, column, from);
        // A layer that is nearly empty is emptied, or its thickness would become a subnormal number.
        let empties = amount.above((sum - 1e-12).positive_part());
        let share = R::select(empties, amount.splat(1.0), amount / (sum + TINY));
        for (&part, fraction) in parts.iter().zip(&self.fractions) {
            stored.set(fraction.layers + from, column, part - part * share);
            stored.set(fraction.layers + to, column, stored.get(amount, fraction.layers + to, column) + part * share);
        }
        amount.min(sum)
    }

    /// Adds each fraction's gain to the bed, or takes it away. A cell with none is left exactly as it is.
    #[inline(always)]
    pub fn raise<R: Real>(&self, row: &mut Row, stored: &mut Strip, column: usize, gains: &Graded<R>) {
        let (lanes, mut moved) = (gains[0], gains[0].zero());
        for gain in &gains[..self.fractions.len()] {
            moved = moved + gain.abs();
        }
        let is_moved = moved.above(lanes.zero());
        if !R::any(is_moved) {
            return;
        }
        for (&gain, fraction) in gains.iter().zip(&self.fractions) {
            stored.add(fraction.change, column, gain, f32::MIN);
            let active = stored.get(lanes, fraction.layers, column) + gain;
            stored.set(fraction.layers, column, active.zero_where(active.below(lanes.splat(1e-15)) & is_moved));
        }
        let gain = total(&gains[..self.fractions.len()]);
        stored.add(self.change, column, gain, f32::MIN);
        let (bed, rest) = (&mut row.blocks[column / BLOCK].bed[column % BLOCK..], stored.get(lanes, self.rest, column));
        let (height, left) = two_sum(lanes.load(bed), gain + rest);
        R::select(is_moved, height, lanes.load(bed)).store(bed);
        stored.set(self.rest, column, R::select(is_moved, left, rest));

        let active = self.material.active_layer;
        let mut lack =
            (lanes.splat(active) - self.layer(lanes, stored, column, 0).1).positive_part().only_where(is_moved);
        for layer in 0..LAYERS - 1 {
            let room = if layer == 0 { active } else { STORED * active };
            let surplus = (self.layer(lanes, stored, column, layer).1 - room).positive_part();
            self.shift(stored, column, [layer, layer + 1], surplus.only_where(is_moved));
        }
        for layer in 1..LAYERS {
            lack = lack - self.shift(stored, column, [layer, 0], lack);
        }
        // If the active layer is still too thin, the stored layers must be empty.
        let untouched = self.loose(lanes, stored, column) - self.layer(lanes, stored, column, 0).1;
        let fresh = lack.min(untouched).positive_part();
        for fraction in &self.fractions {
            stored.set(fraction.layers, column, stored.get(lanes, fraction.layers, column) + fresh * fraction.share);
        }
    }
}
