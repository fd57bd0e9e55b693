//! What all levels share. Nothing here knows an intermediate representation.

pub mod allowances;
pub mod annotations;
pub mod answer;
pub mod budgets;
pub mod bytes;
pub mod collections;
pub mod datatypes;
pub mod document;
pub mod file_names;
pub mod graphs;
pub mod id_set;
pub mod identifiers;
pub mod language;
pub mod lexical;
pub mod limits;
pub mod name_classes;
pub mod names;
pub mod occurs;
pub mod options;
pub mod quirks;
pub mod report;
pub mod session;
pub mod stack;
pub mod target;
pub mod value_prefixes;
pub mod xml_text;
