//! What a type of the XSD accepts, in the same terms as its source so that the two can be compared.
//!
//! A declared child stands for the source elements that its type was made from. What that type accepts beyond them is
//! the child's own loss, and is measured there.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::analysis::comparison::{AtMostOne, Comparer, Content as LeafContent, Leaf, Name};
use crate::analysis::values::prefix_of;
use crate::ir::legal::{
    Attributes, Children, Content, ParticleId, ParticleKind, SimpleTypeKind, TypeId, TypeName,
};
use crate::ir::rules::Explained;
use crate::support::datatypes::{Builtin, TextSet};
use crate::support::language::Term;
use crate::support::names::{QName, Symbol};
use crate::support::occurs::Occurs;
use crate::support::options::Options;

pub struct Written<'a> {
    pub schema: &'a Explained,
    pub options: &'a Options,
    by_type: FxHashMap<TypeId, Term>,
    by_particle: FxHashMap<ParticleId, Term>,
    attributes: RefCell<FxHashMap<TypeId, Rc<Attributes>>>,
    children: RefCell<FxHashMap<TypeId, Rc<Children>>>,
}

impl<'a> Written<'a> {
    pub fn new(schema: &'a Explained, options: &'a Options) -> Written<'a> {
        Written {
            schema,
            options,
            by_type: FxHashMap::default(),
            by_particle: FxHashMap::default(),
            attributes: RefCell::default(),
            children: RefCell::default(),
        }
    }

    /// The attributes and the content of a type, without its identity constraints and assertions.
    pub fn term(&mut self, comparer: &mut Comparer, type_id: TypeId) -> Term {
        if let Some(&known) = self.by_type.get(&type_id) {
            return known;
        }
        let text = match self.schema[type_id].content {
            Content::Simple(simple_type) => {
                let values = comparer.texts.of_simple_type(self.schema, simple_type);
                comparer.one(Leaf::Data(values))
            }
            Content::Text | Content::Elements { mixed: true, .. } => comparer.any_number(Leaf::Text),
            Content::Empty | Content::Elements { mixed: false, .. } => Term::EMPTY,
        };
        let children = self.children(comparer, type_id);
        let content = comparer.terms.shuffle(&[text, children]);
        let parts = [self.attributes(comparer, type_id), self.or_nil(comparer, type_id, content)];
        *self.by_type.entry(type_id).or_insert(comparer.terms.shuffle(&parts))
    }

    /// The child elements of a type.
    pub fn children(&mut self, comparer: &mut Comparer, type_id: TypeId) -> Term {
        let own = &self.schema[type_id];
        let declared =
            own.content.particle().map_or(Term::EMPTY, |particle| self.particle(comparer, particle));
        let open = own
            .open_content
            .clone()
            .map(|wildcard| Leaf::Element(Name::Wildcard(wildcard), LeafContent::Any));
        let open = open.map_or(Term::EMPTY, |leaf| comparer.any_number(leaf));
        comparer.terms.shuffle(&[declared, open])
    }

    pub fn declared_attributes(&self, type_id: TypeId) -> Rc<Attributes> {
        self.attributes
            .borrow_mut()
            .entry(type_id)
            .or_insert_with(|| Attributes::of_type(self.schema, type_id).into())
            .clone()
    }

    /// The names and the types of the children of a type.
    pub fn declared_children(&self, type_id: TypeId) -> Rc<Children> {
        self.children
            .borrow_mut()
            .entry(type_id)
            .or_insert_with(|| Children::of_type(self.schema, type_id).into())
            .clone()
    }

    /// The identity constraints of a type.
    pub fn counts(&self, type_id: TypeId) -> Rc<[AtMostOne]> {
        let own = &self.schema[type_id];
        let count = |names: &[QName], are_attributes, is_required| AtMostOne {
            names: names.to_vec(),
            are_attributes,
            is_required,
        };
        let of_attributes = own.exclusions.iter().map(|one| count(&one.attributes, true, one.required));
        of_attributes.chain(own.keys.iter().map(|key| count(&key.children, false, key.required))).collect()
    }

    fn particle(&mut self, comparer: &mut Comparer, id: ParticleId) -> Term {
        let schema = self.schema;
        if let Some(&known) = self.by_particle.get(&id) {
            return known;
        }
        let kind = &schema[id].kind;
        let parts: SmallVec<[Term; 8]> =
            kind.children().iter().map(|&part| self.particle(comparer, part)).collect();
        let term = match kind {
            &ParticleKind::Element(element) => {
                let letter = |&source: &_| {
                    let content = comparer.content(source);
                    comparer.letter(Leaf::Element(Name::Exact(schema[element].name), content))
                };
                let letters = schema[schema[element].type_id].sources.iter().map(letter).collect();
                comparer.terms.letters(letters)
            }
            ParticleKind::Any(wildcard) => {
                comparer.one(Leaf::Element(Name::Wildcard(wildcard.clone()), LeafContent::Any))
            }
            ParticleKind::Repeat(_, occurs) => comparer.terms.repeat(parts[0], *occurs),
            ParticleKind::Sequence(_) => comparer.terms.sequence(&parts),
            ParticleKind::Choice(_) => comparer.terms.choice(&parts),
            ParticleKind::All(_) => comparer.terms.shuffle(&parts),
            &ParticleKind::Interleave(impossible) => match impossible {},
            &ParticleKind::Ref(define) => self.particle(comparer, schema.group(define)),
        };
        *self.by_particle.entry(id).or_insert(term)
    }

    fn attributes(&self, comparer: &mut Comparer, type_id: TypeId) -> Term {
        let Attributes { declared, unchecked } = &*self.declared_attributes(type_id);
        let mut parts = Vec::with_capacity(declared.len());
        for attribute in declared.values() {
            let values = attribute
                .simple_type
                .map_or(TextSet::ANY, |id| comparer.texts.of_simple_type(self.schema, id));
            let occurs = if attribute.required { Occurs::ONCE } else { Occurs::OPTIONAL };
            parts.push(attribute_term(comparer, attribute.name, values, occurs));
        }
        let type_names = self
            .type_names(type_id)
            .into_iter()
            .map(|(name, _)| comparer.texts.sets.value(Builtin::Token, &name));
        let type_names: Vec<TextSet> = type_names.collect();
        let type_names = comparer.texts.sets.union(&type_names);
        let of_validators = [
            ("type", type_names),
            ("schemaLocation", TextSet::ANY),
            ("noNamespaceSchemaLocation", TextSet::ANY),
        ];
        for (local, values) in of_validators {
            let name = self.xsi(local).filter(|&name| self.is_in_source(comparer, type_id, name));
            parts.extend(name.map(|name| attribute_term(comparer, name, values, Occurs::OPTIONAL)));
        }
        if let Some(wildcard) = unchecked.wildcard.clone() {
            let wildcard = wildcard.without(
                declared
                    .keys()
                    .copied()
                    .chain(["nil", "type"].into_iter().filter_map(|local| self.xsi(local))),
            );
            parts.push(comparer.any_number(Leaf::Attribute(Name::Wildcard(wildcard), TextSet::ANY)));
        }
        comparer.terms.shuffle(&parts)
    }

    /// A nillable element has either its content, or `xsi:nil="true"` and none.
    fn or_nil(&self, comparer: &mut Comparer, type_id: TypeId, content: Term) -> Term {
        let Some(nil) = self.xsi("nil").filter(|_| self.schema[type_id].xsi.nillable) else { return content };
        let [yes, no] = ["true", "false"].map(|text| comparer.texts.sets.value(Builtin::Boolean, text));
        let not_nil = attribute_term(comparer, nil, no, Occurs::OPTIONAL);
        let ways =
            [comparer.terms.shuffle(&[not_nil, content]), attribute_term(comparer, nil, yes, Occurs::ONCE)];
        comparer.terms.choice(&ways)
    }

    /// Values of `xsi:type` that the XSD takes for a type, each with the built-in type that it names, if it does.
    pub fn type_names(&self, type_id: TypeId) -> Vec<(String, Option<Builtin>)> {
        let (schema, own) = (self.schema, &self.schema[type_id]);
        let declared = match own.content {
            _ if !own.xsi.is_typed || own.attributes.is_some() => None,
            Content::Text => Some(Builtin::String),
            Content::Simple(id) => match &schema[id].kind {
                SimpleTypeKind::Restriction(datatype) if datatype.facets.is_empty() => Some(datatype.base),
                _ => None,
            },
            _ => None,
        };
        let declared =
            declared.map(|base| TypeName { namespace: Symbol::XSD_NAMESPACE, local: base.name().into() });
        let takes_built_in = declared.is_some() || own.xsi.declared_as.is_some();
        let names =
            own.xsi.types.iter().filter(|name| takes_built_in || !name.is_built_in()).chain(&declared);
        let spell = |name: &TypeName| match name.namespace {
            Symbol::EMPTY => name.local.to_string(),
            namespace => format!("{}:{}", prefix_of(&schema.grammar, namespace), name.local),
        };
        names
            .map(|name| (spell(name), Builtin::from_name(&name.local).filter(|_| name.is_built_in())))
            .collect()
    }

    /// The name `xsi:local`, if the grammar can have it.
    pub fn xsi(&self, local: &str) -> Option<QName> {
        let local =
            self.schema.names.get(local).filter(|_| !self.schema.grammar.xsi_attributes.is_empty())?;
        Some(QName { namespace: Symbol::XSI_NAMESPACE, local })
    }

    fn is_in_source(&self, comparer: &mut Comparer, type_id: TypeId, attribute: QName) -> bool {
        let source = self.source(comparer, type_id);
        !comparer.letters_of(source, |leaf| leaf.exact_name() == Some(attribute)).is_empty()
    }

    /// The contents of the `element` patterns that a type stands for.
    pub fn source(&self, comparer: &mut Comparer, type_id: TypeId) -> Term {
        let term = |&source: &_| {
            let content = comparer.content(source);
            comparer.content_term(content)
        };
        let contents: Vec<Term> = self.schema[type_id].sources.iter().map(term).collect();
        comparer.terms.choice(&contents)
    }
}

pub fn attribute_term(comparer: &mut Comparer, name: QName, values: TextSet, occurs: Occurs) -> Term {
    let term = comparer.one(Leaf::Attribute(Name::Exact(name), values));
    comparer.terms.repeat(term, occurs)
}
