//! The dumps of scoped and simplified grammars.

use std::fmt::{self, Display};
use std::ops::Deref;

use la_arena::ArenaMap;

use super::scoped::{BodyId, Member, Scoped, Stage};
use super::{CheckedGrammar, DefineId, Flags, Grammar, Item, ModuleId, PatternId, PatternKind};
use crate::ir::ast::Operator;
use crate::ir::focus::Focus;
use crate::ir::notation::{Layout, quoted};
use crate::ir::spelling::Spelling;
use crate::support::annotations::Annotations;
use crate::support::datatypes::{Builtin, Literal};
use crate::support::names::{NameClass, Namespaces, QName, Wildcard};

impl Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printer::new(self).print(f, &ArenaMap::default())
    }
}

impl Display for CheckedGrammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printer::new(self).print(f, &self.flags)
    }
}

impl Grammar {
    pub fn excerpt(&self, focus: &Focus, flags: &ArenaMap<PatternId, Flags>) -> String {
        let printer = Printer::new(self);
        let lines = |id: DefineId| {
            let define = &self.defines[id];
            if focus.spans.contains(&define.span) || self.name(id) == focus.name {
                vec![printer.definition(id, flags)]
            } else {
                printer.focused_elements(define.body, focus)
            }
        };
        self.live_defines().flat_map(lines).map(|line| line.to_string()).collect()
    }
}

struct Printer<'a> {
    grammar: &'a Grammar,
    spelling: Spelling<'a>,
}

impl Deref for Printer<'_> {
    type Target = Grammar;

    fn deref(&self) -> &Grammar {
        self.grammar
    }
}

