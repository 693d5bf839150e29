//! Decodes text in the encodings of the WHATWG Encoding Standard.
//!
//! `encoding_rs` has decoders, but using any of them puts all of its tables into the engine that every visitor
//! downloads. So `build.rs` turns them into a table that is fetched when it is needed, and the tests compare with them.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

use encoding_rs::{Encoding, GB18030, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::tables::{self, Table};

/// Windows-1252 from 0x80 to 0x9f. Its other bytes have the code points of their own values.
const WINDOWS_1252_EXTRAS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub(super) struct Decoder {
    encoding: &'static Encoding,
    /// By the bytes before the last, as a big-endian number: the character for each last byte, or an empty text.
    characters: BTreeMap<u32, Vec<Box<str>>>,
}

impl Decoder {
    pub fn new(encoding: &'static Encoding) -> Self {
        let encoding = if encoding == GBK { GB18030 } else { encoding };
        let needs_table = ![UTF_8, UTF_16LE, UTF_16BE, WINDOWS_1252].contains(&encoding);
        let lines = needs_table.then(|| tables::lines(Table::CodePages)).flatten().into_iter().flatten();
        let row = |line: String| {
            let mut fields = line.strip_prefix(encoding.name())?.strip_prefix('\t')?.split('\t');
            Some((u32::from_str_radix(fields.next()?, 16).unwrap_or(0), fields.map(Box::from).collect()))
        };
        let mut characters = BTreeMap::new();
        characters.extend(lines.filter_map(row));
        Self { encoding, characters }
    }

    /// Bytes that mean nothing in the encoding become U+FFFD.
    pub fn decode<'a>(&self, mut bytes: &'a [u8]) -> Cow<'a, str> {
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let (pairs, odd) = bytes.as_chunks();
            let units: Vec<_> = pairs.iter().map(|&pair| self.utf16_unit(pair)).collect();
            return (String::from_utf16_lossy(&units) + if odd.is_empty() { "" } else { "\u{fffd}" }).into();
        }
        if self.encoding == UTF_8 || bytes.is_ascii() {
            return String::from_utf8_lossy(bytes);
        }
        if self.encoding == WINDOWS_1252 {
            let extra = |byte: u8| WINDOWS_1252_EXTRAS.chars().nth(byte.checked_sub(0x80)?.into());
            return bytes.iter().map(|&byte| extra(byte).unwrap_or(byte.into())).collect();
        }
        let mut text = String::new();
        while !bytes.is_empty() {
            bytes = &bytes[self.push_character(bytes, &mut text)..];
        }
        text.into()
    }

    fn utf16_unit(&self, pair: [u8; 2]) -> u16 {
        if self.encoding == UTF_16BE { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) }
    }

    /// Adds the first character of `bytes` to `text`, and returns its length in bytes.
    fn push_character(&self, bytes: &[u8], text: &mut String) -> usize {
        if bytes[0].is_ascii() {
            text.push(bytes[0].into());
            return 1;
        }
        let mut leading = 0;
        for (length, &last) in (1..=4).zip(bytes) {
            let character = self.characters.get(&leading).and_then(|row| row.get(usize::from(last)));
            if let Some(character) = character.filter(|character| !character.is_empty()) {
                text.push_str(character);
                return length;
            }
            leading = leading << 8 | u32::from(last);
        }
        if let Some(character) = gb18030_supplementary(bytes).filter(|_| self.encoding == GB18030) {
            text.push(character);
            return 4;
        }
        text.push(char::REPLACEMENT_CHARACTER);
        // A field's width often cuts a character short. The space that follows is not a part of it.
        let is_pair = self.characters.contains_key(&bytes[0].into()) && bytes.get(1).is_some_and(|next| *next >= 0x80);
        1 + usize::from(is_pair)
    }
}

