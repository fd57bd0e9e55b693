//! What to search for to show one loss.
//!
//! A type may have several losses, and each warning needs an example of its own. So a trial *waives* the one
//! constraint that was lost, and asks for an element that the XSD and the source with this waiver accept, and that the
//! source as it is rejects.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Measurer;
use super::written::attribute_term;
use crate::analysis::comparison::{AtMostOne, Comparer, Content, Leaf, Name, Query};
use crate::analysis::exactness::LossSite;
use crate::analysis::profile::Profiles;
use crate::analysis::writable_wildcards::WritableWildcards;
use crate::ir::legal::{self, Attributes, Children, Loss, LossId, LossKind, SimpleTypeId, SimpleTypeKind};
use crate::ir::rules::findings::Shows;
use crate::ir::simplified::{PatternId, PatternKind, content_of};
use crate::support::answer::Answer;
use crate::support::collections::grouped;
use crate::support::datatypes::{Builtin, TextSet};
use crate::support::language::{Letters, Term};
use crate::support::names::{QName, Symbol, Wildcard};
use crate::support::occurs::Occurs;

pub struct Trial {
    pub query: Query,
    /// The letters that are likeliest to be in an example, and then wider sets of them.
    pub focuses: Vec<Letters>,
    pub shows: Shows,
}

/// The source with one constraint waived, and without.
struct Waiver {
    waived: Term,
    source: Term,
    /// A term with the letters that the waiver concerns.
    scope: Term,
}

impl<'a> Measurer<'a> {
    pub(super) fn trial(&mut self, site: LossSite) -> Trial {
        use LossKind::*;
        let loss = &self.schema[site.loss];
        let waiver = match loss.kind {
            MergedElements if loss.is_about_child(&self.schema[site.type_id]) => self.any_variant(site),
            MergedElements | AttributeChoice | AttributeOrContent => self.independent_attributes(site),
            MixedContent => self.text_anywhere(site),
            Interleave | Nondeterministic | Flattened | WildcardOverlap => self.written_order(site),
            WildcardNames | WildcardContent => self.wider_wildcard(site),
            XmlAttribute | DataExcept | ListItems | Datatype => self.wider_values(site),
            Nil => self.free_nil(site),
            NamedType | WildcardRoot => return self.whole_type(site),
            NilWithContent | UnknownType => return self.rejection(site),
        };
        let mut wanted = vec![waiver.waived, self.written.term(&mut self.comparer, site.type_id)];
        wanted.extend(self.order_within_own_place(site));
        let focuses =
            vec![self.likely_letters(loss, &waiver), (*self.comparer.terms.alphabet(waiver.scope)).clone()];
        Trial {
            query: Query { wanted, unwanted: waiver.source, counts: self.written.counts(site.type_id) },
            focuses,
            shows: Shows::Accepted,
        }
    }

    /// Asks for anything that the XSD accepts and the source does not.
    pub(super) fn whole_type(&mut self, site: LossSite) -> Trial {
        let (wanted, unwanted) = (self.written.term(&mut self.comparer, site.type_id), self.source(site));
        let query = Query { wanted: vec![wanted], unwanted, counts: self.written.counts(site.type_id) };
        Trial { query, focuses: vec![Letters::default()], shows: Shows::Accepted }
    }

    /// Asks for a valid element that the XSD rejects because of an `xsi` attribute.
    fn rejection(&mut self, site: LossSite) -> Trial {
        let (wanted, unwanted) = (self.source(site), self.written.term(&mut self.comparer, site.type_id));
        let attribute = self.comparer.term(self.schema[site.loss].original[0]);
        let (focuses, mut wanted) = (vec![(*self.comparer.terms.alphabet(attribute)).clone()], vec![wanted]);
        if let Some(nil) =
            self.written.xsi("nil").filter(|_| self.schema[site.loss].kind == LossKind::NilWithContent)
        {
            let is_true = self.comparer.texts.sets.value(Builtin::Boolean, "true");
            wanted.push(with_attributes(&mut self.comparer, &[(nil, is_true)]));
        }
        Trial { query: Query { wanted, unwanted, counts: Rc::new([]) }, focuses, shows: Shows::Rejected }
    }

