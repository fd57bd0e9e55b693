//! What validators get wrong on a legal XSD: one record for each fault that the output avoids.
//!
//! A pass asks [`Target::avoids`](super::target::Target::avoids) before it writes the construct. The functions beside
//! a record say which values it concerns, or what to write instead. docs/validators.md lists the records.

/// Defines a constant for each record, and `ALL`. The comment of a record is its `fault`.
macro_rules! quirks {
    ($($(#[doc = $fault:literal])+ $name:ident in $($validator:ident),+ { $($field:ident: $value:expr),+ })*) => {
        $($(#[doc = $fault])+
        #[allow(clippy::needless_update, reason = "a record may give every field")]
        pub const $name: &super::Quirk = &super::Quirk {
            validators: &[$(super::Validator::$validator),+],
            fault: concat!($($fault),+),
            $($field: $value,)+
            ..super::BLANK
        };)*

        pub(super) const ALL: &[&super::Quirk] = &[$($name),*];
    };
}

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

pub struct Quirk {
    pub validators: &'static [Validator],
    pub fault: &'static str,
    /// What the output does instead, as a sentence without its subject.
    pub remedy: &'static str,
    /// A small schema in tests/cases that would meet the fault.
    pub case: &'static str,
    /// The address of a public report of the fault.
    pub report: Option<&'static str>,
    /// Whether it is avoided even in the output that its validators do not read.
    pub is_always_avoided: bool,
}

const BLANK: Quirk =
    Quirk { validators: &[], fault: "", remedy: "", case: "", report: None, is_always_avoided: false };

pub fn all() -> impl Iterator<Item = &'static Quirk> {
    [structures::ALL, alternatives::ALL, datatypes::ALL].into_iter().flatten().copied()
}
