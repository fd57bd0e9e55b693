//! Datatypes as a schema names them.

use thin_vec::ThinVec;

use crate::support::names::Symbol;

/// Declares an enum whose variants have a name in XSD.
macro_rules! named {
    ($(#[$doc:meta])* $kind:ident { $($variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $kind {
            $($variant,)*
        }

        impl $kind {
            pub const ALL: &[$kind] = &[$($kind::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $($kind::$variant => $name,)*
                }
            }

            pub fn from_name(name: &str) -> Option<$kind> {
                match name {
                    $($name => Some($kind::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

named! {
    /// The built-in types of XSD. RELAX NG's own `string` and `token` mean the same as XSD's.
    Builtin {
        String = "string",
        NormalizedString = "normalizedString",
        Token = "token",
        Language = "language",
        Name = "Name",
        NcName = "NCName",
        NmToken = "NMTOKEN",
        NmTokens = "NMTOKENS",
        Id = "ID",
        IdRef = "IDREF",
        IdRefs = "IDREFS",
        Entity = "ENTITY",
        Entities = "ENTITIES",
        QName = "QName",
        Notation = "NOTATION",
        AnyUri = "anyURI",
        Boolean = "boolean",
        Decimal = "decimal",
        Integer = "integer",
        NonPositiveInteger = "nonPositiveInteger",
        NegativeInteger = "negativeInteger",
        Long = "long",
        Int = "int",
        Short = "short",
        Byte = "byte",
        NonNegativeInteger = "nonNegativeInteger",
        UnsignedLong = "unsignedLong",
        UnsignedInt = "unsignedInt",
        UnsignedShort = "unsignedShort",
        UnsignedByte = "unsignedByte",
        PositiveInteger = "positiveInteger",
        Float = "float",
        Double = "double",
        Duration = "duration",
        DateTime = "dateTime",
        Date = "date",
        Time = "time",
        GYearMonth = "gYearMonth",
        GYear = "gYear",
        GMonthDay = "gMonthDay",
        GDay = "gDay",
        GMonth = "gMonth",
        HexBinary = "hexBinary",
        Base64Binary = "base64Binary",
    }
}

named! {
    /// The facets that RELAX NG allows as parameters.
    FacetKind {
        Length = "length",
        MinLength = "minLength",
        MaxLength = "maxLength",
        Pattern = "pattern",
        MinInclusive = "minInclusive",
        MinExclusive = "minExclusive",
        MaxInclusive = "maxInclusive",
        MaxExclusive = "maxExclusive",
        TotalDigits = "totalDigits",
        FractionDigits = "fractionDigits",
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Facet {
    pub kind: FacetKind,
    pub value: Box<str>,
}

/// A built-in type with parameters, all of which apply.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Datatype {
    pub base: Builtin,
    pub facets: ThinVec<Facet>,
}

/// The content of a `value` pattern.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    pub base: Builtin,
    /// As written; for a QName or NOTATION, its local part.
    pub text: Box<str>,
    /// The namespace of a QName or NOTATION.
    pub namespace: Option<Symbol>,
}
