//! What each pattern holds, outside elements, once `empty` has been simplified away as in section 4.21.

use std::cell::RefCell;
use std::ops::{BitAnd, BitOr, Index};

use rustc_hash::FxHashMap;

use crate::ir::simplified::PatternKind::*;
use crate::ir::simplified::{Grammar, PatternId, PatternKind};
use crate::support::id_set::index_of;

/// A set of the forms that section 7 speaks of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Forms(u16);

impl Forms {
    pub const NONE: Forms = Forms(0);
    pub const ELEMENT: Forms = Forms(1);
    pub const ATTRIBUTE: Forms = Forms(1 << 1);
    pub const TEXT: Forms = Forms(1 << 2);
    /// `data` or `value`.
    pub const DATA: Forms = Forms(1 << 3);
    pub const LIST: Forms = Forms(1 << 4);
    pub const GROUP: Forms = Forms(1 << 5);
    pub const INTERLEAVE: Forms = Forms(1 << 6);
    pub const REPEAT: Forms = Forms(1 << 7);
    pub const EMPTY: Forms = Forms(1 << 8);
    /// A group or an interleave with an attribute in it.
    pub const GROUPED_ATTRIBUTE: Forms = Forms(1 << 9);
    /// An attribute with a wildcard for a name, which is not repeated.
    pub const LONE_WILDCARD: Forms = Forms(1 << 10);
    /// A group, an interleave or a repetition that has no content type (7.2).
    pub const UNTYPED: Forms = Forms(1 << 11);

    /// A repetition with a grouped attribute in it (7.1.2).
    pub const REPEATED_ATTRIBUTES: Forms = Forms(1 << 12);

    /// What gives a pattern the content type `simple`.
    pub const SIMPLE: Forms = Forms(Forms::DATA.0 | Forms::LIST.0);
    /// What gives it any content type but `empty`.
    pub const CONTENT: Forms = Forms(Forms::SIMPLE.0 | Forms::ELEMENT.0 | Forms::TEXT.0);

    pub fn has(self, forms: Forms) -> bool {
        self & forms != Forms::NONE
    }

    pub fn without(self, forms: Forms) -> Forms {
        Forms(self.0 & !forms.0)
    }

    fn when(self, condition: bool) -> Forms {
        if condition { self } else { Forms::NONE }
    }
}

impl BitOr for Forms {
    type Output = Forms;

    fn bitor(self, other: Forms) -> Forms {
        Forms(self.0 | other.0)
    }
}

impl BitAnd for Forms {
    type Output = Forms;

    fn bitand(self, other: Forms) -> Forms {
        Forms(self.0 & other.0)
    }
}

pub struct PatternForms<'g> {
    pub grammar: &'g Grammar,
    /// A pattern that is `empty` once simplified has only that form. Nothing shows through an attribute, a
    /// list or an exception, since each of those is checked on its own.
    forms: Vec<Forms>,
    /// The answers of `find`, since many errors can lead down one long chain.
    found: RefCell<FxHashMap<(PatternId, Forms), PatternId>>,
}

