//! `combine-definitions`: joins the parts of each definition, and lists it where its first part was.
//!
//! Needs one scope. Afterwards the modules list their definitions, and no module is left that nothing uses.
//! A part that is included twice counts once in a choice, but twice in an interleave.
//!
//! ```text
//! x = a   x |= b   x |= c   =>   x = a | b | c
//! ```

use std::mem::take;

use la_arena::{Arena, ArenaMap};
use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::grammar::{COMBINE_CONFLICT, DUPLICATE_DEFINITION, MISSING_START};
use smallvec::SmallVec;
use thin_vec::ThinVec;

use super::hoist_grammars::forget_references;
use crate::ir::ast::Operator;
use crate::ir::simplified::scoped::{BodyId, Hoisted, Member, PartId, Scoped};
use crate::ir::simplified::{DefineId, Grammar, Item, Module, ModuleId, Pattern, PatternId, PatternKind};
use crate::support::annotations::Annotations;
use crate::support::limits::SCHEMA_SIZE;
use crate::support::report::tolerate;
use crate::support::session::Session;

type Parts = ArenaMap<DefineId, SmallVec<[PartId; 2]>>;

pub fn run(mut scoped: Scoped<Hoisted>, session: &mut Session) -> Grammar {
    let bodies = scoped.used_bodies();
    let mut parts = Parts::with_capacity(scoped.grammar.defines.len());
    for member in bodies.iter().flat_map(|&body| &scoped.members[body]) {
        if let Member::Part(part) = *member {
            parts.entry(scoped.parts[part].define).or_default().push(part);
        }
    }
    for (define, parts) in parts.iter_mut() {
        parts.sort_by_key(|&part| scoped.stage.standings[part].rank);
        let operator = operator(&scoped, parts, session);
        combine(&mut scoped, define, parts, operator, session);
    }
    list_items(&mut scoped, &bodies, &parts);
    if parts.contains_idx(scoped.root.start) {
        scoped.grammar.start = Some(scoped.root.start);
    } else if !scoped.incomplete {
        let note = Diagnostic::note(&MISSING_START, "this grammar has no `start`")
            .with_label(scoped.root.span, "no `start` in this grammar")
            .with_help(
                "add a `start` that names the document element, or convert the schema that includes this one",
            );
        tolerate(session, note, "it is converted as a library of definitions");
    }
    if scoped.incomplete {
        forget_references(&mut scoped, |define| !parts.contains_idx(define));
    }
    scoped.grammar
}

/// How the parts are combined. Reports those that disagree.
fn operator(scoped: &Scoped<Hoisted>, parts: &[PartId], session: &mut Session) -> Operator {
    let (mut plain, mut combining) = (None, None);
    let name = scoped.name(parts[0]);
    let word = |operator| if operator == Operator::Choice { "choice" } else { "interleave" };
    for part in parts.iter().map(|&part| &scoped.parts[part]) {
        match (part.combine, plain, combining) {
            (None, None, _) => plain = Some(part.span),
            (Some(operator), _, None) => combining = Some((operator, part.span)),
            (None, Some(first), _) => session.report(
                Diagnostic::error(&DUPLICATE_DEFINITION, format!("`{name}` is defined twice"))
                    .with_label(part.span, "defined again here")
                    .with_label(first, "first defined here")
                    .with_help(if first.file == part.span.file {
                        "rename one, or add to the other with `|=` or `&=` (the attribute `combine`)"
                    } else {
                        "to replace a definition, put the new one inside the `include`; \
                         to add to it, use `|=` or `&=` (the attribute `combine`)"
                    }),
            ),
            (Some(operator), _, Some((other, first))) if operator != other => session.report(
                Diagnostic::error(&COMBINE_CONFLICT, format!("`{name}` is combined in two ways"))
                    .with_label(part.span, format!("by {} here", word(operator)))
                    .with_label(first, format!("by {} here", word(other)))
                    .with_help("use the same way for all parts, or move some into a definition of their own"),
            ),
            _ => {}
        }
    }
    combining.map_or(Operator::Choice, |(operator, _)| operator)
}

fn combine(
    scoped: &mut Scoped<Hoisted>,
    define: DefineId,
    parts: &[PartId],
    operator: Operator,
    session: &mut Session,
) {
    let grammar = &mut scoped.grammar;
    let standings = parts.iter().map(|&part| scoped.stage.standings[part]);
    let parts = || parts.iter().map(|&part| &scoped.parts[part]);
    let mut operands = ThinVec::new();
    for (part, standing) in parts().zip(standings) {
        operands.push(part.pattern);
        let copies = if part.combine == Some(Operator::Interleave) { standing.copies } else { 1 };
        for _ in 1..copies {
            if grammar.patterns.len() > SCHEMA_SIZE.maximum {
                session.report(SCHEMA_SIZE.exceeded(part.span));
                break;
            }
            operands.push(copy(&mut grammar.patterns, part.pattern));
        }
    }
    let Some(first) = parts().next() else { return };
    let body = match operands[..] {
        [only] => only,
        _ => {
            let kind = PatternKind::join(operator, operands);
            grammar.patterns.alloc(Pattern { kind, span: first.span, annotations: Annotations::NONE })
        }
    };
    let define = &mut grammar.defines[define];
    (define.body, define.span) = (body, first.span);
    define.abstract_elements = parts().find_map(|part| part.abstract_elements);
    define.annotations = match parts().len() {
        1 => first.annotations.clone(),
        _ => {
            let all = parts().flat_map(|part| part.annotations.iter());
            all.collect::<indexmap::IndexSet<_>>().into_iter().cloned().collect()
        }
    };
}

fn copy(patterns: &mut Arena<Pattern>, original: PatternId) -> PatternId {
    let mut pattern = patterns[original].clone();
    for child in pattern.kind.children_mut() {
        *child = copy(patterns, *child);
    }
    patterns.alloc(pattern)
}

/// Replaces the modules by those of `bodies`, with their items.
fn list_items(scoped: &mut Scoped<Hoisted>, bodies: &[BodyId], parts: &Parts) {
    let mut old = take(&mut scoped.grammar.modules);
    let mut modules: ArenaMap<BodyId, ModuleId> = ArenaMap::default();
    for &body in bodies {
        let Module { source, stem, annotations, .. } = &mut old[scoped.bodies[body].module];
        let module =
            Module { source: *source, stem: take(stem), annotations: take(annotations), items: Vec::new() };
        modules.insert(body, scoped.grammar.modules.alloc(module));
    }
    for (body, &module) in modules.iter() {
        let items = take(&mut scoped.members[body]).into_iter().filter_map(|member| match member {
            Member::Part(part) => {
                let define = scoped.parts[part].define;
                (parts[define][0] == part).then(|| {
                    scoped.grammar.defines[define].module = module;
                    Item::Define(define)
                })
            }
            Member::Include(include) => Some(Item::Include {
                module: modules[include.body],
                span: include.span,
                annotations: include.annotations,
            }),
            Member::Annotations(annotations) => Some(Item::Annotations(annotations)),
        });
        scoped.grammar.modules[module].items = items.collect();
    }
    // A dead definition must not name a module that is gone.
    for (_, define) in scoped.grammar.defines.iter_mut().filter(|(define, _)| !parts.contains_idx(*define)) {
        define.module = modules[bodies[0]];
    }
}
