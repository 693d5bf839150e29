//! Writes maps through time as NetCDF (Unidata's classic format with 64-bit offsets), by the CF conventions 1.8.
//!
//! A file is a head and then a record for each time, so it can be written as a run goes.
//!
//! The `netcdf` crate needs the C library, and `netcdf3` needs the number of records before the first is written.

use super::NODATA;
use crate::geo::{Crs, Grid};

const DIMENSION: u32 = 10;
const VARIABLE: u32 = 11;
const ATTRIBUTE: u32 = 12;
const CHAR: u32 = 2;
pub(super) const INT: u32 = 4;
const FLOAT: u32 = 5;
pub(super) const DOUBLE: u32 = 6;
/// The dimensions, in the file's order.
pub(super) const TIME: u32 = 0;
const Y: u32 = 1;
const X: u32 = 2;

/// The name and attributes of one map.
pub struct MapVariable {
    pub name: String,
    pub long_name: String,
    /// As UDUNITS writes them.
    pub units: String,
}

/// Everything but the maps that change.
pub struct NetCdf<'a> {
    pub title: &'a str,
    pub grid: &'a Grid,
    pub fixed: Option<(&'a MapVariable, &'a [f32])>,
    pub changing: &'a [MapVariable],
}

pub(super) enum Attribute {
    Integer(u32),
    Text(String),
    Float(f32),
    Doubles(Vec<f64>),
}

pub(super) struct Variable<'a> {
    pub name: &'a str,
    pub dimensions: &'a [u32],
    pub attributes: Vec<(&'static str, Attribute)>,
    pub kind: u32,
    /// Of all its values, or of those in one record.
    pub bytes: usize,
}

impl<'a> Variable<'a> {
    /// `system` is the name of the variable that gives its coordinate system.
    pub fn map(about: &'a MapVariable, dimensions: &'a [u32], cells: usize, system: Option<&str>) -> Self {
        let mut attributes = texts([("long_name", &about.long_name), ("units", &about.units)]);
        attributes.push(("_FillValue", Attribute::Float(NODATA)));
        attributes.extend(system.iter().flat_map(|name| texts([("grid_mapping", name)])));
        Self { name: &about.name, dimensions, attributes, kind: FLOAT, bytes: 4 * cells }
    }

    pub fn system(name: &'a str, crs: &Crs, wkt: &str) -> Self {
        // The second is GDAL's own name, which its older releases need.
        let mut attributes = texts([("crs_wkt", wkt), ("spatial_ref", wkt)]);
        if let Some(mapping) = crs.grid_mapping() {
            attributes.extend(texts([("grid_mapping_name", mapping.name)]));
            attributes.extend(mapping.parameters.into_iter().map(|(name, values)| (name, Attribute::Doubles(values))));
        }
        Self { name, dimensions: &[], attributes, kind: INT, bytes: 4 }
    }

    pub fn time() -> Self {
        let attributes = texts([
            ("standard_name", "time"),
            ("units", "seconds since 1970-01-01 00:00:00"),
            ("calendar", "standard"),
            ("axis", "T"),
            ("comment", "The run has no date. It starts at 0."),
        ]);
        Self { name: "time", dimensions: &[TIME], attributes, kind: DOUBLE, bytes: 8 }
    }
}

pub(super) fn length_unit(crs: &Crs) -> String {
    match crs.unit {
        1.0 => "m".into(),
        0.3048 => "ft".into(),
        unit if (unit - 1200.0 / 3937.0).abs() < 1e-9 => "US_survey_foot".into(),
        unit => format!("{unit} m"),
    }
}

