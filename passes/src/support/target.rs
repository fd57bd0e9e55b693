//! What the output is for: what its language can say, and whose faults it must avoid.
//!
//! The version and the profile are private here. A pass asks for the ability that it needs, such as
//! [`Target::has_assertions`], so another output language only has to answer the same questions.

use crate::support::quirks::{Quirk, Validator};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum XsdVersion {
    #[default]
    V1_0,
    V1_1,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Profile {
    /// As tight and as close to the source as can be.
    #[default]
    Default,
    /// Shapes that code generators bind well.
    Codegen,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Target {
    version: XsdVersion,
    profile: Profile,
}

impl Target {
    pub const XSD_1_0: Target = Target { version: XsdVersion::V1_0, profile: Profile::Default };

    pub fn with_version(self, version: XsdVersion) -> Target {
        Target { version, ..self }
    }

    pub fn with_profile(self, profile: Profile) -> Target {
        Target { profile, ..self }
    }

    /// The version of XSD that the output must declare as its least, if 1.0 will not do.
    pub fn min_version(self) -> Option<&'static str> {
        self.is_1_1().then_some("1.1")
    }

    /// Whether a type can carry XPath tests, as `xs:assert`.
    pub fn has_assertions(self) -> bool {
        self.is_1_1()
    }

    /// Whether counts of children and exclusive attributes are stated as `xs:key` and `xs:unique`. Where there
    /// are assertions, those state them more plainly.
    pub fn counts_with_keys(self) -> bool {
        !self.has_assertions()
    }

    /// Whether an element's attributes can choose its type, as with `xs:alternative`.
    pub fn has_type_alternatives(self) -> bool {
        self.is_1_1()
    }

    /// Whether a wildcard can leave out any names and namespaces, and not only those of `##other`.
    pub fn has_wildcard_exclusions(self) -> bool {
        self.is_1_1()
    }

    /// Whether an element wins over a wildcard that matches it too, so that `a?, any` is deterministic.
    pub fn prefers_elements_to_wildcards(self) -> bool {
        self.is_1_1()
    }

    /// Whether an unordered group can hold wildcards and repeated elements, such as `a & b*`.
    pub fn has_general_all_groups(self) -> bool {
        self.is_1_1()
    }

    /// Whether an element can have more than one ID attribute.
    pub fn allows_several_ids(self) -> bool {
        self.is_1_1()
    }

    /// Whether an ID attribute can have a default.
    pub fn allows_id_defaults(self) -> bool {
        self.is_1_1()
    }

    /// Whether the output avoids the shapes that code generators bind badly, even if it then accepts more.
    pub fn serves_generators(self) -> bool {
        self.profile == Profile::Codegen
    }

    /// Whether the output must work in this validator.
    pub fn serves(self, validator: Validator) -> bool {
        self.is_1_1() == matches!(validator, Validator::XercesJ11 | Validator::Xmlschema)
    }

    /// Whether the output must steer clear of this fault.
    pub fn avoids(self, quirk: &Quirk) -> bool {
        quirk.is_always_avoided || quirk.validators.iter().any(|&validator| self.serves(validator))
    }

    fn is_1_1(self) -> bool {
        self.version == XsdVersion::V1_1
    }
}
