//! The conveyance of the open ground between two storage cells.

use crate::geo::{Cells, Point};
use crate::model::network::Interface;
use crate::physics::conveyance::{ConveyanceTable, Strip};
use crate::physics::friction;
use crate::physics::links::LinkLaw;
use crate::solver::{Rows, Surface};

#[derive(Clone, Default)]
pub struct InterfaceLaw {
    /// Where most of its water crosses.
    pub middle: Point,
}

impl InterfaceLaw {
    pub fn survey(&mut self, given: &Interface, cells: &dyn Cells, rows: &Rows) -> LinkLaw {
        let strips = given.faces.iter().map(|&(pair, width)| Strip {
            bed: rows.bed(pair[0]).max(rows.bed(pair[1])),
            width,
            manning: pair.iter().map(|&cell| 0.5 * f64::from(friction::manning(rows.cell(cell).roughness))).sum(),
        });
        let strips: Vec<_> = strips.collect();
        let table = ConveyanceTable::new(&strips, given.length);
        let weights = strips.iter().map(|strip| strip.width * (table.sill + 1.0 - strip.bed).max(0.0));
        let total: f64 = weights.clone().sum();
        self.middle = weights.zip(&given.faces).fold([0.0; 2], |sum, (weight, (pair, _))| {
            let [low, high] = pair.map(|cell| cells.centre(cell));
            [0, 1].map(|axis| sum[axis] + 0.5 * (low[axis] + high[axis]) * weight / total)
        });
        LinkLaw::Ground(table)
    }
}
