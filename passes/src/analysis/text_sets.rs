//! The sets of strings that source patterns and simple types accept, in one form so that they can be compared.

use rustc_hash::FxHashMap;

use super::values::spelling;
use crate::ir::intermediate::{Schema, SimpleTypeId, SimpleTypeKind, Stage};
use crate::ir::simplified::{CheckedGrammar, Flags, Grammar, PatternId, PatternKind};
use crate::support::budgets::MAX_LIST_PATTERNS;
use crate::support::datatypes::{Builtin, Datatype, Facet, FacetKind, Literal, TextSet, TextSets};
use crate::support::language::Term;
use crate::support::occurs::Occurs;

/// It remembers each pattern and simple type, so it must not outlive a change to one.
#[derive(Default)]
pub struct Texts {
    pub sets: TextSets,
    patterns: FxHashMap<PatternId, TextSet>,
    simple_types: FxHashMap<SimpleTypeId, TextSet>,
}

impl Texts {
    /// What `pattern` accepts as the whole text of an attribute or an element. Attributes in it count as
    /// `empty`, and elements as `notAllowed`.
    pub fn of_pattern(&mut self, grammar: &CheckedGrammar, pattern: PatternId) -> TextSet {
        let pattern = grammar.resolve(pattern);
        let may_be_empty = |part: PatternId| grammar.flags[part].has(Flags::EMPTY);
        let blank = if may_be_empty(pattern) { TextSet::BLANK } else { TextSet::NOTHING };
        if !grammar.flags[pattern].has(Flags::TEXT | Flags::DATA) {
            return blank;
        } else if let Some(&known) = self.patterns.get(&pattern) {
            return known;
        }
        let set = match &grammar[pattern].kind {
            PatternKind::Text => TextSet::ANY,
            PatternKind::Data { .. } | PatternKind::Value(_) | PatternKind::List(_) => {
                self.of_data(grammar, pattern)
            }
            kind => {
                // In a group, one part takes the text and the others must match nothing.
                let is_group = matches!(kind, PatternKind::Group(_) | PatternKind::Interleave(_));
                let mut needed = kind.children().iter().filter(|&&part| is_group && !may_be_empty(part));
                let takers = match (needed.next(), needed.next()) {
                    (None, _) => kind.children(),
                    (Some(only), None) => std::slice::from_ref(only),
                    _ => &[],
                };
                let parts: Vec<TextSet> =
                    takers.iter().map(|&part| self.of_pattern(grammar, part)).chain([blank]).collect();
                self.sets.union(&parts)
            }
        };
        self.patterns.insert(pattern, set);
        set
    }

    /// What a `data`, `value` or `list` pattern accepts, or a choice of those.
    pub fn of_data(&mut self, grammar: &Grammar, pattern: PatternId) -> TextSet {
        let pattern = grammar.resolve(pattern);
        if let Some(&known) = self.patterns.get(&pattern) {
            return known;
        }
        let set = match &grammar[pattern].kind {
            PatternKind::Value(literal) => return self.of_literal(grammar, literal),
            PatternKind::Data { datatype, except } => {
                let all = self.sets.datatype(datatype);
                let excepted = except.map_or(TextSet::NOTHING, |except| self.of_data(grammar, except));
                self.sets.difference(all, excepted)
            }
            PatternKind::List(_) => self.of_list(grammar, pattern),
            kind => {
                let parts: Vec<TextSet> =
                    kind.children().iter().map(|&part| self.of_data(grammar, part)).collect();
                self.sets.union(&parts)
            }
        };
        self.patterns.insert(pattern, set);
        set
    }

    /// What a `list` accepts, or a list with `pattern` as its content.
    pub fn of_list(&mut self, grammar: &Grammar, pattern: PatternId) -> TextSet {
        match self.items(grammar, pattern, &mut { MAX_LIST_PATTERNS }) {
            Some(items) => self.sets.list(items),
            None => self.sets.opaque(),
        }
    }

    /// `None` if the budget runs out. The values of a choice are one item, however many they are.
    fn items(&mut self, grammar: &Grammar, pattern: PatternId, budget: &mut usize) -> Option<Term> {
        *budget = budget.checked_sub(1)?;
        let kind = &grammar[grammar.resolve(pattern)].kind;
        if matches!(kind, PatternKind::Data { .. } | PatternKind::Value(_)) {
            let set = self.of_data(grammar, pattern);
            return Some(self.sets.item(set));
        } else if matches!(kind, PatternKind::Attribute { .. }) {
            return Some(Term::EMPTY);
        }
        let (mut parts, mut values) = (Vec::new(), Vec::new());
        for &part in kind.children() {
            match (kind, &grammar[grammar.resolve(part)].kind) {
                (PatternKind::Choice(_), PatternKind::Value(literal)) => {
                    values.push(self.of_literal(grammar, literal))
                }
                _ => parts.push(self.items(grammar, part, budget)?),
            }
        }
        if !values.is_empty() {
            let values = self.sets.union(&values);
            parts.push(self.sets.item(values));
        }
        let terms = &mut self.sets.terms;
        Some(match kind {
            PatternKind::Choice(_) | PatternKind::NotAllowed => terms.choice(&parts),
            PatternKind::Optional(_) => terms.repeat(parts[0], Occurs::OPTIONAL),
            PatternKind::ZeroOrMore(_) => terms.repeat(parts[0], Occurs::ZERO_OR_MORE),
            PatternKind::OneOrMore(_) => terms.repeat(parts[0], Occurs::ONE_OR_MORE),
            _ => terms.sequence(&parts),
        })
    }

    /// What a simple type of the XSD accepts.
    pub fn of_simple_type(&mut self, schema: &Schema<impl Stage>, id: SimpleTypeId) -> TextSet {
        if let Some(&known) = self.simple_types.get(&id) {
            return known;
        }
        let parts: Vec<TextSet> = match &schema[id].kind {
            SimpleTypeKind::Restriction(datatype) => vec![self.sets.datatype(datatype)],
            SimpleTypeKind::Enumeration(_, values) => {
                values.iter().map(|value| self.of_literal(&schema.grammar, &value.literal)).collect()
            }
            SimpleTypeKind::List { item, length, pattern } => {
                let item = self.of_simple_type(schema, *item);
                vec![self.of_list_type(item, *length, pattern.as_deref())]
            }
            SimpleTypeKind::Union(_) | SimpleTypeKind::Ref(_) => schema
                .simple_branches(id)
                .into_iter()
                .map(|branch| self.of_simple_type(schema, branch))
                .collect(),
        };
        let set = self.sets.union(&parts);
        self.simple_types.insert(id, set);
        set
    }

    /// What a list type accepts.
    pub fn of_list_type(&mut self, item: TextSet, length: Occurs, pattern: Option<&str>) -> TextSet {
        let list = self.sets.list_of(item, length);
        let facets = pattern.iter().map(|pattern| Facet::new(FacetKind::Pattern, pattern)).collect();
        let matching = self.sets.datatype(&Datatype { base: Builtin::Token, facets });
        self.sets.intersection(list, matching)
    }

    fn of_literal(&mut self, grammar: &Grammar, literal: &Literal) -> TextSet {
        self.sets.value(literal.base, &spelling(grammar, literal))
    }
}
