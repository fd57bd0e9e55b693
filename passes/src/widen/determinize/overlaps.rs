//! Removes overlaps between wildcards and other letters, so that a model can be treated as a language.

use rustc_hash::FxHashMap;

use crate::analysis::models::Models;
use crate::analysis::writable_wildcards::writable_in_1_0;
use crate::ir::intermediate::{ParticleId, ParticleKind, Schema};
use crate::support::language::{Letter, Letters, Term};
use crate::support::names::{Namespaces, Symbol, Wildcard};
use crate::support::target::Target;

/// Each attempt is coarser than the one before. The first splits the wildcards by namespace, and gives a
/// name its namespace's part. The second unites the overlapping letters. The third unites all wildcards
/// and every name in them, after which nothing can overlap.
pub fn separate(
    schema: &Schema,
    models: &mut Models,
    term: Term,
    overlapping: &Letters,
    attempt: usize,
    target: Target,
) -> Term {
    let all = models.terms.alphabet(term);
    let mut involved = if attempt < 2 { overlapping.clone() } else { (*all).clone() };
    let can_split = attempt == 0
        && models.alphabet.wildcards(&involved).all(|(_, wildcard)| wildcard.excluded.is_empty());
    let Some(union) = models.alphabet.union_of_wildcards(&involved) else { return term };
    let union = if !target.has_wildcard_exclusions() {
        writable_in_1_0(&union, &schema.imported, |_| 0)
    } else {
        union
    };
    involved = all
        .iter()
        .filter(|&letter| {
            (attempt == 1 || involved.contains(letter)) && models.alphabet.overlaps(&union, letter)
        })
        .collect();
    let replacements: FxHashMap<Letter, Letters> = if can_split {
        split(models, &involved)
    } else {
        let wildcards = models
            .alphabet
            .union_of_wildcards(&involved)
            .map_or(union.clone(), |others| others.union(&union));
        let united = Letters::single(models.alphabet.wildcard_letter(&wildcards));
        involved.iter().map(|letter| (letter, united.clone())).collect()
    };
    models.terms.substitute(term, &mut |terms, letters| {
        let mut replaced = letters.difference(&involved);
        letters.intersection(&involved).iter().for_each(|letter| replaced.add(&replacements[&letter]));
        terms.letters(replaced)
    })
}

fn split(models: &mut Models, letters: &Letters) -> FxHashMap<Letter, Letters> {
    let alphabet = &mut models.alphabet;
    let mut namespaces: Vec<Symbol> = alphabet.names(letters).iter().map(|name| name.namespace).collect();
    namespaces.extend(alphabet.wildcards(letters).flat_map(|(_, wildcard)| wildcard.namespaces.listed()));
    namespaces.sort_unstable();
    namespaces.dedup();
    let singles = namespaces.iter().map(|&namespace| Namespaces::Only(vec![namespace]));
    let parts: Vec<Wildcard> =
        singles.chain([Namespaces::AllBut(namespaces.clone())]).map(Wildcard::of).collect();
    let mut replacements = FxHashMap::default();
    for letter in letters.iter() {
        let own: Vec<&Wildcard> = parts.iter().filter(|part| alphabet.overlaps(part, letter)).collect();
        replacements.insert(letter, own.into_iter().map(|part| alphabet.wildcard_letter(part)).collect());
    }
    replacements
}

/// Whether XSD can write the wildcards that a rewrite has put into a particle.
pub fn are_writable(schema: &Schema, particle: ParticleId, target: Target) -> bool {
    match &schema[particle].kind {
        _ if target.has_wildcard_exclusions() => true,
        ParticleKind::Any(wildcard) => writable_in_1_0(wildcard, &schema.imported, |_| 0) == *wildcard,
        kind => kind.children().iter().all(|&part| are_writable(schema, part, target)),
    }
}
