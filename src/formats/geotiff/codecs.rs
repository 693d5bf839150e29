//! TIFF's compressions as streams, so that a strip as large as the whole image is never held.

use std::io::{self, BufRead, Read};

use flate2::bufread::ZlibDecoder;
use ruzstd::decoding::StreamingDecoder;
use weezl::{BitOrder, LzwStatus};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Codec {
    None,
    Lzw,
    Deflate,
    PackBits,
    Zstd,
}

impl Codec {
    /// From the tag Compression; or else the name of what cannot be read.
    pub fn of(code: u16) -> Result<Self, &'static str> {
        match code {
            1 => Ok(Self::None),
            5 => Ok(Self::Lzw),
            8 | 32946 => Ok(Self::Deflate),
            32773 => Ok(Self::PackBits),
            50000 => Ok(Self::Zstd),
            6 | 7 => Err("JPEG"),
            34887 => Err("LERC"),
            34925 => Err("LZMA"),
            _ => Err("kind of"),
        }
    }

    pub fn unpack<'a>(self, packed: impl BufRead + 'a) -> io::Result<Box<dyn Read + 'a>> {
        Ok(match self {
            Self::None => Box::new(packed),
            Self::Lzw => {
                Box::new(Lzw { packed, decoder: weezl::decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8) })
            }
            Self::Deflate => Box::new(ZlibDecoder::new(packed)),
            Self::PackBits => Box::new(PackBits { packed, left: 0, repeated: None }),
            Self::Zstd if !crate::small::has_full_engine() => Box::new(io::empty()),
            Self::Zstd => Box::new(StreamingDecoder::new(packed).map_err(io::Error::other)?),
        })
    }
}

struct Lzw<R> {
    packed: R,
    decoder: weezl::decode::Decoder,
}

impl<R: BufRead> Read for Lzw<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        loop {
            let step = self.decoder.decode_bytes(self.packed.fill_buf()?, bytes);
            self.packed.consume(step.consumed_in);
            let status = step.status.map_err(io::Error::other)?;
            let is_stuck = step.consumed_in == 0 && matches!(status, LzwStatus::NoProgress);
            if step.consumed_out > 0 || is_stuck || matches!(status, LzwStatus::Done) {
                return Ok(step.consumed_out);
            }
        }
    }
}

/// TIFF 6.0, section 9: a count, then that many bytes or one to repeat.
struct PackBits<R> {
    packed: R,
    left: usize,
    repeated: Option<u8>,
}

impl<R: BufRead> Read for PackBits<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let next = |packed: &mut R| {
            let mut byte = [0];
            packed.read_exact(&mut byte).map(|()| byte[0])
        };
        while self.left == 0 {
            (self.left, self.repeated) = match usize::from(next(&mut self.packed)?) {
                count @ ..128 => (count + 1, None),
                128 => (0, None),
                count => (257 - count, Some(next(&mut self.packed)?)),
            };
        }
        let count = self.left.min(bytes.len());
        match self.repeated {
            Some(byte) => bytes[..count].fill(byte),
            None => self.packed.read_exact(&mut bytes[..count])?,
        }
        self.left -= count;
        Ok(count)
    }
}
