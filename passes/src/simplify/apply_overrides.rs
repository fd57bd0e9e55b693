//! `apply-overrides`: puts the definitions inside an `include` in the place of those that they override.
//!
//! Afterwards no include has overrides, and bodies list only the parts that are in force. Each part knows how
//! often it is included, and its rank: a file's includes come before its own parts.
//!
//! ```text
//! main: include "a" { x = text }   a: x = empty   =>   main: include "a"   a: x = text
//! ```

use std::mem::take;

use la_arena::{Arena, ArenaMap, Idx};
use rng2xsd_diagnostics::codes::grammar::{DUPLICATE_DEFINITION, NOTHING_TO_OVERRIDE};
use rng2xsd_diagnostics::{Diagnostic, Span};

use crate::ir::simplified::scoped::*;
use crate::ir::simplified::{DefineId, Origin};
use crate::support::limits::{INCLUDED_FILES, SCHEMA_SIZE};
use crate::support::report::{SUGGESTIONS, suggest};
use crate::support::session::Session;

pub fn run(mut scoped: Scoped<Resolved>, session: &mut Session) -> Scoped<Overridden> {
    let written = take(&mut scoped.members);
    let mut walk = Walk {
        pending: vec![scoped.root.body],
        standings: scoped.parts.iter().map(|(part, _)| (part, Standing::default())).collect(),
        scoped: &mut scoped,
        session,
        written: &written,
        inclusions: Arena::new(),
        overriders: ArenaMap::default(),
        replaced: ArenaMap::default(),
        first_inclusions: ArenaMap::default(),
        seen: Vec::new(),
        suggestions: 0,
    };
    if let Err(error) = walk.scopes() {
        walk.session.report(*error);
        walk.scoped.incomplete = true;
    }
    let Walk { replaced, standings, .. } = walk;
    let mut places: ArenaMap<PartId, Vec<PartId>> = ArenaMap::default();
    for (part, _) in standings.iter().filter(|(_, part)| part.copies > 0) {
        if let Some(&place) = replaced.get(part) {
            places.entry(place).or_default().push(part);
        }
    }
    let mut in_force = Members::default();
    for (body, written) in written {
        let mut members = Vec::new();
        for member in written {
            rewrite(member, &mut members, &|part| {
                let stays = standings[part].copies > 0 && !replaced.contains_idx(part);
                places.get(part).into_iter().flatten().copied().chain(stays.then_some(part))
            });
        }
        in_force.insert(body, members);
    }
    scoped.advance(in_force, |Resolved { inner }| Overridden { inner, standings })
}

/// Adds what `member` becomes, where `in_place_of` gives the parts that stand where one was written.
fn rewrite<I: Iterator<Item = PartId>>(
    member: Member<Overrides>,
    members: &mut Vec<Member>,
    in_place_of: &impl Fn(PartId) -> I,
) {
    match member {
        Member::Part(part) => members.extend(in_place_of(part).map(Member::Part)),
        Member::Include(Include { body, span, annotations, overrides }) => {
            members.push(Member::Include(Include { body, span, annotations, overrides: NoOverrides }));
            overrides.0.into_iter().for_each(|member| rewrite(member, members, in_place_of));
        }
        Member::Annotations(annotations) => members.push(Member::Annotations(annotations)),
    }
}

/// One time that an `include` is reached.
struct Inclusion {
    span: Span,
    within: Option<Idx<Inclusion>>,
}

/// Visits every part once for each way in which includes lead to it.
struct Walk<'a, 's> {
    scoped: &'a mut Scoped<Resolved>,
    session: &'a mut Session<'s>,
    written: &'a Members<Overrides>,
    standings: ArenaMap<PartId, Standing>,
    /// The bodies of the scopes that parts in force refer to.
    pending: Vec<BodyId>,
    inclusions: Arena<Inclusion>,
    /// For each override of a definition on the way here, innermost last, the first part that it met.
    overriders: ArenaMap<DefineId, Vec<Option<PartId>>>,
    /// Where an overriding part goes: to the first part that it overrides, or to where that would have gone.
    replaced: ArenaMap<PartId, PartId>,
    first_inclusions: ArenaMap<PartId, Option<Idx<Inclusion>>>,
    seen: Vec<PartId>,
    suggestions: usize,
}

type Outcome = Result<(), Box<Diagnostic>>;

impl Walk<'_, '_> {
    fn scopes(&mut self) -> Outcome {
        let mut done = ArenaMap::default();
        while let Some(body) = self.pending.pop() {
            if done.insert(body, ()).is_none() {
                self.members(&self.written[body], None)?;
            }
        }
        Ok(())
    }

