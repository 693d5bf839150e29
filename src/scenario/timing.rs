//! Things that stand for only a part of the run: those with a `time` or an `until`.

use super::{Boundary, Building, Earthwork, Gate, Inflow, Levee, Pump, RainZone, Scenario, Seconds, Supply};

/// s
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Window {
    pub from: f64,
    pub until: f64,
}

impl Window {
    pub fn holds(self, time: f64) -> bool {
        (self.from..self.until).contains(&time)
    }

    /// What is there from the start has always begun, since it shapes the first water.
    pub fn began_before(self, time: f64) -> bool {
        self.from < time || self.from == 0.0
    }
}

pub trait Timed {
    fn window(&self) -> Window;
    fn forget_until(&mut self);
}

macro_rules! timed {
    ($($table:ty),+) => { $(impl Timed for $table {
        fn window(&self) -> Window {
            let seconds = |time: Option<Seconds>, otherwise| time.map_or(otherwise, |time| time.0);
            Window { from: seconds(self.time, 0.0), until: seconds(self.until, f64::INFINITY) }
        }

        fn forget_until(&mut self) {
            self.until = None;
        }
    })+ };
}
timed!(Boundary, Building, Earthwork, Gate, Inflow, Levee, Pump, RainZone, Supply);

/// The entries of a list that stand at `time`, with their indices.
pub fn standing<T: Timed>(list: &[T], time: f64) -> impl Iterator<Item = (usize, &T)> {
    list.iter().enumerate().filter(move |(_, entry)| entry.window().holds(time))
}

fn windows<T: Timed>(list: &[T]) -> Vec<Window> {
    list.iter().map(Timed::window).collect()
}

/// Zero, and each time at which one of them opens or closes, in order.
fn times_of(windows: impl Iterator<Item = Window>) -> Vec<f64> {
    let ends = windows.flat_map(|window| [window.from, window.until]).filter(|time| time.is_finite() && *time > 0.0);
    let mut times: Vec<_> = [0.0].into_iter().chain(ends).collect();
    times.sort_by(f64::total_cmp);
    times.dedup();
    times
}

fn keep_past<T: Timed>(list: &mut Vec<T>, time: f64) {
    list.retain(|entry| entry.window().began_before(time));
    list.iter_mut().filter(|entry| entry.window().until >= time).for_each(Timed::forget_until);
}

impl Scenario {
    pub(crate) fn source_windows(&self) -> [(&'static str, Vec<Window>); 2] {
        let zones = self.rain.as_ref().map_or(&[][..], |rain| &rain.zone);
        [("rain.zone", windows(zones)), ("inflow", windows(&self.inflow))]
    }

    pub(crate) fn works_windows(&self) -> [(&'static str, Vec<Window>); 7] {
        [
            ("boundary", windows(&self.boundary)),
            ("earthwork", windows(&self.earthwork)),
            ("building", windows(&self.building)),
            ("levee", windows(&self.levee)),
            ("dam", windows(&self.dam)),
            ("gate", windows(&self.gate)),
            ("pump", windows(&self.pump)),
        ]
    }

    /// When the rain zones and inflows are first as they are, and each time that they change.
    pub fn source_times(&self) -> Vec<f64> {
        times_of(self.source_windows().into_iter().flat_map(|(_, windows)| windows))
    }

    /// The same for the ground and the structures. An inflow along a line may be a boundary, so it counts too.
    pub fn works_times(&self) -> Vec<f64> {
        let lines = self.inflow.iter().filter(|inflow| inflow.line.is_some()).map(Timed::window);
        times_of(self.works_windows().into_iter().flat_map(|(_, windows)| windows).chain(lines))
    }

    /// What of its fixed part has acted on the water before `time`, and so can no longer change.
    pub fn past(&self, time: f64) -> Self {
        let mut past = Self { section: Vec::new(), ..self.fixed_part() };
        keep_past(&mut past.inflow, time);
        keep_past(&mut past.boundary, time);
        keep_past(&mut past.earthwork, time);
        keep_past(&mut past.building, time);
        keep_past(&mut past.levee, time);
        keep_past(&mut past.dam, time);
        keep_past(&mut past.gate, time);
        keep_past(&mut past.pump, time);
        past.spill.retain(|spill| spill.time.map_or(0.0, |start| start.0) < time);
        // One that forms at once has cut the ground in the instant that it begins.
        past.breach.retain(|breach| {
            let is_sudden = breach.duration.is_some_and(|duration| duration.0 == 0.0);
            breach.level.is_some() || breach.time.is_none_or(|start| start.0 < time || (is_sudden && start.0 == time))
        });
        past
    }
}
