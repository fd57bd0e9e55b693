//! The grammar once it is checked. It is frozen, since losses are measured against it.

use std::ops::{BitOr, Deref};
use std::rc::Rc;

use la_arena::ArenaMap;

use super::{Grammar, PatternId, PatternKind};
use crate::support::names::{NameClass, Symbol};

/// A correct grammar, with what each live pattern can match.
pub struct CheckedGrammar {
    grammar: Grammar,
    pub flags: ArenaMap<PatternId, Flags>,
    /// An `empty` pattern that belongs to no definition: the other branch of every `optional`.
    pub empty: PatternId,
    /// The `attribute` patterns that name the `xsi` namespace. Most grammars have none.
    pub xsi_attributes: Vec<PatternId>,
}

impl CheckedGrammar {
    pub fn freeze(
        grammar: Grammar,
        flags: ArenaMap<PatternId, Flags>,
        empty: PatternId,
    ) -> Rc<CheckedGrammar> {
        let names_xsi = |class: &NameClass| {
            class.names.iter().any(|name| name.namespace == Symbol::XSI_NAMESPACE)
                || class.wildcard.iter().any(|any| any.namespaces.listed().contains(&Symbol::XSI_NAMESPACE))
        };
        let patterns = grammar.patterns.iter();
        let xsi_attributes = patterns
            .filter(|(_, pattern)| matches!(&pattern.kind, PatternKind::Attribute { name, .. } if names_xsi(name)))
            .map(|(id, _)| id)
            .collect();
        Rc::new(CheckedGrammar { grammar, flags, empty, xsi_attributes })
    }
}

impl Deref for CheckedGrammar {
    type Target = Grammar;

    fn deref(&self) -> &Grammar {
        &self.grammar
    }
}

/// What the matches of a pattern can hold, not looking inside elements and attributes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags(u8);

impl Flags {
    pub const NONE: Flags = Flags(0);
    /// Some match has no child element and uses no `data`, `value` or `list`. It may have attributes.
    pub const EMPTY: Flags = Flags(1);
    /// Some match uses `text`.
    pub const TEXT: Flags = Flags(2);
    /// Some match uses `data`, `value` or `list`.
    pub const DATA: Flags = Flags(4);
    pub const ATTRIBUTE: Flags = Flags(8);
    pub const ELEMENT: Flags = Flags(16);

    /// Whether any of `flags` is set.
    pub fn has(self, flags: Flags) -> bool {
        self.0 & flags.0 != 0
    }

    pub fn without(self, flags: Flags) -> Flags {
        Flags(self.0 & !flags.0)
    }
}

impl BitOr for Flags {
    type Output = Flags;

    fn bitor(self, other: Flags) -> Flags {
        Flags(self.0 | other.0)
    }
}
