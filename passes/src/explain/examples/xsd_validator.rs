//! Validates an example against the types that will be written. In doubt, it rejects.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::grammar_validator::GrammarValidator;
use super::node::{Node, Part};
use crate::ir::legal::*;
use crate::ir::rules::Explained;
use crate::support::datatypes::{Builtin, Checker, WhiteSpace};
use crate::support::language::{Letters, Term, Terms};
use crate::support::names::Wildcard;
use crate::support::options::{Options, ProcessContents};
use crate::support::quirks::structures as quirks;

pub struct XsdValidator<'a> {
    schema: &'a Explained,
    options: &'a Options,
    checker: Checker,
    terms: Terms,
    attributes: FxHashMap<TypeId, Rc<Attributes>>,
}

impl<'a> XsdValidator<'a> {
    pub fn new(schema: &'a Explained, options: &'a Options) -> XsdValidator<'a> {
        let (checker, terms, attributes) = Default::default();
        XsdValidator { schema, options, checker, terms, attributes }
    }

    pub fn attributes(&mut self, type_id: TypeId) -> Rc<Attributes> {
        let schema = self.schema;
        self.attributes.entry(type_id).or_insert_with(|| Attributes::of_type(schema, type_id).into()).clone()
    }

    /// The type that an element's attributes choose.
    pub fn chosen(&self, type_id: TypeId, part: &Part) -> Option<TypeId> {
        let alternatives = &self.schema[type_id].alternatives;
        let passes = |test: &AttributeTest| match (part.value(test.name), &test.values) {
            (None, _) => false,
            (Some(_), None) => true,
            (Some(value), Some(values)) => values.contains(&WhiteSpace::Collapse.normalize(value).into()),
        };
        let chosen = alternatives.iter().find(|alternative| alternative.tests.iter().all(passes));
        chosen.map(|alternative| alternative.type_id).or(alternatives.is_empty().then_some(type_id))
    }

    pub fn accepts(&mut self, source: &mut GrammarValidator, type_id: TypeId, node: &Rc<Node>) -> bool {
        let Some(type_id) = self.chosen(type_id, &node.content) else { return false };
        let complex = &self.schema[type_id];
        // Assertions are not evaluated here, but they hold for all that is valid.
        if self.schema.constraints.has_assertions(type_id) {
            return complex.sources.iter().any(|&element| source.matches(element, node) == Some(true));
        }
        self.accepts_attributes(type_id, &node.content)
            && complex.keys.iter().all(|key| obeys(key, &node.content))
            && self.accepts_content(source, complex, &node.content)
    }

    fn accepts_attributes(&mut self, type_id: TypeId, part: &Part) -> bool {
        let attributes = self.attributes(type_id);
        let is_skipped = self.options.any_attribute_process_contents == ProcessContents::Skip;
        let has = |name| part.value(name).is_some();
        let obeys = |exclusion: &Exclusion| obeys_exclusion(self.schema, exclusion, &attributes, part);
        attributes.declared.values().all(|attribute| !attribute.required || has(attribute.name))
            && self.schema[type_id].exclusions.iter().all(obeys)
            && part.attributes.iter().all(|(name, value)| match attributes.declared.get(name) {
                Some(declared) => declared.simple_type.is_none_or(|id| self.fits(id, value)),
                None => is_skipped && attributes.unchecked.contains(*name),
            })
    }

    pub fn fits(&mut self, simple_type: SimpleTypeId, text: &str) -> bool {
        let has_assertion = |branch| self.schema.constraints.has_value_assertions(branch);
        !self.schema.simple_branches(simple_type).into_iter().any(has_assertion)
            && self.schema.fits(&mut self.checker, simple_type, text)
    }

    fn accepts_content(&mut self, source: &mut GrammarValidator, complex: &ComplexType, part: &Part) -> bool {
        let (text, children): (String, Vec<&Rc<Node>>) = (part.texts().collect(), part.elements().collect());
        let particle = match complex.content {
            Content::Simple(simple_type) => return children.is_empty() && self.fits(simple_type, &text),
            Content::Empty | Content::Elements { mixed: false, .. } if !WhiteSpace::is_blank(&text) => {
                return false;
            }
            content => content.particle(),
        };
        let mut known = FxHashMap::default();
        let declared =
            particle.map_or(Term::EMPTY, |particle| self.term(source, particle, &children, &mut known));
        let open = complex.open_content.as_ref().map(|wildcard| self.matched_by(wildcard, &children));
        let open = self.terms.any_of(open.unwrap_or_default());
        let term = self.terms.shuffle(&[declared, open]);
        self.terms.has_word(term, (0..).take(children.len()))
    }

    fn matched_by(&self, wildcard: &Wildcard, children: &[&Rc<Node>]) -> Letters {
        let is_skipped = self.options.any_process_contents == ProcessContents::Skip;
        let matched = (0..).zip(children).filter(|(_, child)| is_skipped && wildcard.contains(child.name));
        matched.map(|(letter, _)| letter).collect()
    }

    /// Each child is a letter of its own.
    fn term(
        &mut self,
        source: &mut GrammarValidator,
        id: ParticleId,
        children: &[&Rc<Node>],
        known: &mut FxHashMap<ParticleId, Term>,
    ) -> Term {
        let schema = self.schema;
        let kind = &schema[id].kind;
        if source.fuel.burn(1).is_none() {
            return Term::NOTHING;
        }
        let mut parts = SmallVec::<[Term; 8]>::new();
        kind.children().iter().for_each(|&part| parts.push(self.term(source, part, children, known)));
        match kind {
            &ParticleKind::Element(element)
                if children.iter().all(|child| child.name != schema[element].name) =>
            {
                Term::NOTHING
            }
            &ParticleKind::Element(element) => {
                let Element { name, type_id, .. } = schema[element];
                let mut fits = |child: &Rc<Node>| child.name == name && self.accepts(source, type_id, child);
                let letters = (0..).zip(children).filter(|(_, child)| fits(child)).map(|(letter, _)| letter);
                let letters = letters.collect();
                self.terms.letters(letters)
            }
            ParticleKind::Any(wildcard) => self.terms.letters(self.matched_by(wildcard, children)),
            ParticleKind::Repeat(_, occurs) => self.terms.repeat(parts[0], *occurs),
            ParticleKind::Sequence(_) => self.terms.sequence(&parts),
            ParticleKind::Choice(_) => self.terms.choice(&parts),
            ParticleKind::All(_) => self.terms.shuffle(&parts),
            &ParticleKind::Interleave(impossible) => match impossible {},
            &ParticleKind::Ref(define) => {
                let group = schema.group(define);
                let term =
                    known.get(&group).copied().unwrap_or_else(|| self.term(source, group, children, known));
                *known.entry(group).or_insert(term)
            }
        }
    }
}

