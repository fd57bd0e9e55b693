//! Mistakes in datatypes, parameters and values.

codes! {}
