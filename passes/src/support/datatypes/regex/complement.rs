//! A pattern for every string but a few.

use std::collections::BTreeMap;

use super::{escape, escape_in_class};
use crate::support::budgets::MAX_EXCEPTED_CHARACTERS;
use crate::support::datatypes::WhiteSpace;
use crate::support::quirks::datatypes as quirks;

/// Each character of a word nests a group, and a few more stand around them.
const LONGEST_WORD: usize = quirks::DEEPEST_GROUPS - 5;

/// A pattern for the strings that differ from all `words` once both are normalized as `ignored` says,
/// in a type that itself normalizes as `given` says. `None` if there is none, or only a huge one.
pub fn complement(words: &[&str], ignored: WhiteSpace, given: WhiteSpace) -> Option<String> {
    let mut trie = Trie::default();
    let mut characters = 0;
    for word in words.iter().map(|word| ignored.normalize(word)) {
        let length = word.chars().count();
        characters += length;
        let is_expressible =
            ignored == given || ignored == WhiteSpace::Collapse || ignored > given && !word.contains(' ');
        if !is_expressible || length > LONGEST_WORD || characters > MAX_EXCEPTED_CHARACTERS {
            return None;
        }
        word.chars().fold(&mut trie, |node, c| node.children.entry(c).or_default()).ends_word = true;
    }
    let any = if given == WhiteSpace::Preserve { r"[\s\S]" } else { "." };
    let writer = Writer { any, skips_space: ignored == WhiteSpace::Collapse && given != ignored };
    let start = if writer.skips_space { r"\s*" } else { "" };
    Some(format!("{start}{}", group(&writer.branches(Some(&trie)), trie.ends_word)))
}

#[derive(Default)]
struct Trie {
    ends_word: bool,
    children: BTreeMap<char, Trie>,
}

struct Writer {
    any: &'static str,
    /// Whether a space in a word stands for any white space, which may also follow the word.
    skips_space: bool,
}

impl Writer {
    /// The texts that may follow at `node` without making a word.
    fn rest(&self, node: &Trie) -> String {
        if node.children.is_empty() && !self.skips_space {
            return format!("{}+", self.any);
        }
        let mut branches = self.branches(Some(node));
        if self.skips_space {
            branches.push(format!(r"\s+{}", group(&self.branches(node.children.get(&' ')), node.ends_word)));
        }
        group(&branches, node.ends_word)
    }

    /// Those that start with a character which is not skipped.
    fn branches(&self, node: Option<&Trie>) -> Vec<String> {
        let children =
            || node.iter().flat_map(|node| &node.children).filter(|&(&c, _)| c != ' ' || !self.skips_space);
        let taken = escape_in_class(&children().map(|(&c, _)| c).collect::<String>());
        let other = format!("[^{taken}{}]{}*", if self.skips_space { r"\s" } else { "" }, self.any);
        let other = if taken.is_empty() && !self.skips_space { format!("{}+", self.any) } else { other };
        let deeper = children().map(|(c, child)| escape(&c.to_string()) + &self.rest(child));
        std::iter::once(other).chain(deeper).collect()
    }
}

fn group(branches: &[String], ends_word: bool) -> String {
    format!("({}){}", branches.join("|"), if ends_word { "" } else { "?" })
}