fn obeys(key: &ChildKey, part: &Part) -> bool {
    let count = part.elements().filter(|child| key.children.contains(&child.name)).count();
    count == 1 || count == 0 && !key.required
}

fn obeys_exclusion(schema: &Explained, exclusion: &Exclusion, attributes: &Attributes, part: &Part) -> bool {
    let mut present = exclusion.attributes.iter().filter_map(|&name| Some((name, part.value(name)?)));
    let Some((first, text)) = present.next() else { return !exclusion.required };
    let Some((last, other_text)) = present.next_back() else { return true };
    let primitive = |name| primitive_of(schema, attributes.declared.get(&name)?.simple_type);
    let have_one_value = || {
        text == other_text
            && WhiteSpace::Collapse.normalize(text) == text
            && primitive(first).is_some_and(|own| primitive(last) == Some(own))
    };
    quirks::OVERLOOKS_SECOND_KEY_ATTRIBUTE && (!exclusion.is_confirmed || have_one_value())
}

/// The primitive type of all values of an attribute, if they have one.
fn primitive_of(schema: &Explained, simple_type: Option<SimpleTypeId>) -> Option<Builtin> {
    let Some(id) = simple_type else { return Some(Builtin::String) };
    let primitives = schema.simple_branches(id).into_iter().map(|branch| match schema[branch].kind {
        SimpleTypeKind::Restriction(ref datatype) if datatype.base.item().is_none() => {
            Some(datatype.base.primitive())
        }
        SimpleTypeKind::Enumeration(base, _) if base.item().is_none() => Some(base.primitive()),
        _ => None,
    });
    primitives.reduce(|all, own| all.filter(|_| all == own))?
}