    /// Whether the keys on the attributes of a type leave nothing of a lost choice. The choice is judged without
    /// what stands around it, so the answer serves every type that has the same keys.
    pub(super) fn keys_win_back(&mut self, site: LossSite) -> bool {
        let (own, loss) = (&self.schema[site.type_id], &self.schema[site.loss]);
        if own.exclusions.is_empty() || !frees_attributes(loss, own) {
            return false;
        }
        let scope = self.choice_patterns(site);
        let counts = own.exclusions.iter().filter_map(|exclusion| {
            let names = self.attributes_of_choice(site, &exclusion.attributes);
            let is_required = exclusion.required && names == exclusion.attributes;
            (names.len() > 1).then_some(AtMostOne { names, are_attributes: true, is_required })
        });
        let key = (site.loss, counts.collect::<Rc<[_]>>());
        if key.1.is_empty() || self.won_back.contains_key(&key) {
            return self.won_back.get(&key) == Some(&true);
        }
        let is_exact = self.within_budget(site.type_id, |measurer| {
            let waiver = measurer.choice_alone(site, &scope);
            let query = Query { wanted: vec![waiver.waived], unwanted: waiver.source, counts: key.1.clone() };
            let focuses = [measurer.likely_letters(loss, &waiver)];
            matches!(measurer.comparer.search(&query, &focuses, &mut |_, _| true), Answer::None)
        });
        *self.won_back.entry(key).or_insert(is_exact == Some(true))
    }

    fn source(&mut self, site: LossSite) -> Term {
        self.written.source(&mut self.comparer, site.type_id)
    }

    fn contents(&self, site: LossSite) -> Vec<PatternId> {
        let grammar = &self.schema.grammar;
        self.schema[site.type_id]
            .sources
            .iter()
            .map(|&source| grammar.resolve(content_of(grammar, source)))
            .collect()
    }

