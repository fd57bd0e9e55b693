//! The result of a search that can prove that there is nothing to find.

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer<T> {
    Found(T),
    /// It is proved that there is none.
    None,
    /// None was found, but there may be one: a budget ran out, or the proof is beyond the search.
    Unknown,
}
