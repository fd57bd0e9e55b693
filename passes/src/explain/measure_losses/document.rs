//! Puts an example below a document element, and confirms the whole against the source and the XSD.

use std::collections::BTreeSet;
use std::rc::Rc;

use rng2xsd_diagnostics::Example;
use rustc_hash::FxHashMap;

use super::references::mend;
use super::{Budget, Checks, Measurer, Witness};
use crate::analysis::exactness::Warning;
use crate::ir::legal::{Children, LossId, LossKind, Schema, TypeId};
use crate::ir::rules::findings::{Finding, Shows};
use crate::ir::simplified::{PatternId, PatternKind, content_of};
use crate::support::answer::Answer;
use crate::support::budgets::{MAX_DOCUMENT_ATTEMPTS, MAX_EXAMPLE_DEPTH, MAX_UNDECIDED_TYPES};
use crate::support::document::{Node, Part};
use crate::support::names::QName;
use crate::support::options::Examples;

pub struct Document {
    pub root: Rc<Node>,
    /// The unparsed entities that its values name.
    pub entities: BTreeSet<String>,
    /// Whether it has a reference for which no ID could be added. Of the validators, only libxml2 lets that pass.
    pub is_dangling: bool,
}

/// An element as the XSD declares it.
type Declaration = (QName, TypeId);

/// Where each element can stand.
pub struct Parents(FxHashMap<Declaration, Place>);

struct Place {
    /// The distance from the document element.
    depth: usize,
    /// The first few parents, nearest to the document element first, each with the type that it then chooses.
    parents: Vec<(Declaration, TypeId)>,
}

impl Parents {
    fn of(schema: &Schema) -> Parents {
        let mut queue: Vec<Declaration> =
            Children::of_particle(schema, schema.start).declared.into_iter().collect();
        let mut places: FxHashMap<_, _> =
            queue.iter().map(|&root| (root, Place { depth: 0, parents: Vec::new() })).collect();
        let mut done = 0;
        while let Some(&parent) = queue.get(done) {
            let (depth, alternatives) = (places[&parent].depth + 1, &schema[parent.1].alternatives);
            for chosen in alternatives.iter().map(|alternative| alternative.type_id).chain([parent.1]) {
                for child in Children::of_type(schema, chosen).declared {
                    let place = places.entry(child).or_insert_with(|| {
                        queue.push(child);
                        Place { depth, parents: Vec::new() }
                    });
                    place
                        .parents
                        .extend((place.parents.len() < MAX_DOCUMENT_ATTEMPTS).then_some((parent, chosen)));
                }
            }
            done += 1;
        }
        Parents(places)
    }
}

impl<'a> Measurer<'a> {
    /// A whole document for a warning. If there is none around the witness, as when it needs an ID that no element
    /// can have, other witnesses are tried.
    pub(super) fn in_a_document(
        &mut self,
        witness: &Witness,
        warning: &Warning,
    ) -> Option<(Witness, Document)> {
        let parents = self.parents.take().unwrap_or_else(|| Parents::of(self.schema));
        // Documents have a budget of their own, so that no decision depends on whether they are wanted.
        let for_types = std::mem::replace(&mut self.budget, Budget::Documents(self.document_steps));
        let found = self.first_document(&parents, witness, warning);
        if let Budget::Documents(left) = std::mem::replace(&mut self.budget, for_types) {
            self.document_steps = left;
        }
        self.parents = Some(parents);
        found
    }

    fn first_document(
        &mut self,
        parents: &Parents,
        witness: &Witness,
        warning: &Warning,
    ) -> Option<(Witness, Document)> {
        let mut found = self.within_budget(witness.site.type_id, |measurer| {
            let mut checks = Checks { comparer: &mut measurer.comparer, written: &mut measurer.written };
            checks.document(parents, witness).map(|document| (witness.clone(), document))
        })?;
        let is_best = |found: &Option<(Witness, Document)>| {
            found.as_ref().is_some_and(|(_, document)| !document.is_dangling)
        };
        for &site in warning.sites.iter().take(MAX_UNDECIDED_TYPES) {
            let element = &self.schema[site.element];
            if is_best(&found)
                || parents
                    .0
                    .get(&(element.name, element.type_id))
                    .is_none_or(|place| place.depth > MAX_EXAMPLE_DEPTH)
            {
                continue;
            }
            let mut attempts = 0;
            let mut has_document = |checks: &mut Checks<'_, 'a>, other: &Witness| {
                let other = checks.document(parents, other).map(|document| (other.clone(), document));
                if found.is_none() || is_best(&other) {
                    found = other;
                }
                attempts += 1;
                is_best(&found) || attempts >= MAX_DOCUMENT_ATTEMPTS
            };
            if !matches!(
                self.search(site, &|measurer| measurer.trial(site), &mut has_document).0,
                Answer::Found(_)
            ) {
                self.overlooked_by_xerces(site, &mut has_document);
            }
        }
        found
    }

