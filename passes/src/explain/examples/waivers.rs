//! The source as it would be if it gave up, one by one, the constraints that a type loses.
//!
//! An example shows its own loss if the waiver for that loss makes it valid. A waiver is coarse, and also
//! excuses the like losses inside its scope, so those must not make the example valid by themselves.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::LossSite;
use super::walk::{Reach, Walk};
use crate::ir::legal::{Loss, LossId, LossKind, Schema, TypeId};
use crate::ir::simplified::{CheckedGrammar, DefineId, PatternId, PatternKind, content_of};

/// What a pattern no longer checks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relief {
    /// Which of its attributes are present.
    Attributes,
    /// The same, and their values.
    AttributeValues,
    /// The order and the number of its children.
    Order,
    /// Its children at all.
    Children,
    /// Where there is text.
    Text,
    /// Which of the same-named elements it is.
    Variant,
    Name,
    Content,
    Value,
}

pub struct Waiver<'a> {
    pub loss: &'a Loss,
    pub relief: Relief,
    /// The patterns that it applies to. They count as one choice.
    pub scope: Vec<PatternId>,
    /// Whether those are all the contents of the type.
    is_whole: bool,
    leaves: OnceCell<Vec<PatternId>>,
}

/// Waivers by their index, as bits.
pub type WaiverSet = u128;

/// That for a loss, and those for its rivals in one type.
#[derive(Default)]
pub struct Waivers<'a> {
    all: Vec<Waiver<'a>>,
    at: FxHashMap<PatternId, WaiverSet>,
    /// Those at a pattern or inside it.
    within: FxHashMap<PatternId, WaiverSet>,
    /// The others inside the first.
    pub rivals: WaiverSet,
}

impl<'a> Waivers<'a> {
    pub const OWN: WaiverSet = 1;

