//! Esri's shapefile (Technical Description, 1998): shapes in the `.shp`, fields in the `.dbf`, the system in the `.prj`.
//!
//! The `shapefile` crate reserves memory by the counts that a record claims, before it finds that the file is shorter.

use super::{Feature, MAX_VECTOR_BYTES, Part, Vectors, check_counts, dbase};
use crate::Result;
use crate::formats::{Input, Projection};
use crate::geo::Point;

const FILE_CODE: [u8; 4] = 9994u32.to_be_bytes();
const HEADER_BYTES: usize = 100;

pub(super) fn read(file: &Input, others: &[Input]) -> Result<Vectors> {
    let bytes = file.whole(MAX_VECTOR_BYTES)?;
    if !bytes.starts_with(&FILE_CODE) {
        return Err(file.error("this is not a shapefile. Export or download it again."));
    }
    // Lengths are counted in pairs of bytes.
    let length = |bytes: &[u8], at: usize| {
        usize::try_from(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?)).ok()?.checked_mul(2)
    };
    let mut records =
        length(&bytes, 24).and_then(|end| bytes.get(HEADER_BYTES..end)).ok_or_else(|| file.cut_short())?;
    let (mut shapes, mut vertices) = (Vec::new(), 0);
    while !records.is_empty() {
        let (record, rest) = length(records, 4)
            .and_then(|length| records.get(8..)?.split_at_checked(length))
            .ok_or_else(|| file.cut_short())?;
        let parts = shape(record).ok_or_else(|| {
            file.error(format!(
                "shape {} is damaged, or is no point, line or polygon. Export the layer again.",
                shapes.len() + 1
            ))
        })?;
        vertices += parts.iter().flat_map(Part::points).count();
        shapes.push(parts);
        check_counts(&file.name, shapes.len(), vertices)?;
        records = rest;
    }

    let Projection { crs, note, .. } = Projection::beside(file, others)?;
    let mut notes = Vec::from_iter(note);
    notes.extend(
        (!crs.is_given()).then(|| "It has no .prj file, so it is taken to be in the terrain's own coordinates.".into()),
    );
    let rows = match file.companion(others, "dbf") {
        Some(table) => dbase::read(table, file.companion(others, "cpg"), shapes.len())?,
        None => vec![Some(Default::default()); shapes.len()],
    };
    let features =
        shapes.into_iter().zip(rows).filter_map(|(parts, fields)| Some(Feature { parts, fields: fields? })).collect();
    Ok(Vectors { name: file.name.clone(), format: "Shapefile", crs, features, notes })
}

fn shape(record: &[u8]) -> Option<Vec<Part>> {
    let count = |at: usize| usize::try_from(u32::from_le_bytes(*record.get(at..)?.first_chunk()?)).ok();
    let points = |at: usize, count: usize| -> Option<Vec<Point>> {
        let numbers = record.get(at..)?.get(..count.checked_mul(16)?)?.as_chunks::<8>().0;
        let point = |pair: &[[u8; 8]; 2]| {
            Some(pair.map(f64::from_le_bytes)).filter(|point| point.iter().all(|value| value.abs() < 1e9))
        };
        numbers.as_chunks().0.iter().map(point).collect()
    };
    // Shape types with Z or M values have codes 10 and 20 above the plain ones. Those values come last in a record.
    match count(0).filter(|&kind| kind < 30)? % 10 {
        0 => Some(Vec::new()),
        1 => Some(vec![Part::Point(points(4, 1)?[0])]),
        8 => Some(points(40, count(36)?)?.into_iter().map(Part::Point).collect()),
        kind @ (3 | 5) => {
            let lines = count(36)?;
            let all = points(lines.checked_mul(4)?.checked_add(44)?, count(40)?)?;
            let start = |line: usize| if line == lines { Some(all.len()) } else { count(44 + 4 * line) };
            let lines = (0..lines)
                .map(|line| Some(all.get(start(line)?..start(line + 1)?)?.to_vec()))
                .collect::<Option<Vec<_>>>()?;
            Some(if kind == 3 { lines.into_iter().map(Part::Line).collect() } else { vec![Part::Polygon(lines)] })
        }
        _ => None,
    }
}
