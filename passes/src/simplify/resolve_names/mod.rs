//! `resolve-names`: gives every name its meaning, and checks the constraints of section 4.16.
//!
//! A file is translated once for each way in which it is used: under each namespace that it inherits, and in
//! each grammar whose definitions it shares. Afterwards name classes are sets of names, datatypes are XSD's,
//! references point to the definition of their own grammar, and `div` and `mixed` are gone.
//!
//! ```text
//! div { x = element ~a { mixed { y } } }, inheriting p   =>   x = element p:a { text & y }
//! ```

mod datatypes;
mod files;
mod name_classes;
mod patterns;

use std::mem::take;

use la_arena::{Arena, ArenaMap};
use rng2xsd_diagnostics::Span;
use rustc_hash::FxHashMap;

use self::files::Use;
use crate::ir::ast::{self, Ast, Component, ComponentKind};
use crate::ir::simplified::Pattern;
use crate::ir::simplified::scoped::{
    Body, BodyId, Include, Inner, Member, Members, Overrides, Part, PartId, Resolved, Scope, Scoped,
};
use crate::ir::simplified::{Define, DefineId, Grammar, ModuleId, Origin, PatternId, PatternKind};
use crate::support::annotations::{Annotations, HINTS_NAMESPACE};
use crate::support::lexical;
use crate::support::names::Symbol;
use crate::support::session::Session;
use crate::support::stack;

pub fn run(mut ast: Ast, session: &mut Session) -> Scoped<Resolved> {
    let mut grammar = Grammar {
        names: take(&mut ast.names),
        prefixes: ast.prefixes.iter().copied().collect(),
        patterns: Arena::with_capacity(ast.patterns.len() + 1),
        ..Grammar::default()
    };
    let span = ast.patterns[ast.trees[ast.entry()].root].span;
    let kind = PatternKind::NotAllowed;
    let mut resolver = Resolver {
        ast: &ast,
        session,
        start: grammar.names.intern("start"),
        no_body: grammar.patterns.alloc(Pattern { kind, span, annotations: Annotations::NONE }),
        grammar,
        bodies: Arena::new(),
        members_by_body: Members::default(),
        parts: Arena::new(),
        inner_by_part: Default::default(),
        grammars: Vec::new(),
        outermost_used: usize::MAX,
        inner: Vec::new(),
        included: FxHashMap::default(),
        external: FxHashMap::default(),
        depth: 0,
        incomplete: ast.incomplete,
        over_limit: false,
    };
    let root = resolver.file_scope(ast.entry(), Symbol::EMPTY, None);
    let Resolver {
        mut grammar,
        bodies,
        members_by_body: members,
        parts,
        inner_by_part: inner,
        incomplete,
        ..
    } = resolver;
    grammar.defines[root.start].origin = Origin::Start;
    Scoped { grammar, bodies, members, parts, root, incomplete, stage: Resolved { inner } }
}

struct Resolver<'a, 's> {
    ast: &'a Ast,
    session: &'a mut Session<'s>,
    grammar: Grammar,
    bodies: Arena<Body>,
    members_by_body: Members<Overrides>,
    parts: Arena<Part>,
    inner_by_part: ArenaMap<PartId, Vec<Inner>>,
    /// The word `start`.
    start: Symbol,
    /// The body of every definition until its parts are combined.
    no_body: PatternId,
    /// The grammars around the current pattern, innermost last.
    grammars: Vec<Names>,
    /// The lowest index in `grammars` that the current file has referred to.
    outermost_used: usize,
    /// The scopes that the current part refers to.
    inner: Vec<Inner>,
    included: FxHashMap<Use, BodyId>,
    /// Each with its `outermost_used`.
    external: FxHashMap<Use, (Scope, usize)>,
    depth: usize,
    incomplete: bool,
    over_limit: bool,
}

/// The definitions of one grammar. Its start identifies it.
struct Names {
    start: DefineId,
    defines: FxHashMap<Symbol, DefineId>,
}

/// What a pattern or a definition gets from its surroundings.
#[derive(Clone, Copy)]
struct Context {
    module: ModuleId,
    /// The namespace that the file inherits.
    namespace: Symbol,
    /// The nearest element or definition.
    owner: Symbol,
    abstract_elements: Option<bool>,
}

