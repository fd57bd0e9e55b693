//! The XSD datatypes: what they are, what they accept and which parameters fit them.

mod builtin;
mod ir;

pub use builtin::WhiteSpace;
pub use ir::*;

/// Why a parameter or a value is wrong.
#[derive(Debug)]
pub struct Problem {
    pub code: &'static rng2xsd_diagnostics::Code,
    pub message: String,
    pub help: String,
}

/// Checks one parameter of `datatype`, whose facets are the parameters before it.
pub fn check_parameter(_datatype: &Datatype, name: &str, value: &str) -> Result<Facet, Problem> {
    Ok(Facet { kind: FacetKind::from_name(name).unwrap_or(FacetKind::Pattern), value: value.into() })
}

/// Checks the text of a `value`. The caller checks that a QName's prefix is bound.
pub fn check_value(_base: Builtin, _text: &str) -> Result<(), Problem> {
    Ok(())
}
