//! What a pass is, and how to run one.

use std::rc::Rc;

use super::Ir;
use super::driver::compile_alone;
use crate::emit::Output;
use crate::ir::ast::Ast;
use crate::ir::rules::Explained;
use crate::ir::simplified::scoped::{Hoisted, Overridden, Resolved, Scoped};
use crate::ir::simplified::{CheckedGrammar, Grammar};
use crate::ir::text::OutputFile;
use crate::ir::verify::{Verdict, Violation};
use crate::ir::xsd::{Companions, Linked, Placed, SchemaSet};
use crate::ir::{intermediate, legal};
use crate::place::layout::redefine_overrides::{Originals, WantedOriginal};
use crate::support::options::Options;
use crate::support::session::{Session, Syntax};
use crate::support::target::Target;

/// A pass's function. Its type says which level it reads, whether it may change that, and which it leaves.
#[derive(Clone, Copy)]
pub enum Step {
    Parse(fn(&mut Session) -> Ast),
    Tree(fn(&mut Ast, &mut Session)),
    Resolve(fn(Ast, &mut Session) -> Scoped<Resolved>),
    Override(fn(Scoped<Resolved>, &mut Session) -> Scoped<Overridden>),
    Hoist(fn(Scoped<Overridden>, &mut Session) -> Scoped<Hoisted>),
    Combine(fn(Scoped<Hoisted>, &mut Session) -> Grammar),
    Simplified(fn(&mut Grammar, &mut Session)),
    Freeze(fn(Grammar, &mut Session) -> Rc<CheckedGrammar>),
    Lower(fn(Rc<CheckedGrammar>, &mut Session) -> intermediate::Schema),
    Widen(fn(&mut intermediate::Schema, &mut Session)),
    Certify(fn(intermediate::Schema, &mut Session) -> Result<legal::Schema, Violation>),
    Explain(fn(legal::Schema, &mut Session) -> Explained),
    Rules(fn(&mut Explained, &mut Session)),
    Report(fn(&Explained, &mut Session)),
    Place(fn(Explained, &mut Session) -> (SchemaSet, Companions)),
    Xsd(fn(&mut SchemaSet, &mut Session)),
    Accompany(fn(&mut SchemaSet, &mut Companions, &mut Session)),
    Settle(fn(SchemaSet, &mut Session) -> Placed),
    Arrange(fn(&mut Placed, &mut Session)),
    /// The first function names included files. The driver converts each alone, for the second.
    Compare(NameOriginals, fn(&mut Placed, &Originals, &mut Session)),
    Link(fn(Placed, &mut Session) -> Linked),
    Bind(fn(&Linked, &mut Companions, &mut Session)),
    Check(fn(&Linked, &mut Session)),
    Emit(fn(&Linked, &Companions) -> Output),
    Print(Syntax, fn(&Ast, &mut Session) -> Vec<OutputFile>),
}

type NameOriginals = fn(&Placed, &Session) -> Vec<WantedOriginal>;

/// What holds after a pass, and after each later pass of its level.
#[derive(Clone, Copy)]
#[expect(clippy::enum_variant_names, reason = "the table of passes imports them all")]
pub enum Postcondition {
    OfGrammar(fn(&Grammar) -> Verdict),
    OfDraft(fn(&intermediate::Schema, Target) -> Verdict),
    OfRules(fn(&Explained) -> Verdict),
    OfComponents(fn(&SchemaSet) -> Verdict),
}

impl Postcondition {
    pub(super) fn verify(self, ir: &Ir, target: Target) -> Verdict {
        match (self, ir) {
            (Postcondition::OfGrammar(verify), Ir::Simplified(grammar)) => verify(grammar),
            (Postcondition::OfDraft(verify), Ir::Draft(schema)) => verify(schema, target),
            (Postcondition::OfRules(verify), Ir::Explained(schema)) => verify(schema),
            (Postcondition::OfComponents(verify), Ir::Xsd(set, _)) => verify(set),
            (Postcondition::OfComponents(verify), Ir::Placed(set, _)) => verify(set),
            (Postcondition::OfComponents(verify), Ir::Linked(set, _)) => verify(set),
            _ => Ok(()),
        }
    }
}

pub struct Pass {
    pub name: &'static str,
    pub summary: &'static str,
    pub step: Step,
    /// Whether it copes with what earlier passes leave after an error, so that one run reports more.
    pub runs_after_errors: bool,
    pub postcondition: Option<Postcondition>,
    /// Whether it has work to do under these options. If not, the schema passes through unchanged.
    pub is_enabled: fn(&Options) -> bool,
}

