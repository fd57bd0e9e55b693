//! `compute-flags`: finds what the matches of each pattern can hold.
//!
//! Needs references without loops. Afterwards every live pattern has its [`Flags`].
//!
//! ```text
//! x = attribute a { text }, b?   =>   x has attribute, element and empty
//! ```

use la_arena::ArenaMap;

use crate::ir::simplified::PatternKind::*;
use crate::ir::simplified::{Flags, Grammar};
use crate::support::session::Session;

pub fn run(grammar: &mut Grammar, _: &mut Session) {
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
    (grammar.flags, grammar.order) = (flags, None);
}
