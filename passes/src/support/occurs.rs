//! How often something may occur.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Occurs {
    pub min: u32,
    /// `None` is unbounded.
    pub max: Option<u32>,
}

impl Occurs {
    pub const NEVER: Occurs = Occurs { min: 0, max: Some(0) };
    pub const ONCE: Occurs = Occurs { min: 1, max: Some(1) };
    pub const OPTIONAL: Occurs = Occurs { min: 0, max: Some(1) };
    pub const ZERO_OR_MORE: Occurs = Occurs { min: 0, max: None };
    pub const ONE_OR_MORE: Occurs = Occurs { min: 1, max: None };

    /// The count in a sequence of the two.
    pub fn plus(self, other: Occurs) -> Occurs {
        let max = self.max.zip(other.max).map(|(a, b)| a.saturating_add(b));
        Occurs { min: self.min.saturating_add(other.min), max }
    }

    /// The count in a choice of the two.
    pub fn or(self, other: Occurs) -> Occurs {
        Occurs { min: self.min.min(other.min), max: self.max.zip(other.max).map(|(a, b)| a.max(b)) }
    }

    /// The one count that says this count inside `outer`, if there is one.
    pub fn nested_in(self, outer: Occurs) -> Option<Occurs> {
        (self.min <= 1 || outer == Occurs::ONCE).then(|| self.times(outer))
    }

    /// The count when one is repeated as the other says.
    pub fn times(self, other: Occurs) -> Occurs {
        if self == Occurs::NEVER || other == Occurs::NEVER {
            return Occurs::NEVER;
        }
        let max = self.max.zip(other.max).map(|(a, b)| a.saturating_mul(b));
        Occurs { min: self.min.saturating_mul(other.min), max }
    }
}
