//! Which default values a validator can fill in without making a valid element invalid.
//!
//! XSD has one list of attributes for a type, so a default applies to every element that lacks the attribute.
//! In `attribute value { text } | (attribute term { text }, attribute form { text }?)`, a default for `form`
//! would also be added beside `value`, where the source forbids it.
//!
//! Only an `attribute` pattern that has the default can take the filled-in value. Another pattern of that name,
//! or a wildcard, might accept it too, but there its author has given absence a meaning of its own.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::branches::branches;
use super::values::Values;
use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind};
use crate::support::names::QName;

pub type Names = FxHashSet<QName>;

/// Those of `names` whose defaults can all be filled in, whichever of the contents an element matches.
/// Every default that the contents give to one of these names must be the same, and fit its own pattern.
pub fn safe_defaults(
    grammar: &CheckedGrammar,
    values: &mut Values,
    contents: &[PatternId],
    mut names: Names,
) -> Names {
    // One default can be safe only because of another, as that of `b` is in `(a, b?)?` while `a` has one.
    loop {
        let (settled, supplied) = Default::default();
        let mut check = Check { grammar, values, names: &names, settled, supplied };
        let safe = common(contents.iter().map(|&content| check.settled(content)).collect());
        if safe.len() == names.len() || safe.is_empty() {
            return safe;
        }
        names = safe;
    }
}

fn common(sets: Vec<Rc<Names>>) -> Names {
    let Some(smallest) = sets.iter().min_by_key(|set| set.len()) else { return Names::default() };
    smallest.iter().copied().filter(|name| sets.iter().all(|set| set.contains(name))).collect()
}

struct Check<'a> {
    grammar: &'a CheckedGrammar,
    values: &'a mut Values,
    /// The attributes that are filled in.
    names: &'a Names,
    settled: FxHashMap<PatternId, Rc<Names>>,
    supplied: FxHashMap<PatternId, bool>,
}