    /// The finding for a wildcard as the document element: a valid document with a name that the XSD cannot know.
    pub(super) fn wildcard_root(&mut self, id: LossId) -> Option<Finding> {
        let (grammar, loss) = (&self.schema.grammar, &self.schema[id]);
        let PatternKind::Element { name, content } = &grammar[*loss.original.first()?].kind else {
            return None;
        };
        let wildcard = name.wildcard.clone().filter(|_| loss.kind == LossKind::WildcardRoot)?;
        let root = Node::new(
            self.comparer.unused_names.name_in(&wildcard.into())?,
            self.comparer.smallest(*content)?,
        );
        let fragment = self.printer.fragment(&root);
        let document = Document { root, entities: BTreeSet::new(), is_dangling: false };
        let document =
            (self.options.examples == Examples::Documents).then(|| self.printer.document(&document));
        let example = Example { fragment, document, is_rejected: true };
        Some(Finding { loss: id, fault: String::new(), example, shows: Shows::Rejected })
    }
}

impl Checks<'_, '_> {
    fn document(&mut self, parents: &Parents, witness: &Witness) -> Option<Document> {
        let element = &self.written.schema[witness.site.element];
        let declaration = (element.name, element.type_id);
        let place = parents.0.get(&declaration).filter(|place| place.depth <= MAX_EXAMPLE_DEPTH)?;
        let as_root = (place.depth == 0).then_some(None);
        as_root.into_iter().chain(place.parents.iter().copied().map(Some)).find_map(|mut parent| {
            let (mut node, mut type_id) = (witness.node.clone(), element.type_id);
            let mut sources = self.written.schema[witness.site.type_id].sources.to_vec();
            while let Some(((name, declared), chosen)) = parent {
                let (source, content) = self.around(&node, &sources, chosen)?;
                (node, type_id, sources) = (Node::new(name, content), declared, vec![source]);
                let place = &parents.0[&(name, declared)];
                parent = place.parents.first().copied().filter(|_| place.depth > 0);
            }
            let document = mend(self, &node, type_id, witness)
                .filter(|document| !document.is_dangling || witness.shows == Shows::Accepted)?;
            self.is_true(&document.root, type_id, witness.shows).then_some(document)
        })
    }

    /// A source of the type `parent`, and a small content for it that holds `child`. If it can, it puts the child in the
    /// place of one of its `sources`, so that the parent adds no fault of its own.
    fn around(
        &mut self,
        child: &Rc<Node>,
        sources: &[PatternId],
        parent: TypeId,
    ) -> Option<(PatternId, Part)> {
        let (schema, grammar) = (self.written.schema, self.comparer.grammar);
        let mut places = Vec::new();
        for &source in &schema[parent].sources {
            let named = self.comparer.children_named(content_of(grammar, source), child.name);
            places.extend(named.into_iter().map(|place| (source, place)));
        }
        places.sort_by_key(|(_, place)| !sources.contains(place));
        places.into_iter().find_map(|(source, place)| {
            Some((
                source,
                self.comparer.smallest_around(
                    content_of(grammar, source),
                    place,
                    Part::element(child.clone()),
                )?,
            ))
        })
    }

    /// Whether the source and the XSD disagree on a document as its warning says.
    fn is_true(&mut self, root: &Rc<Node>, type_id: TypeId, shows: Shows) -> bool {
        let grammar = self.comparer.grammar;
        let Some(start) = grammar.start else { return false };
        let start = self.comparer.term(grammar.defines[start].body);
        let is_valid = self.comparer.accepts(start, &Part::element(root.clone()));
        is_valid == (shows == Shows::Rejected)
            && is_valid != self.written.accepts(self.comparer, type_id, root, shows)
    }
}
