//! Gmsh's MSH format, versions 2.2 and 4.1, as text or binary (Geuzaine & Remacle's reference manual).
//!
//! The `mshio` crate reads only version 4.1.

use super::{Builder, MAX_NODES};
use crate::formats::lines::{number, shown};
use crate::formats::{Input, MAX_FILE_BYTES, error_on_line};
use crate::{Error, Result};

/// The types of element of up to two dimensions and the third order: each with its nodes, of which the first are its corners.
const TYPES: [(u64, usize, usize); 11] = [
    (15, 1, 1),
    (1, 2, 2),
    (8, 3, 2),
    (26, 4, 2),
    (2, 3, 3),
    (9, 6, 3),
    (20, 9, 3),
    (21, 10, 3),
    (3, 4, 4),
    (10, 9, 4),
    (16, 8, 4),
];

struct Cursor<'a, 'b> {
    file: &'a Input<'b>,
    bytes: &'a [u8],
    at: usize,
    is_binary: bool,
    is_big_endian: bool,
    /// The bytes of a count or a tag, in version 4.
    size: usize,
}

impl<'a> Cursor<'a, '_> {
    fn error(&self, problem: String) -> Error {
        let line = 1 + self.bytes[..self.at].iter().filter(|&&byte| byte == b'\n').count();
        if self.is_binary { self.file.error(problem) } else { error_on_line(&self.file.name, line, problem) }
    }

    /// Empty at the end of the file.
    fn word(&mut self) -> &'a [u8] {
        let rest = self.bytes[self.at..].trim_ascii_start();
        let word = rest.split(u8::is_ascii_whitespace).next().unwrap_or_default();
        self.at = self.bytes.len() - rest.len() + word.len();
        word
    }

    fn end_line(&mut self) {
        self.at += self.bytes[self.at..].iter().position(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    }

    fn written(&mut self, what: &str, fits: fn(f64) -> bool) -> Result<f64> {
        match self.word() {
            [] => Err(self.file.cut_short()),
            word => (number(word).filter(|&value| fits(value))).ok_or_else(|| {
                self.error(format!("there is {} where {what} should be. Export it again.", shown(word)))
            }),
        }
    }

    fn written_whole(&mut self) -> Result<u64> {
        Ok(self.written("a whole number", |value| value.abs() < 1e15 && value.fract() == 0.0)?.abs() as u64)
    }

    fn bits(&mut self, size: usize) -> Result<u64> {
        let bytes = self.bytes.get(self.at..self.at + size).ok_or_else(|| self.file.cut_short())?;
        self.at += size;
        let join = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        Ok(if self.is_big_endian { bytes.iter().fold(0, join) } else { bytes.iter().rfold(0, join) })
    }

    /// `size` is its bytes in a binary file.
    fn whole(&mut self, size: usize) -> Result<u64> {
        if self.is_binary { self.bits(size) } else { self.written_whole() }
    }

    fn wholes(&mut self, count: usize, size: usize) -> Result<Vec<u64>> {
        (0..count).map(|_| self.whole(size)).collect()
    }

    fn real(&mut self) -> Result<f64> {
        if self.is_binary { self.bits(8).map(f64::from_bits) } else { self.written("a coordinate", f64::is_finite) }
    }

    fn place(&mut self) -> Result<[f64; 3]> {
        Ok([self.real()?, self.real()?, self.real()?])
    }

    /// The corners of an element of this `kind`.
    fn corners(&mut self, tag: u64, kind: u64, size: usize) -> Result<Vec<u64>> {
        let &(_, nodes, corners) = TYPES.iter().find(|known| known.0 == kind).ok_or_else(|| {
            self.error(format!(
                "element {tag} is of type {kind}, which is no triangle or quadrangle. Mesh it in two dimensions."
            ))
        })?;
        Ok(self.wholes(nodes, size)?[..corners].to_vec())
    }

    fn nodes_2(&mut self, builder: &mut Builder) -> Result<()> {
        let count = builder.expect("nodes", self.written_whole()?, MAX_NODES)?;
        self.end_line();
        (0..count).try_for_each(|_| builder.node(self.whole(4)?, self.place()?))
    }

    fn elements_2(&mut self, builder: &mut Builder) -> Result<()> {
        let count = self.written_whole()?;
        self.end_line();
        // In a binary file a header gives the type and the number of tags for a run of elements.
        let (mut header, mut last) = (vec![0; 3], (None, Vec::new()));
        for _ in 0..count {
            if self.is_binary && header[1] == 0 {
                header = self.wholes(3, 4)?;
            }
            header[1] = header[1].saturating_sub(1);
            let tag = self.whole(4)?;
            let (kind, tags) = if self.is_binary { (header[0], header[2]) } else { (self.whole(4)?, self.whole(4)?) };
            let group = self.wholes(builder.expect("tags on one element", tags, 1000)?, 4)?.first().copied();
            let corners = self.corners(tag, kind, 4)?;
            // An element is written again for each further physical group that it is in.
            if corners.len() > 2 && (corners != last.1 || group == last.0) {
                builder.element(tag, &corners)?;
            }
            last = (group, corners);
        }
        Ok(())
    }

    fn nodes_4(&mut self, builder: &mut Builder) -> Result<()> {
        let header = self.wholes(4, self.size)?;
        builder.expect("nodes", header[1], MAX_NODES)?;
        for _ in 0..header[0] {
            let (entity, count) = (self.wholes(3, 4)?, self.whole(self.size)?);
            for tag in self.wholes(builder.expect("nodes", count, MAX_NODES)?, self.size)? {
                builder.node(tag, self.place()?)?;
                // Parametric nodes have a further coordinate for each dimension of their entity.
                (0..if entity[2] == 0 { 0 } else { entity[0] }).try_for_each(|_| self.real().map(drop))?;
            }
        }
        Ok(())
    }

    fn elements_4(&mut self, builder: &mut Builder) -> Result<()> {
        for _ in 0..self.wholes(4, self.size)?[0] {
            let kind = self.wholes(3, 4)?[2];
            for _ in 0..self.whole(self.size)? {
                let tag = self.whole(self.size)?;
                let corners = self.corners(tag, kind, self.size)?;
                if corners.len() > 2 {
                    builder.element(tag, &corners)?;
                }
            }
        }
        Ok(())
    }

    /// Reads `$MeshFormat`, and says whether it is of version 4.
    fn format(&mut self) -> Result<bool> {
        let version = self.written("the version", f64::is_finite)?;
        let (is_binary, size) = (self.written_whole()? == 1, self.written_whole()?);
        if !((2.0..3.0).contains(&version) || version == 4.1) || !(size == 8 || size == 4 && version == 4.1) {
            return Err(self.error(format!("this is version {version} of the format. Save it as version 4.1 or 2.2.")));
        }
        self.end_line();
        (self.is_binary, self.size) = (is_binary, size as usize);
        self.is_big_endian = is_binary && self.bits(4)? != 1;
        Ok(version == 4.1)
    }
}

