//! Repairs of a choice that keep its structure: dropping repeats, and factoring out a shared start or end.

use super::Determinizer;
use super::clashes::compete;
use crate::ir::intermediate::rewrite::Site;
use crate::ir::intermediate::{ParticleId, ParticleKind, Schema};
use crate::support::language::{Letters, Term};
use crate::support::occurs::Occurs;

#[derive(Clone, Copy)]
enum End {
    Front,
    Back,
}

impl Determinizer {
    /// Replaces each set of alternatives that can start alike. The others stay as they are.
    pub(super) fn repair_alternatives(
        &mut self,
        site: &mut Site,
        alternatives: &[ParticleId],
    ) -> Vec<ParticleId> {
        let (mut sets, mut seen): (Vec<(Letters, Vec<ParticleId>)>, _) = (Vec::new(), Letters::default());
        for &alternative in alternatives {
            let first = self.summary(site.schema, alternative).first.clone();
            let alphabet = &self.models.alphabet;
            let is_rival = |set: &(Letters, _)| compete(&set.0, &first, alphabet);
            let place = if compete(&seen, &first, alphabet) { sets.iter().position(is_rival) } else { None };
            let place = place.unwrap_or(sets.len());
            let (mut letters, mut members) = (first.clone(), Vec::new());
            for (own, rivals) in sets.extract_if(place.., |set| is_rival(set)) {
                letters.add(&own);
                members.extend(rivals);
            }
            members.push(alternative);
            sets.insert(place, (letters, members));
            seen.add(&first);
        }
        sets.into_iter().map(|(_, rivals)| self.unite(site, rivals)).collect()
    }

    fn unite(&mut self, site: &mut Site, rivals: Vec<ParticleId>) -> ParticleId {
        let rivals = self.without_repeats(site.schema, rivals);
        if let [only] = rivals[..] {
            return only;
        }
        self.factor(site, &rivals, End::Front)
            .or_else(|| self.factor(site, &rivals, End::Back))
            .unwrap_or_else(|| {
                let choice = site.schema.join(ParticleKind::Choice, &rivals, site.schema[rivals[0]].span);
                self.rewrite(site, choice)
            })
    }

    /// Drops the alternatives that equal another, or that are a choice among some of another's elements.
    fn without_repeats(&mut self, schema: &Schema, rivals: Vec<ParticleId>) -> Vec<ParticleId> {
        if rivals.len() == 1 {
            return rivals;
        }
        let mut kept: Vec<(ParticleId, Term)> = Vec::new();
        for rival in rivals {
            let term = self.models.term(schema, rival);
            let terms = &self.models.terms;
            let is_within = |a, b| {
                a == b || terms.as_letters(a).zip(terms.as_letters(b)).is_some_and(|(a, b)| a.is_subset(b))
            };
            if !kept.iter().any(|&(_, other)| is_within(term, other)) {
                kept.retain(|&(_, other)| !is_within(other, term));
                kept.push((rival, term));
            }
        }
        kept.into_iter().map(|(rival, _)| rival).collect()
    }

    fn factor(&mut self, site: &mut Site, rivals: &[ParticleId], end: End) -> Option<ParticleId> {
        let span = site.schema[rivals[0]].span;
        let mut rests: Vec<Vec<ParticleId>> = rivals.iter().map(|&rival| vec![rival]).collect();
        let mut shared = Vec::new();
        while let Some(item) = self.take_shared(site.schema, &mut rests, end) {
            shared.push(item);
        }
        shared.first()?;
        let mut alternatives = Vec::new();
        for mut rest in rests.iter().filter(|rest| !rest.is_empty()).cloned() {
            if let End::Front = end {
                rest.reverse();
            }
            alternatives.push(site.schema.join(ParticleKind::Sequence, &rest, span));
        }
        if !alternatives.is_empty() {
            let choice = site.schema.join(ParticleKind::Choice, &alternatives, span);
            let choice = self.repair(site, choice);
            let occurs = if alternatives.len() < rests.len() { Occurs::OPTIONAL } else { Occurs::ONCE };
            shared.push(site.schema.repeat(choice, occurs, span));
        }
        if let End::Back = end {
            shared.reverse();
        }
        let sequence = site.schema.join(ParticleKind::Sequence, &shared, span);
        Some(self.repair(site, sequence))
    }

    /// Pops the item that all stacks have on top, opening sequences on top until they agree.
    fn take_shared(
        &mut self,
        schema: &Schema,
        stacks: &mut [Vec<ParticleId>],
        end: End,
    ) -> Option<ParticleId> {
        let mut opened = stacks.to_vec();
        loop {
            let tops: Vec<ParticleId> =
                opened.iter().map(|stack| stack.last().copied()).collect::<Option<_>>()?;
            let first = self.models.term(schema, tops[0]);
            if tops.iter().all(|&top| self.models.term(schema, top) == first) {
                opened.iter_mut().for_each(|stack| _ = stack.pop());
                stacks.clone_from_slice(&opened);
                return Some(tops[0]);
            }
            tops.iter().find(|&&top| items(schema, top).is_some())?;
            for (stack, top) in opened.iter_mut().zip(tops) {
                let Some(items) = items(schema, top) else { continue };
                stack.pop();
                match end {
                    End::Front => stack.extend(items.iter().rev()),
                    End::Back => stack.extend(items),
                }
            }
        }
    }
}

/// The items of a sequence, also behind references.
fn items(schema: &Schema, particle: ParticleId) -> Option<&[ParticleId]> {
    match &schema[particle].kind {
        ParticleKind::Sequence(items) => Some(items),
        ParticleKind::Ref(define) => items(schema, schema.group(*define)),
        _ => None,
    }
}
