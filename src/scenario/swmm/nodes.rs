//! Junctions, storage and outfalls become cells, with their inflows.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use super::{Model, rounded};
use crate::Result;
use crate::formats::swmm::Row;
use crate::formats::{Quantity, Series, quoted};
use crate::scenario::{Pair, StorageCell, Varying};

/// A storage curve is sampled at this many depths.
const LAYERS: u32 = 40;

pub struct Node {
    /// The node's line in the file.
    order: usize,
    pub cell: StorageCell,
    /// Levels (m). The rim is raised to the crown of the highest pipe, as in SWMM.
    pub invert: f64,
    pub rim: f64,
    /// SWMM's surcharge depth (m): how far above the rim the head may rise before the node floods.
    surcharge: f64,
    pub is_outfall: bool,
    pub has_flap: bool,
}

/// By their names in capitals.
pub type Nodes = BTreeMap<String, Node>;

pub fn cells(nodes: Nodes, has_terrain: bool) -> Vec<StorageCell> {
    let mut nodes: Vec<_> = nodes.into_values().collect();
    nodes.sort_by_key(|node| node.order);
    let cell = |Node { cell, rim, surcharge, is_outfall, .. }| match is_outfall {
        true => cell,
        false if has_terrain && surcharge == 0.0 => StorageCell { manhole: Some(true), ..cell },
        false => StorageCell { top: Some(rounded(rim + surcharge)), ..cell },
    };
    nodes.into_iter().map(cell).collect()
}

