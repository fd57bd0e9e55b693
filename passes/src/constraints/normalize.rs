//! The constructors that keep terms in their normal form.

use rustc_hash::FxHashSet;

use super::term::{Term, TermId, Terms};
use super::test::{distinct, only};

impl Terms<'_> {
    pub fn interleave(&mut self, parts: &[TermId]) -> TermId {
        let mut operands: Vec<TermId> = parts.iter().flat_map(|&part| self.operands(part)).collect();
        if operands.contains(&TermId::TEXT) {
            // Text may stand anywhere, so the other operands need not place it.
            let rest: Vec<TermId> = operands.iter().map(|&operand| self.without_text(operand)).collect();
            operands = rest.iter().flat_map(|&part| self.operands(part)).chain([TermId::TEXT]).collect();
        }
        self.joined(operands, Term::Interleave)
    }

    pub fn group(&mut self, parts: &[TermId]) -> TermId {
        let (mut operands, mut sequence) = (Vec::new(), Vec::new());
        for &part in parts {
            let (content, attributes): (Vec<TermId>, Vec<TermId>) =
                self.operands(part).iter().partition(|&&operand| self.summary(operand).has_content());
            operands.extend(attributes);
            let content = self.joined(content, Term::Interleave);
            match &self[content] {
                Term::Group(inner) => sequence.extend(inner),
                Term::Empty => {}
                _ => sequence.push(content),
            }
        }
        sequence.dedup_by(|a, b| *a == TermId::TEXT && *b == TermId::TEXT);
        operands.push(self.joined(sequence, Term::Group));
        self.interleave(&operands)
    }

    pub fn optional(&mut self, term: TermId) -> TermId {
        self.choice(&[term, TermId::EMPTY])
    }

    /// What all branches share is moved out: `(x & a) | (x & b)` is `x & (a | b)`.
    pub fn choice(&mut self, parts: &[TermId]) -> TermId {
        let mut branches = distinct(parts.iter().flat_map(|part| match &self[*part] {
            Term::Choice(inner) => inner.as_slice(),
            _ => std::slice::from_ref(part),
        }))
        .into_iter()
        .copied()
        .collect::<Vec<TermId>>();
        if branches.iter().any(|&branch| branch != TermId::EMPTY && self.summary(branch).nullable) {
            branches.retain(|&branch| branch != TermId::EMPTY);
        }
        let branches = match only(branches) {
            Ok(branch) => return branch,
            Err(branches) => branches,
        };
        let mut shared = self.shared_operands(&branches);
        if shared.is_empty() {
            return self.intern(Term::Choice(branches));
        }
        let rests: Vec<TermId> = branches.iter().map(|&branch| self.without(branch, &shared)).collect();
        shared.push(self.choice(&rests));
        self.interleave(&shared)
    }

    fn shared_operands(&self, branches: &[TermId]) -> Vec<TermId> {
        let mut shared = branches.first().map(|&first| distinct(self.operands(first))).unwrap_or_default();
        for &branch in branches {
            if !shared.is_empty() {
                let operands: FxHashSet<TermId> = self.operands(branch).into_iter().collect();
                shared.retain(|operand| operands.contains(operand));
            }
        }
        shared
    }

    /// The interleave of its operands, less one of each of `removed`.
    pub fn without(&mut self, term: TermId, removed: &[TermId]) -> TermId {
        let mut removed: FxHashSet<TermId> = removed.iter().copied().collect();
        let mut operands = self.operands(term);
        operands.retain(|operand| !removed.remove(operand));
        self.joined(operands, Term::Interleave)
    }

    pub fn one_or_more(&mut self, term: TermId) -> TermId {
        let summary = self.summary(term);
        let nullable = summary.nullable;
        if term == TermId::TOO_LARGE || !summary.has_attributes() && !summary.has_content() {
            return term;
        }
        if summary.has_attributes() && summary.has_content() {
            return self.repeat_apart(term);
        }
        let mut branches = self.repeated_branches(term);
        // Between single elements is anywhere.
        let free_text = branches.contains(&TermId::TEXT)
            && branches.iter().all(|&branch| branch == TermId::TEXT || self[branch].is_single());
        branches.retain(|&branch| !free_text || branch != TermId::TEXT);
        if branches.is_empty() {
            return TermId::TEXT;
        }
        let body = self.choice(&branches);
        let repeated = self.intern(Term::OneOrMore(body));
        let repeated = if nullable { self.optional(repeated) } else { repeated };
        if free_text { self.interleave(&[repeated, TermId::TEXT]) } else { repeated }
    }

    /// Terms whose repeated choice matches what `term+` does, apart from nothing: `a` and `b` for `a*, b?`.
    fn repeated_branches(&self, term: TermId) -> Vec<TermId> {
        let falls_apart = |parts: &[TermId]| parts.iter().all(|&part| self.summary(part).nullable);
        let branches = || self[term].parts().iter().flat_map(|&part| self.repeated_branches(part)).collect();
        match &self[term] {
            Term::Empty | Term::Choice(_) | Term::OneOrMore(_) => branches(),
            Term::Group(parts) if falls_apart(parts) => branches(),
            Term::Interleave(parts) if falls_apart(parts) => {
                let branches: Vec<TermId> = branches();
                let all_leaves = branches.iter().all(|&branch| self[branch].parts().is_empty());
                if all_leaves { branches } else { vec![term] }
            }
            _ => vec![term],
        }
    }

    /// `(attributes | content)+`. RELAX NG allows no group or interleave of attributes in a repetition.
    fn repeat_apart(&mut self, term: TermId) -> TermId {
        let (attributes, content): (Vec<TermId>, Vec<TermId>) =
            self.repeated_branches(term).iter().partition(|&&branch| !self.summary(branch).has_content());
        if content.iter().any(|&branch| self.summary(branch).has_attributes()) {
            return self.intern(Term::OneOrMore(term));
        }
        let [(some_attributes, any_attributes), (some_content, any_content)] =
            [attributes, content].map(|branches| {
                let body = self.choice(&branches);
                let optional = self.optional(body);
                (self.one_or_more(body), self.one_or_more(optional))
            });
        if self.summary(term).nullable {
            return self.interleave(&[any_attributes, any_content]);
        }
        let with_attributes = self.interleave(&[some_attributes, any_content]);
        self.choice(&[with_attributes, some_content])
    }

    fn without_text(&mut self, term: TermId) -> TermId {
        if !self.summary(term).text {
            return term;
        }
        let original = self[term].clone();
        let parts: Vec<TermId> = original.parts().iter().map(|&part| self.without_text(part)).collect();
        self.rebuilt(&original, &parts)
    }

    /// A term like `original` with other parts.
    pub fn rebuilt(&mut self, original: &Term, parts: &[TermId]) -> TermId {
        match original {
            Term::Group(_) => self.group(parts),
            Term::Choice(_) => self.choice(parts),
            Term::OneOrMore(_) => self.one_or_more(parts[0]),
            _ => self.interleave(parts),
        }
    }

    /// The term once for each branch of its first choice that holds attributes.
    pub fn cases(&mut self, term: TermId) -> Option<Vec<TermId>> {
        let original = self[term].clone();
        let (Term::Group(parts) | Term::Interleave(parts)) = &original else {
            return if let Term::Choice(branches) = original { Some(branches) } else { None };
        };
        let place = parts.iter().position(|&part| self.summary(part).has_attributes())?;
        let mut parts = parts.clone();
        let cases = self.cases(parts[place])?.into_iter().map(|case| {
            parts[place] = case;
            self.rebuilt(&original, &parts)
        });
        Some(cases.collect())
    }

    fn joined(&mut self, parts: Vec<TermId>, join: fn(Vec<TermId>) -> Term) -> TermId {
        match only(parts) {
            Ok(part) => part,
            Err(parts) if parts.is_empty() => TermId::EMPTY,
            Err(parts) => self.intern(join(parts)),
        }
    }
}
