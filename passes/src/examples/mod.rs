//! For a loss, the smallest XML that the XSD accepts and the source schema does not.
//!
//! A loss suggests [`candidates`], built from small [`instances`] of the source's patterns. One is shown
//! only after two validators have agreed on it: one for the [`source`] and one for what is [`written`].
//! A [`document`] puts it below a document element.

mod candidates;
mod document;
mod instances;
mod node;
mod print;
mod source;
mod written;

use std::rc::Rc;

use rng2xsd_diagnostics::Example;

use self::document::Parents;
use self::instances::Instances;
pub use self::node::Strangers;
use self::node::{Node, Part};
use self::source::Source;
use self::written::Written;
use crate::intermediate::{ElementId, LossId, Schema, TypeId};
use crate::options::Options;

/// A type that suffers a loss, with an element that can have it.
#[derive(Clone, Copy)]
pub struct Sufferer {
    pub loss: LossId,
    pub type_id: TypeId,
    pub element: ElementId,
}

pub struct Finder<'a> {
    schema: &'a Schema,
    instances: Instances<'a>,
    source: Source<'a>,
    written: Written<'a>,
    parents: Option<Parents>,
}

impl<'a> Finder<'a> {
    pub fn new(schema: &'a Schema, strangers: Strangers, options: &'a Options) -> Finder<'a> {
        Finder {
            schema,
            instances: Instances::new(&schema.grammar, strangers),
            source: Source::new(&schema.grammar),
            written: Written::new(schema, options),
            parents: None,
        }
    }

    pub fn example(&mut self, sufferer: Sufferer, whole_document: bool) -> Option<Example> {
        let node = candidates::STAGES.iter().find_map(|stage| {
            let mut parts = stage(self, sufferer);
            parts.sort_by_key(Part::size);
            parts.into_iter().find_map(|part| self.confirmed(sufferer, part))
        })?;
        let fragment = print::fragment(self.schema, &node);
        let root = if whole_document { self.document(sufferer, node) } else { None };
        Some(Example { fragment, document: root.map(|root| print::document(self.schema, &root)) })
    }

    fn confirmed(&mut self, sufferer: Sufferer, content: Part) -> Option<Rc<Node>> {
        let element = &self.schema[sufferer.element];
        let node = Node::new(element.name, content);
        let sources = &self.schema[element.type_id].sources;
        let is_invalid = sources.iter().all(|&source| self.source.matches(source, &node) == Some(false));
        (is_invalid && self.written.accepts(&mut self.source, element.type_id, &node)).then_some(node)
    }
}
