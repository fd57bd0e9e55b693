//! Where a wildcard such as `attribute * { text }` matches `xsi:nil` without naming its namespace.

use rustc_hash::FxHashMap;

use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind};
use crate::support::names::{NameClass, QName, Symbol};

pub struct WildcardNils<'a> {
    grammar: &'a CheckedGrammar,
    firsts: FxHashMap<PatternId, Option<PatternId>>,
    /// The verdicts of `allows`.
    known: FxHashMap<(PatternId, bool), bool>,
}

impl<'a> WildcardNils<'a> {
    /// `None` if the grammar has no such wildcard.
    pub fn of(grammar: &'a CheckedGrammar) -> Option<WildcardNils<'a>> {
        let is_one = |kind: &PatternKind| matches!(kind, PatternKind::Attribute { name, .. } if matches_nil(grammar, name));
        let (firsts, known) = Default::default();
        grammar.patterns.values().any(|pattern| is_one(&pattern.kind)).then_some(WildcardNils {
            grammar,
            firsts,
            known,
        })
    }

    /// The first such `attribute` pattern in the content of an element.
    pub fn first(&mut self, id: PatternId) -> Option<PatternId> {
        let (grammar, id) = (self.grammar, self.grammar.resolve(id));
        if let Some(&known) = self.firsts.get(&id) {
            return known;
        }
        let first = match &grammar[id].kind {
            _ if !grammar.flags[id].has(Flags::ATTRIBUTE) => return None,
            PatternKind::Attribute { name, .. } => return matches_nil(grammar, name).then_some(id),
            kind => kind.children().iter().find_map(|&part| self.first(part)),
        };
        *self.firsts.entry(id).or_insert(first)
    }

    /// Whether every match of a content stays one if `xsi:nil` is added, with any value.
    pub fn always_allows(&mut self, content: PatternId) -> bool {
        self.allows(content, false)
    }

    /// If the pattern `is_repeated`, one more round can take the attribute, so one branch of a choice is enough.
    fn allows(&mut self, id: PatternId, is_repeated: bool) -> bool {
        let (grammar, id) = (self.grammar, self.grammar.resolve(id));
        if self.first(id).is_none() {
            return false;
        }
        if let Some(&known) = self.known.get(&(id, is_repeated)) {
            return known;
        }
        let kind = &grammar[id].kind;
        let mut parts = kind.children().iter();
        let verdict = match kind {
            &PatternKind::Attribute { content, .. } => is_repeated && grammar.flags[content].has(Flags::TEXT),
            &PatternKind::ZeroOrMore(inner) | &PatternKind::OneOrMore(inner) => self.allows(inner, true),
            PatternKind::Choice(_) if !is_repeated => parts.all(|&part| self.allows(part, false)),
            PatternKind::Choice(_) => parts.any(|&part| self.allows(part, true)),
            // Where the pattern is left out, the attribute must be able to come alone.
            &PatternKind::Optional(inner) => {
                let comes_alone = is_repeated
                    || matches!(
                        grammar[grammar.resolve(inner)].kind,
                        PatternKind::OneOrMore(_) | PatternKind::ZeroOrMore(_)
                    );
                comes_alone && self.allows(inner, is_repeated)
            }
            _ => parts.any(|&part| self.allows(part, false)),
        };
        *self.known.entry((id, is_repeated)).or_insert(verdict)
    }
}

fn matches_nil(grammar: &CheckedGrammar, class: &NameClass) -> bool {
    let is_nil =
        |name: &QName| name.namespace == Symbol::XSI_NAMESPACE && &grammar.names[name.local] == "nil";
    class.wildcard.as_ref().is_some_and(|wildcard| {
        wildcard.namespaces.is_negative()
            && wildcard.namespaces.contains(Symbol::XSI_NAMESPACE)
            && !wildcard.excluded.iter().any(is_nil)
    })
}
