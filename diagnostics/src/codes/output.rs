//! Remarks on the shape of the XSD.

codes! {}
