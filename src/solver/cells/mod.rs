//! Riccardi's cell model as a solver: the ground is divided into storage cells, and the `network` moves all the water.
//!
//! Between steps each cell's water is spread level over its part of the grid. So sources, losses, structures and recorders
//! act on it as they do with the other solvers. The scheme is implicit, so no wave limits its step.

mod bed_load;
mod crossings;
mod interfaces;

use crossings::CrossingLaw;
use interfaces::InterfaceLaw;

use super::network::Outflows;
use super::{BLOCK, Coupled, Drainage, Forcing, RowWork, Rows, Solver, Started, Step, Surface, Taken};
use crate::Result;
use crate::model::network::{Division, LinkLabel};
use crate::model::{InitialState, Model, PumpState};
use crate::physics::links::LinkLaw;
use crate::small::full_engine;

const NOT_DIVIDED: &str = "a cell model has a network that divides its ground";

struct CellModel {
    rows: Rows,
    /// In the order of the division's interfaces and crossings.
    interfaces: Vec<InterfaceLaw>,
    crossings: Vec<CrossingLaw>,
}

fn division(model: &Model) -> &Division {
    model.network.as_ref().and_then(|network| network.division.as_ref()).expect(NOT_DIVIDED)
}

pub fn start(model: &Model, initial: &InitialState) -> Result<Started> {
    full_engine()?;
    let (mut rows, division) = (Rows::new(model, initial), division(model));
    let mut coupled = Coupled::new(model, initial, &mut rows)?;
    // Dispersion between storage cells is implicit too.
    coupled.transport.iter_mut().for_each(|transport| transport.longest_step = f64::INFINITY);
    let (interfaces, crossings) = (division.interfaces.len(), division.crossings.len());
    let (interfaces, crossings) = (vec![Default::default(); interfaces], vec![Default::default(); crossings]);
    let mut solver = CellModel { rows, interfaces, crossings };
    solver.survey_interfaces(model, coupled.drainage.as_mut().expect(NOT_DIVIDED), |_| true);
    Ok((Box::new(solver), coupled))
}

impl Solver for CellModel {
    fn surface(&self) -> &dyn Surface {
        &self.rows
    }

    fn surface_mut(&mut self) -> &mut dyn Surface {
        &mut self.rows
    }

    fn step(&mut self, step: &mut Step) -> Result<Taken> {
        let (forcing, work) = (step.forcing, RowWork::new(&self.rows, step));
        let (drainage, mut transport) =
            (step.coupled.drainage.as_mut().expect(NOT_DIVIDED), step.coupled.transport.as_mut());
        transport.iter().for_each(|transport| drainage.gather_scalars(&self.rows, transport));
        self.pour_and_soak(&work);
        let have_moved = drainage.gather(&self.rows);
        self.survey_interfaces(forcing.model, drainage, |cell| have_moved[cell]);

        let (before, from_outline) =
            (drainage.state.water.volumes.clone(), self.set_links(forcing, step.pumps, drainage));
        drainage.solve(forcing, &from_outline, step.book)?;
        self.spread_water(forcing, drainage, &before);
        for (pump, state) in forcing.structures.pumps.iter().zip(&mut *step.pumps) {
            let link = division(forcing.model).pumps.get(&pump.index);
            state.discharge = link.map_or(0.0, |&link| drainage.state.water.flows[link]);
        }
        if let Some(transport) = &mut transport {
            drainage.route_scalars(forcing, &self.rows, transport);
            bed_load::move_bed_load(forcing, &mut self.rows, drainage, transport);
            transport.step_in_place(forcing, &mut self.rows, step.processor);
        }

        self.rows.record(self.rows.layout, step.recorders);
        step.book_boundaries(&self.rows, forcing.dt());
        (step.book)("losses", -self.rows.lost_volume());
        Ok(Taken { applied: forcing.dt(), ..Taken::default() })
    }
}

