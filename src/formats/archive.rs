//! Zip and gzip. An entry is unpacked only when it is opened, and never beyond the size that it declared.

use std::cell::RefCell;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::rc::Rc;

use flate2::read::MultiGzDecoder;
use zip::result::ZipError;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::input::{Input, Reader, reserve};
use super::{MAX_FILE_BYTES, quoted};
use crate::small::full_engine;
use crate::{Error, Result};

pub const MAX_ENTRIES: usize = 10_000;
/// What all the entries of an archive, and of the archives in it, may unpack to.
pub const MAX_UNPACKED_BYTES: u64 = 2_000_000_000;
/// A portal's download may be a zip of zipped tiles.
const MAX_NESTING: usize = 2;

pub fn is_zip(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
}

pub fn is_gzip(head: &[u8]) -> bool {
    head.starts_with(&[0x1f, 0x8b, 8])
}

/// A zip's files, named by their paths in it. Folders, and what macOS adds, are left out.
pub fn entries<'a>(zip: &Input<'a>) -> Result<Vec<Input<'a>>> {
    full_engine()?;
    let mut archive = ZipArchive::new(zip.open()?).map_err(|error| explain(zip, error))?;
    check_count(zip, archive.len())?;
    let mut listed = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(|error| explain(zip, error))?;
        let name = String::from_utf8_lossy(entry.name_raw()).replace('\\', "/");
        let is_metadata =
            name.split('/').any(|part| part == "__MACOSX" || part == ".DS_Store" || part.starts_with("._"));
        if entry.is_symlink() {
            return Err(zip.error(format!("{} is a link to another file. Zip the file itself.", quoted(&name))));
        }
        if !(name.ends_with('/') || is_metadata) {
            listed.push((index, name, entry.size()));
        }
    }
    check_sizes(zip, listed.iter().map(|(_, _, size)| *size))?;

    let archive = Rc::new(RefCell::new(archive));
    let entry = |(index, name, size): (usize, String, u64)| {
        let (archive, zip) = (Rc::clone(&archive), zip.clone());
        Input::new(&name, size, move |most| {
            let mut archive = archive.borrow_mut();
            unpack(&zip, archive.by_index(index).map_err(|error| explain(&zip, error))?, size, most)
        })
    };
    Ok(listed.into_iter().map(entry).collect())
}

/// The files, with each archive among them replaced by what it holds, named as in `tiles.zip/north.tif`.
pub fn unpacked<'a>(mut files: Vec<Input<'a>>) -> Result<Vec<Input<'a>>> {
    let (mut plain, mut sizes) = (Vec::new(), Vec::new());
    for depth in 0..=MAX_NESTING {
        for file in std::mem::take(&mut files) {
            let head = file.head(4)?;
            // Office documents are zips too, and often lie beside the data.
            if !(is_zip(&head) || is_gzip(&head)) || ["xlsx", "docx", "ods", "odt"].contains(&&*file.extension()) {
                plain.push(file);
                continue;
            }
            if depth == MAX_NESTING {
                return Err(file.error(format!("archives may be nested {MAX_NESTING} deep. Unpack the outer ones.")));
            }
            let mut inner = if is_zip(&head) { entries(&file)? } else { vec![gunzip(&file)?] };
            for entry in inner.iter_mut().filter(|_| is_zip(&head)) {
                entry.name = format!("{}/{}", file.name, entry.name);
            }
            sizes.extend(inner.iter().map(|entry| entry.size));
            check_count(&file, sizes.len())?;
            check_sizes(&file, sizes.iter().copied())?;
            files.extend(inner);
        }
    }
    Ok(plain)
}

fn gunzip<'a>(file: &Input<'a>) -> Result<Input<'a>> {
    full_engine()?;
    // The last four bytes give the unpacked size (RFC 1952).
    let (mut reader, mut size) = (file.open()?, [0; 4]);
    reader.seek(SeekFrom::End(-4)).and_then(|_| reader.read_exact(&mut size)).map_err(|_| file.cut_short())?;
    let (size, packed) = (u32::from_le_bytes(size).into(), file.clone());
    // Deflate cannot compress 1,100 times, so a larger size means that the file's end is missing.
    if size > file.size.saturating_mul(1100) {
        return Err(file.cut_short());
    }
    let name = if file.extension() == "gz" { super::split_extension(&file.name).0 } else { &file.name };
    Ok(Input::new(name, size, move |most| unpack(&packed, MultiGzDecoder::new(packed.open()?), size, most)))
}

fn unpack<'a>(archive: &Input, mut entry: impl Read, size: u64, most: u64) -> Result<Box<dyn Reader + 'a>> {
    let mut bytes = reserve(&archive.name, size.min(most))?;
    entry.by_ref().take(size.min(most)).read_to_end(&mut bytes).map_err(|error| archive.unreadable(error))?;
    // Reading on to the end also checks the checksum.
    if most >= size && entry.read(&mut [0]).map_err(|error| archive.unreadable(error))? > 0 {
        return Err(archive.error("it unpacks to more than it declares. Copy or download it again."));
    }
    Ok(Box::new(Cursor::new(bytes)))
}

fn check_count(archive: &Input, count: usize) -> Result<()> {
    if count > MAX_ENTRIES {
        return Err(archive.error(format!("it holds over {MAX_ENTRIES} files. Zip only those that are needed.")));
    }
    Ok(())
}

fn check_sizes(archive: &Input, sizes: impl Iterator<Item = u64>) -> Result<()> {
    let (total, largest) =
        sizes.fold((0u64, 0), |(total, largest), size| (total.saturating_add(size), size.max(largest)));
    if total > MAX_UNPACKED_BYTES || largest > MAX_FILE_BYTES {
        return Err(archive.error(format!(
            "it is too large: it unpacks to {:.1} GB, and the limits are {} GB in all and {} GiB a file. Unpack it, and \
             open the files that you need.",
            total as f64 / 1e9,
            MAX_UNPACKED_BYTES / 1_000_000_000,
            MAX_FILE_BYTES >> 30,
        )));
    }
    Ok(())
}

fn explain(zip: &Input, error: ZipError) -> Error {
    match error {
        ZipError::Io(error) => zip.unreadable(error),
        ZipError::InvalidArchive(_) => zip.error("the zip is cut short or damaged. Copy or download it again."),
        other => zip.error(format!("this kind of zip cannot be read ({other}). Unpack it, and open its files.")),
    }
}

/// A zip of these files. It has no dates, so the same files give the same bytes.
pub fn write_zip<'a>(files: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Result<Vec<u8>> {
    let unwritable = |error: ZipError| Error::at("zip", format!("it cannot be written ({error})."));
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Deflated).compression_level(Some(2));
    for (name, bytes) in files {
        zip.start_file(name, options).and_then(|()| Ok(zip.write_all(bytes)?)).map_err(unwritable)?;
    }
    Ok(zip.finish().map_err(unwritable)?.into_inner())
}
