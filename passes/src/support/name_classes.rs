//! Operations on many name classes at once.

use rustc_hash::FxHashSet;

use super::collections::distinct;
use super::collections::grouped;
use crate::support::names::{NameClass, QName, Wildcard};

pub fn listing(names: impl IntoIterator<Item = QName>) -> NameClass {
    NameClass { names: distinct(names).into(), wildcard: None }
}

pub fn all_but(names: impl IntoIterator<Item = QName>) -> NameClass {
    Wildcard::any().without(names).into()
}

pub fn union<'a>(classes: impl IntoIterator<Item = &'a NameClass>) -> NameClass {
    let mut result = NameClass::default();
    for class in classes {
        result.names.extend_from_slice(&class.names);
        if let Some(added) = &class.wildcard {
            result.wildcard = Some(result.wildcard.map_or_else(|| added.clone(), |old| old.union(added)));
        }
    }
    let outside = |name: &QName| !result.wildcard.as_ref().is_some_and(|any| any.contains(*name));
    NameClass {
        names: distinct(result.names.iter().copied().filter(outside)).into(),
        wildcard: result.wildcard,
    }
}

/// `NameClass::difference`, in linear time where `from` is only a list.
pub fn minus(from: &NameClass, removed: &NameClass) -> NameClass {
    if from.wildcard.is_some() {
        return from.difference(removed);
    }
    const MOST_SEARCHED: usize = 8;
    let mut names = from.names.clone();
    if from.names.len().min(removed.names.len()) <= MOST_SEARCHED {
        names.retain(|&name| !removed.contains(name));
    } else {
        let listed: FxHashSet<&QName> = removed.names.iter().collect();
        let matched = |name: QName| removed.wildcard.as_ref().is_some_and(|any| any.contains(name));
        names.retain(|name| !listed.contains(name) && !matched(*name));
    }
    NameClass { names, wildcard: None }
}

/// Splits the names of the classes into disjoint sets, each with the indices of the classes that hold it.
pub fn partition(classes: &[&NameClass]) -> Vec<(NameClass, Vec<usize>)> {
    let indexed = || classes.iter().enumerate();
    let mut listed = grouped(indexed().flat_map(|(i, class)| class.names.iter().map(move |&name| (name, i))));
    let mut regions: Vec<(NameClass, Vec<usize>)> = Vec::new();
    for (index, wildcard) in indexed().filter_map(|(i, class)| Some((i, class.wildcard.as_ref()?))) {
        for (_, holders) in listed.iter_mut().filter(|(name, _)| wildcard.contains(**name)) {
            holders.push(index);
        }
        let added = NameClass::from(wildcard.clone().without(listed.keys().copied()));
        let mut split = vec![(minus(&added, &union(regions.iter().map(|(names, _)| names))), vec![index])];
        for (names, holders) in regions {
            let outside = minus(&names, &added);
            split.push((minus(&names, &outside), [holders.as_slice(), &[index]].concat()));
            split.push((outside, holders));
        }
        regions = split.into_iter().filter(|(names, _)| !names.is_empty()).collect();
    }
    listed.into_iter().map(|(name, holders)| (name.into(), holders)).chain(regions).collect()
}
