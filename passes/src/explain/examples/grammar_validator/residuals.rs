//! What a pattern leaves to match of an element's children, for each set of attributes that it can take.

use smallvec::SmallVec;

use crate::support::language::Term;

/// Sorted by the bit set of the attributes taken. Most have one entry or none.
#[derive(Clone, Default)]
pub struct Residuals(SmallVec<[(u64, Term); 2]>);

impl Residuals {
    pub fn new() -> Residuals {
        Residuals::default()
    }

    pub fn entries(&self) -> &[(u64, Term)] {
        &self.0
    }

    pub fn get(&self, taken: u64) -> Term {
        self.place(taken).map_or(Term::NOTHING, |index| self.0[index].1)
    }

    /// `join` gets the term that the set has already.
    pub fn insert(&mut self, taken: u64, term: Term, join: impl FnOnce(Term) -> Term) {
        match self.place(taken) {
            Ok(index) => self.0[index].1 = join(self.0[index].1),
            Err(index) if index == self.0.len() => self.0.push((taken, term)),
            Err(index) => self.0.insert(index, (taken, term)),
        }
    }

    fn place(&self, taken: u64) -> Result<usize, usize> {
        self.0.binary_search_by_key(&taken, |entry| entry.0)
    }
}

impl FromIterator<(u64, Term)> for Residuals {
    fn from_iter<I: IntoIterator<Item = (u64, Term)>>(entries: I) -> Residuals {
        let mut all = Residuals::new();
        entries.into_iter().for_each(|(taken, term)| all.insert(taken, term, |_| term));
        all
    }
}
