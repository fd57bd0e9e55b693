//! Mends the values of a document that refer to something: IDs, their references, entities and `xsi` attributes.
//!
//! An instance of a pattern knows nothing of the rest of the document, so its IDs all are `a`. Here they become `id1`,
//! `id2` and so on, each reference points at an ID, and each entity is declared.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::document::Document;
use super::{Checks, Witness};
use crate::ir::legal::{Content, Schema, SimpleTypeId, SimpleTypeKind, TypeId};
use crate::ir::rules::findings::Shows;
use crate::ir::simplified::content_of;
use crate::support::budgets::MAX_DOCUMENT_ATTEMPTS;
use crate::support::datatypes::{Builtin, WhiteSpace};
use crate::support::document::{Child, Node, Part};

/// The first round finds the references that lack an ID, and the second gives them one where it can.
pub fn mend(checks: &mut Checks, root: &Rc<Node>, type_id: TypeId, witness: &Witness) -> Option<Document> {
    let mut round = |wanted| {
        let mut mender = Mender::new(checks, witness, wanted);
        let root = mender.element(root, type_id)?;
        let is_dangling = mender.references.iter().any(|reference| !mender.ids.contains(reference));
        Some((Document { root, entities: mender.entities, is_dangling }, mender.references))
    };
    let (first, references) = round(Vec::new())?;
    let second = first.is_dangling.then(|| round(references)).flatten().map(|(document, _)| document);
    second.filter(|second| !second.is_dangling).or(Some(first))
}

struct Mender<'m, 'c, 'a> {
    checks: &'m mut Checks<'c, 'a>,
    witness: &'m Witness,
    ids: Vec<String>,
    references: Vec<String>,
    /// References that still lack their ID. The next IDs take these values, and IDs are added for them.
    wanted: Vec<String>,
    entities: BTreeSet<String>,
}

impl<'m, 'c, 'a> Mender<'m, 'c, 'a> {
    fn new(checks: &'m mut Checks<'c, 'a>, witness: &'m Witness, wanted: Vec<String>) -> Self {
        Mender { checks, witness, ids: Vec::new(), references: Vec::new(), wanted, entities: BTreeSet::new() }
    }

    fn element(&mut self, node: &Rc<Node>, declared: TypeId) -> Option<Rc<Node>> {
        let schema = self.checks.written.schema;
        let type_id = self.checks.written.chosen(declared, &node.content)?;
        let mut content = node.content.clone();
        if !self.wanted.is_empty() {
            content = self.with_an_id(node, declared, type_id).unwrap_or(content);
        }
        let keeps_type_name = self.witness.shows == Shows::Rejected && Rc::ptr_eq(node, &self.witness.node);
        for (name, value) in &mut content.attributes {
            if let Some(simple_type) = self.checks.written.simple_type_of(type_id, *name) {
                *value = self.value(simple_type, value)?.into();
            } else if Some(*name) == self.checks.written.xsi("nil")
                && !matches!(value.trim(), "true" | "1" | "0")
            {
                *value = "false".into();
            } else if Some(*name) == self.checks.written.xsi("type") && !keeps_type_name {
                let names = self.checks.written.type_names(type_id);
                *value = names.iter().find(|known| known.0 == **value).or(names.first())?.0.as_str().into();
            }
        }
        if let Content::Simple(simple_type) = schema[type_id].content {
            content.children =
                Part::text(&self.value(simple_type, &content.texts().collect::<String>())?).children;
        }
        let children = self.checks.written.declared_children(type_id);
        for child in &mut content.children {
            if let Child::Element(child) = child
                && let Some(&type_id) = children.declared.get(&child.name)
                && let Some(mended) = self.element(child, type_id)
            {
                *child = mended;
            }
        }
        Some(Node::new(node.name, content))
    }

    fn value(&mut self, simple_type: SimpleTypeId, value: &str) -> Option<String> {
        let words = || WhiteSpace::tokens(value).map(String::from);
        match role(self.checks.written.schema, simple_type) {
            Some(Builtin::Id) => {
                let choices =
                    self.wanted.iter().cloned().chain([value.into(), format!("id{}", self.ids.len() + 1)]);
                let choices =
                    choices.chain(('b'..='z').map(|letter| value.replacen('a', &letter.to_string(), 1)));
                let Checks { comparer, written } = self.checks;
                let id = choices
                    .into_iter()
                    .find(|id| !self.ids.contains(id) && written.fits(comparer, simple_type, id))?;
                self.wanted.retain(|wanted| *wanted != id);
                self.ids.push(id.clone());
                return Some(id);
            }
            Some(Builtin::IdRef) => self.references.extend(words()),
            Some(_) => self.entities.extend(words()),
            None => {}
        }
        Some(value.into())
    }

    /// The content of an element with an ID attribute, or with one more child that has an ID, if the XSD allows that.
    fn with_an_id(&mut self, node: &Rc<Node>, declared: TypeId, type_id: TypeId) -> Option<Part> {
        let (schema, shows) = (self.checks.written.schema, self.witness.shows);
        let id_of = |type_id| {
            let attribute = schema
                .declared_attributes(type_id)
                .find(|one| one.simple_type.and_then(|id| role(schema, id)) == Some(Builtin::Id));
            attribute.map(|attribute| Part::attribute(attribute.name, &self.wanted[0]))
        };
        let mut choices = Vec::from_iter(id_of(type_id).map(|id| node.content.clone().then(&id)));
        for (&name, &child) in &self.checks.written.declared_children(type_id).declared {
            let holds_id =
                matches!(schema[child].content, Content::Simple(id) if role(schema, id) == Some(Builtin::Id));
            let Some(id) = id_of(child)
                .or(holds_id.then(Part::default))
                .filter(|_| choices.len() < MAX_DOCUMENT_ATTEMPTS)
            else {
                continue;
            };
            let Some(content) =
                self.checks.comparer.smallest(content_of(&schema.grammar, schema[child].sources[0]))
            else {
                continue;
            };
            let child = Child::Element(Node::new(name, content.then(&id)));
            choices.extend((0..=node.content.children.len()).map(|place| {
                let mut content = node.content.clone();
                content.children.insert(place, child.clone());
                content
            }));
        }
        let Checks { comparer, written } = self.checks;
        choices.into_iter().find(|content| {
            written.accepts(comparer, declared, &Node::new(node.name, content.clone()), shows)
        })
    }
}

/// `Id`, `IdRef` or `Entity`, if a simple type or its items bring such a check across the document.
fn role(schema: &Schema, simple_type: SimpleTypeId) -> Option<Builtin> {
    let [only] = schema.simple_branches(simple_type)[..] else { return None };
    match &schema[only].kind {
        SimpleTypeKind::List { item, .. } => role(schema, *item),
        kind => (kind.base().map(|base| base.item().unwrap_or(base)))
            .filter(|base| matches!(base, Builtin::Id | Builtin::IdRef | Builtin::Entity)),
    }
}
