//! A sparse bit set: its cost follows what it holds, not the size of the alphabet.

use std::cmp::Ordering;

use smallvec::SmallVec;

pub type Letter = u32;

/// Blocks of 64 letters, sorted by their number. No block is empty.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Letters(SmallVec<[(u32, u64); 2]>);

impl Clone for Letters {
    fn clone(&self) -> Letters {
        match self.0[..] {
            [only] => Letters(SmallVec::from_buf_and_len([only, only], 1)),
            ref blocks => Letters(SmallVec::from_slice(blocks)),
        }
    }
}

impl Letters {
    pub fn single(letter: Letter) -> Letters {
        Letters(SmallVec::from_buf_and_len([(letter / 64, 1 << (letter % 64)), (0, 0)], 1))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|(_, bits)| bits.count_ones() as usize).sum()
    }

    pub fn contains(&self, letter: Letter) -> bool {
        self.bits(letter / 64) >> (letter % 64) & 1 == 1
    }

    pub fn iter(&self) -> impl Iterator<Item = Letter> + '_ {
        self.starting_at(0)
    }

    /// The letters from `first` on, which is a multiple of 64.
    pub fn starting_at(&self, first: Letter) -> impl Iterator<Item = Letter> + '_ {
        let skipped = self.0.partition_point(|&(block, _)| block < first / 64);
        self.0[skipped..].iter().flat_map(|&(block, bits)| {
            std::iter::successors(Some(bits), |rest| Some(rest & (rest - 1)).filter(|&rest| rest != 0))
                .map(move |rest| block * 64 + rest.trailing_zeros())
        })
    }

    /// All blocks on top of each other: a quick test of which letters are surely absent.
    pub fn folded(&self) -> u64 {
        self.0.iter().fold(0, |all, (_, bits)| all | bits)
    }

    pub fn insert(&mut self, letter: Letter) {
        self.add_block(letter / 64, 1 << (letter % 64));
    }

    pub fn add(&mut self, other: &Letters) {
        if other.0.len() <= 8 {
            other.0.iter().for_each(|&(block, bits)| self.add_block(block, bits));
        } else {
            *self = self.union(other);
        }
    }

    pub fn union(&self, other: &Letters) -> Letters {
        let mut blocks = SmallVec::with_capacity(self.0.len().max(other.0.len()));
        let (mut left, mut right) = (self.0.as_slice(), other.0.as_slice());
        while let (Some(&a), Some(&b)) = (left.first(), right.first()) {
            let (block, from_left, from_right) = match a.0.cmp(&b.0) {
                Ordering::Less => (a, 1, 0),
                Ordering::Greater => (b, 0, 1),
                Ordering::Equal => ((a.0, a.1 | b.1), 1, 1),
            };
            blocks.push(block);
            (left, right) = (&left[from_left..], &right[from_right..]);
        }
        blocks.extend(left.iter().chain(right).copied());
        Letters(blocks)
    }

    pub fn intersection(&self, other: &Letters) -> Letters {
        let (small, large) = if self.0.len() < other.0.len() { (self, other) } else { (other, self) };
        small.masked(|block| large.bits(block))
    }

    pub fn difference(&self, other: &Letters) -> Letters {
        self.masked(|block| !other.bits(block))
    }

    pub fn intersects(&self, other: &Letters) -> bool {
        if let ([a], [b]) = (&self.0[..], &other.0[..]) {
            return a.0 == b.0 && a.1 & b.1 != 0;
        }
        let (small, large) = if self.0.len() < other.0.len() { (self, other) } else { (other, self) };
        small.0.iter().any(|&(block, bits)| bits & large.bits(block) != 0)
    }

    pub fn is_subset(&self, other: &Letters) -> bool {
        self.0.iter().all(|&(block, bits)| bits & !other.bits(block) == 0)
    }

    fn bits(&self, block: u32) -> u64 {
        self.place(block).map_or(0, |index| self.0[index].1)
    }

    /// Where a block is, or else where it belongs.
    #[inline]
    fn place(&self, block: u32) -> Result<usize, usize> {
        match self.0[..] {
            [] => Err(0),
            [(first, _), ..] if first == block => Ok(0),
            [.., (last, _)] if last == block => Ok(self.0.len() - 1),
            [.., (last, _)] if last < block => Err(self.0.len()),
            ref blocks => blocks.binary_search_by_key(&block, |entry| entry.0),
        }
    }

    fn add_block(&mut self, block: u32, bits: u64) {
        match self.place(block) {
            Ok(index) => self.0[index].1 |= bits,
            Err(index) if index == self.0.len() => self.0.push((block, bits)),
            Err(index) => self.0.insert(index, (block, bits)),
        }
    }

    fn masked(&self, mask: impl Fn(u32) -> u64) -> Letters {
        let mut kept = Letters::default();
        let blocks = self.0.iter().map(|&(block, bits)| (block, bits & mask(block)));
        blocks.filter(|&(_, bits)| bits != 0).for_each(|block| kept.0.push(block));
        kept
    }
}

impl FromIterator<Letter> for Letters {
    fn from_iter<I: IntoIterator<Item = Letter>>(letters: I) -> Letters {
        let mut set = Letters::default();
        letters.into_iter().for_each(|letter| set.insert(letter));
        set
    }
}
