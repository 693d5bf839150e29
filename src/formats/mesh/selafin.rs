//! Selafin, TELEMAC's format: Fortran records, each between two copies of its length. It may have either byte order, and
//! single or double precision. The heights are the variable BOTTOM or FOND at the first time.
//!
//! We know of no well-kept crate for this format.

use std::io::Read;

use super::{Builder, MAX_NODES};
use crate::Result;
use crate::formats::{Input, Reader};
use crate::geo::MAX_TRIANGLES;

const TITLE_BYTES: u32 = 80;
const MAX_VARIABLES: usize = 1000;

pub fn is_selafin(head: &[u8]) -> bool {
    let is_title = [TITLE_BYTES.to_be_bytes(), TITLE_BYTES.to_le_bytes()].iter().any(|mark| head.starts_with(mark));
    is_title && head.get(84..88) == head.get(..4)
}

struct Records<'a> {
    file: Input<'a>,
    reader: Box<dyn Reader + 'a>,
    is_big_endian: bool,
}

impl Records<'_> {
    fn ordered<const N: usize>(&self, mut bytes: [u8; N]) -> [u8; N] {
        if !self.is_big_endian {
            bytes.reverse();
        }
        bytes
    }

    fn mark(&mut self) -> Result<usize> {
        let mut bytes = [0; 4];
        self.reader.read_exact(&mut bytes).map_err(|error| self.file.unreadable(error))?;
        Ok(u32::from_be_bytes(self.ordered(bytes)) as usize)
    }

    /// The record of `what`, which has one of these lengths.
    fn next(&mut self, what: &str, lengths: &[usize]) -> Result<Vec<u8>> {
        let (length, mut bytes, file) = (self.mark()?, Vec::new(), self.file.clone());
        let damaged = || file.error(format!("its record of {what} is damaged. Copy or export it again."));
        if !lengths.contains(&length) {
            return Err(damaged());
        }
        self.reader.by_ref().take(length as u64).read_to_end(&mut bytes).map_err(|error| file.unreadable(error))?;
        if self.mark()? == length { Ok(bytes) } else { Err(damaged()) }
    }

    fn integers(&mut self, what: &str, count: usize) -> Result<Vec<i32>> {
        let bytes = self.next(what, &[4 * count])?;
        Ok(bytes.as_chunks().0.iter().map(|&bytes| i32::from_be_bytes(self.ordered(bytes))).collect())
    }

    fn reals(&mut self, what: &str, count: usize) -> Result<Vec<f64>> {
        let bytes = self.next(what, &[4 * count, 8 * count])?;
        Ok(match bytes.len() == 4 * count {
            true => bytes.as_chunks().0.iter().map(|&bytes| f32::from_be_bytes(self.ordered(bytes)).into()).collect(),
            false => bytes.as_chunks().0.iter().map(|&bytes| f64::from_be_bytes(self.ordered(bytes))).collect(),
        })
    }
}

pub fn read(builder: &mut Builder) -> Result<()> {
    let file = builder.file.clone();
    let mut records = Records { file: file.clone(), reader: file.open()?, is_big_endian: file.head(1)? == [0] };
    let unsigned = |number: i32| u64::from(number.cast_unsigned());
    records.next("the title", &[TITLE_BYTES as usize])?;
    let variables = records.integers("counts", 2)?.into_iter().map(unsigned).sum();
    let mut names = Vec::new();
    for _ in 0..builder.expect("variables", variables, MAX_VARIABLES)? {
        names.push(String::from_utf8_lossy(&records.next("names", &[32])?[..16]).trim().to_uppercase());
    }
    let parameters = records.integers("parameters", 10)?;
    if parameters[9] == 1 {
        records.integers("the date", 6)?;
    }
    let sizes = records.integers("sizes", 4)?;
    if parameters[6] > 1 || !(3..=4).contains(&sizes[2]) {
        let problem = format!("its elements have {} nodes each, so it is not a mesh of two dimensions.", sizes[2]);
        return Err(file.error(problem + " Give TELEMAC-2D's geometry file."));
    }
    let (elements, corners) = (builder.expect("elements", unsigned(sizes[0]), MAX_TRIANGLES)?, sizes[2] as usize);
    let nodes = builder.expect("nodes", unsigned(sizes[1]), MAX_NODES)?;
    for (number, element) in (1..).zip(records.integers("elements", elements * corners)?.chunks(corners)) {
        builder.element(number, &element.iter().copied().map(unsigned).collect::<Vec<_>>())?;
    }
    records.integers("the outline", nodes)?;
    let (east, north) = (records.reals("x", nodes)?, records.reals("y", nodes)?);

    let mut heights = Vec::new();
    if let Some(place) = names.iter().position(|name| name == "BOTTOM" || name == "FOND") {
        records.reals("the time", 1)?;
        for name in &names[..=place] {
            heights = records.reals(name, nodes)?;
        }
    }
    if names.len() > usize::from(!heights.is_empty()) {
        builder
            .notes
            .push("Of its variables, only the bottom is read. Give the roughness and water in the scenario.".into());
    }
    let origin = [parameters[2], parameters[3]].map(f64::from);
    (0..nodes).try_for_each(|node| {
        let height = heights.get(node).copied().unwrap_or(f64::NAN);
        builder.node(node as u64 + 1, [origin[0] + east[node], origin[1] + north[node], height])
    })
}
