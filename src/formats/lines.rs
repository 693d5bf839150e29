//! Reads text that may be too large to hold, a line at a time.

use std::io::{BufRead, BufReader};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{Input, error_on_line, text};
use crate::Result;
use crate::small::full_engine;

/// A line of more bytes than this is returned in pieces, cut between words. A whole grid may be on one line.
const PIECE: usize = 1 << 16;

pub(super) struct Lines<'a> {
    file: Input<'a>,
    reader: Box<dyn BufRead + 'a>,
    line: Vec<u8>,
    number: usize,
    /// What ended the last piece.
    ending: u8,
}

impl<'a> Lines<'a> {
    pub fn new(file: &Input<'a>) -> Result<Self> {
        full_engine()?;
        let (encoding, mark) = text::encoding_of(&file.head(4)?);
        let mut reader: Box<dyn BufRead> = Box::new(file.open()?);
        if encoding.is_ascii_compatible() {
            reader.read_exact(&mut [0; 3][..mark]).map_err(|error| file.unreadable(error))?;
        } else {
            reader = Box::new(BufReader::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(reader)));
        }
        Ok(Self { file: file.clone(), reader, line: Vec::new(), number: 0, ending: b'\n' })
    }

    /// The next line that is not blank, with its number. Bytes beyond ASCII can only be in remarks, and are not decoded.
    pub fn next(&mut self) -> Result<Option<(usize, &[u8])>> {
        self.line.clear();
        self.number += usize::from(self.ending != b' ');
        loop {
            let buffer = self.reader.fill_buf().map_err(|error| self.file.unreadable(error))?;
            let (buffer, is_long) = (&buffer[..buffer.len().min(PIECE)], self.line.len() > PIECE);
            let end = buffer
                .iter()
                .position(|&byte| byte == b'\n' || byte == b'\r' || (is_long && matches!(byte, b' ' | b'\t')));
            let (is_last, ending, used) = (buffer.is_empty(), end.map(|end| buffer[end]), end.unwrap_or(buffer.len()));
            self.line.extend_from_slice(&buffer[..used]);
            self.reader.consume(used + usize::from(end.is_some()));
            if self.line.len() > 4 * PIECE {
                return Err(error_on_line(
                    &self.file.name,
                    self.number,
                    "this is not text, or it is damaged. Export it again.",
                ));
            }
            if ending.is_none() && !is_last {
                continue;
            }
            let follows_return = self.ending == b'\r' && ending == Some(b'\n') && self.line.is_empty();
            self.ending = ending.map_or(b'\n', |byte| if byte == b'\t' { b' ' } else { byte });
            // DOS programs end a file with Ctrl-Z.
            self.line.pop_if(|byte| is_last && *byte == 0x1a);
            if !self.line.trim_ascii().is_empty() {
                return Ok(Some((self.number, &self.line)));
            }
            if is_last {
                return Ok(None);
            }
            self.line.clear();
            self.number += usize::from(self.ending != b' ' && !follows_return);
        }
    }
}

/// A number with a decimal point, a decimal comma or Fortran's exponent; NaN as any C library prints it.
pub(super) fn number(word: &[u8]) -> Option<f64> {
    fast_float2::parse(word).ok().or_else(|| {
        let word = str::from_utf8(word).ok().filter(|word| word.len() <= 400 && !word.ends_with(','))?;
        match word.trim_start_matches('-') {
            "1.#QNAN" | "1.#IND" | "nan(ind)" => Some(f64::NAN),
            _ => fast_float2::parse(word.replace(',', ".").replace(['D', 'd'], "e")).ok(),
        }
    })
}

pub(super) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

pub(super) fn shown(word: &[u8]) -> String {
    text::quoted(&text::decode(word))
}
