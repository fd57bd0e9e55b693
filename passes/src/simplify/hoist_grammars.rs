//! `hoist-grammars`: moves the definitions of nested and external grammars into the outermost scope.
//!
//! Needs the overrides applied. Afterwards there is one scope, in which all names differ. An inner start is
//! named after its file, or after the element or definition around it. Other definitions keep their names
//! unless those are taken, and then get the same qualifier.
//!
//! ```text
//! a = element e { grammar { start = a  a = text } }   =>   a = element e { e.content }
//!                                                          e.content = e.a   e.a = text
//! ```

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::mem::take;

use la_arena::ArenaMap;
use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::grammar::MISSING_START;
use rustc_hash::{FxHashMap, FxHashSet};

use super::unreachable::DefineSet;
use crate::ir::simplified::scoped::*;
use crate::ir::simplified::{DefineId, PatternKind};
use crate::support::annotations::Annotations;
use crate::support::lexical::to_ncname;
use crate::support::names::Symbol;
use crate::support::numbering::first_free;
use crate::support::session::Session;

pub fn run(mut scoped: Scoped<Overridden>, session: &mut Session) -> Scoped<Hoisted> {
    let root = scoped.root;
    let mut hoister = Hoister {
        scoped: &mut scoped,
        visited: ArenaMap::default(),
        named: DefineSet::default(),
        taken: FxHashMap::default(),
        written: FxHashSet::default(),
        pending: VecDeque::from([(root, "start".into(), String::new())]),
    };
    let mut startless = DefineSet::default();
    while let Some((scope, start_name, qualifier)) = hoister.pending.pop_front() {
        if !hoister.scope(scope, &start_name, &qualifier) && scope.start != root.start {
            startless.insert(scope.start, ());
            if !hoister.scoped.incomplete {
                session.report(
                    Diagnostic::error(
                        &MISSING_START,
                        "this grammar is used as a pattern, but has no `start`",
                    )
                    .with_label(scope.span, "no `start` in here")
                    .with_help("add a `start`, or use `include` to share only its definitions"),
                );
            }
        }
    }
    forget_references(&mut scoped, |define| startless.contains_idx(define));
    splice(scoped)
}

/// Turns the references to some definitions into `notAllowed`, after an error that explains their absence.
pub(super) fn forget_references(scoped: &mut Scoped<impl Stage>, is_absent: impl Fn(DefineId) -> bool) {
    for pattern in scoped.grammar.patterns.values_mut() {
        if matches!(pattern.kind, PatternKind::Ref(define) if is_absent(define)) {
            pattern.kind = PatternKind::NotAllowed;
        }
    }
}

/// Names the definitions, outer scopes first.
struct Hoister<'a> {
    scoped: &'a mut Scoped<Overridden>,
    visited: ArenaMap<BodyId, ()>,
    named: DefineSet,
    /// The names in use, each with the last number that was added to it.
    taken: FxHashMap<Symbol, u32>,
    /// Those of them that the source chose.
    written: FxHashSet<Symbol>,
    /// Scopes, each with the name for its start and the qualifier for its other names.
    pending: VecDeque<(Scope, String, String)>,
}

impl Hoister<'_> {
    /// Whether the scope has a start.
    fn scope(&mut self, scope: Scope, start_name: &str, qualifier: &str) -> bool {
        let mut defines = Vec::new();
        self.collect(scope.body, &mut defines);
        let has_start = self.named.contains_idx(scope.start);
        let mut clashing = Vec::new();
        for &define in defines.iter().filter(|&&define| define != scope.start) {
            let name = self.scoped.grammar.defines[define].name;
            if let Entry::Vacant(free) = self.taken.entry(name) {
                free.insert(1);
                self.written.insert(name);
            } else {
                clashing.push(define);
            }
        }
        if defines.contains(&scope.start) {
            // `table = external "table.rnc"` is common, and deserves better than a number.
            let is_written =
                self.scoped.grammar.names.get(start_name).is_some_and(|name| self.written.contains(&name));
            self.rename(
                scope.start,
                &if is_written { format!("{start_name}.start") } else { start_name.into() },
            );
        }
        for define in clashing {
            self.rename(define, &format!("{qualifier}.{}", self.scoped.grammar.name(define)));
        }
        has_start
    }

    /// Adds the definitions of a body and of those that it includes, and queues their inner scopes.
    fn collect(&mut self, body: BodyId, defines: &mut Vec<DefineId>) {
        if self.visited.insert(body, ()).is_some() {
            return;
        }
        for index in 0..self.scoped.members[body].len() {
            let Scoped { grammar, bodies, members, parts, stage, .. } = &*self.scoped;
            match &members[body][index] {
                Member::Include(include) => self.collect(include.body, defines),
                Member::Annotations(_) => {}
                Member::Part(part) => {
                    let (inner, part) = (stage.inner(*part), &parts[*part]);
                    defines.extend(self.named.insert(part.define, ()).is_none().then_some(part.define));
                    self.pending.extend(inner.iter().map(|inner| {
                        let owner = &grammar.names[inner.owner];
                        let stem = || to_ncname(&grammar.modules[bodies[inner.scope.body].module].stem);
                        match inner.reference {
                            Some(_) => (inner.scope, stem(), stem()),
                            None => (inner.scope, format!("{owner}.content"), owner.into()),
                        }
                    }));
                }
            }
        }
    }

    fn rename(&mut self, define: DefineId, wanted: &str) {
        let names = &mut self.scoped.grammar.names;
        let base = names.intern(wanted);
        let mut number = self.taken.get(&base).copied().unwrap_or(1);
        let name = first_free(wanted, ".", &mut number, |name| {
            Some(names.intern(name)).filter(|name| !self.taken.contains_key(name))
        });
        self.taken.extend([(name, 1), (base, number)]);
        self.scoped.grammar.defines[define].name = name;
    }
}

/// Puts the members of each nested grammar after the part that holds it, and an include before each part
/// that has an `externalRef`.
fn splice(mut scoped: Scoped<Overridden>) -> Scoped<Hoisted> {
    fn flatten(scoped: &mut Scoped<Overridden>, body: BodyId, flat: &mut Vec<Member>) {
        for member in take(&mut scoped.members[body]) {
            let inner = if let Member::Part(part) = member {
                scoped.stage.inner.remove(part).unwrap_or_default()
            } else {
                Vec::new()
            };
            flat.extend(inner.iter().filter_map(|inner| {
                let (body, span) = (inner.scope.body, inner.reference?);
                Some(Member::Include(Include {
                    body,
                    span,
                    annotations: Annotations::NONE,
                    overrides: NoOverrides,
                }))
            }));
            flat.push(member);
            for nested in inner.iter().filter(|inner| inner.reference.is_none()) {
                flatten(scoped, nested.scope.body, flat);
            }
        }
    }
    for body in scoped.bodies.iter().map(|(body, _)| body).collect::<Vec<_>>() {
        let mut flat = Vec::new();
        flatten(&mut scoped, body, &mut flat);
        scoped.members[body] = flat;
    }
    let members = take(&mut scoped.members);
    scoped.advance(members, |Overridden { standings, .. }| Hoisted { standings })
}
