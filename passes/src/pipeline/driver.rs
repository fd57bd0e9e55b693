//! The one loop over the passes, and the second compilation that `--overrides=redefine` needs.

use std::ops::ControlFlow;
use std::rc::Rc;

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::output::INTERNAL_ERROR;

use super::{Ir, Pass, Step, guard, route};
use crate::ir::verify::Violation;
use crate::ir::xsd::Linked;
use crate::place::layout::redefine_overrides::WantedOriginal;
use crate::support::options::Format;
use crate::support::session::Session;

/// Sees each pass that runs.
pub trait Observer {
    fn before(&mut self, _: &'static Pass) {}

    /// It can end the run.
    fn after(&mut self, _: &'static Pass, _: &Ir) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

impl Observer for () {}

/// What the last pass leaves, unless there was an error or the observer ended the run.
pub fn run(
    passes: impl IntoIterator<Item = &'static Pass>,
    session: &mut Session,
    observer: &mut dyn Observer,
) -> Option<Ir> {
    resume(Ir::Source, passes, session, observer)
}

/// Like [`run`], from what earlier passes have left.
pub fn resume(
    mut ir: Ir,
    passes: impl IntoIterator<Item = &'static Pass>,
    session: &mut Session,
    observer: &mut dyn Observer,
) -> Option<Ir> {
    let mut postconditions = Vec::new();
    for pass in passes {
        if session.has_errors() && !pass.runs_after_errors {
            return None;
        }
        observer.before(pass);
        let reported = session.diagnostics.len();
        let result = guard::pass(pass.name, session.depth, || pass.apply(ir, session));
        let result = result.map_err(|violation| session.report(internal_error(pass, violation)));
        session.complete_diagnostics(reported);
        ir = result.ok()?;
        if session.options.verify && !session.has_errors() {
            postconditions.extend(pass.postcondition);
            let verdict = guard::pass(pass.name, session.depth, || {
                ir.verify()?;
                postconditions.iter().try_for_each(|one| one.verify(&ir, session.options.target))
            });
            verdict.map_err(|violation| session.report(internal_error(pass, violation))).ok()?;
        }
        guard::pass(pass.name, session.depth, || observer.after(pass, &ir)).continue_value()?;
    }
    (!session.has_errors()).then_some(ir)
}

fn internal_error(pass: &Pass, Violation { message, span }: Violation) -> Diagnostic {
    let error =
        Diagnostic::error(&INTERNAL_ERROR, format!("an invariant is broken at `{}`: {message}", pass.name))
            .with_help("this is a bug in rng2xsd: please report it with this schema");
    span.into_iter().fold(error, |error, span| error.with_label(span, "made from this"))
}

/// Converts an included file as if it were the entry. Its messages are dropped.
pub(super) fn compile_alone(wanted: &WantedOriginal, session: &mut Session) -> Option<Rc<Linked>> {
    let mut alone = Session::new(&wanted.options, session.files, session.sources, wanted.entry);
    let passes = route(Format::Xsd, false).take_while(|pass| !matches!(pass.step, Step::Emit(_)));
    let Ir::Linked(set, _) = run(passes, &mut alone, &mut ())? else { return None };
    Some(set)
}
