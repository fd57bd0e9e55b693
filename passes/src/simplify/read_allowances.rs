//! `read-allowances`: takes the annotations of `urn:rng2xsd` out of the tree.
//!
//! Afterwards the session knows which text each `allow` applies to, and the tree is as if none had been
//! written. So an `allow` changes no byte of the XSD.
//!
//! ```text
//! [ x:allow = "interleave" ] a = b & c*   =>   a = b & c*
//! ```

use std::mem::take;
use std::rc::Rc;

use rng2xsd_diagnostics::codes::{self, allowance::INVALID_ALLOW};
use rng2xsd_diagnostics::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use crate::ir::ast::walk::Node;
use crate::ir::ast::{Ast, Component, ComponentKind, NameClass, NameClassKind, Note, Notes, PatternKind};
use crate::support::allowances::{Allowance, NAMESPACE};
use crate::support::annotations::Annotation;
use crate::support::report::suggest;
use crate::support::session::Session;
use crate::support::{lexical, stack};

pub fn run(ast: &mut Ast, session: &mut Session) {
    let mut taken = Vec::new();
    for id in ast.trees.values().flat_map(|tree| tree.patterns.clone()).collect::<Vec<_>>() {
        let pattern = &mut ast.patterns[id];
        take_ours(&mut pattern.notes, &mut taken);
        match &mut pattern.kind {
            PatternKind::Element(name, _) | PatternKind::Attribute(name, _) => of_name(name, &mut taken),
            PatternKind::Data(data) => {
                data.parameters.iter_mut().for_each(|given| take_ours(&mut given.notes, &mut taken));
                take_ours(&mut data.except_notes, &mut taken);
            }
            PatternKind::Grammar(members) => {
                let mut members = take(members);
                read_members(ast, &mut members, session);
                ast.patterns[id].kind = PatternKind::Grammar(members);
            }
            _ => {}
        }
        if !taken.is_empty() {
            register(ast, Node::Pattern(id), take(&mut taken), session);
        }
    }
    // The prefix stays free for the XSD.
    if let Some(ours) = ast.names.get(NAMESPACE) {
        ast.prefixes.retain(|&(_, namespace)| namespace != ours);
    }
}

fn take_ours(notes: &mut Notes, taken: &mut Vec<Note>) {
    notes.move_into(taken, |annotation| match annotation {
        Annotation::Attribute(attribute) => *attribute.name.namespace == *NAMESPACE,
        Annotation::Element(element) => *element.name.namespace == *NAMESPACE,
        _ => false,
    });
}

fn of_name(class: &mut NameClass, taken: &mut Vec<Note>) {
    take_ours(&mut class.notes, taken);
    match &mut class.kind {
        NameClassKind::Name(..) => {}
        NameClassKind::Wildcard { except, except_notes, .. } => {
            take_ours(except_notes, taken);
            except.iter_mut().for_each(|except| stack::recurse(|| of_name(except, taken)));
        }
        NameClassKind::Choice(classes) => {
            classes.iter_mut().for_each(|class| stack::recurse(|| of_name(class, taken)));
        }
    }
}

fn read_members(ast: &Ast, members: &mut [Component], session: &mut Session) {
    for member in members {
        let mut taken = Vec::new();
        take_ours(&mut member.notes, &mut taken);
        if !taken.is_empty() {
            register(ast, Node::Component(member), taken, session);
        }
        if let ComponentKind::Div(inner) | ComponentKind::Include { overrides: inner, .. } = &mut member.kind
        {
            stack::recurse(|| read_members(ast, inner, session));
        }
    }
}

fn register(ast: &Ast, node: Node, notes: Vec<Note>, session: &mut Session) {
    let extent = extent(ast, node);
    for Note { span, annotation, .. } in notes {
        let invalid = |message: String, label: &str| {
            Diagnostic::warning(&INVALID_ALLOW, message).with_label(span, label)
        };
        let list = match &annotation {
            Annotation::Attribute(attribute) if &*attribute.name.local == "allow" => &attribute.value,
            _ => {
                let warning = invalid(format!("`{NAMESPACE}` has no such annotation"), "this is ignored");
                session.report(warning.with_help("its only annotation is the attribute `allow`"));
                continue;
            }
        };
        let words = list.split(|c| c == ',' || lexical::is_space(c)).filter(|word| !word.is_empty());
        if words.clone().next().is_none() {
            let warning = invalid("this `allow` lists no code".into(), "this is ignored");
            session.report(warning.with_help(WHERE_CODES_ARE));
        }
        for word in words {
            match codes::find(word) {
                Some(code) => {
                    session.allowances.push(Allowance { code, span, extent: extent.clone(), is_used: false })
                }
                None => session.report(
                    invalid(format!("there is no code `{word}`"), "listed here").with_help(suggest(
                        word,
                        codes::all().map(|code| code.name),
                        WHERE_CODES_ARE,
                    )),
                ),
            }
        }
    }
}

const WHERE_CODES_ARE: &str = "a warning shows its code in brackets, such as `attribute-choice`";

/// The text of a node, and all of each file that it leads to.
fn extent(ast: &Ast, node: Node) -> Rc<[Span]> {
    let (mut parts, mut links) = (vec![ast.span_of(node)], Vec::new());
    ast.walk(node, |inner| {
        links.extend(ast.link_of(inner));
        for span in ast.spans_in(inner) {
            // What an entity stands for lies ahead, in the DTD.
            match parts[0].extended_to(span) {
                Some(whole) => parts[0] = whole,
                None => parts.push(span),
            }
        }
        true
    });
    let mut seen = FxHashSet::default();
    while let Some(link) = links.pop() {
        if let Some(tree) = ast.links[link].target.filter(|&tree| seen.insert(tree)) {
            parts.push(Span { file: ast.trees[tree].source, start: 0, end: u32::MAX });
            links.extend(&ast.trees[tree].links);
        }
    }
    parts.into()
}
