//! The processes that follow the surface flow in each step: transport, the momentum of inflows, pumps and drains.

use serde::{Deserialize, Serialize};

use super::network::NetworkState;
use super::transport::{MassLedger, Stencil};
use super::{Drainage, Forcing, Rows, Step, Surface, Transport};
use crate::Result;
use crate::model::{InitialState, Model};
use crate::physics::GRAVITY;
use crate::small::full_engine;

#[derive(Default)]
pub struct Coupled {
    pub transport: Option<Transport>,
    pub drainage: Option<Drainage>,
}

/// What a checkpoint stores of them, besides the transport's fields.
#[derive(Clone, Serialize, Deserialize)]
pub struct CoupledState {
    transport: Option<MassLedger>,
    network: Option<NetworkState>,
}

impl Coupled {
    pub(super) fn new(model: &Model, initial: &InitialState, rows: &mut Rows) -> Result<Self> {
        if model.network.is_none() && model.transport.is_none() {
            return Ok(Self::default());
        }
        full_engine()?;
        let mut drainage = model.network.as_ref().map(|network| Drainage::new(model, network, rows)).transpose()?;
        let transport = model.transport.as_ref().map(|given| Transport::new(model, given, initial, rows));
        if let Some((drainage, transport)) = drainage.as_mut().zip(transport.as_ref()) {
            drainage.state.masses = vec![vec![0.0; drainage.state.deposits.len()]; transport.concentrations().len()];
        }
        Ok(Self { transport, drainage })
    }

    pub fn state(&self) -> CoupledState {
        CoupledState {
            transport: self.transport.as_ref().map(|transport| transport.ledger.clone()),
            network: self.drainage.as_ref().map(|drainage| drainage.state.clone()),
        }
    }

    /// Whether a saved state has as many substances, storage cells and links as this one.
    pub fn fits(&self, saved: &CoupledState) -> bool {
        let sizes = |CoupledState { transport, network }: &CoupledState| {
            (transport.as_ref().map(|ledger| ledger.accounts.len()), network.as_ref().map(NetworkState::sizes))
        };
        sizes(&self.state()) == sizes(saved)
    }

    pub fn set_state(&mut self, saved: CoupledState) {
        self.transport.iter_mut().zip(saved.transport).for_each(|(transport, ledger)| transport.ledger = ledger);
        self.drainage.iter_mut().zip(saved.network).for_each(|(drainage, state)| drainage.state = state);
    }
}

impl Step<'_> {
    /// Ends a step of the shallow-water equations, once the flow has been advanced.
    pub(super) fn finish(&mut self, rows: &mut Rows, stencil: Stencil, applied: f64) -> Result<()> {
        self.book_boundaries(rows, applied);
        (self.book)("losses", -rows.lost_volume());
        if let Some(transport) = &mut self.coupled.transport {
            full_engine()?;
            let gained = transport.step(self.forcing, rows, stencil, self.processor);
            // Erosion adds both grains and pore water to the flow.
            (self.book)("the bed", gained);
        }
        push_jets(self.forcing, rows);
        self.run_pumps(rows);
        if let Some(drainage) = &mut self.coupled.drainage {
            full_engine()?;
            drainage.step_with_ports(self.forcing, rows, self.coupled.transport.as_mut(), self.book)?;
        }
        rows.check_stability(self.forcing)
    }

    fn run_pumps(&mut self, rows: &mut Rows) {
        let forcing @ Forcing { model, start, end, .. } = self.forcing;
        for (pump, state) in forcing.structures.pumps.iter().zip(&mut *self.pumps) {
            let area = rows.area(pump.from);
            let depth = ((pump.wanted(state.is_on, start, end) / area) as f32).min(rows.cell(pump.from).depth);
            state.discharge = f64::from(depth) * area / forcing.dt();
            if depth <= 0.0 {
                continue;
            }
            rows.deepen(pump.from, -depth);
            match pump.to {
                Some(to) => rows.pour_still(to, depth * (rows.weight(pump.from) / rows.weight(to))),
                None => (self.book)(&pump.name, -f64::from(depth) * area),
            }
            if let Some(transport) = &mut self.coupled.transport {
                transport.follow_pump(model, rows, pump, depth);
            }
        }
    }
}

/// Gives its momentum to the water that an inflow's line has just poured. The water comes as fast as it must to pass at
/// the depth that it meets, and at most critically.
fn push_jets(forcing: Forcing, rows: &mut Rows) {
    let sources = forcing.sources.all.iter().zip(forcing.depths);
    for (source, &depth) in sources.filter(|(source, depth)| **depth > 0.0 && !source.jets.is_empty()) {
        let discharge = (f64::from(depth) / source.scale / forcing.dt() / source.length) as f32;
        let critical = libm::cbrtf(discharge * discharge / GRAVITY);
        for &(cell, [east, north]) in &source.jets {
            let water = rows.cell(cell);
            let gain = discharge / water.depth.max(critical) * depth / water.depth.max(depth);
            rows.set_velocity(cell, water.u + gain * east as f32, water.v + gain * north as f32);
        }
    }
}