pub(super) fn texts<const N: usize>(pairs: [(&'static str, &str); N]) -> Vec<(&'static str, Attribute)> {
    pairs.into_iter().map(|(name, text)| (name, Attribute::Text(text.into()))).collect()
}

pub(super) fn floats(values: &[f32]) -> impl Iterator<Item = u8> {
    values.iter().flat_map(|&value| if value.is_nan() { NODATA } else { value }.to_be_bytes())
}

impl NetCdf<'_> {
    /// The bytes of a record.
    pub fn record_size(cells: usize, maps: usize) -> usize {
        8 + 4 * cells * maps
    }

    /// Begins the record at a `time` (s). Each changing map is then added in turn.
    pub fn start_record(record: &mut Vec<u8>, time: f64) {
        record.extend(time.to_be_bytes());
    }

    pub fn add_map(record: &mut Vec<u8>, values: &[f32]) {
        record.extend(floats(values));
    }

    /// The place in the head of the number of records, and its bytes.
    pub fn count(records: usize) -> (u64, [u8; 4]) {
        (4, (records as u32).to_be_bytes())
    }

    /// All that comes before the `records`.
    pub fn head(&self, records: usize) -> Vec<u8> {
        let (grid, variables) = (self.grid, self.variables());
        let mut head = header(self.title, "CF-1.8", &[("y", grid.height), ("x", grid.width)], &variables, records);
        let centres = |count: usize, edge: f64, step: f64| {
            (0..count).flat_map(move |index| ((edge + (index as f64 + 0.5) * step) / grid.crs.unit).to_be_bytes())
        };
        head.extend(centres(grid.height, grid.north, -grid.cell_size));
        head.extend(centres(grid.width, grid.west, grid.cell_size));
        head.extend(grid.crs.exported_wkt().iter().flat_map(|_| [0; 4]));
        head.extend(self.fixed.iter().flat_map(|(_, values)| floats(values)));
        head
    }

    /// In the order of their values in the file.
    fn variables<'a>(&'a self) -> Vec<Variable<'a>> {
        let (grid, wkt) = (self.grid, self.grid.crs.exported_wkt());
        let length = length_unit(&grid.crs);
        let axis = |name, dimensions, standard_name, axis, count: usize| {
            let attributes = texts([("standard_name", standard_name), ("units", &length), ("axis", axis)]);
            Variable { name, dimensions, attributes, kind: DOUBLE, bytes: 8 * count }
        };
        let map = |about, dimensions| Variable::map(about, dimensions, grid.cells(), wkt.as_ref().map(|_| "crs"));
        let mut variables = vec![
            axis("y", &[Y], "projection_y_coordinate", "Y", grid.height),
            axis("x", &[X], "projection_x_coordinate", "X", grid.width),
        ];
        variables.extend(wkt.iter().map(|wkt| Variable::system("crs", &grid.crs, wkt)));
        variables.extend(self.fixed.map(|(about, _)| map(about, &[Y, X])));
        variables.push(Variable::time());
        variables.extend(self.changing.iter().map(|about| map(about, &[TIME, Y, X])));
        variables
    }
}

/// The time comes before the other `dimensions`.
pub(super) fn header(
    title: &str,
    conventions: &str,
    dimensions: &[(&str, usize)],
    variables: &[Variable],
    records: usize,
) -> Vec<u8> {
    let write = |length: usize| {
        let mut header = Header(b"CDF\x02".into());
        header.0.extend(NetCdf::count(records).1);
        header.numbers(&[DIMENSION, 1 + dimensions.len() as u32]);
        // The dimension of the records has the length 0.
        for (name, length) in [("time", 0)].iter().chain(dimensions) {
            header.text(name);
            header.numbers(&[*length as u32]);
        }
        let source = concat!("Floodstep ", env!("CARGO_PKG_VERSION"));
        header.attributes(&texts([("Conventions", conventions), ("title", title), ("source", source)]));
        header.numbers(&[VARIABLE, variables.len() as u32]);
        let mut place = length as u64;
        for variable in variables {
            header.text(variable.name);
            header.numbers(&[variable.dimensions.len() as u32]);
            header.numbers(variable.dimensions);
            header.attributes(&variable.attributes);
            header.numbers(&[variable.kind, variable.bytes as u32]);
            header.0.extend(place.to_be_bytes());
            place += variable.bytes as u64;
        }
        header.0
    };
    // The header gives the places of the values, which follow it, but its length does not depend on them.
    write(write(0).len())
}

/// Big-endian, with everything padded to four bytes.
struct Header(Vec<u8>);

impl Header {
    fn numbers(&mut self, numbers: &[u32]) {
        self.0.extend(numbers.iter().flat_map(|number| number.to_be_bytes()));
    }

    fn text(&mut self, text: &str) {
        self.numbers(&[text.len() as u32]);
        self.0.extend(text.bytes());
        self.0.resize(self.0.len().next_multiple_of(4), 0);
    }

    fn attributes(&mut self, attributes: &[(&str, Attribute)]) {
        self.numbers(&[ATTRIBUTE, attributes.len() as u32]);
        for (name, value) in attributes {
            self.text(name);
            match value {
                Attribute::Text(text) => {
                    self.numbers(&[CHAR]);
                    self.text(text);
                }
                Attribute::Integer(number) => self.numbers(&[INT, 1, *number]),
                Attribute::Float(number) => self.numbers(&[FLOAT, 1, number.to_bits()]),
                Attribute::Doubles(numbers) => {
                    self.numbers(&[DOUBLE, numbers.len() as u32]);
                    self.0.extend(numbers.iter().flat_map(|number| number.to_be_bytes()));
                }
            }
        }
    }
}
