//! From the legal form to files of XSD components with every decision taken.
//!
//! No pass here but `use-imports` changes which documents are valid, apart from which elements may be the root.

pub(crate) mod check_legality;
pub(crate) mod codegen;
pub(crate) mod layout;
pub(crate) mod quirks;
pub(crate) mod style;
