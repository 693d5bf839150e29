//! The state of the rows as a checkpoint stores it: cell by cell, whatever the blocks and walls.

use super::{BLOCK, Block, Field, Fields, Place, Rows, WALL};

/// The first of a [`Block`]'s fields, in its order. The bed is measured from the datum.
const IN_BLOCKS: [&str; 6] = ["depth", "u", "v", "friction_drag", "depth_residual", "bed"];
const BED: usize = 5;
const DATUM: usize = 6;
/// Its speed (m/s) and its cell, which set the next step.
const FASTEST_SIGNAL: usize = 7;

type BlockFields = [Field; size_of::<Block>() / size_of::<Field>()];

impl Fields for Rows {
    fn fields(&self) -> Vec<(String, usize)> {
        let (cells, has_soil) = (self.layout.count, self.stored.iter().any(|row| !row.soil.blocks.is_empty()));
        let all = IN_BLOCKS.map(|name| (name, cells)).into_iter().chain([("datum", 1), ("fastest_signal", 2)]);
        all.chain(has_soil.then_some(("infiltrated", cells))).map(|(name, length)| (name.into(), length)).collect()
    }

    fn field(&self, index: usize) -> Vec<f32> {
        let places = self.layout.places();
        let soil = |Place { row, batch, lane }| Some(self.stored[row + 1].soil.blocks.get(batch)?.memory[lane]);
        match index {
            ..=BED => places.map(|at| bytemuck::cast_ref::<_, BlockFields>(self.block(at))[index][at.lane]).collect(),
            DATUM => vec![self.datum],
            FASTEST_SIGNAL => vec![self.signal_speed(), self.fastest_cell() as f32],
            _ => places.map(|place| soil(place).unwrap_or(0.0)).collect(),
        }
    }

    fn set_field(&mut self, index: usize, values: &[f32]) {
        match index {
            DATUM => self.datum = values[0],
            FASTEST_SIGNAL => {
                let (row, _) = self.locate((values[1] as usize).min(self.layout.count - 1));
                self.stored.iter_mut().for_each(|row| row.signal_speed = 0.0);
                self.stored[row].signal_speed = values[0];
            }
            _ => {
                for (Place { row, batch, lane }, &value) in self.layout.places().zip(values) {
                    let row = &mut self.stored[row + 1];
                    // Marking every cell wet costs one slow step, which then finds the true ones.
                    row.mark_wet(batch * BLOCK + lane);
                    if index > BED {
                        row.soil.blocks.get_mut(batch).into_iter().for_each(|soil| soil.memory[lane] = value);
                    } else if row.blocks[batch].bed[lane] < WALL {
                        bytemuck::cast_mut::<_, BlockFields>(&mut row.blocks[batch])[index][lane] = value;
                    }
                }
            }
        }
    }
}
