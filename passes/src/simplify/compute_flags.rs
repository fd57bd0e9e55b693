//! `compute-flags`: finds what the matches of each pattern can hold.
//!
//! Needs references without loops. Afterwards every live pattern has its [`Flags`], and the grammar is frozen.
//!
//! ```text
//! x = attribute a { text }, b?   =>   x has attribute, element and empty
//! ```

use std::rc::Rc;

use la_arena::ArenaMap;

use crate::ir::simplified::PatternKind::*;
use crate::ir::simplified::{CheckedGrammar, Pattern};
use crate::ir::simplified::{Flags, Grammar};
use crate::support::annotations::Annotations;
use crate::support::session::Session;

pub fn run(mut grammar: Grammar, _: &mut Session) -> Rc<CheckedGrammar> {
    let mut flags: ArenaMap<_, Flags> = ArenaMap::with_capacity(grammar.patterns.len());
    for pattern in grammar.live_patterns() {
        let operands = || grammar.operands(pattern).iter().map(|&operand| flags[operand]);
        let any = || operands().fold(Flags::NONE, |all, operand| all | operand);
        let found = match grammar[pattern].kind {
            NotAllowed => Flags::NONE,
            Empty => Flags::EMPTY,
            Text => Flags::EMPTY | Flags::TEXT,
            Attribute { .. } => Flags::EMPTY | Flags::ATTRIBUTE,
            Element { .. } => Flags::ELEMENT,
            Data { .. } | Value(_) | List(_) => Flags::DATA,
            Optional(_) | ZeroOrMore(_) => any() | Flags::EMPTY,
            Group(_) | Interleave(_) if !operands().all(|operand| operand.has(Flags::EMPTY)) => {
                any().without(Flags::EMPTY)
            }
            Group(_) | Interleave(_) | Choice(_) | OneOrMore(_) | Ref(_) => any(),
        };
        flags.insert(pattern, found);
    }
    let first = grammar.defines.values().next().map(|define| define.span);
    let first = first.or(grammar.patterns.values().next().map(|pattern| pattern.span));
    let span = first.expect("every grammar has the pattern that stands for undefined names");
    let empty = grammar.patterns.alloc(Pattern { kind: Empty, span, annotations: Annotations::NONE });
    flags.insert(empty, Flags::EMPTY);
    CheckedGrammar::freeze(grammar, flags, empty)
}