impl Printer<'_> {
    fn new(grammar: &Grammar) -> Printer<'_> {
        let of_elements = grammar.patterns.values().filter_map(|pattern| match &pattern.kind {
            PatternKind::Element { name, .. } => Some(name.single()?.namespace),
            _ => None,
        });
        Printer {
            grammar,
            spelling: Spelling::new(&grammar.names, grammar.prefixes.iter().copied(), of_elements),
        }
    }

    /// The outermost ones in a pattern.
    fn focused_elements(&self, root: PatternId, focus: &Focus) -> Vec<Layout> {
        let (mut found, mut pending) = (Vec::new(), vec![root]);
        while let Some(id) = pending.pop() {
            match &self[id].kind {
                PatternKind::Element { .. } if focus.spans.contains(&self[id].span) => {
                    found.push(self.pattern(id))
                }
                kind => pending.extend(kind.children().iter().rev()),
            }
        }
        found
    }

    fn print(&self, f: &mut fmt::Formatter<'_>, flags: &ArenaMap<PatternId, Flags>) -> fmt::Result {
        f.write_str(&self.spelling.header())?;
        for (id, module) in self.modules.iter() {
            let items = module.items.iter().map(|item| match item {
                Item::Define(define) => self.definition(*define, flags),
                Item::Include { module, annotations, .. } => {
                    self.title("include", *module).annotated(annotations)
                }
                Item::Annotations(annotations) => Layout::annotations(annotations),
            });
            self.module(id, items).fmt(f)?;
        }
        Ok(())
    }

    /// A keyword and a module's stem, with a number if an earlier module has the same.
    fn title(&self, keyword: &str, module: ModuleId) -> Layout {
        let stem = &self.modules[module].stem;
        match self
            .modules
            .iter()
            .take_while(|&(id, _)| id != module)
            .filter(|(_, other)| other.stem == *stem)
            .count()
        {
            0 => format!("{keyword} {}", quoted(stem)).into(),
            earlier => format!("{keyword} {} {}", quoted(stem), earlier + 1).into(),
        }
    }

    fn module(&self, module: ModuleId, items: impl Iterator<Item = Layout>) -> Layout {
        self.title("module", module)
            .suffixed(Layout::Lines(items.collect()))
            .annotated(&self.modules[module].annotations)
    }

    fn definition(&self, id: DefineId, flags: &ArenaMap<PatternId, Flags>) -> Layout {
        const FLAGS: [(Flags, &str); 5] = [
            (Flags::EMPTY, "empty"),
            (Flags::TEXT, "text"),
            (Flags::DATA, "data"),
            (Flags::ATTRIBUTE, "attribute"),
            (Flags::ELEMENT, "element"),
        ];
        let define = &self.defines[id];
        let mut head = self.name(id).to_owned();
        if let Some(flags) = flags.get(define.body) {
            let set: Vec<&str> =
                FLAGS.into_iter().filter(|&(flag, _)| flags.has(flag)).map(|(_, name)| name).collect();
            head += &format!(" <{}>", set.join(" "));
        }
        if let Some(enabled) = define.abstract_elements {
            head += if enabled { " (abstract elements)" } else { " (no abstract elements)" };
        }
        Layout::definition(&head, None, self.pattern(define.body)).annotated(&define.annotations)
    }

    fn pattern(&self, id: PatternId) -> Layout {
        let join = |operator, parts: &[PatternId]| {
            Layout::join(operator, parts.iter().map(|&part| self.pattern(part)))
        };
        let named = |keyword: &str, name, content| {
            let name = self.name_class(name, matches!(self[id].kind, PatternKind::Element { .. }));
            Layout::braces(Layout::from(keyword).suffixed(name), self.pattern(content))
        };
        let layout = match &self[id].kind {
            PatternKind::Empty => "empty".into(),
            PatternKind::NotAllowed => "notAllowed".into(),
            PatternKind::Text => "text".into(),
            PatternKind::Element { name, content } => named("element ", name, *content),
            PatternKind::Attribute { name, content } => named("attribute ", name, *content),
            PatternKind::Group(parts) => join(Operator::Group, parts),
            PatternKind::Interleave(parts) => join(Operator::Interleave, parts),
            PatternKind::Choice(parts) => join(Operator::Choice, parts),
            PatternKind::Optional(inner) => self.pattern(*inner).suffixed("?"),
            PatternKind::ZeroOrMore(inner) => self.pattern(*inner).suffixed("*"),
            PatternKind::OneOrMore(inner) => self.pattern(*inner).suffixed("+"),
            PatternKind::List(inner) => Layout::braces("list", self.pattern(*inner)),
            PatternKind::Data { datatype, except } => {
                let facets = datatype.facets.iter().map(|facet| (facet.kind.name(), &*facet.value));
                Layout::datatype(format!("xsd:{}", datatype.base.name()), facets)
                    .except(except.map(|id| self.pattern(id)))
            }
            PatternKind::Value(literal) if literal.base == Builtin::Token => quoted(&literal.text).into(),
            PatternKind::Value(literal) => {
                let Literal { base, text, namespace } = &**literal;
                let text = namespace
                    .map_or_else(|| text.to_string(), |namespace| self.spelling.name(namespace, text, false));
                format!("xsd:{} {}", base.name(), quoted(&text)).into()
            }
            PatternKind::Ref(define) => self.name(*define).into(),
        };
        layout.annotated(&self[id].annotations)
    }

    fn name_class(&self, class: &NameClass, is_of_element: bool) -> Layout {
        let wildcards = class.wildcard.iter().flat_map(|wildcard| self.wildcard(wildcard, is_of_element));
        any_of(class.names.iter().map(|&name| self.qname(name, is_of_element)).chain(wildcards))
            .unwrap_or_else(|| "()".into())
    }

    fn wildcard(&self, wildcard: &Wildcard, is_of_element: bool) -> Vec<Layout> {
        let whole = |&namespace| Layout::from(self.spelling.name(namespace, "*", is_of_element));
        let excluded = |only: Option<_>| {
            let names =
                wildcard.excluded.iter().filter(move |name| only.is_none_or(|only| name.namespace == only));
            names.map(move |&name| self.qname(name, is_of_element))
        };
        match &wildcard.namespaces {
            Namespaces::AllBut(list) => {
                vec![Layout::from("*").except(any_of(list.iter().map(whole).chain(excluded(None))))]
            }
            Namespaces::Only(list) => {
                list.iter().map(|only| whole(only).except(any_of(excluded(Some(*only))))).collect()
            }
        }
    }

    fn qname(&self, name: QName, is_of_element: bool) -> Layout {
        self.spelling.name(name.namespace, &self.names[name.local], is_of_element).into()
    }
}