impl CellModel {
    fn pour_and_soak(&mut self, work: &RowWork) {
        for (index, row) in self.rows.stored[1..=self.rows.layout.rows()].iter_mut().enumerate() {
            work.pour(index, row);
            // What was poured is in the residuals, and the soil takes only from the depths.
            for block in row.blocks.iter_mut().filter(|_| !row.soil.blocks.is_empty()) {
                (0..BLOCK).for_each(|lane| _ = block.deepen(lane, 0f32));
            }
            work.soak(row);
        }
    }

    /// Finds the law of each open interface of the cells that `have_moved`, from the ground as it is now.
    fn survey_interfaces(&mut self, model: &Model, drainage: &mut Drainage, have_moved: impl Fn(usize) -> bool) {
        for (given, interface) in division(model).interfaces.iter().zip(&mut self.interfaces) {
            let link = &mut drainage.network.links[given.link];
            if link.ends.into_iter().any(&have_moved) {
                link.law = interface.survey(given, &*model.cells, &self.rows);
            }
        }
    }

    /// Gives the links of pumps and special faces their laws for this step. Returns the cells that the outline feeds,
    /// with those volumes (m³).
    fn set_links(&mut self, forcing: Forcing, pumps: &[PumpState], drainage: &mut Drainage) -> Vec<(usize, f64)> {
        let (division, links) = (division(forcing.model), &mut drainage.network.links);
        division.pumps.values().for_each(|&link| links[link].law = LinkLaw::Pump { intake: 0.0, discharge: 0.0 });
        for (pump, state) in forcing.structures.pumps.iter().zip(pumps) {
            let Some(&link) = division.pumps.get(&pump.index) else { continue };
            let discharge = pump.wanted(state.is_on, forcing.start, forcing.end) / forcing.dt();
            links[link].law = LinkLaw::Pump { intake: self.rows.bed(pump.from), discharge };
        }
        // Every face's law is read afresh.
        self.rows.changed_faces.clear();
        let inflows = division.crossings.iter().zip(&mut self.crossings).map(|(given, crossing)| {
            let (law, inflow) = crossing.prepare(given, &*forcing.model.cells, &self.rows);
            links[given.link].law = law;
            (links[given.link].ends[0], inflow * forcing.dt())
        });
        inflows.collect()
    }

    /// Puts each cell's water back on the grid. `before` has each cell's volume (m³) as it was gathered.
    fn spread_water(&mut self, forcing: Forcing, drainage: &Drainage, before: &[f64]) {
        let (division, cells) = (division(forcing.model), &*forcing.model.cells);
        let (network, water) = (&drainage.network, &drainage.state.water);
        let mut outflows = vec![Outflows::default(); network.cells.len()];
        let open =
            division.interfaces.iter().zip(&self.interfaces).map(|(given, interface)| (given.link, interface.middle));
        let own =
            forcing.network().labels.iter().enumerate().filter(|(_, label)| label.list == "link" && !label.is_pipe());
        let own =
            own.map(|(link, LinkLabel { points: [a, b], .. })| (link, [0, 1].map(|axis| 0.5 * (a[axis] + b[axis]))));
        for (link, middle) in open.chain(own).filter(|&(link, _)| water.flows[link] != 0.0) {
            let (flow, [from, to]) = (water.flows[link], network.links[link].ends);
            let speed = network.wetted(water, link).map_or(0.0, |wetted| flow.abs() / wetted.area);
            outflows[from].add(flow, middle, speed);
            outflows[to].add(-flow, middle, speed);
        }
        for (given, crossing) in division.crossings.iter().zip(&self.crossings) {
            crossing.record(given, drainage, cells, &self.rows, &mut outflows);
        }
        for area in drainage.areas.iter().filter(|area| water.volumes[area.cell] != 0.0 || before[area.cell] != 0.0) {
            let (storage, flow) = (&network.cells[area.cell].storage, Some((cells, outflows[area.cell])));
            area.spread(&mut self.rows, water.volumes[area.cell], storage, flow);
        }
    }
}
