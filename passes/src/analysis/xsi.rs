//! What a content pattern says about `xsi:nil` and `xsi:type`, on which XSD validators act.
//!
//! Only a name class that names the `xsi` namespace counts. `attribute * { text }` does not ask for them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::values::Values;
use crate::ir::intermediate::TypeName;
use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind};
use crate::support::datatypes::WhiteSpace;
use crate::support::names::{NameClass, QName, Symbol};

/// Whether any attribute of the grammar asks for `xsi:local`.
pub fn is_mentioned(grammar: &CheckedGrammar, local: &str) -> bool {
    grammar.xsi_attributes.iter().any(|&pattern| match &grammar[pattern].kind {
        PatternKind::Attribute { name, .. } => asks_for(grammar, name, local),
        _ => false,
    })
}

fn asks_for(grammar: &CheckedGrammar, class: &NameClass, local: &str) -> bool {
    let is_it = |name: &QName| name.namespace == Symbol::XSI_NAMESPACE && &grammar.names[name.local] == local;
    class.names.iter().any(is_it)
        || class.wildcard.as_ref().is_some_and(|wildcard| {
            let namespaces = &wildcard.namespaces;
            !namespaces.is_negative()
                && namespaces.contains(Symbol::XSI_NAMESPACE)
                && !wildcard.excluded.iter().any(is_it)
        })
}

/// An `attribute` pattern for `xsi:nil` or `xsi:type`.
#[derive(Clone, Copy)]
pub struct Mention {
    pub attribute: PatternId,
    /// Whether it is optional by itself and in no choice, so that nothing else depends on it.
    pub is_independent: bool,
}

/// The attributes for `xsi:local` in the contents of some elements, in source order.
pub fn mentions(grammar: &CheckedGrammar, contents: &[PatternId], local: &str) -> Vec<Mention> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    // Each with whether it may be left out by itself, and whether it is within a choice.
    let mut pending: Vec<_> = contents.iter().rev().map(|&id| (id, false, contents.len() > 1)).collect();
    while let Some((id, is_optional, in_choice)) = pending.pop() {
        let id = grammar.resolve(id);
        let kind = &grammar[id].kind;
        let (is_optional, in_choice) = match kind {
            _ if !grammar.flags[id].has(Flags::ATTRIBUTE) || !seen.insert(id) => continue,
            PatternKind::Attribute { name, .. } => {
                let mention = Mention { attribute: id, is_independent: is_optional && !in_choice };
                found.extend(asks_for(grammar, name, local).then_some(mention));
                continue;
            }
            PatternKind::Optional(_) | PatternKind::ZeroOrMore(_) => (true, in_choice),
            PatternKind::Choice(_) => (false, true),
            _ => (false, in_choice || is_optional),
        };
        pending.extend(kind.children().iter().rev().map(|&part| (part, is_optional, in_choice)));
    }
    found
}

/// Whether an element has no content, and whether it has some, among the matches of a pattern.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Contents {
    pub empty: bool,
    pub filled: bool,
}

impl Contents {
    const NONE: Contents = Contents { empty: false, filled: false };
    const EMPTY: Contents = Contents { empty: true, filled: false };

    pub fn or(self, other: Contents) -> Contents {
        Contents { empty: self.empty || other.empty, filled: self.filled || other.filled }
    }

    fn and(self, other: Contents) -> Contents {
        let both_match = self != Contents::NONE && other != Contents::NONE;
        Contents { empty: self.empty && other.empty, filled: both_match && (self.filled || other.filled) }
    }
}

/// The contents that a pattern allows for each state of `xsi:nil`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct NilCases {
    pub absent: Contents,
    pub is_true: Contents,
    pub is_false: Contents,
    /// Whether it allows less than that says: one spelling of a boolean, or `false` in just one branch.
    pub has_fine_print: bool,
}

impl NilCases {
    fn without_nil(absent: Contents) -> NilCases {
        NilCases { absent, ..NilCases::default() }
    }

    pub fn or(self, other: NilCases) -> NilCases {
        let is_torn = |a: NilCases, b: NilCases| a.is_false.filled && b.absent.filled && !b.is_false.filled;
        NilCases {
            absent: self.absent.or(other.absent),
            is_true: self.is_true.or(other.is_true),
            is_false: self.is_false.or(other.is_false),
            has_fine_print: self.has_fine_print
                || other.has_fine_print
                || is_torn(self, other)
                || is_torn(other, self),
        }
    }

    fn and(self, other: NilCases) -> NilCases {
        let from_either = |own: Contents, others: Contents| own.and(other.absent).or(others.and(self.absent));
        NilCases {
            absent: self.absent.and(other.absent),
            is_true: from_either(self.is_true, other.is_true),
            is_false: from_either(self.is_false, other.is_false),
            has_fine_print: self.has_fine_print || other.has_fine_print,
        }
    }
}