    /// A type has one loss for all its text, which points at one cause. `any_text` waives the others too.
    pub fn of(schema: &'a Schema, LossSite { loss, type_id, .. }: LossSite, any_text: bool) -> Waivers<'a> {
        let is_other = |&other: &LossId| {
            let other = &schema[other];
            (other.span, other.kind) != (schema[loss].span, schema[loss].kind) && !other.kind.concerns_xsi()
        };
        let mut own = Waiver::of(schema, type_id, loss);
        let relief = own.relief;
        if any_text && relief == Relief::Text {
            own.scope = contents(schema, type_id).collect();
        }
        let is_apart = |other: &Waiver| !other.is_whole && !other.is_branch_of(&own, &schema.grammar);
        let others = schema[type_id].losses.iter().copied().filter(is_other);
        let others = others.map(|other| Waiver::of(schema, type_id, other));
        let rivals =
            others.filter(|other| relief == Relief::Children || other.relief == relief && is_apart(other));
        let mut all: Vec<Waiver> = rivals.take(WaiverSet::BITS as usize - 1).collect();
        all.insert(0, own);
        let mut waivers = Waivers::default();
        for (index, waiver) in all.iter().enumerate() {
            waiver.scope.iter().for_each(|&pattern| *waivers.at.entry(pattern).or_default() |= 1 << index);
        }
        waivers.all = all;
        let mut by_define = FxHashMap::default();
        contents(schema, type_id)
            .for_each(|content| _ = waivers.gather(&schema.grammar, content, &mut by_define));
        let inside = waivers.all[0].scope.iter().fold(0, |all, &pattern| all | waivers.within(pattern));
        waivers.rivals = inside & !Waivers::OWN;
        waivers
    }

    fn gather(
        &mut self,
        grammar: &CheckedGrammar,
        id: PatternId,
        by_define: &mut FxHashMap<DefineId, WaiverSet>,
    ) -> WaiverSet {
        let define = if let PatternKind::Ref(define) = grammar[id].kind { Some(define) } else { None };
        let below = define.and_then(|define| by_define.get(&define).copied()).unwrap_or_else(|| {
            grammar
                .operands(id)
                .iter()
                .fold(0, |all, &operand| all | self.gather(grammar, operand, by_define))
        });
        by_define.extend(define.map(|define| (define, below)));
        let here = self.at(id) | self.for_variant(&grammar[id].kind);
        if here != 0 {
            self.at.insert(id, here);
        }
        if here | below != 0 {
            self.within.insert(id, here | below);
        }
        here | below
    }

    /// A loss names one pattern for each variant, and applies to all.
    fn for_variant(&self, kind: &PatternKind) -> WaiverSet {
        let PatternKind::Element { name, .. } = kind else { return 0 };
        let applies = |one: &Waiver| one.relief == Relief::Variant && name.names.contains(&one.loss.names[0]);
        self.members(WaiverSet::MAX).filter(|(_, one)| applies(one)).fold(0, |all, (bit, _)| all | bit)
    }

    pub fn at(&self, pattern: PatternId) -> WaiverSet {
        self.at.get(&pattern).copied().unwrap_or(0)
    }

    pub fn within(&self, pattern: PatternId) -> WaiverSet {
        self.within.get(&pattern).copied().unwrap_or(0)
    }

    /// Each with its bit.
    pub fn members(&self, set: WaiverSet) -> impl Iterator<Item = (WaiverSet, &Waiver<'a>)> {
        let all = if set == 0 { &[] } else { &self.all[..] };
        all.iter().enumerate().map(|(index, one)| (1 << index, one)).filter(move |(bit, _)| set & bit != 0)
    }
}

impl<'a> Waiver<'a> {
    fn of(schema: &'a Schema, type_id: TypeId, id: LossId) -> Waiver<'a> {
        use LossKind::*;
        let (loss, contents) = (&schema[id], Vec::from_iter(contents(schema, type_id)));
        let is_element =
            |&pattern: &PatternId| matches!(schema.grammar[pattern].kind, PatternKind::Element { .. });
        let original = || loss.original.clone();
        let (relief, scope) = match loss.kind {
            MergedElements if loss.original == *schema[type_id].sources => {
                (Relief::Attributes, contents.clone())
            }
            MergedElements => (Relief::Variant, Vec::new()),
            Interleave | Nondeterministic | Flattened => (Relief::Order, order_scope(schema, type_id, id)),
            WildcardOverlap => (Relief::Children, order_scope(schema, type_id, id)),
            AttributeChoice | AttributeOrContent => (Relief::Attributes, original()),
            MixedContent => (Relief::Text, original()),
            WildcardNames => (Relief::Name, original()),
            WildcardContent if loss.original.iter().all(is_element) => (Relief::Content, original()),
            WildcardContent => (Relief::AttributeValues, original()),
            DataExcept | ListItems | Datatype | XmlAttribute => (Relief::Value, original()),
            // No example is made for these.
            WildcardRoot | Nil | NilWithContent | NamedType | UnknownType => (Relief::Value, Vec::new()),
        };
        Waiver { loss, relief, is_whole: scope == contents, scope, leaves: OnceCell::new() }
    }

    /// A choice of attributes directly in another is judged as part of that, and as itself only elsewhere.
    fn is_branch_of(&self, outer: &Waiver, grammar: &CheckedGrammar) -> bool {
        let (mut pending, mut seen) = (outer.scope.clone(), FxHashSet::default());
        while let Some(id) = pending.pop().filter(|_| self.relief == Relief::Attributes) {
            match grammar[id].kind {
                _ if self.scope.contains(&id) => return true,
                PatternKind::Choice(_) | PatternKind::Optional(_) | PatternKind::Ref(_)
                    if seen.insert(id) =>
                {
                    pending.extend(grammar.operands(id))
                }
                _ => {}
            }
        }
        false
    }

    /// The attributes and elements in its scope.
    pub fn leaves(&self, grammar: &CheckedGrammar) -> &[PatternId] {
        let is_leaf = |&id: &PatternId| {
            matches!(grammar[id].kind, PatternKind::Element { .. } | PatternKind::Attribute { .. })
        };
        self.leaves.get_or_init(|| Walk::of_all(grammar, &self.scope).filter(is_leaf).collect())
    }
}

fn contents(schema: &Schema, type_id: TypeId) -> impl Iterator<Item = PatternId> + '_ {
    schema[type_id].sources.iter().map(|&source| content_of(&schema.grammar, source))
}

/// The patterns whose order of children a loss gives up. The record holds only a place, which for an
/// ambiguous run of a sequence is that of one item.
pub fn order_scope(schema: &Schema, type_id: TypeId, id: LossId) -> Vec<PatternId> {
    let (grammar, loss) = (&schema.grammar, &schema[id]);
    let is_rival = |other: &Loss| {
        other.span != loss.span && (other.kind.is_about_order() || other.kind == LossKind::WildcardOverlap)
    };
    let mut reach = Reach::new(grammar, |pattern| grammar[pattern].span == loss.span);
    let has_rival = schema[type_id].losses.iter().any(|&other| is_rival(&schema[other]));
    let path = contents(schema, type_id).take_while(|_| has_rival).find_map(|content| reach.path(content));
    match path.as_deref() {
        Some(&[.., last]) if loss.kind == LossKind::Interleave => vec![last],
        Some(path @ &[.., last]) => {
            let is_group = |&&pattern: &&PatternId| matches!(grammar[pattern].kind, PatternKind::Group(_));
            vec![path.iter().rev().find(is_group).copied().unwrap_or(last)]
        }
        _ => contents(schema, type_id).collect(),
    }
}
