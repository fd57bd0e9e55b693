//! Comparing content models whose wildcards and names may overlap.

use super::Models;
use crate::support::language::{Letter, Letters, Term};
use crate::support::names::{QName, Symbol, Wildcard};

/// Letters for the kinds of child that only wildcards match are numbered from here.
const FIRST_PROBE: Letter = 1 << 30;

/// A kind of child that each wildcard either matches or does not.
enum Probe {
    /// It has this name, but not the content that the name's declaration asks for.
    Name(QName),
    Namespace(Symbol),
    OtherNamespace,
}

impl Probe {
    fn fits(&self, wildcard: &Wildcard) -> bool {
        match *self {
            Probe::Name(name) => wildcard.contains(name),
            Probe::Namespace(namespace) => wildcard.namespaces.contains(namespace),
            Probe::OtherNamespace => wildcard.namespaces.is_negative(),
        }
    }
}

impl Models {
    /// Whether `wide` provably accepts no children that `narrow` rejects.
    pub fn adds_nothing(&mut self, wide: Term, narrow: Term) -> bool {
        let letters = self.terms.alphabet(wide).union(&self.terms.alphabet(narrow));
        let (alphabet, terms) = (&self.alphabet, &mut self.terms);
        let mut probes = vec![Probe::OtherNamespace];
        probes.extend(alphabet.names(&letters).into_iter().map(Probe::Name));
        for (_, wildcard) in alphabet.wildcards(&letters) {
            probes.extend(wildcard.excluded.iter().copied().map(Probe::Name));
            probes.extend(wildcard.namespaces.listed().iter().copied().map(Probe::Namespace));
        }
        let [wide, narrow] = [wide, narrow].map(|term| {
            terms.substitute(term, &mut |terms, own| {
                let mut children: Letters = own.iter().take_while(|&letter| letter < FIRST_PROBE).collect();
                if let Some(wildcard) = alphabet.union_of_wildcards(own) {
                    let named = letters
                        .iter()
                        .filter(|&letter| alphabet.name(letter).is_some_and(|name| wildcard.contains(name)));
                    let probed = (FIRST_PROBE..).zip(&probes).filter(|(_, probe)| probe.fits(&wildcard));
                    children.add(&named.chain(probed.map(|(letter, _)| letter)).collect());
                }
                terms.letters(children)
            })
        });
        terms.is_covered(wide, narrow)
    }
}
