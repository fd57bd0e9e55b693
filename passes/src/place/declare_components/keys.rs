//! Identity constraints.

use thin_vec::ThinVec;

use super::Declarer;
use crate::ir::legal::{self as source, Field};
use crate::ir::xsd::*;
use crate::support::names::{QName, Symbol};

impl Declarer<'_> {
    /// Validators show the name of a constraint when it fails, so that says what is wanted.
    pub(super) fn identity_constraints(&mut self, own: &source::ComplexType) -> ThinVec<IdentityConstraint> {
        let mut constraints = ThinVec::new();
        for exclusion in &own.exclusions {
            let field = |&name| Field { elements: Vec::new(), attribute: Some(name) };
            let fields: Vec<Field> = exclusion.attributes.iter().map(field).collect();
            constraints.push(self.constraint(
                self.either(&exclusion.attributes),
                exclusion.required,
                &fields,
            ));
        }
        for key in &own.keys {
            let purpose =
                format!("{}one-{}", if key.required { "" } else { "at-most-" }, self.either(&key.children));
            constraints.push(self.constraint(purpose, key.required, &key.fields));
        }
        constraints
    }

    fn either(&self, names: &[QName]) -> String {
        names.iter().map(|name| &self.schema.names[name.local]).collect::<Vec<_>>().join("-or-")
    }

    fn constraint(&mut self, purpose: String, required: bool, fields: &[Field]) -> IdentityConstraint {
        let field = self.xpath(|names, prefixes| {
            let mut spell = |name: QName| match name.namespace {
                Symbol::EMPTY => names[name.local].to_owned(),
                namespace => format!("{}:{}", prefixes(namespace), &names[name.local]),
            };
            fields.iter().map(|field| field.path(&mut spell)).collect::<Vec<_>>().join("|")
        });
        IdentityConstraint { name: None, purpose, required, field }
    }
}