impl<'g> PatternForms<'g> {
    pub fn of(grammar: &'g Grammar) -> PatternForms<'g> {
        let forms = vec![Forms::NONE; grammar.patterns.len()];
        let mut summaries = PatternForms { grammar, forms, found: RefCell::default() };
        for pattern in grammar.live_patterns() {
            let inner =
                || summaries.operands(pattern).fold(Forms::NONE, |all, operand| all | summaries[operand]);
            summaries.forms[index_of(pattern)] = match grammar[pattern].kind {
                Ref(define) => summaries[grammar.defines[define].body],
                Optional(inner) => summaries[inner] | Forms::EMPTY,
                ZeroOrMore(inner) | OneOrMore(inner) => {
                    summaries.own_forms(pattern) | summaries[inner].without(Forms::LONE_WILDCARD)
                }
                Choice(_) | Group(_) | Interleave(_) => summaries.own_forms(pattern) | inner(),
                _ => summaries.own_forms(pattern),
            };
        }
        summaries
    }

    /// Whether any live pattern has one of `forms`.
    pub fn any(&self, forms: Forms) -> bool {
        self.forms.iter().fold(Forms::NONE, |all, &own| all | own).has(forms)
    }

    /// The operands whose forms are also those of `pattern`.
    pub fn operands(&self, pattern: PatternId) -> impl Iterator<Item = PatternId> {
        let kind = &self.grammar[pattern].kind;
        let is_opaque = matches!(kind, Attribute { .. } | List(_) | Data { .. });
        let drops_empty = matches!(kind, Group(_) | Interleave(_));
        let operands = if is_opaque { &[] } else { self.grammar.operands(pattern) };
        operands.iter().copied().filter(move |&operand| !drops_empty || self[operand] != Forms::EMPTY)
    }

    /// The forms that `pattern` adds to those of its operands.
    #[inline]
    pub fn own_forms(&self, pattern: PatternId) -> Forms {
        let repeat = |inner: PatternId| {
            Forms::REPEAT.when(self[inner] != Forms::EMPTY)
                | Forms::UNTYPED.when(self[inner].has(Forms::SIMPLE))
                | Forms::REPEATED_ATTRIBUTES.when(self[inner].has(Forms::GROUPED_ATTRIBUTE))
        };
        match self.grammar[pattern].kind {
            Empty | Optional(_) => Forms::EMPTY,
            Text => Forms::TEXT,
            Element { .. } => Forms::ELEMENT,
            Attribute { ref name, .. } => {
                Forms::ATTRIBUTE | Forms::LONE_WILDCARD.when(name.wildcard.is_some())
            }
            Data { .. } | Value(_) => Forms::DATA,
            List(_) => Forms::LIST,
            Group(_) => self.joined(pattern, Forms::GROUP),
            Interleave(_) => self.joined(pattern, Forms::INTERLEAVE),
            OneOrMore(inner) => repeat(inner),
            ZeroOrMore(inner) => repeat(inner) | Forms::EMPTY,
            NotAllowed | Choice(_) | Ref(_) => Forms::NONE,
        }
    }

    fn joined(&self, pattern: PatternId, form: Forms) -> Forms {
        let (mut operands, mut contents, mut all) = (0, 0, Forms::NONE);
        for forms in self.operands(pattern).map(|operand| self[operand]) {
            operands += 1;
            contents += usize::from(forms.has(Forms::CONTENT));
            all = all | forms;
        }
        match operands {
            0 => Forms::EMPTY,
            1 => Forms::NONE,
            _ => {
                form | Forms::GROUPED_ATTRIBUTE.when(all.has(Forms::ATTRIBUTE))
                    | Forms::UNTYPED.when(contents > 1 && all.has(Forms::SIMPLE))
            }
        }
    }

    /// The innermost pattern in `pattern` that has one of `forms` of its own.
    pub fn find(&self, pattern: PatternId, forms: Forms) -> PatternId {
        if let Some(&found) = self.found.borrow().get(&(pattern, forms)) {
            return found;
        }
        let found = self.operand_with(pattern, forms).map_or(pattern, |operand| self.find(operand, forms));
        self.found.borrow_mut().insert((pattern, forms), found);
        found
    }

    pub fn operand_with(&self, pattern: PatternId, forms: Forms) -> Option<PatternId> {
        self.operands(pattern).find(|&operand| self[operand].has(forms))
    }

    /// The first reference on the way from `pattern` to what `find` finds.
    pub fn reference_to(&self, pattern: PatternId, forms: Forms) -> Option<PatternId> {
        let next = |&outer: &PatternId| self.operand_with(outer, forms);
        std::iter::successors(Some(pattern), next).find(|&inner| matches!(self.kind(inner), Ref(_)))
    }

    pub fn kind(&self, pattern: PatternId) -> &'g PatternKind {
        &self.grammar[pattern].kind
    }
}

impl Index<PatternId> for PatternForms<'_> {
    type Output = Forms;

    fn index(&self, pattern: PatternId) -> &Forms {
        &self.forms[index_of(pattern)]
    }
}
