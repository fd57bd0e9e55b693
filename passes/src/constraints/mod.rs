//! What XSD 1.0 cannot say, in one representation that prints as XSD 1.1 or as Schematron.

#[derive(Default)]
pub struct Constraints {}
