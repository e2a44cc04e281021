//! From a file, a pipe or standard input to bytes, unpacked and within the limits.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use flate2::read::MultiGzDecoder;

use crate::limits::{FILE_BYTES, STREAM_BYTES};

/// The first bytes of a gzip file.
pub(super) const GZIP: &[u8] = &[0x1f, 0x8b];

/// Whether `path` is `-`, which stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The contents of a file, or with `-` of standard input. Gzip is unpacked.
///
/// # Errors
/// If it cannot be read, or is too large.
pub fn load(path: &Path) -> io::Result<Vec<u8>> {
    static STANDARD_INPUT_TAKEN: AtomicBool = AtomicBool::new(false);
    if is_standard_stream(path) {
        if STANDARD_INPUT_TAKEN.swap(true, Ordering::Relaxed) {
            return Err(io::Error::other("it is read already; only one file can be \"-\""));
        }
        return drain(io::stdin().lock(), None);
    }
    let file = File::open(path)?;
    let found = file.metadata()?;
    if found.len() > FILE_BYTES {
        return Err(too_large("it is", FILE_BYTES, ""));
    }
    drain(file, found.is_file().then_some(found.len()))
}

/// All of a source, whose size is known unless it is a pipe.
fn drain(mut source: impl Read, size: Option<u64>) -> io::Result<Vec<u8>> {
    let max = if size.is_some() { FILE_BYTES } else { STREAM_BYTES };
    let mut bytes = Vec::new();
    source.by_ref().take(GZIP.len() as u64).read_to_end(&mut bytes)?;
    if bytes == GZIP {
        return unpack(GZIP.chain(source).take(max));
    }
    make_room(&mut bytes, size.unwrap_or(max))?;
    source.take(max).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > max {
        return Err(too_large("it is", max, " for a pipe; save it as a file"));
    }
    Ok(bytes)
}

pub(super) fn unpack(packed: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    make_room(&mut bytes, STREAM_BYTES)?;
    let read = MultiGzDecoder::new(packed).take(STREAM_BYTES + 1).read_to_end(&mut bytes);
    read.map_err(|why| io::Error::new(why.kind(), format!("its gzip data are damaged: {why}")))?;
    if bytes.len() as u64 > STREAM_BYTES {
        return Err(too_large("unpacked, it is", STREAM_BYTES, " for gzip; unpack it first"));
    }
    Ok(bytes)
}

/// Reserves all at once, since a buffer that doubles would overshoot the limit. Pages that are
/// never written take no memory.
fn make_room(bytes: &mut Vec<u8>, size: u64) -> io::Result<()> {
    Ok(bytes.try_reserve_exact(size as usize + 64)?)
}

fn too_large(subject: &str, max: u64, rest: &str) -> io::Error {
    let cause = format!("{subject} larger than the limit of {} MiB{rest}", max >> 20);
    io::Error::new(io::ErrorKind::FileTooLarge, cause)
}
