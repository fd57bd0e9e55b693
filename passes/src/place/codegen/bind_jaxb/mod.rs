//! `bind-jaxb`: with `--jaxb-bindings`, names what would get no name of its own in Java.
//!
//! It follows the way in which xjc derives classes, properties, factory methods and constants from the
//! finished components, and changes none of those.
//!
//! ```text
//! element a: { @lang, @xml:lang }    =>    element a: { @lang, @xml:lang }
//!                                          bind @xml:lang: property XmlLang
//! ```

mod classes;
mod constants;
mod properties;

use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{Companions, Linked, SchemaSet};
use crate::support::identifiers::{Claim, Scopes, pascal_case, qualified_by};
use crate::support::names::QName;
use crate::support::session::Session;

pub fn run(set: &Linked, companions: &mut Companions, session: &mut Session) {
    let classes = classes::all(set, &companions.stand_ins);
    let properties = properties::all(set, &classes);
    let mut bindings = classes::bindings(set, &classes, &properties);
    bindings.extend(properties::bindings(set, &classes, &properties, &bindings));
    companions.bindings = session.options.jaxb.clone().map(|file| (file, bindings));
}

/// Something that xjc makes an identifier for.
struct Named {
    node: XsdNode,
    claim: Claim,
    /// Whether xjc takes the first candidate by itself.
    is_default: bool,
}

/// The identifier of each, and whether it needs a binding.
fn settle(mut scopes: Scopes, all: Vec<Named>) -> Vec<(XsdNode, String, bool)> {
    let (rest, claims): (Vec<_>, Vec<Claim>) =
        all.into_iter().map(|one| ((one.node, one.is_default), one.claim)).unzip();
    let names = scopes.settle(&claims);
    let settled = rest.into_iter().zip(claims).zip(names);
    settled
        .map(|(((node, is_default), claim), name)| {
            let needs_binding = !is_default || name != claim.candidates[0];
            (node, name, needs_binding)
        })
        .collect()
}

/// `Lang`, then `XmlLang`, then `LangAttribute`.
fn candidates(set: &SchemaSet, name: QName, kind: &str) -> Vec<String> {
    let own = pascal_case(&set.names[name.local]);
    let prefix = set.prefixes.get(name.namespace).filter(|_| name.namespace != set[set.entry()].namespace);
    let prefixed = prefix.map(|prefix| pascal_case(prefix) + &own);
    let last = qualified_by(&own, kind);
    [own].into_iter().chain(prefixed).chain([last]).collect()
}
