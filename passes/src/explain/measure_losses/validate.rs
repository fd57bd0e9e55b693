//! Validates an example against the XSD, with its identity constraints and assertions. In doubt, it rejects.

use std::rc::Rc;

use super::assertions;
use super::written::Written;
use crate::analysis::comparison::{Comparer, Leaf, Name};
use crate::ir::legal::{AttributeTest, Content, Exclusion, Field, SimpleTypeId, SimpleTypeKind, TypeId};
use crate::ir::rules::findings::Shows;
use crate::support::datatypes::{Builtin, Value, WhiteSpace};
use crate::support::document::{Node, Part};
use crate::support::names::QName;
use crate::support::options::ProcessContents;

impl Written<'_> {
    /// Whether the XSD accepts an element and all below it. `shows` says whether Xerces-J alone is asked.
    pub fn accepts(
        &mut self,
        comparer: &mut Comparer,
        type_id: TypeId,
        node: &Rc<Node>,
        shows: Shows,
    ) -> bool {
        let Some(chosen) = self.chosen(type_id, &node.content) else { return false };
        let children = self.declared_children(chosen);
        let fits_its_type = |child: &&Rc<Node>| {
            children.declared.get(&child.name).is_some_and(|&own| self.accepts(comparer, own, child, shows))
        };
        let fitting: Vec<*const Node> =
            node.content.elements().filter(fits_its_type).map(Rc::as_ptr).collect();
        let term = self.term(comparer, chosen);
        let matches = |leaf: &Leaf, child: &Rc<Node>| match leaf {
            Leaf::Element(Name::Exact(name), _) => {
                *name == child.name && fitting.contains(&Rc::as_ptr(child))
            }
            Leaf::Element(wildcard, _) => wildcard.contains(child.name),
            _ => false,
        };
        comparer.accepts_children_by(term, &node.content, &matches)
            && self.obeys_constraints(comparer, type_id, &node.content, shows)
    }

    /// The type that the attributes of an element choose among the `xs:alternative`s.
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

    /// Whether an element obeys all that the term of its type does not say.
    pub fn obeys_constraints(
        &mut self,
        comparer: &mut Comparer,
        type_id: TypeId,
        part: &Part,
        shows: Shows,
    ) -> bool {
        let Some(chosen) = self.chosen(type_id, part) else { return false };
        let own = &self.schema[chosen];
        let is_counted = |count: usize, required: bool| count == 1 || count == 0 && !required;
        own.exclusions.iter().all(|exclusion| {
            let count = exclusion.attributes.iter().filter(|&&name| part.value(name).is_some()).count();
            is_counted(count, exclusion.required)
                || count > 1
                    && shows == Shows::AcceptedByXerces
                    && self.is_overlooked(comparer, chosen, exclusion, part)
        }) && own.keys.iter().all(|key| is_counted(count_fields(&key.fields, 0, part, shows), key.required))
            && self.obeys_named_type(comparer, chosen, part)
            && self.obeys_process_contents(chosen, part)
            && self.obeys_assertions(comparer, chosen, part)
            && (chosen == type_id || {
                let term = self.term(comparer, chosen);
                comparer.accepts_children_by(term, part, &|leaf, child| {
                    leaf.is_element() && leaf.name().is_some_and(|name| name.contains(child.name))
                })
            })
    }

    /// Whether Xerces-J accepts several of the attributes that exclude each other. It sees only the first. The
    /// `xs:keyref` of a confirmed exclusion also sees the last, and demands that it has the same value.
    fn is_overlooked(
        &self,
        comparer: &mut Comparer,
        type_id: TypeId,
        exclusion: &Exclusion,
        part: &Part,
    ) -> bool {
        let mut present = exclusion.attributes.iter().filter_map(|&name| Some((name, part.value(name)?)));
        let Some(((first, text), (last, other_text))) = present.next().zip(present.next_back()) else {
            return true;
        };
        let mut value = |name, text| self.typed_value(comparer, self.simple_type_of(type_id, name), text);
        !exclusion.is_confirmed || value(first, text).is_some_and(|own| value(last, other_text) == Some(own))
    }

    pub fn simple_type_of(&self, type_id: TypeId, attribute: QName) -> Option<SimpleTypeId> {
        self.declared_attributes(type_id).declared.get(&attribute)?.simple_type
    }

    /// The value of a text in a simple type: its kind, and one value or those of its items.
    fn typed_value(
        &self,
        comparer: &mut Comparer,
        simple_type: Option<SimpleTypeId>,
        text: &str,
    ) -> Option<(ValueKind, Vec<Value>)> {
        let of_built_in = |base: Builtin| {
            let values = match base.item() {
                Some(item) => {
                    WhiteSpace::tokens(text).map(|token| Value::parse(item, token)).collect::<Option<_>>()?
                }
                None => vec![Value::parse(base, text)?],
            };
            Some((kind_of_built_in(base), values))
        };
        let Some(simple_type) = simple_type else { return of_built_in(Builtin::String) };
        let has_text = |&branch: &SimpleTypeId| {
            let values = comparer.texts.of_simple_type(self.schema, branch);
            comparer.texts.sets.contains(values, text)
        };
        match self.schema[self.schema.simple_branches(simple_type).into_iter().find(has_text)?].kind {
            SimpleTypeKind::List { item, .. } => {
                let items =
                    WhiteSpace::tokens(text).map(|token| self.typed_value(comparer, Some(item), token));
                let (kinds, values): (Vec<ValueKind>, Vec<Vec<Value>>) = items.collect::<Option<_>>()?;
                Some(((kinds.first()?.0, true), values.concat()))
            }
            ref kind => of_built_in(kind.base()?),
        }
    }

    /// A built-in type that `xsi:type` names takes the place of the declared one.
    fn obeys_named_type(&self, comparer: &mut Comparer, type_id: TypeId, part: &Part) -> bool {
        let Some(named) = self.xsi("type").and_then(|name| part.value(name)) else { return true };
        let built_in = self
            .type_names(type_id)
            .into_iter()
            .find(|(name, _)| name == named)
            .and_then(|(_, built_in)| built_in);
        built_in.is_none_or(|base| {
            let values = comparer.texts.sets.datatype(&base.into());
            let is_simple = part.attributes.len() == 1 && part.elements().next().is_none();
            is_simple && comparer.texts.sets.contains(values, &part.texts().collect::<String>())
        })
    }

    /// A wildcard that is `lax` checks the names that the XSD declares, and a `strict` one demands that it does.
    fn obeys_process_contents(&self, type_id: TypeId, part: &Part) -> bool {
        let options = self.options;
        let passes_attribute = |(name, _): &(QName, _)| {
            options.any_attribute_process_contents != ProcessContents::Strict
                || self.declared_attributes(type_id).declared.contains_key(name)
        };
        let mut unchecked = part
            .elements()
            .filter(|child| !self.declared_children(type_id).declared.contains_key(&child.name));
        part.attributes.iter().all(passes_attribute)
            && match options.any_process_contents {
                ProcessContents::Skip => true,
                ProcessContents::Lax => unchecked.all(|child| self.is_undeclared(child)),
                ProcessContents::Strict => unchecked.next().is_none(),
            }
    }

    fn is_undeclared(&self, node: &Node) -> bool {
        self.schema.elements.values().all(|element| element.name != node.name)
            && node.content.elements().all(|child| self.is_undeclared(child))
    }

    fn obeys_assertions(&self, comparer: &mut Comparer, type_id: TypeId, part: &Part) -> bool {
        let schema = self.schema;
        if !schema.constraints.as_assertions {
            return true;
        }
        let mut with_defaults = part.clone();
        for attribute in schema.declared_attributes(type_id) {
            match (part.value(attribute.name), attribute.simple_type, &attribute.default) {
                (Some(value), Some(simple_type), _) if !self.fits(comparer, simple_type, value) => {
                    return false;
                }
                (None, _, Some(default)) => {
                    with_defaults.attributes.push((attribute.name, (**default).into()))
                }
                _ => {}
            }
        }
        let is_nil =
            self.xsi("nil").and_then(|nil| part.value(nil)).is_some_and(|nil| matches!(nil, "true" | "1"));
        let text_fits = match schema[type_id].content {
            Content::Simple(simple_type) if !is_nil => {
                self.fits(comparer, simple_type, &part.texts().collect::<String>())
            }
            _ => true,
        };
        let mut rules = schema.constraints.rules.get(&type_id).into_iter().flatten();
        text_fits && rules.all(|rule| assertions::holds_for_element(comparer, &rule.test, &with_defaults))
    }

    /// Whether a simple type accepts a text, with its `xs:assertion`s.
    pub fn fits(&self, comparer: &mut Comparer, simple_type: SimpleTypeId, text: &str) -> bool {
        let schema = self.schema;
        schema.simple_branches(simple_type).into_iter().any(|branch| {
            let values = comparer.texts.of_simple_type(schema, branch);
            comparer.texts.sets.contains(values, text)
                && schema
                    .constraints
                    .value_rules
                    .get(&branch)
                    .is_none_or(|test| assertions::holds_for_text(comparer, test, text))
                && match schema[branch].kind {
                    SimpleTypeKind::List { item, .. } => {
                        WhiteSpace::tokens(text).all(|token| self.fits(comparer, item, token))
                    }
                    _ => true,
                }
        })
    }
}

/// A primitive type, and whether the value is a list of those.
pub type ValueKind = (Builtin, bool);

pub fn kind_of_built_in(base: Builtin) -> ValueKind {
    (base.item().unwrap_or(base).primitive(), base.item().is_some())
}

/// How many nodes the `fields` find from step `depth` on, below an element with this content. Of several attributes on
/// one element, Xerces-J finds one.
fn count_fields(fields: &[Field], depth: usize, part: &Part, shows: Shows) -> usize {
    let ends_here = |field: &&Field| {
        field.elements.len() == depth && field.attribute.is_none_or(|name| part.value(name).is_some())
    };
    let here = fields.iter().filter(ends_here).count();
    let below = part.elements().map(|child| {
        let leading: Vec<Field> =
            fields.iter().filter(|field| field.elements.get(depth) == Some(&child.name)).cloned().collect();
        if leading.is_empty() { 0 } else { count_fields(&leading, depth + 1, &child.content, shows) }
    });
    below.sum::<usize>() + if shows == Shows::AcceptedByXerces { here.min(1) } else { here }
}
