//! The `sch:let` variables that keep tests short.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::XPathPrinter;
use crate::render::ids::Ids;

/// The names of some variables by their values, each after those that it uses.
pub type Declarations = IndexMap<String, String, FxBuildHasher>;

#[derive(Default)]
pub struct Variables {
    /// Constants, for the current pattern.
    pub global: Declarations,
    /// Those that depend on the context, for the current rule.
    pub local: Declarations,
    /// A name is used once in the whole schema, since processors copy one rule into another.
    names: Ids,
}

impl XPathPrinter<'_> {
    /// A reference to a constant, if there can be variables.
    pub(super) fn global_variable(&mut self, stem: &str, value: &str) -> Option<String> {
        let Variables { global, names, .. } = self.variables.as_mut()?;
        Some(declare(global, names, stem, value))
    }

    /// A reference to a value, if there can be variables and the context is that of the rule.
    pub(super) fn local_variable(&mut self, stem: &str, value: &str) -> Option<String> {
        let Variables { local, names, .. } = self.variables.as_mut().filter(|_| !self.is_in_predicate)?;
        Some(declare(local, names, stem, value))
    }
}

fn declare(declarations: &mut Declarations, names: &mut Ids, stem: &str, value: &str) -> String {
    format!("${}", declarations.entry(value.into()).or_insert_with(|| names.fresh(stem)))
}
