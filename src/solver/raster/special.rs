//! Where the special faces lie among the rows, and what the cells beside them see.

use std::collections::BTreeMap;
use std::ops::Range;

use super::predictor::{Prediction, StepConstants, add_mixing_and_rotation, blocks_of, predict, stencil};
use crate::geo::{Axis, Face};
use crate::physics::flux::Side;
use crate::solver::transport::flows;
use crate::solver::update::rise;
use crate::solver::{Cell, FaceLaw, Numerics, Row, SpecialFace, WALL};

impl FaceLaw {
    /// The neighbour that `own` should see beyond the face, when it takes its slopes.
    fn ghost(&self, axis: Axis, own: Cell<f32>) -> Option<Cell<f32>> {
        // Where the face sets the speed, east or north, the flow is mirrored about that.
        let (ghost, held_speed) = match *self {
            Self::Natural => return None,
            Self::Wall { .. } => (own, Some(0.0)),
            Self::Edge { condition, fall, inside_is_low } => {
                let depth = condition.held_level().map_or(own.depth, |level| (2.0 * level - own.depth + fall).max(0.0));
                let speed = condition.held_speed(own.depth).map(|speed| if inside_is_low { speed } else { -speed });
                (Cell { bed: own.bed - fall, depth, ..own }, speed)
            }
        };
        Some(match (held_speed, axis) {
            (None, _) => ghost,
            (Some(speed), Axis::X) => Cell { u: 2.0 * speed - own.u, ..ghost },
            (Some(speed), Axis::Y) => Cell { v: 2.0 * speed - own.v, ..ghost },
        })
    }
}

/// Measures a predicted side's level from its own cell's bed, as [`FaceLaw::flux`] needs.
fn from_own_bed(side: &mut Side<f32>, own: Cell<f32>, ghost: Cell<f32>) {
    side.level += 0.5 * rise(own, ghost) + own.depth;
}

/// A stored cell beside special faces, with their indices: west, east, south and north.
pub struct Neighbour {
    pub column: usize,
    pub faces: [Option<usize>; 4],
}

/// The special faces of one stored row: those between its cells, and those along its north side.
#[derive(Default)]
pub struct RowFaces {
    pub x: Range<usize>,
    pub y: Range<usize>,
    pub neighbours: Vec<Neighbour>,
    /// A bit for each cell that must be visited even when dry, because water can enter there.
    pub forced: Vec<u64>,
}

pub struct SpecialRows {
    pub rows: Vec<RowFaces>,
}

/// The stored row and column of the cells on a face's low and high sides.
fn stored_cells(Face { row, axis, column }: Face) -> [(usize, usize); 2] {
    match axis {
        Axis::X => [(row + 1, column), (row + 1, column + 1)],
        Axis::Y => [(row + 1, column + 1), (row, column + 1)],
    }
}

impl SpecialRows {
    pub fn new(specials: &mut [SpecialFace], water: &[Row], width: usize) -> Self {
        let is_terrain = |row: usize, column: usize| water[row].cell(column).bed < WALL;
        let empty = |row: &Row| RowFaces { forced: vec![0; row.wet.len()], ..RowFaces::default() };
        let mut rows: Vec<_> = water.iter().map(empty).collect();
        let mut neighbours = BTreeMap::<_, [Option<usize>; 4]>::new();
        for (index, special) in specials.iter_mut().enumerate() {
            let face = Face::of(special.face, width);
            special.column = face.column + 1;
            let row = &mut rows[face.row + 1];
            let (range, sides) = if face.axis == Axis::X { (&mut row.x, [1, 0]) } else { (&mut row.y, [3, 2]) };
            *range = if range.start == range.end { index } else { range.start }..index + 1;
            for (cell, side) in
                stored_cells(face).into_iter().zip(sides).filter(|&((row, column), _)| is_terrain(row, column))
            {
                neighbours.entry(cell).or_default()[side] = Some(index);
            }
        }
        for ((row, column), faces) in neighbours {
            rows[row].neighbours.push(Neighbour { column, faces });
        }
        Self { rows }
    }

    /// The prediction for a cell beside special faces, or none if they all act as plain ground.
    pub fn predict(
        specials: &[SpecialFace],
        settings: &Numerics,
        dt: f32,
        rows: [&Row; 3],
        &Neighbour { column, faces }: &Neighbour,
    ) -> Option<Prediction<f32>> {
        let mut cells = stencil(0.0, blocks_of(rows), column);
        let own = cells.centre;
        let ghosts = [0, 1, 2, 3].map(|side| specials[faces[side]?].law.ghost([Axis::X, Axis::Y][side / 2], own));
        if ghosts.iter().all(Option::is_none) {
            return None;
        }
        for (neighbour, ghost) in
            [&mut cells.west, &mut cells.east, &mut cells.south, &mut cells.north].into_iter().zip(ghosts)
        {
            *neighbour = ghost.unwrap_or(*neighbour);
        }
        let mut half = predict(settings.limiter, &StepConstants::new(0.0, dt, settings), cells);
        if settings.mixes_or_turns() {
            add_mixing_and_rotation(settings, cells, &mut half);
        }
        for (side, ghost) in [&mut half.west, &mut half.east, &mut half.south, &mut half.north].into_iter().zip(ghosts)
        {
            if let Some(ghost) = ghost {
                from_own_bed(side, own, ghost);
            }
        }
        Some(half)
    }

    /// Tells the transport which faces have a levee on them.
    pub fn mark_walls(&self, specials: &[SpecialFace], water: &mut [Row]) {
        for (row, faces) in water.iter_mut().zip(&self.rows) {
            for (plane, range) in [(flows::SHUT_WEST, &faces.x), (flows::SHUT_NORTH, &faces.y)] {
                for special in &specials[range.clone()] {
                    row.flows.set(plane, special.column, f32::from(matches!(special.law, FaceLaw::Wall { .. })));
                }
            }
        }
    }

    pub fn note_law(&mut self, special: &SpecialFace, width: usize) {
        if special.law.can_fill() {
            for (row, column) in stored_cells(Face::of(special.face, width)) {
                self.rows[row].forced[column / 64] |= 1 << (column % 64);
            }
        }
    }
}