    /// The source of a type with some patterns replaced.
    fn source_with(
        &mut self,
        site: LossSite,
        targets: &[PatternId],
        mut replace: impl FnMut(&mut Comparer<'a>, PatternId, Term) -> Term,
    ) -> Term {
        self.comparer.term_with(&self.contents(site), &targets.iter().copied().collect(), &mut replace)
    }

    /// The letters of the names in which the pass that recorded a loss saw it, and those of the wildcards
    /// and the text that it concerns.
    fn likely_letters(&mut self, loss: &Loss, waiver: &Waiver) -> Letters {
        let grammar = &self.schema.grammar;
        let mut names: FxHashSet<QName> = loss.names.iter().copied().collect();
        names.extend(loss.clue.attributes.iter().map(|attribute| attribute.0));
        for &child in &loss.clue.children {
            if let PatternKind::Element { name, .. } = &grammar[child].kind {
                names.extend(&name.names);
            }
        }
        let is_named = |leaf: &Leaf| leaf.exact_name().is_some_and(|name| names.contains(&name));
        let mut letters = self.comparer.letters_of(waiver.scope, |leaf| leaf.exact_name().is_none());
        for term in [waiver.waived, waiver.source] {
            letters.add(&self.comparer.letters_of(term, is_named));
        }
        // Of the many leaves that an attribute may have, those for the value that was seen are enough.
        for (name, value) in &loss.clue.attributes {
            letters = letters.difference(
                &value
                    .as_ref()
                    .map(|value| self.comparer.refusing(&letters, *name, value))
                    .unwrap_or_default(),
            );
        }
        letters
    }

    /// Those of `names` that a lost choice has.
    pub(super) fn attributes_of_choice(&mut self, site: LossSite, names: &[QName]) -> Vec<QName> {
        let grammar = &self.schema.grammar;
        let profiles =
            Vec::from_iter(self.choice_patterns(site).into_iter().map(|one| self.profiles.of(grammar, one)));
        names
            .iter()
            .copied()
            .filter(|name| profiles.iter().any(|profile| profile.attributes.contains_key(name)))
            .collect()
    }

    /// The patterns of which a lost choice of attributes is the choice.
    fn choice_patterns(&self, site: LossSite) -> Vec<PatternId> {
        let loss = &self.schema[site.loss];
        if loss.kind == LossKind::MergedElements { self.contents(site) } else { loss.original.clone() }
    }

    /// Waives how the attributes of a choice depend on each other and on the content.
    fn independent_attributes(&mut self, site: LossSite) -> Waiver {
        let scope = self.choice_patterns(site);
        let alone = self.choice_alone(site, &scope);
        if self.schema[site.loss].kind == LossKind::MergedElements {
            return alone;
        }
        let mut in_place = |own| self.source_with(site, &scope, |_, _, _| own);
        Waiver { waived: in_place(alone.waived), source: in_place(alone.source), ..alone }
    }

    /// The same for the choice by itself. The choices inside it have warnings of their own, so they are waived on
    /// both sides.
    fn choice_alone(&mut self, site: LossSite, scope: &[PatternId]) -> Waiver {
        let (schema, own) = (self.schema, &self.schema[site.type_id]);
        let others = own
            .losses
            .iter()
            .map(|&loss| &schema[loss])
            .filter(|other| other.kind != LossKind::MergedElements && frees_attributes(other, own));
        let mut inner: FxHashSet<PatternId> =
            others.flat_map(|other| other.original.iter().copied()).collect();
        inner
            .retain(|pattern| schema[site.loss].kind == LossKind::MergedElements || !scope.contains(pattern));
        self.comparer.burn(10 * inner.len());
        let profiles = &mut self.profiles;
        let source = self.comparer.term_with(scope, &inner, &mut |comparer, pattern, term| {
            independent(comparer, profiles, &[pattern], term)
        });
        Waiver { waived: independent(&mut self.comparer, profiles, scope, source), source, scope: source }
    }

    /// Waives which of the same-named children may stand where.
    fn any_variant(&mut self, site: LossSite) -> Waiver {
        let (source, name) = (self.source(site), self.schema[site.loss].names[0]);
        let variants =
            self.comparer.letters_of(source, |leaf| leaf.is_element() && leaf.exact_name() == Some(name));
        let scope = self.comparer.terms.letters(variants.clone());
        Waiver { waived: self.comparer.terms.replace_letters(source, &variants, scope), source, scope }
    }

    fn text_anywhere(&mut self, site: LossSite) -> Waiver {
        let (source, text) = (self.source(site), self.comparer.any_number(Leaf::Text));
        let without_text = self.comparer.erase(source, Leaf::is_text);
        Waiver { waived: self.comparer.terms.shuffle(&[without_text, text]), source, scope: text }
    }

    /// Takes the children as the XSD has them, and asks the source about nothing but their names and their order.
    /// Where a wildcard has taken the place of an element, the content of that element counts too.
    fn written_order(&mut self, site: LossSite) -> Waiver {
        let source = self.source(site);
        let scope = self.written.children(&mut self.comparer, site.type_id);
        let attributes = self.comparer.erase(source, |leaf| !leaf.is_attribute());
        Waiver {
            waived: self.comparer.terms.shuffle(&[attributes, scope]),
            source: self.order_alone(site, source),
            scope,
        }
    }

    fn order_alone(&mut self, site: LossSite, term: Term) -> Term {
        let keeps_contents = self.schema[site.loss].kind == LossKind::WildcardOverlap;
        let writable = std::cell::LazyCell::new(|| WritableWildcards::of(self.schema, self.options.target));
        let children = self.comparer.erase(term, |leaf| !leaf.is_element());
        let children = self.comparer.map_leaves(children, |leaf| match leaf {
            Leaf::Element(Name::Wildcard(wildcard), _) => {
                Leaf::Element(Name::Wildcard(writable.for_elements(wildcard)), Content::Any)
            }
            Leaf::Element(name, _) if !keeps_contents => Leaf::Element(name.clone(), Content::Any),
            _ => leaf.clone(),
        });
        let any_attribute = Leaf::Attribute(Name::Wildcard(Wildcard::any()), TextSet::ANY);
        let parts = [children, self.comparer.any_number(any_attribute), self.comparer.any_number(Leaf::Text)];
        self.comparer.terms.shuffle(&parts)
    }

    /// If a type loses its order in several places, a term that keeps it everywhere but in the place of this loss. For
    /// a run of a sequence, the loss has the place of one item.
    fn order_within_own_place(&mut self, site: LossSite) -> Option<Term> {
        let (schema, loss) = (self.schema, &self.schema[site.loss]);
        let is_rival =
            |&other: &LossId| schema[other].kind.is_about_order() && schema[other].span != loss.span;
        if !loss.kind.is_about_order() || !schema[site.type_id].losses.iter().any(is_rival) {
            return None;
        }
        let grammar = &schema.grammar;
        let is_here = |&pattern: &PatternId| grammar[pattern].span == loss.span;
        let is_place = |pattern: &PatternId| match &grammar[*pattern].kind {
            PatternKind::Group(items) if loss.kind != LossKind::Interleave && items.iter().any(is_here) => {
                true
            }
            _ => is_here(pattern),
        };
        let places: Vec<PatternId> =
            grammar.patterns_of_content(&self.contents(site)).filter(is_place).collect();
        let waived = self.source_with(site, &places, |comparer, _, term| any_order(comparer, term));
        (waived != self.source(site)).then(|| self.order_alone(site, waived))
    }

    /// Waives the names or the content of a wildcard, and that an attribute wildcard must match.
    fn wider_wildcard(&mut self, site: LossSite) -> Waiver {
        let (schema, loss) = (self.schema, &self.schema[site.loss]);
        let widen = |leaf: &Leaf| match (leaf, loss.kind) {
            (&Leaf::Attribute(Name::Wildcard(ref own), values), LossKind::WildcardNames) => {
                let written = Attributes::of_type(schema, site.type_id).unchecked.wildcard;
                Leaf::Attribute(Name::Wildcard(written.unwrap_or(own.clone())), values)
            }
            (&Leaf::Element(Name::Wildcard(ref own), content), LossKind::WildcardNames) => {
                let written = Children::of_type(schema, site.type_id).unchecked.wildcard;
                Leaf::Element(Name::Wildcard(written.unwrap_or(own.clone())), content)
            }
            (Leaf::Attribute(name @ Name::Wildcard(_), _), _) => Leaf::Attribute(name.clone(), TextSet::ANY),
            (Leaf::Element(name @ Name::Wildcard(_), _), _) => Leaf::Element(name.clone(), Content::Any),
            _ => leaf.clone(),
        };
        let (mut profiles, mut scope) = (Profiles::default(), Term::NOTHING);
        let waived = self.source_with(site, &loss.original, |comparer, pattern, term| {
            let term = comparer.map_leaves(term, widen);
            scope = comparer.terms.choice(&[scope, term]);
            if loss.kind == LossKind::WildcardContent {
                independent(comparer, &mut profiles, &[pattern], term)
            } else {
                term
            }
        });
        Waiver { waived, source: self.source(site), scope }
    }

    /// Lets the attributes and the text whose simple types have the loss take the values of those types.
    fn wider_values(&mut self, site: LossSite) -> Waiver {
        let (schema, source) = (self.schema, self.source(site));
        let of_attributes = schema
            .declared_attributes(site.type_id)
            .filter_map(|one| Some((Some(one.name), one.simple_type?)));
        let of_text = if let legal::Content::Simple(id) = schema[site.type_id].content {
            Some((None, id))
        } else {
            None
        };
        let (mut waived, mut scope) = (Term::NOTHING, Term::NOTHING);
        for (name, simple_type) in of_attributes.chain(of_text) {
            let Some(values) = self.values_with_loss(simple_type, site.loss) else { continue };
            let is_concerned = |leaf: &Leaf| {
                if name.is_some() { leaf.is_attribute() && leaf.exact_name() == name } else { leaf.is_text() }
            };
            let letters = self.comparer.letters_of(source, is_concerned);
            let wider = self
                .comparer
                .one(name.map_or(Leaf::Data(values), |name| Leaf::Attribute(Name::Exact(name), values)));
            let own = self.comparer.terms.replace_letters(source, &letters, wider);
            (waived, scope) =
                (self.comparer.terms.choice(&[waived, own]), self.comparer.terms.choice(&[scope, wider]));
        }
        Waiver { waived, source, scope }
    }

    /// The values of those members of a simple type that have the loss, themselves or in their items.
    fn values_with_loss(&mut self, simple_type: SimpleTypeId, loss: LossId) -> Option<TextSet> {
        let schema = self.schema;
        let (mut found, mut pending, mut seen) =
            (Vec::new(), vec![(simple_type, None)], FxHashSet::default());
        while let Some((id, list)) = pending.pop() {
            if schema[id].loss == Some(loss) {
                found.push(self.comparer.texts.of_simple_type(schema, list.unwrap_or(id)));
            } else if seen.insert((id, list)) {
                let list = list.or(matches!(schema[id].kind, SimpleTypeKind::List { .. }).then_some(id));
                pending.extend(schema.simple_parts(id).map(|part| (part, list)));
            }
        }
        (!found.is_empty()).then(|| self.comparer.texts.sets.union(&found))
    }

    /// Lets `xsi:nil` be absent or have any value, beside the content or in its place.
    fn free_nil(&mut self, site: LossSite) -> Waiver {
        let source = self.source(site);
        let Some(nil) = self.written.xsi("nil") else {
            return Waiver { waived: source, source, scope: source };
        };
        let scope = attribute_term(&mut self.comparer, nil, TextSet::ANY, Occurs::ONCE);
        let comparer = &mut self.comparer;
        let rest = comparer.erase(source, |leaf| {
            leaf.exact_name().is_some_and(|name| name.namespace == Symbol::XSI_NAMESPACE)
        });
        let attributes = comparer.erase(rest, |leaf| !leaf.is_attribute());
        let ways =
            [rest, comparer.terms.shuffle(&[rest, scope]), comparer.terms.shuffle(&[attributes, scope])];
        Waiver { waived: comparer.terms.choice(&ways), source, scope }
    }
}

/// Whether a loss is that of a choice with attributes. The sources of a merged type count as one.
pub fn frees_attributes(loss: &Loss, owner: &legal::ComplexType) -> bool {
    use LossKind::*;
    matches!(loss.kind, AttributeChoice | AttributeOrContent | MergedElements) && !loss.is_about_child(owner)
}

/// `term`, the choice of `patterns`, as XSD sees it: each attribute by itself, and the content apart from them.
fn independent(comparer: &mut Comparer, profiles: &mut Profiles, patterns: &[PatternId], term: Term) -> Term {
    let profiles: Vec<_> = patterns.iter().map(|&pattern| profiles.of(comparer.grammar, pattern)).collect();
    let attributes = comparer.letters_of(term, Leaf::is_attribute);
    let mut parts = vec![comparer.terms.replace_letters(term, &attributes, Term::EMPTY)];
    for (name, letters) in
        grouped(attributes.iter().map(|letter| (comparer.leaf(letter).exact_name(), letter)))
    {
        let occurs = match name {
            Some(name) if profiles.iter().all(|profile| profile.requires(name)) => Occurs::ONCE,
            Some(_) => Occurs::OPTIONAL,
            None => Occurs::ZERO_OR_MORE,
        };
        let one = comparer.terms.letters(letters.into_iter().collect());
        parts.push(comparer.terms.repeat(one, occurs));
    }
    comparer.terms.shuffle(&parts)
}

/// The term of every content that has these attributes, each with one of its values.
pub fn with_attributes(comparer: &mut Comparer, attributes: &[(QName, TextSet)]) -> Term {
    let mut parts: Vec<Term> = attributes
        .iter()
        .map(|&(name, values)| attribute_term(comparer, name, values, Occurs::ONCE))
        .collect();
    parts.push(
        comparer.anything_with(Wildcard::any().without(attributes.iter().map(|attribute| attribute.0))),
    );
    comparer.terms.shuffle(&parts)
}

/// The children of `term` in any order and number.
fn any_order(comparer: &mut Comparer, term: Term) -> Term {
    let children = comparer.letters_of(term, Leaf::is_element);
    comparer.terms.any_of(children)
}
