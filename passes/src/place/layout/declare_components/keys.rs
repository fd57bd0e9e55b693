//! Identity constraints.

use thin_vec::ThinVec;

use super::Declarer;
use crate::ir::legal::{self as source, Field};
use crate::ir::xsd::{IdentityConstraint, KeyReference, XPath};
use crate::support::names::{QName, Symbol};

impl Declarer<'_> {
    /// Validators show the name of a constraint when it fails, so that says what is wanted.
    pub(super) fn identity_constraints(&mut self, own: &source::ComplexType) -> ThinVec<IdentityConstraint> {
        let mut constraints = ThinVec::new();
        for exclusion in &own.exclusions {
            let field = |&name| Field { elements: Vec::new(), attribute: Some(name) };
            let fields: Vec<Field> = exclusion.attributes.iter().map(field).collect();
            let constraint = self.constraint(self.either(&exclusion.attributes), exclusion.required, &fields);
            let reference = exclusion.is_confirmed.then(|| {
                Box::new(KeyReference {
                    name: "only-one".into(),
                    field: self.any_of(fields[1..].iter().rev()),
                })
            });
            constraints.push(IdentityConstraint { reference, ..constraint });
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

    fn constraint(&mut self, name: String, required: bool, fields: &[Field]) -> IdentityConstraint {
        IdentityConstraint { name, required, field: self.any_of(fields.iter()), reference: None }
    }

    fn any_of<'f>(&mut self, fields: impl Iterator<Item = &'f Field>) -> XPath {
        self.xpath(|names, prefixes| {
            let mut spell = |name: QName| match name.namespace {
                Symbol::EMPTY => names[name.local].to_owned(),
                namespace => format!("{}:{}", prefixes(namespace), &names[name.local]),
            };
            fields.map(|field| field.path(&mut spell)).collect::<Vec<_>>().join("|")
        })
    }
}
