//! `check-defaults`: drops the default values that XSD refuses.
//!
//! Needs the final simple types. Afterwards only optional attributes have a default, and it fits.
//!
//! ```text
//! @count?: xs:int = "many"                        @count?: xs:int
//! ```

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::datatype::DROPPED_DEFAULT;
use rustc_hash::FxHashSet;

use super::simple_types::Used;
use crate::ir::intermediate::{
    Attribute, AttributeUse, AttributeUseKind, Schema, SimpleTypeId, SimpleTypeKind,
};
use crate::support::datatypes::{Builtin, Checker, Value, WhiteSpace, portable_spelling};
use crate::support::session::Session;

pub fn run(schema: &mut Schema, session: &mut Session) {
    if !schema.attribute_uses.values().any(|attribute| with_default(attribute).is_some()) {
        return;
    }
    let (mut checker, mut reported) = (Checker::default(), FxHashSet::default());
    for id in Used::of(schema).attributes {
        let Some((attribute, default)) = with_default(&schema[id]) else { continue };
        if !attribute.required {
            let Some(simple_type) = attribute.simple_type else { continue };
            let Some((reason, help)) = objection(schema, &mut checker, simple_type, default) else {
                continue;
            };
            if reported.insert(schema[id].span) {
                let message =
                    format!("the default of `{}` is left out", &schema.grammar.names[attribute.name.local]);
                let note = Diagnostic::note(&DROPPED_DEFAULT, message);
                session.report(note.with_label(schema[id].span, reason).with_help(help));
            }
        }
        if let AttributeUseKind::Attribute(attribute) = &mut schema.attribute_uses[id].kind {
            attribute.default = None;
        }
    }
}

fn with_default(attribute_use: &AttributeUse) -> Option<(&Attribute, &str)> {
    match &attribute_use.kind {
        AttributeUseKind::Attribute(attribute) => Some((attribute, attribute.default.as_deref()?)),
        _ => None,
    }
}

/// Why `text` cannot be a default of the type, and what to do.
fn objection(
    schema: &Schema,
    checker: &mut Checker,
    id: SimpleTypeId,
    text: &str,
) -> Option<(String, &'static str)> {
    const REMOVE: &str = "remove the `a:defaultValue`";
    for branch in schema.simple_branches(id) {
        let kind = &schema[branch].kind;
        if let &SimpleTypeKind::List { item, .. } = kind {
            let found = WhiteSpace::tokens(text).find_map(|token| objection(schema, checker, item, token));
            if found.is_some() && schema.fits(checker, branch, text) {
                return found;
            }
        }
        let Some(base) = kind.base() else { continue };
        let reason = match base {
            Builtin::Id => "XSD allows no default for an ID",
            _ if Value::parse(base, text).is_none() => continue,
            Builtin::Entity | Builtin::Entities => "the entity is not declared in the XSD",
            Builtin::QName if text.contains(':') || matches!(kind, SimpleTypeKind::Enumeration(..)) => {
                "the XSD may give the name another namespace"
            }
            _ if portable_spelling(base, text) != Some(base.white_space().normalize(text)) => {
                "some XSD processors cannot read it"
            }
            _ => continue,
        };
        return Some((reason.into(), REMOVE));
    }
    (!schema.fits(checker, id, text)).then(|| {
        (format!("`{text:.60}` does not fit its type"), "change the default, or let the type allow it")
    })
}