/// The rows that a word in a `row` names.
fn named<'a, 'b>(all: &'b BTreeMap<String, Vec<&'a Row<'a>>>, row: &Row, index: usize) -> Result<&'b [&'a Row<'a>]> {
    let missing = || {
        row.error(format!(
            "{} names {}, which is no curve or series. Add it.",
            quoted(row.name()),
            quoted(&row.key(index))
        ))
    };
    all.get(&row.key(index)).map(Vec::as_slice).ok_or_else(missing)
}

/// A curve's pairs of numbers. Its first row may name its kind.
fn pairs(lines: &[&Row]) -> Result<Vec<[f64; 2]>> {
    let each = lines.iter().flat_map(|line| {
        (1 + usize::from(line.optional(1).is_err())..line.words.len()).step_by(2).map(move |at| (line, at))
    });
    let pairs = each.map(|(line, at)| Ok([line.number(at)?, line.number(at + 1)?])).collect::<Result<Vec<_>>>()?;
    let is_sorted = !pairs.is_empty() && pairs.is_sorted_by(|a, b| a[0] <= b[0]);
    if is_sorted {
        Ok(pairs)
    } else {
        Err(lines[0].error("this curve is empty, or its first column goes back. Mend it."))
    }
}

impl<'a> Model<'a> {
    /// Rows of level and volume, and the column of the row's surcharge depth.
    fn storage(&self, row: &Row, curves: &BTreeMap<String, Vec<&'a Row<'a>>>) -> Result<(Vec<Pair>, usize)> {
        let shape = row.key(4);
        let table = (shape == "TABULAR").then(|| pairs(named(curves, row, 5)?)).transpose()?;
        let table = table.map(|rows| Series { rows, quantity: Quantity::Level });
        let [a, b, c] = if table.is_some() { [0.0; 3] } else { [row.number(5)?, row.number(6)?, row.or_zero(7)?] };
        let area = |depth: f64| match (&table, shape.as_str()) {
            (Some(table), _) => Some(table.at(depth)),
            (_, "FUNCTIONAL") => Some(c + a * libm::pow(depth, b)),
            (_, "CYLINDRICAL") => Some(0.25 * PI * a * b),
            (_, "CONICAL") => Some(0.25 * PI * b / a * (a + 2.0 * c * depth) * (a + 2.0 * c * depth)),
            (_, "PARABOLIC" | "PARABOLOID") => Some(0.25 * PI * a * b * depth / c),
            (_, "PYRAMIDAL") => Some((a + 2.0 * c * depth) * (b + 2.0 * c * depth)),
            _ => None,
        };
        let (invert, layer) = (row.number(1)?, row.number(2)?.max(0.01) / f64::from(LAYERS));
        let mut rows = vec![[rounded(invert * self.metre), 0.0]];
        for step in (1..=LAYERS).map(f64::from) {
            let area = area((step - 0.5) * layer).filter(|area| area.abs() < 1e15);
            let area = area.ok_or_else(|| {
                row.error(format!("{} has no shape that gives an area. Mend it.", quoted(row.name())))
            })?;
            let volume = rows[rows.len() - 1][1] + (area * self.metre * self.metre).max(0.01) * layer * self.metre;
            rows.push([rounded((invert + step * layer) * self.metre), rounded(volume)]);
        }
        Ok((rows.into_iter().map(Pair).collect(), if table.is_some() { 6 } else { 8 }))
    }

    /// An outfall's prescribed level, if it has one, and the column that says whether it has a flap gate.
    fn stage(&mut self, row: &Row, series: &BTreeMap<String, Vec<&'a Row<'a>>>) -> Result<(Option<Varying>, usize)> {
        let level = match row.key(2).as_str() {
            "FREE" => return Ok((None, 3)),
            "NORMAL" => {
                self.note("An outfall at normal depth falls freely", row);
                return Ok((None, 3));
            }
            "FIXED" => Some(Varying::Constant(rounded(row.number(3)? * self.metre))),
            "TIMESERIES" => self.series(named(series, row, 3)?, self.metre)?.map(Varying::Rows),
            "TIDAL" => None,
            _ => return Err(row.error("this is no type of outfall. Give FREE, NORMAL, FIXED, TIDAL or TIMESERIES.")),
        };
        if level.is_none() {
            self.note("An outfall's tidal curve or file of levels is left out, so it falls freely", row);
        }
        Ok((level, 4))
    }

    pub fn nodes(&mut self, has_terrain: bool) -> Result<Nodes> {
        let (places, curves, series) =
            (self.by_name("COORDINATES"), self.by_name("CURVES"), self.by_name("TIMESERIES"));
        // A backdrop is in metres. A terrain takes coordinates as they are.
        let scale = match self.rows("MAP").iter().find(|row| row.key(0) == "UNITS").map(|row| row.key(1)).as_deref() {
            _ if has_terrain => 1.0,
            Some("FEET") => super::FOOT,
            Some("METERS") => 1.0,
            Some("DEGREES") => 111_320.0,
            _ => self.metre,
        };
        let area = self.option("MIN_SURFAREA").map(|row| row.number(1)).transpose()?.filter(|&area| area > 0.0);
        let (mut nodes, mut last) = (Nodes::new(), [0.0; 2]);
        let sections = ["JUNCTIONS", "DIVIDERS", "STORAGE", "OUTFALLS"];
        for (section, row) in sections
            .map(|section| (section, self.rows(section)))
            .into_iter()
            .flat_map(|(section, rows)| rows.iter().map(move |row| (section, row)))
        {
            last = match places.get(&row.key(0)).map(|rows| rows[0]) {
                Some(place) => [place.number(1)?, place.number(2)?]
                    .map(|value| if scale == 1.0 { value } else { rounded(value * scale) }),
                None if has_terrain => {
                    return Err(row.error(format!("{} has no place. Add it to [COORDINATES].", quoted(row.name()))));
                }
                None => [last[0] + 50.0, last[1]],
            };
            let (invert, metre) = (rounded(row.number(1)? * self.metre), self.metre);
            let mut cell = StorageCell {
                name: Some(row.name().into()),
                at: Some(last),
                bottom: Some(invert),
                ..StorageCell::default()
            };
            // The columns of the node's maximum, initial and surcharge depths.
            let (columns, mut has_flap) = (&mut [2, 3, 4], false);
            match section {
                "STORAGE" => (cell.bottom, (cell.volumes, columns[2])) = (None, self.storage(row, &curves)?),
                "OUTFALLS" => {
                    let (level, gate) = self.stage(row, &series)?;
                    (cell.outfall, cell.level, *columns) = (level.is_none().then_some(true), level, [usize::MAX; 3]);
                    has_flap = row.key(gate) == "YES";
                }
                "DIVIDERS" => {
                    let first = match row.key(3).as_str() {
                        "OVERFLOW" => 4,
                        "WEIR" => 7,
                        _ => 5,
                    };
                    *columns = [first, first + 1, first + 2];
                    self.note("A divider is a plain junction, as in SWMM's dynamic wave", row);
                }
                _ if row.or_zero(5)? > 0.0 && self.has_option("ALLOW_PONDING", "YES") && !has_terrain => {
                    self.note("Ponding is left out, so what overflows is lost", row);
                }
                _ => {}
            }
            cell.area =
                area.filter(|_| matches!(section, "JUNCTIONS" | "DIVIDERS")).map(|area| rounded(area * metre * metre));
            let [depth, first, surcharge] =
                [row.or_zero(columns[0])?, row.or_zero(columns[1])?, row.or_zero(columns[2])?]
                    .map(|depth| depth.max(0.0) * metre);
            cell.initial_level = (first > 0.0).then(|| rounded(invert + first));
            let node = Node {
                order: row.line,
                cell,
                invert,
                rim: invert + depth,
                surcharge,
                is_outfall: section == "OUTFALLS",
                has_flap,
            };
            if nodes.insert(row.key(0), node).is_some() {
                return Err(row.error(format!("two nodes are called {}. Rename one.", quoted(row.name()))));
            }
        }
        Ok(nodes)
    }

    /// For a run of this `duration` (s).
    pub fn add_inflows(&mut self, nodes: &mut Nodes, duration: f64) -> Result<()> {
        let (series, mut all) = (self.by_name("TIMESERIES"), BTreeMap::<String, (f64, Vec<[f64; 2]>)>::new());
        let mut room = 2_000_000_usize;
        let rows =
            self.rows("INFLOWS").iter().map(|row| (row, true)).chain(self.rows("DWF").iter().map(|row| (row, false)));
        for (row, is_direct) in rows {
            if !nodes.contains_key(&row.key(0)) {
                return Err(
                    row.error(format!("this inflow is at {}, which is no node. Mend its name.", quoted(row.name())))
                );
            }
            if row.key(1) != "FLOW" {
                self.note("The pollutants of inflows are left out", row);
                continue;
            }
            let ((steady, varying), base) = (all.entry(row.key(0)).or_default(), if is_direct { 6 } else { 2 });
            *steady += row.or_zero(base)? * self.flow;
            if row.words.iter().skip(base + 1).any(|pattern| !pattern.is_empty()) {
                self.note("The pattern of a steady inflow is left out", row);
            }
            if is_direct && !["", "*"].contains(&row.key(2).as_str()) {
                match self.series(named(&series, row, 2)?, row.optional(5)?.unwrap_or(1.0) * self.flow)? {
                    Some(rows) => *varying = rows,
                    None => self.note("An inflow from a file is left out", row),
                }
                room = room
                    .checked_sub(varying.len())
                    .ok_or_else(|| row.error("the inflows have over 2 million rows. Thin them."))?;
            }
            if *steady < 0.0 || varying.iter().any(|row| row[1] < 0.0) {
                self.note("Negative inflows are taken as none", row);
            }
        }
        for (name, (steady, mut rows)) in all {
            let spans = rows
                .first()
                .zip(rows.last())
                .map(|(first, last)| [first[0], last[0]])
                .filter(|[start, end]| start < end);
            if let Some([start, end]) = spans.filter(|_| steady > 0.0) {
                rows = [&[[start.min(0.0), 0.0], [start, 0.0]][..], &rows, &[[end, 0.0], [end.max(duration), 0.0]]]
                    .concat();
            }
            rows.iter_mut().for_each(|row| row[1] = rounded((row[1] + steady).max(0.0)));
            let discharge =
                if spans.is_some() { Varying::Rows(rows) } else { Varying::Constant(rounded(steady.max(0.0))) };
            nodes.entry(name).and_modify(|node| node.cell.discharge = Some(discharge));
        }
        Ok(())
    }
}