fn any_of(alternatives: impl Iterator<Item = Layout>) -> Option<Layout> {
    let mut alternatives: Vec<Layout> = alternatives.collect();
    if alternatives.len() > 1 {
        Some(Layout::join(Operator::Choice, alternatives))
    } else {
        alternatives.pop()
    }
}

/// The scopes that a definition refers to as `start` follow it, after `where`.
impl<S: Stage> Display for Scoped<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let printer = Printer::new(&self.grammar);
        f.write_str(&printer.spelling.header())?;
        let mut printed = la_arena::ArenaMap::default();
        let mut bodies = self.used_bodies();
        // The first body of a module is the file's; the others are nested in it.
        bodies.sort_unstable_by_key(|body| body.into_raw());
        for body in bodies.into_iter().filter(|&body| printed.insert(self.bodies[body].module, ()).is_none())
        {
            printer.module(self.bodies[body].module, self.body(&printer, body).into_iter()).fmt(f)?;
        }
        Ok(())
    }
}

impl<S: Stage> Scoped<S> {
    pub fn excerpt(&self, focus: &Focus) -> String {
        let (printer, mut lines) = (Printer::new(&self.grammar), Vec::new());
        let bodies = self.used_bodies().into_iter().rev();
        let mut pending: Vec<_> = bodies.flat_map(|body| self.members[body].iter().rev()).collect();
        while let Some(member) = pending.pop() {
            match member {
                Member::Annotations(_) => {}
                Member::Include(include) => pending.extend(include.overrides.as_ref().iter().rev()),
                &Member::Part(id)
                    if focus.spans.contains(&self.parts[id].span) || self.name(id) == focus.name =>
                {
                    lines.push(self.member(&printer, member));
                }
                &Member::Part(id) => lines.extend(printer.focused_elements(self.parts[id].pattern, focus)),
            }
        }
        lines.iter().map(Layout::to_string).collect()
    }

    fn body(&self, printer: &Printer, body: BodyId) -> Vec<Layout> {
        self.members[body].iter().map(|member| self.member(printer, member)).collect()
    }

    fn member(&self, printer: &Printer, member: &Member<S::Overrides>) -> Layout {
        let title = |keyword, body: BodyId| printer.title(keyword, self.bodies[body].module);
        let (layout, annotations): (_, &Annotations) = match member {
            Member::Annotations(annotations) => return Layout::annotations(annotations),
            Member::Include(include) => {
                let overrides: Vec<Layout> =
                    include.overrides.as_ref().iter().map(|member| self.member(printer, member)).collect();
                let title = title("include", include.body);
                (
                    if overrides.is_empty() { title } else { title.suffixed(Layout::Lines(overrides)) },
                    &include.annotations,
                )
            }
            Member::Part(id) => {
                let part = &self.parts[*id];
                let mut row =
                    vec![Layout::definition(self.name(*id), part.combine, printer.pattern(part.pattern))];
                let copies = self.stage.standing(*id).map_or(1, |standing| standing.copies);
                row.extend((copies > 1).then(|| format!(" (included {copies} times)").into()));
                row.extend(self.stage.inner(*id).iter().map(|inner| {
                    match inner.reference {
                        Some(_) => title(" where external", inner.scope.body),
                        None => Layout::from(" where grammar")
                            .suffixed(Layout::Lines(self.body(printer, inner.scope.body))),
                    }
                }));
                (Layout::Row(row), &part.annotations)
            }
        };
        layout.annotated(annotations)
    }
}
