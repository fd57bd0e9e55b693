//! The limits that are checked on the raw text, because the XML parser would take too long to get to them.

use std::ops::Range;

use memchr::{memchr, memmem, memrchr};
use rustc_hash::FxHashSet;

use crate::support::limits::{ATTRIBUTES, Limit, PREFIXES};

pub fn exceeded_limit(text: &str) -> Option<(Limit, Range<usize>)> {
    (crowded_tag(text).map(|place| (ATTRIBUTES, place))).or_else(|| Some((PREFIXES, surplus_prefix(text)?)))
}

/// A tag ends before the next `<`, so only long stretches without one need a closer look.
fn crowded_tag(text: &str) -> Option<Range<usize>> {
    // Such a stretch covers a whole block.
    let (bytes, size, mut end) = (text.as_bytes(), ATTRIBUTES.maximum / 2, 0);
    (0..).step_by(size).zip(bytes.chunks_exact(size)).find_map(|(place, block)| {
        if place < end || memchr(b'<', block).is_some() {
            return None;
        }
        let start = memrchr(b'<', &bytes[..place]).unwrap_or(0);
        end = memchr(b'<', &bytes[place..]).map_or(bytes.len(), |length| place + length);
        (count_attributes(&text[start..end]) > ATTRIBUTES.maximum).then(|| start..start + 1)
    })
}

fn count_attributes(mut tag: &str) -> usize {
    if !tag.starts_with('<') || tag[1..].starts_with(['!', '?']) {
        return 0;
    }
    let mut count = 0;
    while let Some(open) = tag.find(['"', '\'', '>']).filter(|&open| !tag[open..].starts_with('>')) {
        count += 1;
        tag = tag[open + 1..].split_once(&tag[open..=open]).map_or("", |(_, rest)| rest);
    }
    count
}

fn surplus_prefix(text: &str) -> Option<Range<usize>> {
    const KEYWORD: &str = "xmlns:";
    let mut prefixes = FxHashSet::default();
    memmem::find_iter(text.as_bytes(), KEYWORD).find_map(|start| {
        let rest = &text[start + KEYWORD.len()..];
        let prefix = &rest[..rest.find(['=', ':']).unwrap_or(rest.len())];
        prefixes.insert(prefix);
        (prefixes.len() > PREFIXES.maximum).then(|| start..start + KEYWORD.len() + prefix.len())
    })
}
