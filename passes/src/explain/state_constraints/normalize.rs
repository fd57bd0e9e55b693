//! The constructors that keep terms in their normal form.

use rustc_hash::FxHashSet;

use super::graph::{Node, NodeId, PatternGraph};
use crate::support::collections::{distinct, only};

impl PatternGraph<'_> {
    pub fn interleave(&mut self, parts: &[NodeId]) -> NodeId {
        let mut operands: Vec<NodeId> = parts.iter().flat_map(|&part| self.operands(part)).collect();
        if operands.contains(&NodeId::TEXT) {
            // Text may stand anywhere, so the other operands need not place it.
            let rest: Vec<NodeId> = operands.iter().map(|&operand| self.without_text(operand)).collect();
            operands = rest.iter().flat_map(|&part| self.operands(part)).chain([NodeId::TEXT]).collect();
        }
        self.joined(operands, Node::Interleave)
    }

    pub fn group(&mut self, parts: &[NodeId]) -> NodeId {
        let (mut operands, mut sequence) = (Vec::new(), Vec::new());
        for &part in parts {
            let (content, attributes): (Vec<NodeId>, Vec<NodeId>) =
                self.operands(part).iter().partition(|&&operand| self.contents(operand).has_content());
            operands.extend(attributes);
            let content = self.joined(content, Node::Interleave);
            match &self[content] {
                Node::Group(inner) => sequence.extend(inner),
                Node::Empty => {}
                _ => sequence.push(content),
            }
        }
        // Text adds nothing beside a part that has text anywhere.
        let has_free_text = |part: NodeId| self.operands(part).contains(&NodeId::TEXT);
        sequence.dedup_by(|later, earlier| {
            let absorbs = [*later, *earlier].contains(&NodeId::TEXT)
                && has_free_text(*later)
                && has_free_text(*earlier);
            if absorbs && *earlier == NodeId::TEXT {
                *earlier = *later;
            }
            absorbs
        });
        operands.push(self.joined(sequence, Node::Group));
        self.interleave(&operands)
    }

    pub fn optional(&mut self, term: NodeId) -> NodeId {
        self.choice(&[term, NodeId::EMPTY])
    }

    /// What all branches share is moved out: `(x & a) | (x & b)` is `x & (a | b)`.
    pub fn choice(&mut self, parts: &[NodeId]) -> NodeId {
        let mut branches = distinct(parts.iter().flat_map(|part| match &self[*part] {
            Node::Choice(inner) => inner.as_slice(),
            _ => std::slice::from_ref(part),
        }))
        .into_iter()
        .copied()
        .collect::<Vec<NodeId>>();
        if branches.iter().any(|&branch| branch != NodeId::EMPTY && self.contents(branch).nullable) {
            branches.retain(|&branch| branch != NodeId::EMPTY);
        }
        let branches = match only(branches) {
            Ok(branch) => return branch,
            Err(branches) => branches,
        };
        let mut shared = self.shared_operands(&branches);
        if shared.is_empty() {
            return self.intern(Node::Choice(branches));
        }
        let rests: Vec<NodeId> = branches.iter().map(|&branch| self.without(branch, &shared)).collect();
        shared.push(self.choice(&rests));
        self.interleave(&shared)
    }

    fn shared_operands(&self, branches: &[NodeId]) -> Vec<NodeId> {
        let mut shared = branches.first().map(|&first| distinct(self.operands(first))).unwrap_or_default();
        for &branch in branches {
            if !shared.is_empty() {
                let operands: FxHashSet<NodeId> = self.operands(branch).into_iter().collect();
                shared.retain(|operand| operands.contains(operand));
            }
        }
        shared
    }

    /// The interleave of its operands, less one of each of `removed`.
    pub fn without(&mut self, term: NodeId, removed: &[NodeId]) -> NodeId {
        let mut removed: FxHashSet<NodeId> = removed.iter().copied().collect();
        let mut operands = self.operands(term);
        operands.retain(|operand| !removed.remove(operand));
        self.joined(operands, Node::Interleave)
    }

    pub fn one_or_more(&mut self, term: NodeId) -> NodeId {
        let contents = self.contents(term);
        let nullable = contents.nullable;
        if term == NodeId::TOO_LARGE || !contents.has_attributes() && !contents.has_content() {
            return term;
        }
        if contents.has_attributes() && contents.has_content() {
            return self.repeat_apart(term);
        }
        let mut branches = self.repeated_branches(term);
        // Between single elements is anywhere.
        let free_text = branches.contains(&NodeId::TEXT)
            && branches.iter().all(|&branch| branch == NodeId::TEXT || self[branch].is_single());
        branches.retain(|&branch| !free_text || branch != NodeId::TEXT);
        if branches.is_empty() {
            return NodeId::TEXT;
        }
        let body = self.choice(&branches);
        let repeated = self.intern(Node::OneOrMore(body));
        let repeated = if nullable { self.optional(repeated) } else { repeated };
        if free_text { self.interleave(&[repeated, NodeId::TEXT]) } else { repeated }
    }

    /// Terms whose repeated choice matches what `term+` does, apart from nothing: `a` and `b` for `a*, b?`.
    fn repeated_branches(&self, term: NodeId) -> Vec<NodeId> {
        let falls_apart = |parts: &[NodeId]| parts.iter().all(|&part| self.contents(part).nullable);
        let branches = || self[term].parts().iter().flat_map(|&part| self.repeated_branches(part)).collect();
        match &self[term] {
            Node::Empty | Node::Choice(_) | Node::OneOrMore(_) => branches(),
            Node::Group(parts) if falls_apart(parts) => branches(),
            Node::Interleave(parts) if falls_apart(parts) => {
                let branches: Vec<NodeId> = branches();
                let all_leaves = branches.iter().all(|&branch| self[branch].parts().is_empty());
                if all_leaves { branches } else { vec![term] }
            }
            _ => vec![term],
        }
    }

    /// `(attributes | content)+`. RELAX NG allows no group or interleave of attributes in a repetition.
    fn repeat_apart(&mut self, term: NodeId) -> NodeId {
        let (attributes, content): (Vec<NodeId>, Vec<NodeId>) =
            self.repeated_branches(term).iter().partition(|&&branch| !self.contents(branch).has_content());
        if content.iter().any(|&branch| self.contents(branch).has_attributes()) {
            return self.intern(Node::OneOrMore(term));
        }
        let [(some_attributes, any_attributes), (some_content, any_content)] =
            [attributes, content].map(|branches| {
                let body = self.choice(&branches);
                let optional = self.optional(body);
                (self.one_or_more(body), self.one_or_more(optional))
            });
        if self.contents(term).nullable {
            return self.interleave(&[any_attributes, any_content]);
        }
        let with_attributes = self.interleave(&[some_attributes, any_content]);
        self.choice(&[with_attributes, some_content])
    }

    fn without_text(&mut self, term: NodeId) -> NodeId {
        if !self.contents(term).text {
            return term;
        }
        let original = self[term].clone();
        let parts: Vec<NodeId> = original.parts().iter().map(|&part| self.without_text(part)).collect();
        self.rebuilt(&original, &parts)
    }

    /// A term like `original` with other parts.
    pub fn rebuilt(&mut self, original: &Node, parts: &[NodeId]) -> NodeId {
        match original {
            Node::Group(_) => self.group(parts),
            Node::Choice(_) => self.choice(parts),
            Node::OneOrMore(_) => self.one_or_more(parts[0]),
            _ => self.interleave(parts),
        }
    }

    /// The term once for each branch of its first choice that holds attributes.
    pub fn cases(&mut self, term: NodeId) -> Option<Vec<NodeId>> {
        let original = self[term].clone();
        let (Node::Group(parts) | Node::Interleave(parts)) = &original else {
            return if let Node::Choice(branches) = original { Some(branches) } else { None };
        };
        let place = parts.iter().position(|&part| self.contents(part).has_attributes())?;
        let mut parts = parts.clone();
        let cases = self.cases(parts[place])?.into_iter().map(|case| {
            parts[place] = case;
            self.rebuilt(&original, &parts)
        });
        Some(cases.collect())
    }

    fn joined(&mut self, parts: Vec<NodeId>, join: fn(Vec<NodeId>) -> Node) -> NodeId {
        match only(parts) {
            Ok(part) => part,
            Err(parts) if parts.is_empty() => NodeId::EMPTY,
            Err(parts) => self.intern(join(parts)),
        }
    }
}
