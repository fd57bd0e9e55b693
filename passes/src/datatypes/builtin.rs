//! How the built-in types derive from each other, and how they treat white space.

use std::borrow::Cow;

use super::{Builtin, Datatype};

/// What a type does to a string before it looks at it. Each does more than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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

    pub fn is_blank(text: &str) -> bool {
        WhiteSpace::tokens(text).next().is_none()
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
        Datatype { base, facets: Vec::new() }
    }
}
