//! A set of an arena's ids, for the traversals that meet most of them.

use std::marker::PhantomData;

use la_arena::Idx;

#[derive(Clone)]
pub struct IdSet<T> {
    members: Vec<bool>,
    kind: PhantomData<Idx<T>>,
}

impl<T> Default for IdSet<T> {
    fn default() -> IdSet<T> {
        IdSet { members: Vec::new(), kind: PhantomData }
    }
}

impl<T> IdSet<T> {
    pub fn contains(&self, id: Idx<T>) -> bool {
        self.members.get(index_of(id)) == Some(&true)
    }

    pub fn iter(&self) -> impl Iterator<Item = Idx<T>> + '_ {
        let members = (0u32..).zip(&self.members).filter(|(_, is_member)| **is_member);
        members.map(|(index, _)| Idx::from_raw(index.into()))
    }

    /// Whether it is new.
    #[inline]
    pub fn insert(&mut self, id: Idx<T>) -> bool {
        match self.members.get_mut(index_of(id)) {
            Some(is_member) => !std::mem::replace(is_member, true),
            None => self.insert_beyond_end(index_of(id)),
        }
    }

    #[cold]
    fn insert_beyond_end(&mut self, index: usize) -> bool {
        let mut members = vec![false; (index + 1).next_power_of_two().max(1024)];
        members[..self.members.len()].copy_from_slice(&self.members);
        members[index] = true;
        self.members = members;
        true
    }
}

pub fn index_of<T>(id: Idx<T>) -> usize {
    id.into_raw().into_u32() as usize
}
