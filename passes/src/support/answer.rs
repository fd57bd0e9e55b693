//! The result of a search that can prove that there is nothing to find.

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer<T> {
    Found(T),
    /// It is proved that there is none.
    None,
    /// None was found, but there may be one: a budget ran out, or the proof is beyond the search.
    Unknown,
}

impl<T> Answer<T> {
    pub fn found(self) -> Option<T> {
        if let Answer::Found(found) = self { Some(found) } else { None }
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Answer<U> {
        match self {
            Answer::Found(found) => Answer::Found(change(found)),
            Answer::None => Answer::None,
            Answer::Unknown => Answer::Unknown,
        }
    }
}
