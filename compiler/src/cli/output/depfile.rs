//! The rule that tells make and ninja which files an output was made from.

use std::io;
use std::path::{Path, PathBuf};

/// make reads these as syntax in a target, and has no escape for them that ninja knows.
const NOT_IN_TARGETS: &[u8] = b"=;|%";

/// One rule for `target`, and an empty one for each input, so that make goes on when an input is deleted.
/// The further outputs are no targets, since ninja refuses those that its own rule does not list.
pub(super) fn rule(target: &Path, inputs: &[PathBuf]) -> io::Result<Vec<u8>> {
    let inputs = inputs.iter().map(|input| escaped(input)).collect::<io::Result<Vec<_>>>()?;
    let mut text = [&escaped(target)?, b":".as_slice()].concat();
    // With `=` in the first name, make would read an assignment.
    let first = inputs.first().filter(|first| first.contains(&b'='));
    let escape = |&byte: &u8| if byte == b'=' { b"\\=".to_vec() } else { vec![byte] };
    let first = first.map(|first| first.iter().flat_map(escape).collect());
    for input in first.iter().chain(&inputs[usize::from(first.is_some())..]) {
        text.extend([b" \\\n  ", &input[..]].concat());
    }
    text.push(b'\n');
    for input in inputs.iter().filter(|input| !input.iter().any(|byte| NOT_IN_TARGETS.contains(byte))) {
        text.extend([b"\n", &input[..], b":\n"].concat());
    }
    Ok(text)
}

fn escaped(path: &Path) -> io::Result<Vec<u8>> {
    let (bytes, mut text) = (path.as_os_str().as_encoded_bytes(), Vec::new());
    if bytes.iter().any(u8::is_ascii_control) || bytes.ends_with(b"\\") {
        return Err(io::Error::other(format!("a rule for make cannot hold the name {path:?}")));
    }
    for (index, &byte) in bytes.iter().enumerate() {
        let is_drive = cfg!(windows) && index == 1 && byte == b':';
        if byte == b'$' {
            text.push(b'$');
        } else if b" #:;|".contains(&byte) && !is_drive {
            // Backslashes are doubled only ahead of one that escapes.
            let ahead = bytes[..index].iter().rev().take_while(|&&byte| byte == b'\\').count();
            text.extend(std::iter::repeat_n(b'\\', ahead + 1));
        }
        text.push(byte);
    }
    Ok(text)
}
