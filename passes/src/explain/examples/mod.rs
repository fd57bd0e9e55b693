//! For a loss, the smallest XML that the XSD accepts and the source schema does not.
//!
//! A loss suggests [`candidates`], built from small [`instances`] of the source's patterns. One is shown
//! only after two validators have agreed on it: the [`grammar_validator`] and the [`xsd_validator`].
//! [`waivers`] then tell whether it is this loss that lets it through.
//! A [`document`] puts it below a document element.

mod candidates;
mod document;
mod fuel;
mod grammar_validator;
mod instances;
mod node;
mod outline;
mod print;
mod waivers;
mod walk;
mod xsd_validator;

use std::cell::LazyCell;
use std::rc::Rc;

use rng2xsd_diagnostics::Example;

use self::document::Parents;
use self::fuel::Fuel;
use self::grammar_validator::GrammarValidator;
use self::instances::Instances;
use self::node::UnusedNames;
use self::node::{Node, Part};
use self::waivers::Waivers;
use self::xsd_validator::XsdValidator;
use crate::analysis::equal_contents::ContentClasses;
use crate::ir::legal::{ElementId, LossId, TypeId};
use crate::ir::rules::Explained;
use crate::ir::simplified::content_of;
use crate::support::budgets::{MAX_EXAMPLE_DOCUMENT_STEPS, MAX_EXAMPLE_STEPS};
use crate::support::names::Interner;
use crate::support::options::{Examples, Options, XsdVersion};

/// A type that suffers a loss, with an element that can have it.
#[derive(Clone, Copy)]
pub struct LossSite {
    pub loss: LossId,
    pub type_id: TypeId,
    pub element: ElementId,
}

pub struct Finder<'a> {
    schema: &'a Explained,
    /// The schema's, and the unused ones.
    names: Interner,
    content_classes: Rc<ContentClasses>,
    version: XsdVersion,
    instances: Instances<'a>,
    source: GrammarValidator<'a>,
    written: XsdValidator<'a>,
    parents: Option<Parents>,
    fuel: Fuel,
    wants_documents: bool,
}

impl<'a> Finder<'a> {
    pub fn new(
        schema: &'a Explained,
        content_classes: Rc<ContentClasses>,
        options: &'a Options,
    ) -> Finder<'a> {
        let (fuel, mut names) = (Fuel::default(), schema.names.clone());
        let unused_names = UnusedNames::new(&mut names);
        Finder {
            schema,
            names,
            content_classes,
            version: options.xsd_version,
            instances: Instances::new(&schema.grammar, unused_names, fuel.clone()),
            source: GrammarValidator::new(&schema.grammar, fuel.clone()),
            written: XsdValidator::new(schema, options),
            parents: None,
            fuel,
            wants_documents: options.examples == Examples::Documents,
        }
    }

    /// The first example that has all that is wanted, or else the first.
    pub fn example(&mut self, sites: &[LossSite]) -> Option<Example> {
        let mut first = None;
        for (number, &(stage, attempts)) in (1..).zip(&candidates::STAGES) {
            for &site in sites.iter().take(if self.wants_documents { 4 } else { attempts }) {
                self.refill();
                let mut parts = stage(self, site);
                parts.sort_by_cached_key(Part::size);
                self.refill();
                let schema = self.schema;
                let waivers = LazyCell::new(|| Waivers::of(schema, site, number == candidates::STAGES.len()));
                let shows_loss = |part| {
                    self.confirmed(site, part)
                        .filter(|node| self.is_due_to_loss(site, &waivers, &node.content))
                };
                let Some(node) = parts.into_iter().find_map(shows_loss) else { continue };
                let fragment = print::fragment(&self.schema.grammar, &self.names, &node);
                self.refill();
                let root = if self.wants_documents { self.document(site, node) } else { None };
                let example = Example {
                    fragment,
                    document: root.map(|root| print::document(&self.schema.grammar, &self.names, &root)),
                };
                if !self.wants_documents || example.document.is_some() {
                    return Some(example);
                }
                first = first.or(Some(example));
            }
        }
        first
    }

    fn refill(&self) {
        self.fuel.refill(if self.wants_documents { MAX_EXAMPLE_DOCUMENT_STEPS } else { MAX_EXAMPLE_STEPS });
    }

    fn confirmed(&mut self, site: LossSite, content: Part) -> Option<Rc<Node>> {
        self.fuel.burn(1)?;
        let element = &self.schema[site.element];
        let node = Node::new(element.name, content);
        let sources = &self.schema[element.type_id].sources;
        let is_invalid = sources.iter().all(|&source| self.source.matches(source, &node) == Some(false));
        (is_invalid && self.written.accepts(&mut self.source, element.type_id, &node)).then_some(node)
    }

    fn is_due_to_loss(&mut self, site: LossSite, waivers: &Waivers, part: &Part) -> bool {
        let schema = self.schema;
        let contents =
            || schema[site.type_id].sources.iter().map(|&source| content_of(&schema.grammar, source));
        let mut is =
            |content, set, verdict| self.source.excuses(content, part, waivers, set) == Some(verdict);
        let waived = |set| contents().filter(move |&content| waivers.within(content) & set != 0);
        waived(Waivers::OWN).any(|content| is(content, Waivers::OWN, true))
            && waived(waivers.rivals).all(|content| is(content, waivers.rivals, false))
    }
}
