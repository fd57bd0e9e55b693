//! One character for each kind that some regular expressions tell apart.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use rustc_hash::FxHashSet;
use unicode_general_category::get_general_category;

use super::class::block_ranges;
use super::sample::PLAIN;
use super::{Class, Regex};
use crate::support::datatypes::WhiteSpace;
use crate::support::datatypes::xml_names::{is_name_char, is_name_start};

/// Where the stretches of XML's characters beyond ASCII start.
const XML_EDGES: [u32; 3] = [0x80, 0xE000, 0x10000];

/// A character beyond ASCII for each mix of properties, which spares most patterns a walk through Unicode.
const ONE_OF_EACH_KIND: &str = "\
    \u{80}\u{A0}\u{A1}\u{A2}\u{A6}\u{A8}\u{AA}\u{AB}\u{AC}\u{AD}\u{B2}\u{B5}\
    \u{B7}\u{BB}\u{C0}\u{DF}\u{132}\u{1BB}\u{1C5}\u{2B0}\u{2BB}\u{2D0}\u{300}\u{346}\
    \u{378}\u{488}\u{58A}\u{660}\u{6DD}\u{6DE}\u{7C0}\u{903}\u{93B}\u{B83}\u{F3A}\u{F3B}\
    \u{16EE}\u{1F88}\u{2028}\u{2029}\u{203F}\u{212E}\u{2180}\u{E000}";

/// Every character of XML is in just the same classes as one of these. The plainest come first, and the four
/// of white space are always among them.
pub fn alphabet<'a>(regexes: impl Iterator<Item = &'a Regex>) -> Vec<char> {
    let mut classes = Vec::new();
    regexes.for_each(|regex| regex.add_classes(&mut classes));
    let mut edges = BTreeSet::new();
    let mut sees_properties = false;
    classes.iter().for_each(|class| class.add_edges(&mut edges, &mut sees_properties));
    let is_ascii = edges.last().is_none_or(|&edge| edge <= 0x80);
    edges.extend(XML_EDGES);
    let mut beyond_ascii: BTreeSet<char> = edges.range(0x80..).copied().filter_map(char::from_u32).collect();
    if sees_properties && is_ascii {
        beyond_ascii.extend(ONE_OF_EACH_KIND.chars());
    } else if sees_properties {
        // Between two edges, characters with the same properties are alike.
        let mut seen = FxHashSet::default();
        let stretch = |c: char| edges.range(..=u32::from(c)).next_back();
        beyond_ascii.extend(PROPERTY_CHANGES.iter().filter(|&&c| seen.insert((stretch(c), properties(c)))));
    }
    let mut seen = FxHashSet::default();
    let all = PLAIN.chars().filter(char::is_ascii).chain(' '..='\x7F').chain(['\r', 'é']).chain(beyond_ascii);
    all.filter(|c| !matches!(c, '\u{FFFE}' | '\u{FFFF}'))
        .filter(|&c| {
            let memberships: Vec<bool> = classes.iter().map(|class| class.contains(c)).collect();
            seen.insert((memberships, WhiteSpace::CHARACTERS.contains(&c).then_some(c)))
        })
        .collect()
}

fn properties(c: char) -> (u8, bool, bool) {
    (get_general_category(c) as u8, is_name_start(c), is_name_char(c))
}

/// The characters beyond ASCII whose properties differ from those of the one before.
static PROPERTY_CHANGES: LazyLock<Vec<char>> = LazyLock::new(|| {
    let mut last = None;
    // Unicode assigns nothing in the planes 4 to 13, and 15 and 16 are for private use throughout.
    let planes = ('\u{80}'..='\u{40000}').chain('\u{E0000}'..='\u{F0000}').chain([
        '\u{FFFFE}',
        '\u{100000}',
        '\u{10FFFE}',
    ]);
    planes.filter(|&c| last.replace(properties(c)) != last).collect()
});

impl Regex {
    fn add_classes<'a>(&'a self, classes: &mut Vec<&'a Class>) {
        match self {
            Regex::Class(class) => classes.extend((!classes.contains(&class)).then_some(class)),
            Regex::Sequence(parts) | Regex::Choice(parts) => {
                parts.iter().for_each(|part| part.add_classes(classes))
            }
            Regex::Repeat { inner, .. } => inner.add_classes(classes),
        }
    }
}

impl Class {
    /// An edge is the first code point of a range, or the first after it.
    fn add_edges(&self, edges: &mut BTreeSet<u32>, sees_properties: &mut bool) {
        match self {
            &Class::Char(only) => edges.extend([u32::from(only), u32::from(only) + 1]),
            &Class::Range(first, last) => edges.extend([u32::from(first), u32::from(last) + 1]),
            Class::Block { name, .. } => {
                edges.extend(block_ranges(name).flat_map(|range| [*range.start(), range.end() + 1]))
            }
            Class::Brackets { items, subtracted, .. } => items
                .iter()
                .chain(subtracted.as_deref())
                .for_each(|item| item.add_edges(edges, sees_properties)),
            Class::Dot | Class::Escape('s' | 'S') => {}
            Class::Escape(_) | Class::Category { .. } => *sees_properties = true,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_mix_of_properties_has_its_character() {
        let kinds: FxHashSet<_> = ONE_OF_EACH_KIND.chars().map(properties).collect();
        assert_eq!(PROPERTY_CHANGES.iter().find(|&&c| !kinds.contains(&properties(c))), None);
    }
}