#[derive(Default)]
pub struct Nils {
    known: FxHashMap<PatternId, NilCases>,
    values: Values,
}

impl Nils {
    pub fn of(&mut self, grammar: &CheckedGrammar, id: PatternId) -> NilCases {
        let id = grammar.resolve(id);
        if let Some(&known) = self.known.get(&id) {
            return known;
        }
        let cases = self.compute(grammar, id);
        self.known.insert(id, cases);
        cases
    }

    fn compute(&mut self, grammar: &CheckedGrammar, id: PatternId) -> NilCases {
        let (flags, kind) = (grammar.flags[id], &grammar[id].kind);
        let nothing = NilCases::without_nil(Contents::EMPTY);
        if !flags.has(Flags::ATTRIBUTE) {
            let empty =
                flags.has(Flags::EMPTY) || flags.has(Flags::DATA) && self.values.accepts(grammar, id, "");
            let filled = flags.has(Flags::ELEMENT | Flags::TEXT | Flags::DATA);
            return NilCases::without_nil(Contents { empty, filled });
        }
        if let PatternKind::Attribute { name, content } = kind {
            return if asks_for(grammar, name, "nil") {
                self.attribute(grammar, name, *content)
            } else {
                nothing
            };
        }
        let parts = kind.children().iter().map(|&part| self.of(grammar, part));
        match kind {
            PatternKind::Choice(_) => parts.fold(NilCases::default(), NilCases::or),
            PatternKind::Optional(_) => parts.fold(nothing, NilCases::or),
            PatternKind::ZeroOrMore(_) => {
                parts.map(|once| once.or(once.and(once))).fold(nothing, NilCases::or)
            }
            PatternKind::OneOrMore(_) => parts.fold(nothing, |_, once| once.or(once.and(once))),
            _ => parts.fold(nothing, NilCases::and),
        }
    }

    fn attribute(&mut self, grammar: &CheckedGrammar, name: &NameClass, value: PatternId) -> NilCases {
        let [truths, falsehoods] = [["true", "1"], ["false", "0"]].map(|spellings| {
            spellings.iter().filter(|text| self.values.accepts(grammar, value, text)).count()
        });
        let when = |holds| if holds { Contents::EMPTY } else { Contents::NONE };
        NilCases {
            absent: when(name.single().is_none()),
            is_true: when(truths > 0),
            is_false: when(falsehoods > 0),
            has_fine_print: truths == 1 || falsehoods == 1,
        }
    }
}

/// Whether a branch of a choice is taken only by an empty element with `xsi:nil="true"`. `nillable`
/// stands for such a branch, so it does not make the content optional.
pub fn is_nil_branch(grammar: &CheckedGrammar, branch: PatternId) -> bool {
    grammar.flags[branch].without(Flags::EMPTY) == Flags::ATTRIBUTE && grammar.names.get("nil").is_some() && {
        let cases = Nils::default().of(grammar, branch);
        cases.is_true.empty && cases.absent.or(cases.is_false) == Contents::NONE
    }
}

/// The types that the value of an `xsi:type` attribute lists, and whether it allows no others.
/// A name in a string is taken to be in `home`, unless its prefix is known.
pub fn listed_types(grammar: &CheckedGrammar, value: PatternId, home: Symbol) -> (Vec<TypeName>, bool) {
    let (mut names, mut is_closed) = (Vec::new(), true);
    let (mut pending, mut seen) = (vec![value], FxHashSet::default());
    while let Some(id) = pending.pop().map(|id| grammar.resolve(id)) {
        match &grammar[id].kind {
            _ if !seen.insert(id) => {}
            PatternKind::Choice(parts) => pending.extend(parts.iter().rev()),
            PatternKind::Value(literal) => {
                let text = WhiteSpace::Collapse.normalize(&literal.text);
                let (prefix, local) = text.split_once(':').unwrap_or(("", &text));
                let namespace = literal.namespace.or_else(|| namespace_of(grammar, prefix));
                names.push(TypeName { namespace: namespace.unwrap_or(home), local: local.into() });
            }
            _ => is_closed = false,
        }
    }
    (names, is_closed)
}

fn namespace_of(grammar: &CheckedGrammar, prefix: &str) -> Option<Symbol> {
    let bound =
        grammar.prefixes.iter().find(|binding| !prefix.is_empty() && &grammar.names[binding.0] == prefix);
    bound.map(|binding| binding.1).or(matches!(prefix, "xs" | "xsd").then_some(Symbol::XSD_NAMESPACE))
}
