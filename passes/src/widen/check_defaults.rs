//! `check-defaults`: drops the default values that XSD refuses.
//!
//! Needs the final simple types. Afterwards only optional attributes have a default. It fits as
//! written and in its canonical spelling, also where an assertion will narrow the type again.
//!
//! ```text
//! @count?: xs:int = "many"                        @count?: xs:int
//! ```

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::datatype::{DROPPED_DEFAULT, NAMESPACED_DEFAULT};
use rustc_hash::FxHashSet;

use super::simple_types::Used;
use crate::analysis::defaults::canonical_default;
use crate::analysis::values::Values;
use crate::ir::intermediate::{
    Attribute, AttributeUse, AttributeUseId, AttributeUseKind, Schema, SimpleTypeId, SimpleTypeKind,
};
use crate::support::datatypes::{Builtin, Checker, FacetKind, Value, WhiteSpace, portable_spelling};
use crate::support::names::{QName, Symbol};
use crate::support::session::Session;

pub fn run(schema: &mut Schema, session: &mut Session) {
    if !schema.attribute_uses.values().any(|attribute| with_default(attribute).is_some()) {
        return;
    }
    let (mut values, mut reported) = (Values::default(), FxHashSet::default());
    let attributes = Used::of(schema).attributes;
    for &id in &attributes {
        let Some((attribute, default)) = with_default(&schema[id]) else { continue };
        if !attribute.required {
            let Some(simple_type) = attribute.simple_type else { continue };
            let Some((reason, help)) = objection(schema, &mut values, simple_type, default) else {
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
    session.diagnostics.extend(namespaced_defaults(schema, &attributes));
}

/// The prefix `xml` is always bound.
fn namespaced_defaults(schema: &Schema, attributes: &[AttributeUseId]) -> Option<Diagnostic> {
    let needs_prefix = |name: QName| ![Symbol::EMPTY, Symbol::XML_NAMESPACE].contains(&name.namespace);
    let (span, name) = (attributes.iter())
        .filter_map(|&id| Some((schema[id].span, with_default(&schema[id])?.0.name)))
        .filter(|&(_, name)| needs_prefix(name))
        .min()?;
    let message = format!(".NET cannot always apply the default of `{}`", schema.show_name(name));
    let note = Diagnostic::note(&NAMESPACED_DEFAULT, message)
        .with_label(span, "it rejects a document that binds no prefix to this namespace")
        .with_help("use `--defaults=drop` if the XSD is for .NET");
    Some(note)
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
    values: &mut Values,
    id: SimpleTypeId,
    text: &str,
) -> Option<(String, &'static str)> {
    const CHANGE: &str = "change the default, or let the type allow it";
    if let Some(reason) = needs_context(schema, &mut values.checker, id, text) {
        return Some((reason.into(), "remove the `a:defaultValue`"));
    } else if !fits_source(schema, values, id, text) {
        return Some((format!("`{text:.60}` does not fit its type"), CHANGE));
    }
    let reason = match canonical_default(schema, &mut values.checker, id, text) {
        Some(canonical) if canonical != text && !fits_source(schema, values, id, &canonical) => {
            format!("validators turn it into `{canonical:.60}`, which does not fit its type")
        }
        None if minds_spelling(schema, id) => {
            "validators respell it, and then it may not fit its type".into()
        }
        _ => return None,
    };
    Some((reason, CHANGE))
}

/// Whether the type accepts `text`, and does so without the help of a loss.
fn fits_source(schema: &Schema, values: &mut Values, id: SimpleTypeId, text: &str) -> bool {
    let (mut pending, mut seen) = (vec![id], FxHashSet::default());
    while let Some(id) = pending.pop() {
        let passes_original = |values: &mut Values| {
            let Some(loss) = schema[id].loss else { return true };
            schema[loss].original.iter().any(|&pattern| values.accepts(&schema.grammar, pattern, text))
        };
        let fits = match schema[id].kind {
            _ if !seen.insert(id) || !passes_original(values) => false,
            SimpleTypeKind::Union(_) | SimpleTypeKind::Ref(_) => {
                pending.extend(schema.simple_parts(id));
                false
            }
            SimpleTypeKind::List { item, .. } => {
                schema.fits(&mut values.checker, id, text)
                    && WhiteSpace::tokens(text).all(|token| fits_source(schema, values, item, token))
            }
            _ => schema.fits(&mut values.checker, id, text),
        };
        if fits {
            return true;
        }
    }
    false
}

/// Whether another spelling of a value may be refused. Xerces moves a date with a zone to another day.
fn minds_spelling(schema: &Schema, id: SimpleTypeId) -> bool {
    let may_move = |base: Builtin| base.is_moment() && base != Builtin::DateTime;
    schema.simple_branches(id).into_iter().any(|branch| match &schema[branch].kind {
        _ if schema[branch].loss.is_some() => true,
        SimpleTypeKind::Restriction(own) => {
            own.facets.iter().any(|facet| facet.kind == FacetKind::Pattern || may_move(own.base))
        }
        SimpleTypeKind::List { item, pattern, .. } => pattern.is_some() || minds_spelling(schema, *item),
        kind => kind.base().is_some_and(may_move),
    })
}

/// Why validators would not take `text` for what it is in the source, whatever the facets.
fn needs_context(
    schema: &Schema,
    checker: &mut Checker,
    id: SimpleTypeId,
    text: &str,
) -> Option<&'static str> {
    for branch in schema.simple_branches(id) {
        let kind = &schema[branch].kind;
        if let &SimpleTypeKind::List { item, .. } = kind {
            let found =
                WhiteSpace::tokens(text).find_map(|token| needs_context(schema, checker, item, token));
            if found.is_some() && schema.fits(checker, branch, text) {
                return found;
            }
        }
        let Some(base) = kind.base() else { continue };
        let reason = match base {
            Builtin::Id => "XSD allows no default for an ID",
            _ if Value::parse(base, text).is_none() => continue,
            Builtin::IdRef | Builtin::IdRefs => "a document need not have this ID",
            Builtin::Entity | Builtin::Entities => "the entity is not declared in the XSD",
            Builtin::QName if text.contains(':') || matches!(kind, SimpleTypeKind::Enumeration(..)) => {
                "the XSD may give the name another namespace"
            }
            _ if portable_spelling(base, text) != Some(base.white_space().normalize(text)) => {
                "some XSD processors cannot read it"
            }
            _ => continue,
        };
        return Some(reason);
    }
    None
}
