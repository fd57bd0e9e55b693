//! `share-rules`: writes each Schematron rule once.
//!
//! Needs the rules in their contexts. Afterwards the elements that have the same rules and need no test on
//! their ancestors share a context, and a rule that several contexts have is part of an abstract rule, which
//! is named after its definition.
//!
//! ```text
//! rule a: linking           abstract rule 1: linking
//! rule b: linking     =>    rule a | b: extends 1
//! rule c: linking, own      rule c: extends 1, own
//! ```

use crate::ir::rules::Explained;
use crate::ir::rules::schematron::{Block, Context};
use crate::ir::rules::test::Test;
use crate::support::collections::{distinct, grouped};
use crate::support::session::Session;

/// Keeps the line of a context within reason.
const MOST_NAMES_IN_CONTEXT: usize = 40;

pub fn run(Explained { constraints, .. }: &mut Explained, _: &mut Session) {
    let Some(schematron) = &mut constraints.schematron else { return };
    let mut blocks = with_shared_contexts(std::mem::take(&mut schematron.blocks));
    let uses = blocks.iter_mut().zip(0..).flat_map(|(block, index)| {
        distinct(std::mem::take(&mut block.rules)).into_iter().map(move |rule| (rule, index))
    });
    let by_users =
        grouped(grouped(uses).into_iter().map(|(rule, users): (_, Vec<usize>)| ((users, rule.source), rule)));
    for ((users, _), rules) in by_users {
        if let [user] = users[..] {
            blocks[user].rules.extend(rules);
        } else {
            users.into_iter().for_each(|user| blocks[user].extends.push(schematron.shared.len()));
            schematron.shared.push(rules);
        }
    }
    schematron.blocks = blocks;
}

/// A context without a test is the last for its name, so it may move to the end.
fn with_shared_contexts(blocks: Vec<Block>) -> Vec<Block> {
    let (plain, mut blocks): (Vec<Block>, Vec<Block>) =
        blocks.into_iter().partition(|block| block.contexts.iter().all(|context| context.test == Test::TRUE));
    for (rules, contexts) in grouped(plain.into_iter().map(|block| (block.rules, block.contexts))) {
        let block = |contexts: &[Context]| Block {
            contexts: contexts.to_vec(),
            extends: Vec::new(),
            rules: rules.clone(),
        };
        blocks.extend(contexts.concat().chunks(MOST_NAMES_IN_CONTEXT).map(block));
    }
    blocks
}
