//! What the floods of one option add up to, cell by cell.

use super::plan::{Plan, Zoning};
use super::result::Flooding;

/// Each event's weight in the expected annual value of something, for `chances` a year that fall. The value is taken as
/// linear in the chance between events, as that of the rarest beyond it, and as falling to none at the `harmless` chance.
pub fn weights(chances: &[f64], harmless: Option<f64>) -> Vec<f64> {
    let weight = |(index, &chance): (usize, &f64)| {
        let before = index.checked_sub(1).map(|before| chances[before]).or(harmless).unwrap_or(chance);
        0.5 * (before - chance) + chances.get(index + 1).map_or(chance, |after| 0.5 * (chance - after))
    };
    chances.iter().enumerate().map(weight).collect()
}

impl Zoning {
    /// From the mildest. A zone's code is its place here, counted from 1.
    pub fn names(&self) -> Vec<String> {
        self.grades.iter().map(|grade| grade.name.clone()).chain(["strict", "severe"].map(String::from)).collect()
    }

    fn graded(&self, water: [f32; 3]) -> f32 {
        let allows = |limits: [Option<f64>; 3]| {
            limits.into_iter().zip(water).all(|(limit, found)| limit.is_none_or(|limit| found <= limit as f32))
        };
        let grade = self.grades.iter().position(|grade| allows([grade.depth, grade.speed, grade.unit_discharge]));
        (1 + grade.unwrap_or(self.grades.len())) as f32
    }
}

/// It takes the events from the most frequent, one at a time, so that memory holds only one.
#[derive(Default)]
pub struct Risk {
    /// Zero is outside them all.
    pub zones: Vec<f32>,
    /// A year's: that of the most frequent event that brings it.
    pub flood_chance: Vec<f32>,
    pub danger_chance: Vec<f32>,
    /// For each square metre.
    pub annual_damage: Vec<f32>,
}

impl Risk {
    /// `weight` is the event's, from [`weights`].
    pub fn add(&mut self, plan: &Plan, event: usize, weight: f64, flood: &Flooding) {
        let (zoning, chance) = (&plan.zoning, (1.0 / plan.events[event].1.return_period) as f32);
        if self.zones.is_empty() {
            let blank: Vec<_> = flood.depth.iter().map(|depth| depth * 0.0).collect();
            *self = Self {
                zones: blank.clone(),
                flood_chance: blank.clone(),
                danger_chance: blank.clone(),
                annual_damage: blank,
            };
        }
        for cell in (0..self.zones.len()).filter(|&cell| flood.depth[cell] > zoning.flood_depth) {
            // A rarer flood adds to a zone and never takes from it, so each zone lies within the next.
            let zone = match zoning.events {
                Some([severe, _]) if event <= severe => (zoning.grades.len() + 2) as f32,
                Some([_, outer]) if event <= outer => {
                    zoning.graded([flood.depth[cell], flood.speed[cell], flood.unit_discharge[cell]])
                }
                _ => 0.0,
            };
            self.zones[cell] = self.zones[cell].max(zone);
            self.flood_chance[cell] = self.flood_chance[cell].max(chance);
            if flood.danger[cell] >= zoning.danger_limit {
                self.danger_chance[cell] = self.danger_chance[cell].max(chance);
            }
        }
        self.annual_damage.iter_mut().zip(&flood.damage).for_each(|(sum, damage)| *sum += weight as f32 * damage);
    }
}