impl Pass {
    pub const fn new(name: &'static str, step: Step, summary: &'static str) -> Pass {
        Pass { name, summary, step, runs_after_errors: false, postcondition: None, is_enabled: |_| true }
    }

    /// Some if it writes RELAX NG.
    pub fn printed_syntax(&self) -> Option<Syntax> {
        if let Step::Print(syntax, _) = self.step { Some(syntax) } else { None }
    }

    pub const fn even_after_errors(self) -> Pass {
        Pass { runs_after_errors: true, ..self }
    }

    pub const fn when(self, is_enabled: fn(&Options) -> bool) -> Pass {
        Pass { is_enabled, ..self }
    }

    pub const fn ensures(self, postcondition: Postcondition) -> Pass {
        Pass { postcondition: Some(postcondition), ..self }
    }

    pub(super) fn apply(&self, mut ir: Ir, session: &mut Session) -> Result<Ir, Violation> {
        match (self.step, &mut ir) {
            _ if !(self.is_enabled)(session.options) => {}
            (Step::Tree(rewrite), Ir::Ast(ast)) => rewrite(ast, session),
            (Step::Simplified(rewrite), Ir::Simplified(grammar)) => rewrite(grammar, session),
            (Step::Widen(rewrite), Ir::Draft(schema)) => rewrite(schema, session),
            (Step::Rules(rewrite), Ir::Explained(schema)) => rewrite(schema, session),
            (Step::Report(report), Ir::Explained(schema)) => report(schema, session),
            (Step::Xsd(rewrite), Ir::Xsd(set, _)) => rewrite(set, session),
            (Step::Accompany(rewrite), Ir::Xsd(set, companions)) => rewrite(set, companions, session),
            (Step::Arrange(rewrite), Ir::Placed(set, _)) => rewrite(set, session),
            (Step::Bind(bind), Ir::Linked(set, companions)) => bind(set, companions, session),
            (Step::Check(check), Ir::Linked(set, _)) => check(set, session),
            (Step::Compare(wanted, rewrite), Ir::Placed(set, _)) => {
                let wanted = wanted(set, session).into_iter();
                let originals = wanted.filter_map(|one| Some((one.file, compile_alone(&one, session)?)));
                rewrite(set, &originals.collect(), session);
            }
            _ => return self.translate(ir, session),
        }
        Ok(ir)
    }

    fn translate(&self, ir: Ir, session: &mut Session) -> Result<Ir, Violation> {
        Ok(match (self.step, ir) {
            (Step::Parse(run), _) => Ir::Ast(run(session).into()),
            (Step::Resolve(run), Ir::Ast(ast)) => Ir::Resolved(run(*ast, session).into()),
            (Step::Override(run), Ir::Resolved(scoped)) => Ir::Overridden(run(*scoped, session).into()),
            (Step::Hoist(run), Ir::Overridden(scoped)) => Ir::Hoisted(run(*scoped, session).into()),
            (Step::Combine(run), Ir::Hoisted(scoped)) => Ir::Simplified(run(*scoped, session).into()),
            (Step::Freeze(run), Ir::Simplified(grammar)) => Ir::Checked(run(*grammar, session)),
            (Step::Lower(run), Ir::Checked(grammar)) => Ir::Draft(run(grammar, session).into()),
            (Step::Certify(run), Ir::Draft(schema)) => Ir::Legal(run(*schema, session)?.into()),
            (Step::Explain(run), Ir::Legal(schema)) => Ir::Explained(run(*schema, session).into()),
            (Step::Place(run), Ir::Explained(schema)) => {
                let (set, companions) = run(*schema, session);
                Ir::Xsd(set.into(), companions.into())
            }
            (Step::Settle(run), Ir::Xsd(set, companions)) => {
                Ir::Placed(run(*set, session).into(), companions)
            }
            (Step::Link(run), Ir::Placed(set, companions)) => {
                Ir::Linked(run(*set, session).into(), companions)
            }
            (Step::Emit(run), Ir::Linked(set, companions)) => Ir::Text(run(&set, &companions).into()),
            (Step::Print(_, run), Ir::Ast(ast)) => {
                Ir::Text(Box::new(Output { files: run(&ast, session), ..Output::default() }))
            }
            _ => return Err(Violation { message: "it stands at the wrong level".into(), span: None }),
        })
    }
}
