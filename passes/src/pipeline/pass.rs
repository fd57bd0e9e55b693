//! What a pass is, and how to run one.

use crate::emit::Output;
use crate::ir::{ast, intermediate, simplified, xsd};
use crate::support::session::Session;

/// The schema at one level.
pub enum Ir {
    /// Before the first pass: only the session's entry file.
    Source,
    Ast(Box<ast::Ast>),
    Scoped(Box<simplified::Scoped>),
    Simplified(Box<simplified::Grammar>),
    Intermediate(Box<intermediate::Schema>),
    Xsd(Box<xsd::SchemaSet>),
    Text(Box<Output>),
}

/// A pass's function. Its type says which level it reads and which it leaves.
#[derive(Clone, Copy)]
pub enum Step {
    Parse(fn(&mut Session) -> ast::Ast),
    Resolve(fn(ast::Ast, &mut Session) -> simplified::Scoped),
    Scoped(fn(&mut simplified::Scoped, &mut Session)),
    Simplify(fn(simplified::Scoped, &mut Session) -> simplified::Grammar),
    Simplified(fn(&mut simplified::Grammar, &mut Session)),
    Lower(fn(simplified::Grammar, &mut Session) -> intermediate::Schema),
    Intermediate(fn(&mut intermediate::Schema, &mut Session)),
    Place(fn(intermediate::Schema, &mut Session) -> xsd::SchemaSet),
    Xsd(fn(&mut xsd::SchemaSet, &mut Session)),
    Emit(fn(xsd::SchemaSet, &mut Session) -> Output),
}

pub struct Pass {
    pub name: &'static str,
    pub summary: &'static str,
    pub step: Step,
    /// Whether it copes with what earlier passes leave after an error, so that one run reports more.
    pub runs_after_errors: bool,
}

impl Pass {
    pub const fn new(name: &'static str, step: Step, summary: &'static str) -> Pass {
        Pass { name, summary, step, runs_after_errors: false }
    }

    pub const fn even_after_errors(self) -> Pass {
        Pass { runs_after_errors: true, ..self }
    }

    pub fn run(&self, ir: Ir, session: &mut Session) -> Ir {
        let reported = session.diagnostics.len();
        let ir = self.apply(ir, session);
        session.complete_diagnostics(reported);
        ir
    }

    fn apply(&self, mut ir: Ir, session: &mut Session) -> Ir {
        match (self.step, &mut ir) {
            (Step::Scoped(rewrite), Ir::Scoped(scoped)) => rewrite(scoped, session),
            (Step::Simplified(rewrite), Ir::Simplified(grammar)) => rewrite(grammar, session),
            (Step::Intermediate(rewrite), Ir::Intermediate(schema)) => rewrite(schema, session),
            (Step::Xsd(rewrite), Ir::Xsd(set)) => rewrite(set, session),
            _ => return self.translate(ir, session),
        }
        ir
    }

    fn translate(&self, ir: Ir, session: &mut Session) -> Ir {
        match (self.step, ir) {
            (Step::Parse(parse), Ir::Source) => Ir::Ast(parse(session).into()),
            (Step::Resolve(resolve), Ir::Ast(ast)) => Ir::Scoped(resolve(*ast, session).into()),
            (Step::Simplify(simplify), Ir::Scoped(scoped)) => {
                Ir::Simplified(simplify(*scoped, session).into())
            }
            (Step::Lower(lower), Ir::Simplified(grammar)) => {
                Ir::Intermediate(lower(*grammar, session).into())
            }
            (Step::Place(place), Ir::Intermediate(schema)) => Ir::Xsd(place(*schema, session).into()),
            (Step::Emit(emit), Ir::Xsd(set)) => Ir::Text(emit(*set, session).into()),
            _ => unreachable!("the pass table puts `{}` at the wrong level", self.name),
        }
    }
}

/// The compact form for people that `--dump-after` and the snapshots show.
impl std::fmt::Display for Ir {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Ir::Source => Ok(()),
            Ir::Ast(ast) => ast.fmt(f),
            Ir::Scoped(scoped) => scoped.fmt(f),
            Ir::Simplified(grammar) => grammar.fmt(f),
            Ir::Intermediate(schema) => schema.fmt(f),
            Ir::Xsd(set) => set.fmt(f),
            Ir::Text(output) => output.fmt(f),
        }
    }
}
