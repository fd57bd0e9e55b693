//! One definition or element, followed through the levels for `--dump-only`.

use rng2xsd_diagnostics::Span;
use rustc_hash::FxHashSet;

use super::xsd::walk::XsdNode;

/// Each level's `excerpt` adds what the next needs to find its part, so it must see every pass.
#[derive(Default)]
pub struct Focus {
    pub name: String,
    /// Of the definitions and elements of that name, and of those written inside them.
    pub spans: FxHashSet<Span>,
    /// The names that those definitions have in the draft, with the groups invented beside them.
    pub definitions: FxHashSet<String>,
    /// What was last shown of the components.
    pub nodes: FxHashSet<XsdNode>,
    /// The source's other names, for a suggestion.
    pub other_names: Vec<String>,
}

impl Focus {
    pub fn on(name: &str) -> Focus {
        Focus { name: name.into(), ..Focus::default() }
    }

    /// Of a text in either syntax of RELAX NG as it is printed, the definitions and elements of this name.
    pub fn blocks_of(&self, text: &str) -> String {
        let margin = |line: &str| line.len() - line.trim_start().len();
        let (mut shown, mut open) = (String::new(), None);
        for line in text.lines() {
            let closes =
                line.trim_start().starts_with(['}', ')', ']']) || line.trim_start().starts_with("</");
            let is_inside = open.is_some_and(|own| margin(line) > own || margin(line) == own && closes);
            if !is_inside {
                open = self.starts_in(line).then(|| margin(line));
            }
            shown.extend(open.iter().flat_map(|_| [line, "\n"]));
        }
        shown
    }

    fn starts_in(&self, line: &str) -> bool {
        let separates = |c: char| c.is_whitespace() || "<>\"\\({".contains(c);
        let words: Vec<&str> = line.split(separates).filter(|word| !word.is_empty()).collect();
        let is_ours = |word: &str| word == self.name || word.rsplit(':').next() == Some(&self.name);
        matches!(words[..], [name, "=" | "|=" | "&=", ..] | ["define" | "element", "name=", name, ..] if is_ours(name))
            || words.windows(2).any(|pair| pair[0] == "element" && is_ours(pair[1]))
    }
}