impl Context {
    fn with_hints(self, annotations: &Annotations) -> Context {
        let abstract_elements =
            match annotations.attribute(HINTS_NAMESPACE, "enableAbstractElements").map(lexical::trim) {
                Some("true" | "1") => Some(true),
                Some("false" | "0") => Some(false),
                _ => self.abstract_elements,
            };
        Context { abstract_elements, ..self }
    }
}

impl Resolver<'_, '_> {
    fn new_define(&mut self, name: Symbol, origin: Origin, span: Span, module: ModuleId) -> DefineId {
        let (body, annotations) = (self.no_body, Annotations::NONE);
        self.grammar.defines.alloc(Define {
            name,
            origin,
            body,
            module,
            span,
            annotations,
            abstract_elements: None,
        })
    }

    /// The definition of `name` in the grammar at `level`, whether or not the source has one.
    fn define(&mut self, level: usize, name: Symbol, span: Span, module: ModuleId) -> DefineId {
        self.outermost_used = self.outermost_used.min(level);
        if let Some(&define) = self.grammars[level].defines.get(&name) {
            return define;
        }
        let define = self.new_define(name, Origin::Written, span, module);
        self.grammars[level].defines.insert(name, define);
        define
    }

    /// The scope of a grammar, or one whose start is any other pattern.
    fn scope(&mut self, pattern: ast::PatternId, context: Context) -> Scope {
        let ast::Pattern { kind, span, .. } = &self.ast.patterns[pattern];
        let annotations = &self.ast.annotations_of(pattern);
        let start = self.new_define(self.start, Origin::Hoisted, *span, context.module);
        let body = self.bodies.alloc(Body { module: context.module });
        let mut members = Vec::new();
        if let ast::PatternKind::Grammar(components) = kind {
            self.grammars.push(Names { start, defines: FxHashMap::default() });
            self.members(components, context.with_hints(annotations), &mut members);
            self.grammars.pop();
        } else {
            let part = self.part(start, pattern, *span, context.with_hints(annotations));
            members.push(Member::Part(part));
        }
        self.members_by_body.insert(body, members);
        Scope { start, body, span: *span }
    }

    fn members(&mut self, components: &[Component], context: Context, members: &mut Vec<Member<Overrides>>) {
        for component @ Component { kind, span, .. } in components {
            if !self.descend(*span) {
                return;
            }
            let annotations = self.ast.annotations_of_component(component);
            let context = context.with_hints(&annotations);
            match kind {
                &ComponentKind::Define { name, combine, body } => {
                    let level = self.grammars.len() - 1;
                    let define = match name {
                        Some(name) => self.define(level, name, *span, context.module),
                        None => self.grammars[level].start,
                    };
                    let part = self.part(
                        define,
                        body,
                        *span,
                        Context { owner: name.unwrap_or(context.owner), ..context },
                    );
                    (self.parts[part].combine, self.parts[part].annotations) = (combine, annotations);
                    members.push(Member::Part(part));
                }
                ComponentKind::Div(components) => {
                    members.extend((!annotations.is_empty()).then_some(Member::Annotations(annotations)));
                    stack::recurse(|| self.members(components, context, members));
                }
                ComponentKind::Include { link, overrides: components } => {
                    let (body, mut overrides) = (stack::recurse(|| self.include(*link, context)), Vec::new());
                    self.members(components, context, &mut overrides);
                    let span = self.ast.links[*link].span;
                    match body {
                        Some(body) => members.push(Member::Include(Include {
                            body,
                            span,
                            annotations,
                            overrides: Overrides(overrides),
                        })),
                        None => self.incomplete = true,
                    }
                }
                ComponentKind::Annotations => members.push(Member::Annotations(annotations)),
            }
            self.depth -= 1;
        }
    }

    fn part(&mut self, define: DefineId, pattern: ast::PatternId, span: Span, context: Context) -> PartId {
        let outer = take(&mut self.inner);
        let pattern = self.pattern(pattern, context);
        let part = self.parts.alloc(Part {
            define,
            combine: None,
            pattern,
            span,
            annotations: Annotations::NONE,
            abstract_elements: context.abstract_elements,
        });
        let inner = std::mem::replace(&mut self.inner, outer);
        if !inner.is_empty() {
            self.inner_by_part.insert(part, inner);
        }
        part
    }
}
