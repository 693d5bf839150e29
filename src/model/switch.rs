//! Turns a gate or pump on and off by a water level.

use crate::Result;
use crate::geo::Point;
use crate::model::site::{Item, Site};
use crate::scenario::Limits;

pub struct Switch {
    /// The levels (m) that turn it on and off. If `on` is the higher, rising water turns it on; otherwise off.
    levels: Option<(f64, f64)>,
    on_when_high: bool,
    /// The highest water in these cells counts.
    pub sensors: Vec<usize>,
}

impl Switch {
    /// `on` and `off` are a setting's name and value. Without a `sensor`, the level is that in the item's own `cells`.
    pub(super) fn new(
        site: &Site,
        item: &Item,
        [on, off]: [(&str, Option<f64>); 2],
        sensor: Option<Point>,
        cells: &[usize],
    ) -> Result<Self> {
        let level = |(setting, value)| site.inputs.optional(&item.key(setting), value, Limits::LEVEL);
        let (start, stop) = (level(on)?, level(off)?);
        let levels = start.or(stop).zip(stop.or(start));
        if levels.is_none() && sensor.is_some() {
            return Err(site
                .inputs
                .error(&item.key("sensor"), format!("it has nothing to watch for. Add `{}` or `{}`.", on.0, off.0)));
        }
        let sensors =
            sensor.map_or(Ok(cells.to_vec()), |point| site.cell(item, "sensor", point).map(|cell| vec![cell]))?;
        let bed = sensors.iter().map(|&cell| site.bed(cell)).fold(f64::INFINITY, f64::min);
        if let Some(highest) = levels.map(|(start, stop)| start.max(stop)).filter(|&highest| highest < bed - 1e-3) {
            let setting = if start == Some(highest) { on.0 } else { off.0 };
            let problem =
                format!("{highest} m is below the bed, which is at {bed:.2} m there. Give a level, not a depth.");
            return Err(site.inputs.error(&item.key(setting), problem));
        }
        let on_when_high = start.is_some_and(|start| stop.is_none_or(|stop| start >= stop));
        Ok(Self { levels, on_when_high, sensors })
    }

    pub fn is_on_at_first(&self) -> bool {
        !self.on_when_high
    }

    /// Whether it is on with the water at this `level` (m). Between its two levels it stays as it `was_on`.
    pub fn is_on(&self, was_on: bool, level: f64) -> bool {
        match self.levels {
            Some((on, off)) if level >= on.max(off) => self.on_when_high,
            Some((on, off)) if level <= on.min(off) => !self.on_when_high,
            _ => was_on,
        }
    }
}
