//! Turns a pattern of data into a simple type.
//!
//! `"a" | "b" | xsd:int?` becomes a union of an enumeration of `a` and `b`, `int`, and the empty token.

mod list_patterns;
mod lists;
mod restrictions;
mod times;

use std::rc::Rc;

use indexmap::IndexMap;
use rng2xsd_diagnostics::Span;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::analysis::text_sets::Texts;
use crate::analysis::values::Values;
use crate::analysis::xsi::is_nil_branch;
use crate::ir::intermediate::{Enumerated, Loss, Schema, SimpleType, SimpleTypeId, SimpleTypeKind};
use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind};
use crate::support::annotations::Annotations;
use crate::support::answer::Answer;
use crate::support::datatypes::{Builtin, Literal, Value, WhiteSpace};
use crate::support::quirks::datatypes as quirks;
use crate::support::target::Target;

/// What has been lowered so far, so that a construct has one type and one loss however often it is used.
#[derive(Default)]
pub struct DataCache {
    types: FxHashMap<PatternId, SimpleTypeId>,
    values: Values,
    texts: Texts,
    /// Decides which validators must be able to read the literals.
    pub target: Target,
}

impl DataCache {
    pub fn new(target: Target) -> DataCache {
        DataCache { target, ..DataCache::default() }
    }
}

/// The simple type of a pattern that has data, and neither text nor elements.
pub fn lower_simple_type(schema: &mut Schema, cache: &mut DataCache, pattern: PatternId) -> SimpleTypeId {
    if let Some(&known) = cache.types.get(&pattern) {
        return known;
    }
    let span = schema.grammar[pattern].span;
    let mut alternatives = Alternatives::default();
    alternatives.add(schema, cache, pattern);
    let lowered = alternatives.finish(schema, span);
    cache.types.insert(pattern, lowered);
    lowered
}

/// The type of nothing but white space.
pub fn blank(schema: &mut Schema, span: Span) -> SimpleTypeId {
    alloc(schema, SimpleTypeKind::Enumeration(Builtin::Token, vec![empty_token()]), span)
}

pub(crate) fn alloc(schema: &mut Schema, kind: SimpleTypeKind, span: Span) -> SimpleTypeId {
    schema.simple_types.alloc(SimpleType { kind, span, annotations: Annotations::NONE, loss: None })
}

/// The union of one or more types.
fn union(schema: &mut Schema, members: Vec<SimpleTypeId>, span: Span) -> SimpleTypeId {
    match members[..] {
        [only] => only,
        _ => alloc(schema, SimpleTypeKind::Union(members), span),
    }
}

/// A type like `id` with more annotations.
pub(crate) fn annotated(schema: &mut Schema, id: SimpleTypeId, annotations: &Annotations) -> SimpleTypeId {
    if annotations.is_empty() {
        return id;
    }
    let annotations = annotations.merged(&schema[id].annotations);
    schema.simple_types.alloc(SimpleType { annotations, ..schema[id].clone() })
}

/// Records that the new node `id` accepts more than its pattern, unless it is proved to have no `excess`.
fn lose(schema: &mut Schema, id: SimpleTypeId, loss: Loss, excess: Answer<Rc<str>>) -> SimpleTypeId {
    if excess != Answer::None {
        schema.simple_types[id].loss = Some(schema.losses.alloc(loss));
    }
    id
}

/// The value in a form that validators read, or that `legalize-datatypes` can turn into a pattern.
fn portable(literal: &Literal, target: Target) -> Option<Literal> {
    let (base, text) = match quirks::readable_value(target, literal.base, &literal.text) {
        Some(text) => (literal.base, text.into()),
        None if literal.base.is_textual() => {
            (Builtin::Token, WhiteSpace::Collapse.normalize(&literal.text).into())
        }
        None if Value::spellings(literal.base, &literal.text).is_some() => return Some(literal.clone()),
        None => return None,
    };
    Some(Literal { base, text, namespace: literal.namespace })
}

fn empty_token() -> Enumerated {
    let literal = Literal { base: Builtin::Token, text: "".into(), namespace: None };
    Enumerated { literal, annotations: Annotations::NONE }
}

/// The branches of a choice, with the values of each built-in type in one enumeration.
#[derive(Default)]
struct Alternatives {
    members: Vec<SimpleTypeId>,
    enumerations: IndexMap<Builtin, (SimpleTypeId, Vec<Enumerated>), FxBuildHasher>,
    blank: bool,
    annotations: Annotations,
}

impl Alternatives {
    fn add(&mut self, schema: &mut Schema, cache: &mut DataCache, pattern: PatternId) {
        let grammar = &schema.grammar;
        let (span, annotations) = (grammar[pattern].span, grammar[pattern].annotations.clone());
        if !grammar.flags[pattern].has(Flags::DATA) {
            self.blank |= grammar.flags[pattern].has(Flags::EMPTY) && !is_nil_branch(grammar, pattern);
            return;
        }
        let member = match &grammar[pattern].kind {
            PatternKind::Value(literal) => match portable(literal, cache.target) {
                Some(literal) => return self.add_value(schema, Enumerated { literal, annotations }, span),
                None => restrictions::any_token(schema, pattern),
            },
            PatternKind::Data { datatype, except } => {
                restrictions::lower(schema, cache, pattern, (**datatype).clone(), *except)
            }
            &PatternKind::Ref(define) => {
                alloc(schema, SimpleTypeKind::Ref(schema.definition_of(define)), span)
            }
            kind if is_list(grammar, kind) => lists::lower(schema, cache, pattern),
            kind => {
                let is_choice = matches!(kind, PatternKind::Choice(_));
                let mut parts = kind.children().to_vec();
                parts.retain(|&part| is_choice || grammar.flags[part].has(Flags::DATA));
                self.blank |= matches!(kind, PatternKind::Optional(_));
                self.annotations = self.annotations.merged(&annotations);
                return parts.into_iter().for_each(|part| self.add(schema, cache, part));
            }
        };
        self.members.push(annotated(schema, member, &annotations));
    }

    fn add_value(&mut self, schema: &mut Schema, value: Enumerated, span: Span) {
        let base = value.literal.base;
        let (_, values) = self.enumerations.entry(base).or_insert_with(|| {
            let member = alloc(schema, SimpleTypeKind::Enumeration(base, Vec::new()), span);
            self.members.push(member);
            (member, Vec::new())
        });
        values.push(value);
    }

    fn finish(mut self, schema: &mut Schema, span: Span) -> SimpleTypeId {
        if self.blank || self.members.is_empty() {
            self.add_value(schema, empty_token(), span);
        }
        for (base, (member, values)) in self.enumerations {
            schema.simple_types[member].kind = SimpleTypeKind::Enumeration(base, values);
        }
        let whole = union(schema, self.members, span);
        annotated(schema, whole, &self.annotations)
    }
}

/// Whether it is a `list`, or a run of data that only a list can use.
fn is_list(grammar: &CheckedGrammar, kind: &PatternKind) -> bool {
    match kind {
        PatternKind::List(_) | PatternKind::ZeroOrMore(_) | PatternKind::OneOrMore(_) => true,
        PatternKind::Group(parts) | PatternKind::Interleave(parts) => {
            parts.iter().filter(|&&part| grammar.flags[part].has(Flags::DATA)).count() > 1
        }
        _ => false,
    }
}
