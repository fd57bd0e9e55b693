//! The rule that tells make and ninja which files an output was made from.
//!
//! The two read the same text by different rules. Where no spelling suits both, make's is written. ninja then
//! looks for a file that does not exist and converts every time, so no output ever goes stale.

use std::io;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Target,
    Prerequisite,
}

/// One rule for `target`, and an empty one for each input, so that make goes on when an input is deleted.
/// The further outputs are no targets, since ninja refuses those that its own rule does not list.
pub(super) fn rule(target: &Path, inputs: &[PathBuf], folder: &Path) -> io::Result<Vec<u8>> {
    let mut text = [&escaped(target, Role::Target, folder)?, b":".as_slice()].concat();
    let mut empty_rules = Vec::new();
    for (index, input) in inputs.iter().enumerate() {
        let name = escaped(input, Role::Prerequisite, folder)?;
        // make reads `a.xsd: v=1/a.rnc` as an assignment, unless a word comes first. `$^` is one that both
        // tools skip.
        if index == 0 && name.contains(&b'=') {
            text.extend(b" $^");
        }
        text.extend([b" \\\n  ", &name[..]].concat());
        // ninja would take another spelling for a further output. To make, `&:` means a group of targets.
        if escaped(input, Role::Target, folder)? == name && !name.ends_with(b"&") {
            empty_rules.extend([b"\n", &name[..], b":\n"].concat());
        }
    }
    Ok([text, b"\n".to_vec(), empty_rules].concat())
}

fn escaped(path: &Path, role: Role, folder: &Path) -> io::Result<Vec<u8>> {
    let (bytes, mut text) = (path.as_os_str().as_encoded_bytes(), Vec::new());
    if let Some(reason) = obstacle(bytes) {
        return Err(io::Error::other(format!("a rule for make cannot hold the name {path:?}, {reason}")));
    }
    let is_glob = matches_other_files(path, folder);
    for (index, &byte) in bytes.iter().enumerate() {
        // How often make removes an escape from this character before it has the name.
        let rounds = match (byte, role) {
            (b':', _) if cfg!(windows) && index == 1 => 0,
            (b' ' | b'#' | b':', _) | (b'|', Role::Prerequisite) | (b'%', Role::Target) => 1,
            (b';', _) => 2,
            _ => 0,
        };
        // In each round, the backslashes ahead of the one that escapes are halved.
        let ahead = text.iter().rev().take_while(|&&byte| byte == b'\\').count();
        text.extend(std::iter::repeat_n(b'\\', ((1 << rounds) - 1) * (ahead + 1)));
        match byte {
            b'$' => text.extend(b"$$"),
            // No backslash keeps make from reading an assignment, but the result of a function is never one.
            b'=' if role == Role::Target => text.extend(b"$(strip =)"),
            b'*' | b'?' | b'[' | b'\\' if is_glob => text.extend([b'\\', byte]),
            _ => text.push(byte),
        }
    }
    Ok(text)
}

/// Why make has no spelling for a name.
fn obstacle(name: &[u8]) -> Option<&'static str> {
    if name.iter().any(u8::is_ascii_control) {
        Some("which has a control character")
    } else if name.ends_with(b"\\") {
        Some("which ends in a backslash")
    } else if name.ends_with(b")") && name.contains(&b'(') {
        Some("which it takes for a member of an archive")
    } else if name.starts_with(b"~") && name.contains(&b'/') {
        Some("which it takes to begin with a home folder")
    } else {
        None
    }
}

/// Whether make would put other files in place of this name, as it puts `ab.rnc` for `a[b].rnc`. A name that
/// matches nothing is taken as it stands, which is the only spelling that ninja knows.
fn matches_other_files(path: &Path, folder: &Path) -> bool {
    let name = path.to_string_lossy();
    if !name.contains(['*', '?', '[']) {
        return false;
    }
    // The crate reads these parts of a pattern otherwise than make does.
    let is_unclear = name.contains("[^") || name.contains("[:") || cfg!(unix) && name.contains('\\');
    let pattern = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(path);
    let itself = folder.join(path);
    is_unclear
        || glob::glob(&pattern.to_string_lossy())
            .map_or(true, |found| found.flatten().any(|file| file != itself))
}