impl Check<'_> {
    /// The names that every match of the pattern either has already or can be given.
    fn settled(&mut self, id: PatternId) -> Rc<Names> {
        let (grammar, id) = (self.grammar, self.grammar.resolve(id));
        if let Some(known) = self.settled.get(&id) {
            return known.clone();
        }
        let mut names = Names::default();
        match &grammar[id].kind {
            _ if !grammar.flags[id].has(Flags::ATTRIBUTE) => {}
            PatternKind::Attribute { name, .. } => {
                names.extend(name.single().filter(|name| self.names.contains(name)))
            }
            PatternKind::Choice(_) | PatternKind::Optional(_) => {
                names = self.settled_in_choice(&branches(grammar, id))
            }
            &PatternKind::ZeroOrMore(inner) => names = self.repeatable(inner),
            // In `(a | b)+` the author must pick one. A default for `b` would add it to every pick of `a`.
            &PatternKind::OneOrMore(inner) if can_be_left_out(grammar, inner) => {
                names = self.repeatable(inner)
            }
            // The operands of a group share no name, so each is filled in by itself.
            kind => kind.children().iter().for_each(|&part| names.extend(self.settled(part).iter())),
        }
        self.settled.entry(id).or_insert(names.into()).clone()
    }

    /// A branch does not count if filling in moves all its matches to a branch that settles more.
    fn settled_in_choice(&mut self, branches: &[PatternId]) -> Names {
        let sets: Vec<Rc<Names>> = branches.iter().map(|&branch| self.settled(branch)).collect();
        let most = sets.iter().map(|set| set.len()).max().unwrap_or(0);
        let (fullest, others): (Vec<_>, Vec<_>) =
            branches.iter().zip(sets).partition(|(_, set)| set.len() == most);
        let staying: Vec<_> = (others.into_iter())
            .filter(|&(&narrow, _)| !fullest.iter().any(|&(&wide, _)| self.grows_into(narrow, wide)))
            .collect();
        common(fullest.into_iter().chain(staying).map(|(_, set)| set).collect())
    }

    /// The names with a default that are a whole round of a repetition, so that one more round adds them.
    fn repeatable(&self, inner: PatternId) -> Names {
        let (mut names, mut pending, mut seen) = (Names::default(), vec![inner], FxHashSet::default());
        while let Some(id) = pending.pop() {
            match &self.grammar[id].kind {
                _ if !self.grammar.flags[id].has(Flags::ATTRIBUTE) || !seen.insert(id) => {}
                PatternKind::Attribute { name, .. } if self.has_default(id) => {
                    names.extend(name.names.iter().filter(|name| self.names.contains(name)))
                }
                PatternKind::Attribute { .. } | PatternKind::Group(_) | PatternKind::Interleave(_) => {}
                _ => pending.extend(self.grammar.operands(id)),
            }
        }
        names
    }

    /// Whether `wide` is `narrow` with further operands that defaults alone can satisfy.
    fn grows_into(&mut self, narrow: PatternId, wide: PatternId) -> bool {
        let mut missing = operands(self.grammar, narrow);
        for operand in operands(self.grammar, wide) {
            // Attributes have no order, but the operands with content must come in the same one.
            let next_content = missing.iter().position(|&one| has_content(self.grammar, one));
            let counterpart = (0..missing.len()).find(|&index| {
                (Some(index) == next_content || !has_content(self.grammar, missing[index]))
                    && self.includes(operand, missing[index])
            });
            match counterpart {
                Some(index) => _ = missing.remove(index),
                None if self.is_supplied(operand) => {}
                None => return false,
            }
        }
        missing.is_empty()
    }

    /// Whether some match has no content, and no attributes but those that are filled in.
    fn is_supplied(&mut self, id: PatternId) -> bool {
        let (grammar, id) = (self.grammar, self.grammar.resolve(id));
        if let Some(&known) = self.supplied.get(&id) {
            return known;
        }
        let is_supplied = match &grammar[id].kind {
            _ if !grammar.flags[id].has(Flags::ATTRIBUTE) => grammar.flags[id].has(Flags::EMPTY),
            PatternKind::Attribute { name, .. } => {
                self.has_default(id) && name.single().is_some_and(|name| self.names.contains(&name))
            }
            PatternKind::Optional(_) | PatternKind::ZeroOrMore(_) => true,
            PatternKind::Choice(parts) => parts.iter().any(|&part| self.is_supplied(part)),
            kind => kind.children().iter().all(|&part| self.is_supplied(part)),
        };
        *self.supplied.entry(id).or_insert(is_supplied)
    }

    /// Whether `wide` evidently matches all that `narrow` does, since it is built alike or has it as a branch.
    fn includes(&mut self, wide: PatternId, narrow: PatternId) -> bool {
        use PatternKind::*;
        let grammar = self.grammar;
        let is_value = |id: PatternId| !grammar.flags[id].has(Flags::ATTRIBUTE | Flags::ELEMENT);
        match (&grammar[wide].kind, &grammar[narrow].kind) {
            _ if grammar.resolve(wide) == grammar.resolve(narrow) => true,
            (Attribute { name, content }, Attribute { name: other, content: value }) => {
                name == other && self.values.includes(grammar, *content, *value)
            }
            (Element { name, content }, Element { name: other, content: inner }) => {
                name == other && self.includes(*content, *inner)
            }
            (Text, Text) | (Empty, Empty) => true,
            _ if is_value(wide) && is_value(narrow) => {
                let is_data = |id: PatternId| grammar.flags[id] == Flags::DATA;
                is_data(wide) && is_data(narrow) && self.values.includes(grammar, wide, narrow)
            }
            (_, Choice(parts)) => parts.iter().all(|&part| self.includes(wide, part)),
            (Optional(inner), Optional(other)) => self.includes(*inner, *other),
            (Choice(_) | Optional(_), _) => {
                grammar[wide].kind.children().iter().any(|&part| self.includes(part, narrow))
            }
            // References to different definitions are not followed, since elements can hold themselves.
            (Ref(_), _) => false,
            (one, other) => {
                let (parts, others) = (one.children(), other.children());
                std::mem::discriminant(one) == std::mem::discriminant(other)
                    && parts.len() == others.len()
                    && parts.iter().zip(others).all(|(&wide, &narrow)| self.includes(wide, narrow))
            }
        }
    }

    fn has_default(&self, attribute: PatternId) -> bool {
        self.grammar[attribute].annotations.default_value().is_some()
    }
}

/// Whether a pattern is optional, or a choice with a branch that is.
fn can_be_left_out(grammar: &CheckedGrammar, id: PatternId) -> bool {
    use PatternKind::*;
    branches(grammar, id)
        .into_iter()
        .any(|branch| matches!(grammar[branch].kind, Empty | Text | ZeroOrMore(_)))
}

fn has_content(grammar: &CheckedGrammar, id: PatternId) -> bool {
    grammar.flags[id].has(Flags::ELEMENT | Flags::TEXT | Flags::DATA)
}

/// The patterns of which this one is a sequence.
fn operands(grammar: &CheckedGrammar, root: PatternId) -> Vec<PatternId> {
    let (mut found, mut pending) = (Vec::new(), vec![root]);
    while let Some(id) = pending.pop().map(|id| grammar.resolve(id)) {
        let is_unordered =
            |parts: &[PatternId]| parts.iter().filter(|&&one| has_content(grammar, one)).count() > 1;
        match &grammar[id].kind {
            PatternKind::Empty => {}
            PatternKind::Interleave(parts) if is_unordered(parts) => found.push(id),
            PatternKind::Group(parts) | PatternKind::Interleave(parts) => pending.extend(parts.iter().rev()),
            _ => found.push(id),
        }
    }
    found
}