/// The characters from U+10000 on are numbered in order, in four bytes.
fn gb18030_supplementary(bytes: &[u8]) -> Option<char> {
    let &[a @ 0x90..=0xe3, b @ b'0'..=b'9', c @ 0x81..=0xfe, d @ b'0'..=b'9'] = bytes.first_chunk()? else {
        return None;
    };
    let [a, b, c, d] = [a - 0x90, b - b'0', c - 0x81, d - b'0'].map(u32::from);
    char::from_u32(0x10000 + ((a * 10 + b) * 126 + c) * 10 + d)
}

/// Reads UTF-16 as UTF-8, a piece at a time.
pub(super) struct Utf16Reader<R> {
    source: R,
    decoder: Decoder,
    decoded: Cursor<String>,
}

impl<R: Read> Utf16Reader<R> {
    pub fn new(source: R, encoding: &'static Encoding) -> Self {
        Self { source, decoder: Decoder::new(encoding), decoded: Cursor::default() }
    }
}

impl<R: Read> Read for Utf16Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.position() == self.decoded.get_ref().len() as u64 {
            let mut piece = Vec::new();
            self.source.by_ref().take(8192).read_to_end(&mut piece)?;
            // A high surrogate needs the unit after it.
            if piece.last_chunk().is_some_and(|&pair| (0xd800..0xdc00).contains(&self.decoder.utf16_unit(pair))) {
                self.source.by_ref().take(2).read_to_end(&mut piece)?;
            }
            self.decoded = Cursor::new(self.decoder.decode(&piece).into_owned());
        }
        self.decoded.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_as_encoding_rs(label: &str, sequences: impl Iterator<Item = Vec<u8>>) {
        let encoding = Encoding::for_label(label.as_bytes()).unwrap();
        let decoder = Decoder::new(encoding);
        for sequence in sequences {
            let bytes = [b"a", &sequence[..], b" z"].concat();
            assert_eq!(decoder.decode(&bytes), encoding.decode_without_bom_handling(&bytes).0, "{label} {bytes:x?}");
        }
    }

    #[test]
    fn every_byte_of_the_single_byte_code_pages_is_read_as_the_standard_says() {
        let iso = [2, 3, 4, 5, 6, 7, 8, 10, 13, 14, 15, 16].map(|part| format!("iso-8859-{part}"));
        let windows = (1250..=1258).chain([874]).map(|number| format!("windows-{number}"));
        let others = ["866", "iso-8859-8-i", "koi8-r", "koi8-u", "macintosh", "x-mac-cyrillic", "utf-8"];
        for label in iso.into_iter().chain(windows).chain(others.map(String::from)) {
            assert_as_encoding_rs(&label, (0..=255).map(|byte| vec![byte]));
        }
    }

    #[test]
    fn every_asian_character_is_read_as_the_standard_says_also_when_cut_short() {
        for label in ["big5", "euc-jp", "euc-kr", "gbk", "gb18030", "shift_jis"] {
            let encoding = Encoding::for_label(label.as_bytes()).unwrap();
            let is_valid = |bytes: &Vec<u8>| !encoding.decode_without_bom_handling(bytes).1;
            let pairs = || (0x8000..=u16::MAX).map(u16::to_be_bytes);
            let longer = pairs().flat_map(|[a, b]| [vec![0x8f, a, b], vec![a, b, 0x81, b'0'], vec![a, b, 0xfe, b'9']]);
            assert_as_encoding_rs(label, pairs().map(Vec::from).chain(longer).filter(is_valid));
            assert_as_encoding_rs(label, (0..=255).map(|byte| vec![byte]));
        }
    }

    #[test]
    fn utf16_is_read_whole_across_pieces() {
        let text = format!("a{}é", "🌊".repeat(5000));
        for (encoding, bytes_of) in [(UTF_16LE, u16::to_le_bytes as fn(_) -> _), (UTF_16BE, u16::to_be_bytes)] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(bytes_of).collect();
            assert_eq!(io::read_to_string(Utf16Reader::new(&bytes[..], encoding)).unwrap(), text);
        }
    }
}
