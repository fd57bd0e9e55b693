//! `check-defaults`: drops the default values that XSD refuses.
//!
//! Needs the final simple types. Afterwards only optional attributes have a default. It fits as
//! written and in its canonical spelling, also where an assertion will narrow the type again.
//!
//! ```text
//! @key?: xs:ID = "first"                          @key?: xs:ID
//! ```

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::datatype::NAMESPACED_DEFAULT;
use rustc_hash::{FxHashMap, FxHashSet};

use super::dropped_defaults::Objection;
use super::simple_types::Used;
use crate::analysis::default_holders::DefaultHolders;
use crate::analysis::defaults::canonical_default;
use crate::analysis::profile::Profiles;
use crate::analysis::simple_values::fits;
use crate::analysis::values::Values;
use crate::ir::intermediate::{AttributeUseId, Schema, SimpleTypeId, SimpleTypeKind};
use crate::ir::simplified::{PatternId, content_of};
use crate::support::datatypes::{Builtin, Checker, FacetKind, Value, WhiteSpace, portable_spelling};
use crate::support::names::{QName, Symbol};
use crate::support::session::Session;

pub fn run(schema: &mut Schema, session: &mut Session) {
    if schema.attribute_uses.values().all(|one| one.kind.with_default().is_none()) {
        return;
    }
    let (mut values, mut reported) = (Values::default(), FxHashSet::default());
    let (attributes, givers) = (Used::of(schema).attributes, givers(schema, Profiles::shared(session)));
    for &id in &attributes {
        let Some((attribute, default)) = schema[id].kind.with_default() else { continue };
        if !attribute.required {
            let Some(simple_type) = attribute.simple_type else { continue };
            let givers = givers.get(&(attribute.name, simple_type)).map_or(&[][..], Vec::as_slice);
            let Some(objection) = objection(schema, &mut values, simple_type, default, givers) else {
                continue;
            };
            if reported.insert(schema[id].span) {
                session.report(objection.note(schema, attribute.name, schema[id].span));
            }
        }
        schema.attribute_uses[id].kind.drop_default();
    }
    session.diagnostics.extend(namespaced_defaults(schema, &attributes));
}

/// For an attribute and its type, the contents of the `attribute` patterns that give it its default. The type may
/// be their union with others, so they alone can tell whether another spelling is still allowed.
fn givers(schema: &Schema, mut profiles: Profiles) -> FxHashMap<(QName, SimpleTypeId), Vec<PatternId>> {
    let (grammar, mut holders) = (&*schema.grammar, DefaultHolders::default());
    let mut givers: FxHashMap<_, Vec<PatternId>> = FxHashMap::default();
    for (type_id, _) in schema.live().types {
        if !schema[type_id].attributes.is_some_and(|id| holders.contains(schema, id)) {
            continue;
        }
        for attribute in schema.declared_attributes(type_id).filter(|one| one.default.is_some()) {
            let Some(simple_type) = attribute.simple_type else { continue };
            let known = givers.entry((attribute.name, simple_type)).or_default();
            for &source in &schema[type_id].sources {
                let profile = profiles.of_element(grammar, source);
                let patterns = profile.patterns_for(attribute.name);
                let giving = patterns.filter(|&id| grammar[id].annotations.default_value().is_some());
                known.extend(giving.map(|id| content_of(grammar, id)));
            }
            known.dedup();
        }
    }
    givers
}

/// The prefix `xml` is always bound.
fn namespaced_defaults(schema: &Schema, attributes: &[AttributeUseId]) -> Option<Diagnostic> {
    let needs_prefix = |name: QName| ![Symbol::EMPTY, Symbol::XML_NAMESPACE].contains(&name.namespace);
    let (span, name) = (attributes.iter())
        .filter_map(|&id| Some((schema[id].span, schema[id].kind.with_default()?.0.name)))
        .filter(|&(_, name)| needs_prefix(name))
        .min()?;
    let message = format!(".NET cannot always apply the default of `{}`", schema.show_name(name));
    let note = Diagnostic::note(&NAMESPACED_DEFAULT, message)
        .with_label(span, "it rejects a document that binds no prefix to this namespace")
        .with_help("use `--defaults=drop` if the XSD is for .NET");
    Some(note)
}

/// Why `text` cannot be a default of the type.
fn objection(
    schema: &Schema,
    values: &mut Values,
    id: SimpleTypeId,
    text: &str,
    givers: &[PatternId],
) -> Option<Objection> {
    if let Some(reason) = needs_context(schema, &mut values.checker, id, text) {
        return Some(Objection::NeedsContext(reason));
    } else if givers.iter().any(|&content| values.needs_declaration(&schema.grammar, content, text)) {
        return Some(Objection::NeedsContext("a document need not declare this entity or notation"));
    } else if !fits_source(schema, values, id, text) {
        return Some(Objection::Misfit(text.into()));
    }
    let Some(canonical) = canonical_default(schema, &mut values.checker, id, text) else {
        return minds_spelling(schema, id).then_some(Objection::Respelled(None));
    };
    let fits = (canonical == text || fits_source(schema, values, id, &canonical))
        && givers.iter().all(|&content| values.accepts(&schema.grammar, content, &canonical));
    (!fits).then_some(Objection::Respelled(Some(canonical)))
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
                fits(schema, &mut values.checker, id, text)
                    && WhiteSpace::tokens(text).all(|token| fits_source(schema, values, item, token))
            }
            _ => fits(schema, &mut values.checker, id, text),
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
            if found.is_some() && fits(schema, checker, branch, text) {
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
