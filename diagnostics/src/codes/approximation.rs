//! What the XSD accepts beyond the source schema.

codes! {}
