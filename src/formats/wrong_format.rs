//! Recognises the files that people most often bring in place of a raster or a table.

/// What to tell the user, if the file is one of those.
pub fn advice(bytes: &[u8]) -> Option<&'static str> {
    let start = super::text::decode(&bytes[..bytes.len().min(256)]).trim_start().to_ascii_lowercase();
    Some(match bytes {
        [] => "the file is empty. Copy or export it again.",
        [0x89, b'P', b'N', b'G', ..] | [0xff, 0xd8, 0xff, ..] | [b'G', b'I', b'F', b'8', ..] => {
            "this is a picture, which holds colours and not heights. Use the elevation model (DEM or DTM) of the place, \
             as a GeoTIFF or an ESRI ASCII grid."
        }
        [b'P', b'K', 3, 4, ..]
        | [0x1f, 0x8b, ..]
        | [0xd0, 0xcf, 0x11, 0xe0, ..]
        | [b'7', b'z', 0xbc, ..]
        | [b'R', b'a', b'r', b'!', ..] => "this is an archive or a workbook. Unpack it, or save the sheet as CSV.",
        [b'L', b'A', b'S', b'F', ..] => "this is a lidar point cloud. Grid its ground points into a GeoTIFF first.",
        _ if ["<!doctype", "<html", "<head", "<body", "<?xml", "<!--"].iter().any(|tag| start.starts_with(tag)) => {
            "this is a web page or a server's message (HTML or XML), not data. The download may have needed a login: \
             fetch it again."
        }
        _ => return None,
    })
}
