//! Facts about the built-in types and the facets: derivation, white space, ranges and what applies.

use std::borrow::Cow;
use std::cmp::Ordering;

use thin_vec::ThinVec;

use super::{Builtin, Datatype, Facet, FacetKind, Value};

/// What a type does to a string before it looks at it. Each does more than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum WhiteSpace {
    Preserve,
    Replace,
    Collapse,
}

impl WhiteSpace {
    pub const CHARACTERS: [char; 4] = [' ', '\t', '\n', '\r'];

    pub fn tokens(text: &str) -> impl Iterator<Item = &str> {
        text.split(WhiteSpace::CHARACTERS).filter(|token| !token.is_empty())
    }

    pub fn normalize(self, text: &str) -> Cow<'_, str> {
        if self == WhiteSpace::Preserve || text.bytes().all(|byte| byte > b' ') {
            text.into()
        } else if self == WhiteSpace::Replace {
            text.replace(WhiteSpace::CHARACTERS, " ").into()
        } else {
            WhiteSpace::tokens(text).collect::<Vec<_>>().join(" ").into()
        }
    }
}

impl Builtin {
    /// The type that this one restricts.
    pub fn parent(self) -> Option<Builtin> {
        use Builtin::*;
        Some(match self {
            NormalizedString => String,
            Token => NormalizedString,
            Language | Name | NmToken => Token,
            NcName => Name,
            Id | IdRef | Entity => NcName,
            Integer => Decimal,
            NonPositiveInteger | Long | NonNegativeInteger => Integer,
            NegativeInteger => NonPositiveInteger,
            Int => Long,
            Short => Int,
            Byte => Short,
            UnsignedLong | PositiveInteger => NonNegativeInteger,
            UnsignedInt => UnsignedLong,
            UnsignedShort => UnsignedInt,
            UnsignedByte => UnsignedShort,
            _ => return None,
        })
    }

    pub fn derives_from(self, ancestor: Builtin) -> bool {
        self == ancestor || self.parent().is_some_and(|parent| parent.derives_from(ancestor))
    }

    /// The type whose values this one's are. A list type is its own.
    pub fn primitive(self) -> Builtin {
        self.parent().map_or(self, Builtin::primitive)
    }

    /// The items of a built-in list type.
    pub fn item(self) -> Option<Builtin> {
        match self {
            Builtin::NmTokens => Some(Builtin::NmToken),
            Builtin::IdRefs => Some(Builtin::IdRef),
            Builtin::Entities => Some(Builtin::Entity),
            _ => None,
        }
    }

    pub fn white_space(self) -> WhiteSpace {
        match self {
            Builtin::String => WhiteSpace::Preserve,
            Builtin::NormalizedString => WhiteSpace::Replace,
            _ => WhiteSpace::Collapse,
        }
    }

    /// Whether a value has one spelling, apart from white space.
    pub fn is_textual(self) -> bool {
        matches!(self.primitive(), Builtin::String | Builtin::AnyUri) || self.item().is_some()
    }

    pub fn is_qualified_name(self) -> bool {
        matches!(self, Builtin::QName | Builtin::Notation)
    }

    /// Whether a string fits only if the document declares it, as an entity or a notation.
    pub fn needs_declaration(self) -> bool {
        matches!(self, Builtin::Entity | Builtin::Entities | Builtin::Notation)
    }

    pub fn is_moment(self) -> bool {
        use Builtin::*;
        matches!(self, DateTime | Date | Time | GYearMonth | GYear | GMonthDay | GDay | GMonth)
    }

    /// The least and the greatest value of an integer type. The ends of `i128` stand for no bound.
    pub fn integer_range(self) -> Option<(i128, i128)> {
        use Builtin::*;
        let signed = |bits: u32| (-(1 << (bits - 1)), (1 << (bits - 1)) - 1);
        let unsigned = |bits: u32| (0, (1 << bits) - 1);
        Some(match self {
            Integer => (i128::MIN, i128::MAX),
            NonPositiveInteger => (i128::MIN, 0),
            NegativeInteger => (i128::MIN, -1),
            NonNegativeInteger => (0, i128::MAX),
            PositiveInteger => (1, i128::MAX),
            Long => signed(64),
            Int => signed(32),
            Short => signed(16),
            Byte => signed(8),
            UnsignedLong => unsigned(64),
            UnsignedInt => unsigned(32),
            UnsignedShort => unsigned(16),
            UnsignedByte => unsigned(8),
            _ => return None,
        })
    }

    pub fn has_facet(self, facet: FacetKind) -> bool {
        use Builtin::*;
        match facet {
            FacetKind::Pattern => true,
            FacetKind::Length | FacetKind::MinLength | FacetKind::MaxLength => {
                self.is_textual() || matches!(self, HexBinary | Base64Binary)
            }
            FacetKind::TotalDigits | FacetKind::FractionDigits => self.primitive() == Decimal,
            _ => self.is_moment() || matches!(self.primitive(), Decimal | Float | Double | Duration),
        }
    }

    /// Whether all spellings of a value of `other` are alike to this type: one value, or none.
    pub fn reads_alike(self, other: Builtin) -> bool {
        let same_values =
            self.primitive() == other.primitive() && (other != Builtin::Decimal || self == other);
        let reads_text = other.is_textual() && !self.is_qualified_name();
        self.white_space() >= other.white_space() && (reads_text || same_values)
    }

    /// Whether every string is in its lexical space, once normalized.
    pub fn is_any_string(self) -> bool {
        Builtin::Token.derives_from(self)
    }
}

impl Datatype {
    pub fn is_any_string(&self) -> bool {
        self.base.is_any_string() && self.facets.is_empty()
    }
}

impl From<Builtin> for Datatype {
    fn from(base: Builtin) -> Datatype {
        Datatype { base, facets: ThinVec::new() }
    }
}

impl FacetKind {
    pub fn is_lower_bound(self) -> bool {
        matches!(self, FacetKind::MinInclusive | FacetKind::MinExclusive)
    }

    pub fn is_upper_bound(self) -> bool {
        matches!(self, FacetKind::MaxInclusive | FacetKind::MaxExclusive)
    }

    pub fn is_bound(self) -> bool {
        self.is_lower_bound() || self.is_upper_bound()
    }

    /// Whether a value, a length or a number of digits passes that compares so with the facet's.
    pub fn allows(self, order: Ordering) -> bool {
        use FacetKind::*;
        match self {
            Length | Pattern => order.is_eq(),
            MinLength | MinInclusive => order.is_ge(),
            MinExclusive => order.is_gt(),
            MaxLength | MaxInclusive | TotalDigits | FractionDigits => order.is_le(),
            MaxExclusive => order.is_lt(),
        }
    }
}

impl Facet {
    pub fn new(kind: FacetKind, value: impl ToString) -> Facet {
        Facet { kind, value: value.to_string().into() }
    }

    /// The value of a length or a number of digits.
    pub fn count(&self) -> Option<usize> {
        match Value::parse(Builtin::NonNegativeInteger, &self.value)? {
            Value::Decimal(number) => Some(number.truncated().try_into().unwrap_or(usize::MAX)),
            _ => None,
        }
    }
}
