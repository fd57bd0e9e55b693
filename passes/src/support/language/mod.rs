//! Regular languages over numbered letters. Nothing here knows about schemas.
//!
//! A [`Term`] stands for a language and is compared by derivatives. An [`Expression`] is a
//! deterministic way to write one. Whatever can explode takes a budget in states or size.

mod automaton;
mod chain;
mod compare;
mod counts;
mod difference;
mod expression;
mod letters;
mod loosen;
mod measure;
mod orbits;
mod term;
mod unordered;
mod writer;

pub use automaton::Automaton;
pub use compare::OverBudget;
pub use counts::Count;
pub use expression::{Expression, Form};
pub use letters::{Letter, Letters};
pub use term::{Node, Term, Terms};
pub use writer::{Budget, Failure, Writer, Written};
