//! Comparing content models whose wildcards and names may overlap.

use super::Models;
use crate::ir::intermediate::{ChildKey, ElementId, ParticleId, ParticleKind, Schema, Stage, TypeId};
use crate::support::language::{Count, Letter, Letters, Term};
use crate::support::names::{QName, Symbol, Wildcard};
use crate::support::options::XsdVersion;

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

/// A short run of children that a type's particle and keys accept and its sources do not, if one without
/// wildcards is found.
pub fn order_witness(
    schema: &Schema<impl Stage>,
    type_id: TypeId,
    version: XsdVersion,
) -> Option<Vec<ElementId>> {
    let particle = schema[type_id].content.particle()?;
    let mut models = Models::default();
    let (written, source) = (models.term(schema, particle), models.of_sources(schema, type_id, version));
    let names = models.alphabet.names.len() as Letter;
    let named = models.terms.substitute(written, &mut |terms, letters| {
        terms.letters(letters.iter().take_while(|&letter| letter < names).collect())
    });
    let count = |key: &ChildKey| Count {
        letters: key.children.iter().map(|&name| models.alphabet.name_letter(name)).collect(),
        required: key.required,
    };
    let counts: Vec<Count> = schema[type_id].keys.iter().map(count).collect();
    let uncounted = models.terms.uncounted(source, &counts);
    let mut word = models.terms.excess(named, uncounted).ok()??;
    for count in counts.iter().filter(|count| count.required) {
        if !word.iter().any(|&letter| count.letters.contains(letter)) {
            let letter = count.letters.iter().next()?;
            let mut longer = (0..=word.len()).map(|at| [&word[..at], &[letter], &word[at..]].concat());
            word = longer.find(|longer| models.terms.has_word(named, longer.iter().copied()))?;
        }
    }
    word.into_iter().map(|letter| models.element_with(schema, particle, letter)).collect()
}

impl Models {
    fn element_with(
        &mut self,
        schema: &Schema<impl Stage>,
        particle: ParticleId,
        letter: Letter,
    ) -> Option<ElementId> {
        let term = self.term(schema, particle);
        match &schema[particle].kind {
            _ if !self.terms.alphabet(term).contains(letter) => None,
            ParticleKind::Element(element) => Some(*element),
            ParticleKind::Ref(define) => self.element_with(schema, schema.group(*define), letter),
            kind => kind.children().iter().find_map(|&part| self.element_with(schema, part, letter)),
        }
    }
}
