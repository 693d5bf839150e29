//! Numbers with either decimal mark, with or without thousands separators.

use super::{Table, not_a_number, quoted};
use crate::Result;

/// The cell's value if `decimal` is the decimal mark.
fn parse(cell: &str, decimal: char) -> Option<f64> {
    let grouping = [if decimal == '.' { ',' } else { '.' }, ' ', '\u{a0}', '\u{202f}', '\'', '’'];
    let cell = cell.replace('−', "-");
    let (whole, fraction) = cell.split_once(decimal).unwrap_or((&cell, "0"));
    let mut groups = whole.trim_start_matches(['-', '+']).split(grouping);
    let first = groups.next()?;
    let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
    let grouped_in_threes = groups.all(|group| leads && group.len() == 3 && group.bytes().all(|b| b.is_ascii_digit()));
    if !grouped_in_threes || fraction.contains(grouping) || (decimal == ',' && fraction.is_empty()) {
        return None;
    }
    cell.replace(grouping, "").replace(decimal, ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// The cell's value with a decimal point, or else with a decimal comma.
pub(super) fn parse_either(cell: &str) -> Option<f64> {
    parse(cell, '.').or_else(|| parse(cell, ','))
}

pub(super) fn is_number(cell: &str) -> bool {
    parse_either(cell).is_some()
}

impl Table<'_> {
    /// Every number in a column.
    pub fn numbers(&self, column: usize) -> Result<Vec<f64>> {
        let mut mark = None;
        let read = |row| {
            let cell = super::Row::cell(row, column);
            match (parse(cell, '.'), parse(cell, ',')) {
                (None, None) => Err(self.error(row, not_a_number(cell))),
                (Some(point), Some(comma)) if point != comma => {
                    match *mark.get_or_insert_with(|| self.decimal_mark()) {
                        Some(',') => Ok(comma),
                        Some(_) => Ok(point),
                        None if cell.contains('.') => Ok(point),
                        None if self.separator == b';' => Ok(comma),
                        None => {
                            let problem =
                                format!("{} could be {comma} or {point}. Write it as one of those.", quoted(cell));
                            Err(self.error(row, problem))
                        }
                    }
                }
                (Some(number), _) | (_, Some(number)) => Ok(number),
            }
        };
        self.rows.iter().map(read).collect()
    }

    /// The decimal mark, if the cells that can be read in only one way agree on it.
    fn decimal_mark(&self) -> Option<char> {
        let proves = |mark: char, other: char| {
            let mut cells = self.rows.iter().flat_map(|row| row.cells());
            cells.any(|cell| parse(cell, mark).is_some() && parse(cell, other).is_none())
        };
        match (proves('.', ','), proves(',', '.')) {
            (true, false) => Some('.'),
            (false, true) => Some(','),
            _ => None,
        }
    }
}
