//! Small operations on lists that keep their order.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

/// The values of each key, with the keys in order of appearance.
pub fn grouped<K: Eq + std::hash::Hash, V>(
    pairs: impl IntoIterator<Item = (K, V)>,
) -> IndexMap<K, Vec<V>, FxBuildHasher> {
    let mut groups = IndexMap::<K, Vec<V>, FxBuildHasher>::default();
    for (key, value) in pairs {
        groups.entry(key).or_default().push(value);
    }
    groups
}

pub fn distinct<T: Eq + std::hash::Hash>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    items.into_iter().collect::<IndexSet<T, FxBuildHasher>>().into_iter().collect()
}

/// The one item, or else all of them.
pub fn only<T>(items: Vec<T>) -> Result<T, Vec<T>> {
    <[T; 1]>::try_from(items).map(|[item]| item)
}