    fn members(&mut self, members: &[Member<Overrides>], within: Option<Idx<Inclusion>>) -> Outcome {
        for member in members {
            if let Member::Include(include) = member {
                self.include(include, within)?;
            }
        }
        parts(members).try_for_each(|part| self.part(part, within))
    }

    fn include(&mut self, include: &Include<Overrides>, within: Option<Idx<Inclusion>>) -> Outcome {
        if self.inclusions.len() >= INCLUDED_FILES.maximum {
            return Err(INCLUDED_FILES.exceeded(include.span).into());
        }
        let inclusion = self.inclusions.alloc(Inclusion { span: include.span, within });
        for part in parts(&include.overrides.0) {
            self.overriders.entry(self.scoped.parts[part].define).or_default().push(None);
        }
        let first_seen = self.seen.len();
        self.members(&self.written[include.body], Some(inclusion))?;
        for part in parts(&include.overrides.0) {
            match self.overriders[self.scoped.parts[part].define].last().copied().flatten() {
                Some(overridden) => {
                    let place = self.replaced.get(overridden).copied().unwrap_or(overridden);
                    self.replaced.entry(part).or_insert(place);
                }
                None if self.scoped.incomplete => {}
                None => self.report_nothing_to_override(part, include.span, first_seen),
            }
        }
        for part in parts(&include.overrides.0) {
            self.overriders[self.scoped.parts[part].define].pop();
        }
        self.members(&include.overrides.0, within)
    }

    fn part(&mut self, id: PartId, within: Option<Idx<Inclusion>>) -> Outcome {
        self.seen.push(id);
        if self.seen.len() > SCHEMA_SIZE.maximum {
            return Err(SCHEMA_SIZE.exceeded(self.scoped.parts[id].span).into());
        }
        let inherited_rank = self.replaced.get(id).map(|&place| self.standings[place].rank);
        let (part, standing) = (&self.scoped.parts[id], &mut self.standings[id]);
        if standing.rank == 0 {
            standing.rank = inherited_rank.unwrap_or(self.seen.len());
        }
        if let Some(met) = self.overriders.get_mut(part.define).and_then(|stack| stack.last_mut()) {
            met.get_or_insert(id);
            return Ok(());
        }
        standing.copies += 1;
        if standing.copies == 1 {
            self.pending.extend(self.scoped.stage.inner(id).iter().map(|inner| inner.scope.body));
            self.first_inclusions.insert(id, within);
        } else if standing.copies == 2 && part.combine.is_none() {
            self.report_included_twice(id, within);
        }
        Ok(())
    }

    fn report_nothing_to_override(&mut self, part: PartId, include: Span, first_seen: usize) {
        let (scoped, name) = (&*self.scoped, self.scoped.name(part));
        self.suggestions += 1;
        let is_named = scoped.grammar.defines[scoped.parts[part].define].origin == Origin::Written;
        let seen = if is_named && self.suggestions <= SUGGESTIONS { &self.seen[first_seen..] } else { &[] };
        let otherwise = "to add a definition rather than replace one, move it out of the `include`";
        self.session.report(
            Diagnostic::error(&NOTHING_TO_OVERRIDE, format!("there is no `{name}` to override"))
                .with_label(scoped.parts[part].span, "this overrides nothing")
                .with_label(include, format!("this file does not define `{name}`"))
                .with_help(suggest(name, seen.iter().map(|&other| scoped.name(other)), otherwise)),
        );
    }

    fn report_included_twice(&mut self, part: PartId, second: Option<Idx<Inclusion>>) {
        let spans = |last| {
            std::iter::successors(last, |&id: &Idx<Inclusion>| self.inclusions[id].within)
                .map(|id| self.inclusions[id].span)
        };
        let message =
            format!("`{}` is defined twice, because its file is included twice", self.scoped.name(part));
        let mut error = Diagnostic::error(&DUPLICATE_DEFINITION, message)
            .with_help("include the file once: its definitions are then visible in the whole grammar");
        if let Some((first, second)) =
            spans(self.first_inclusions[part]).zip(spans(second)).find(|(a, b)| a != b)
        {
            // One message for the pair of includes is enough, however many definitions the file has.
            let is_known = |known: &Diagnostic| known.code == error.code && known.span() == Some(second);
            if self.session.diagnostics.last().is_some_and(is_known) {
                return;
            }
            error = error.with_label(second, "included again here").with_label(first, "first included here");
        }
        self.session.report(error.with_label(self.scoped.parts[part].span, "defined here"));
    }
}

fn parts(members: &[Member<Overrides>]) -> impl Iterator<Item = PartId> {
    members.iter().filter_map(|member| match member {
        Member::Part(part) => Some(*part),
        _ => None,
    })
}
