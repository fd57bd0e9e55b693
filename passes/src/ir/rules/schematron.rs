//! Where in a document the rules apply.
//!
//! Within a Schematron pattern only the first rule that matches an element applies. So a first rule takes
//! whatever a wildcard matches, and the last context for a name needs no test on its ancestors.

use super::Rule;
use super::test::Test;
use crate::support::names::{NameClass, QName};
use crate::support::options::SchematronBinding;

#[derive(Default)]
pub struct Schematron {
    pub binding: SchematronBinding,
    /// The names that the document element may have. `None` if the grammar has no start.
    pub root: Option<NameClass>,
    /// What an element passes if a wildcard matches it.
    pub unchecked: Option<Test>,
    /// The abstract rules. All in one list come from one definition.
    pub shared: Vec<Vec<Rule>>,
    pub blocks: Vec<Block>,
}

/// An `sch:rule`.
pub struct Block {
    pub contexts: Vec<Context>,
    /// Indices into `shared`.
    pub extends: Vec<usize>,
    pub rules: Vec<Rule>,
}

/// The elements of one name that pass a test.
#[derive(Clone)]
pub struct Context {
    pub name: QName,
    pub test: Test,
}

impl Schematron {
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.shared.iter().flatten().chain(self.blocks.iter().flat_map(|block| &block.rules))
    }
}
