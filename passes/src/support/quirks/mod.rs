//! What validators get wrong. A pass asks here before it writes a legal construct that one of them misreads.

pub mod alternatives;
pub mod datatypes;
pub mod structures;
pub mod texts;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Validator {
    XercesJ,
    XercesC,
    Libxml2,
    DotNet,
    /// The build of Xerces-J for XSD 1.1.
    XercesJ11,
    Xmlschema,
}

/// A fault of some validators on a legal XSD.
pub struct Quirk {
    pub validators: &'static [Validator],
    /// Whether it is avoided even in the output that those validators do not read.
    pub is_always_avoided: bool,
}

impl Quirk {
    const fn of(validators: &'static [Validator]) -> Quirk {
        Quirk { validators, is_always_avoided: false }
    }

    const fn always(self) -> Quirk {
        Quirk { is_always_avoided: true, ..self }
    }
}
