//! Finds the encoding of a file, and turns its bytes into text with line feeds.

use std::borrow::Cow;
use std::ops::Range;

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::file;

use crate::encoding::{Encoding, Undecodable};

/// What `-i encoding=` means for one file.
#[derive(Clone, Copy)]
pub(crate) enum Flag {
    Absent,
    /// The user named this file and its encoding together, so its XML declaration may be wrong.
    OverDeclaration(Encoding),
    /// An included file may come from elsewhere, so its XML declaration holds if it fits the bytes.
    AfterDeclaration(Encoding),
}

/// An error with its place in `text`, which is as much of the file as can be shown.
pub(crate) struct Failure {
    pub(super) error: Diagnostic,
    pub(super) text: String,
    pub(super) place: Range<usize>,
    pub(super) label: String,
}

const HELP: &str = "name the file's encoding, as in `-i encoding=windows-1252`, or save it as UTF-8";

pub(crate) fn decode(bytes: &[u8], flag: Flag) -> Result<Cow<'_, str>, Box<Failure>> {
    let read = |encoding: Encoding, bytes, reason| {
        encoding.decode(bytes).map_err(|fault| undecodable(encoding, reason, bytes, fault))
    };
    let flagged = |encoding| read(encoding, bytes, "`-i encoding=` says so");
    let text = if let Some((encoding, mark)) = evident_encoding(bytes) {
        read(encoding, &bytes[mark..], "its first bytes say so")
    } else {
        let declared = declared_name(bytes)
            .map(|name| read(declared_encoding(bytes, name)?, bytes, "its XML declaration says so"));
        match (flag, declared) {
            (Flag::OverDeclaration(encoding), _) => flagged(encoding),
            (Flag::AfterDeclaration(encoding), None | Some(Err(_))) => flagged(encoding),
            (_, Some(text)) => text,
            (Flag::Absent, None) => read(Encoding::UTF_8, bytes, "nothing names another encoding"),
        }
    };
    text.map(with_line_feeds)
}

/// The encoding that a byte-order mark or the zero bytes of a first ASCII character show, and the
/// length of the mark.
fn evident_encoding(bytes: &[u8]) -> Option<(Encoding, usize)> {
    Some(match bytes {
        [0xEF, 0xBB, 0xBF, ..] => (Encoding::UTF_8, 3),
        [0, 0, 0xFE, 0xFF, ..] => (Encoding::Utf32 { big_endian: true }, 4),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding::Utf32 { big_endian: false }, 4),
        [0xFE, 0xFF, ..] => (Encoding::UTF_16BE, 2),
        [0xFF, 0xFE, ..] => (Encoding::UTF_16LE, 2),
        [0, 0, 0, 1..=0x7F, ..] => (Encoding::Utf32 { big_endian: true }, 0),
        [1..=0x7F, 0, 0, 0, ..] => (Encoding::Utf32 { big_endian: false }, 0),
        [0, 1..=0x7F, ..] => (Encoding::UTF_16BE, 0),
        [1..=0x7F, 0, ..] => (Encoding::UTF_16LE, 0),
        _ => return None,
    })
}

/// Where the XML declaration names an encoding.
fn declared_name(bytes: &[u8]) -> Option<Range<usize>> {
    bytes.strip_prefix(b"<?xml")?.first().filter(|byte| byte.is_ascii_whitespace())?;
    let end = bytes.iter().position(|&byte| byte == b'>')?;
    let declaration = std::str::from_utf8(&bytes[..end]).ok()?;
    let value = declaration.split_once("encoding")?.1.trim_start().strip_prefix('=')?.trim_start();
    let value = value.strip_prefix(['"', '\''])?;
    let start = end - value.len();
    Some(start..start + value.find(['"', '\''])?)
}

fn declared_encoding(bytes: &[u8], place: Range<usize>) -> Result<Encoding, Box<Failure>> {
    let name = String::from_utf8_lossy(&bytes[place.clone()]);
    match Encoding::named(&name) {
        // The declaration was readable as ASCII, so an editor has converted the file and left it behind.
        Some(encoding) if encoding.is_wide() => Ok(Encoding::UTF_8),
        Some(encoding) => Ok(encoding),
        None => {
            let error = Diagnostic::error(&file::UNKNOWN_ENCODING, format!("unknown encoding `{name}`"));
            let before = String::from_utf8_lossy(&bytes[..place.start]);
            Err(failure(error.with_help(HELP), before, &name, &bytes[place.end..], "declared here".into()))
        }
    }
}

fn undecodable(encoding: Encoding, reason: &str, bytes: &[u8], fault: Undecodable) -> Box<Failure> {
    let name = encoding.name();
    let error = Diagnostic::error(&file::UNDECODABLE_BYTES, format!("this file is not valid {name}"))
        .with_note(format!("it was read as {name} because {reason}"));
    let error = match evident_encoding(bytes).is_some() || encoding.is_wide() {
        true => error.with_help("the file is damaged or is not text; save it again as UTF-8"),
        false => error.with_help(HELP),
    };
    let label = format!("the byte 0x{:02X} starts no character", bytes.get(fault.offset).unwrap_or(&0));
    let rest = bytes.get(fault.offset + 1..).filter(|_| !encoding.is_wide()).unwrap_or_default();
    failure(error, fault.before.into(), "\u{fffd}", rest, label)
}

fn failure(error: Diagnostic, before: Cow<str>, culprit: &str, rest: &[u8], label: String) -> Box<Failure> {
    let before = with_line_feeds(before);
    let line_rest = rest.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    let text = format!("{before}{culprit}{}", String::from_utf8_lossy(line_rest));
    Failure { error, text, place: before.len()..before.len() + culprit.len(), label }.into()
}

fn with_line_feeds(text: Cow<str>) -> Cow<str> {
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    }
}
