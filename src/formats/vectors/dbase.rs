//! A shapefile's table of fields, in dBASE III's format.
//!
//! The `dbase` crate refuses a table for one malformed number, such as a decimal comma, even in a field that is unused.

use encoding_rs::Encoding;
use serde_json::{Map, Value};

use super::MAX_VECTOR_BYTES;
use crate::Result;
use crate::formats::lines::number;
use crate::formats::{Input, text};

const DESCRIPTOR_BYTES: usize = 32;
const END_OF_DESCRIPTORS: u8 = 0x0d;
const DELETED: u8 = b'*';
/// A value takes about 100 bytes of memory.
const MAX_VALUES: usize = 10_000_000;

/// The fields of each of `count` records; none for a deleted one. A `.cpg` file names the encoding.
pub(super) fn read(file: &Input, code_page: Option<&Input>, count: usize) -> Result<Vec<Option<Map<String, Value>>>> {
    let bytes = file.whole(MAX_VECTOR_BYTES)?;
    let header = bytes.first_chunk::<DESCRIPTOR_BYTES>().ok_or_else(|| file.cut_short())?;
    let [start, width] = [8, 10].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
    let records = u32::from_le_bytes([header[4], header[5], header[6], header[7]]);
    if records as usize != count || width == 0 {
        return Err(
            file.error(format!("it has {records} records, and its .shp has {count} shapes. Export the layer again."))
        );
    }
    let table =
        bytes.get(start..).and_then(|table| table.get(..count.checked_mul(width)?)).ok_or_else(|| file.cut_short())?;
    let label =
        code_page.map(|file| file.head(32)).transpose()?.map(|label| text::decode(&label).trim().replace("ANSI ", ""));
    let named = label.and_then(|label| {
        [label.clone(), format!("windows-{label}")].iter().find_map(|label| Encoding::for_label(label.as_bytes()))
    });
    let encoding =
        named.unwrap_or(if str::from_utf8(table).is_ok() { encoding_rs::UTF_8 } else { encoding_rs::WINDOWS_1252 });
    let decode = |bytes: &[u8]| encoding.decode_without_bom_handling(bytes).0.trim_matches([' ', '\0']).to_owned();

    let descriptors = bytes.get(DESCRIPTOR_BYTES..start).unwrap_or_default().as_chunks::<DESCRIPTOR_BYTES>().0.iter();
    let columns: Vec<_> = (descriptors.take_while(|field| field[0] != END_OF_DESCRIPTORS))
        .map(|field| {
            (decode(field[..11].split(|&byte| byte == 0).next().unwrap_or_default()), field[11], usize::from(field[16]))
        })
        .collect();
    if columns.iter().map(|column| column.2).sum::<usize>() >= width {
        return Err(file.error("its fields do not fit its records. Export the layer again."));
    }
    if count.saturating_mul(columns.len()) > MAX_VALUES {
        return Err(file.error(format!(
            "it is too large: the limit is {MAX_VALUES} values. Clip the layer, or drop some fields."
        )));
    }
    let record = |record: &[u8]| {
        let (mut fields, mut rest) = (Map::new(), &record[1..]);
        for (name, kind, length) in &columns {
            let cell;
            (cell, rest) = rest.split_at(*length);
            let value = match kind {
                b'N' | b'F' => number(cell.trim_ascii()).map_or(Value::Null, Value::from),
                _ => decode(cell).into(),
            };
            fields.insert(name.clone(), value);
        }
        (record[0] != DELETED).then_some(fields)
    };
    Ok(table.chunks(width).map(record).collect())
}