pub fn read(builder: &mut Builder) -> Result<()> {
    let (file, mut is_version_4) = (&builder.file.clone(), false);
    let whole = file.whole(MAX_FILE_BYTES)?;
    let bytes = whole.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&whole);
    let mut cursor = Cursor { file, bytes, at: 0, is_binary: false, is_big_endian: false, size: 8 };
    loop {
        let name = match cursor.word() {
            [] => return Ok(()),
            [b'$', name @ ..] if name.len() < 100 => name,
            word => {
                return Err(
                    cursor.error(format!("there is {} where a $section should begin. Export it again.", shown(word)))
                );
            }
        };
        cursor.end_line();
        let end = [b"$End", name].concat();
        match (name, is_version_4) {
            (b"MeshFormat", _) => is_version_4 = cursor.format()?,
            (b"Nodes", false) => cursor.nodes_2(builder)?,
            (b"Nodes", true) => cursor.nodes_4(builder)?,
            (b"Elements", false) => cursor.elements_2(builder)?,
            (b"Elements", true) => cursor.elements_4(builder)?,
            _ => {
                cursor.at +=
                    bytes[cursor.at..].windows(end.len()).position(|at| at == end).ok_or_else(|| file.cut_short())?
            }
        }
        match cursor.word() {
            [] => return Err(file.cut_short()),
            word if word == end => {}
            _ => return Err(cursor.error(format!("{} holds more than it says. Export it again.", shown(name)))),
        }
    }
}
