//! Runs the table of passes over one schema.

use std::mem::take;
use std::ops::ControlFlow;
use std::path::Path;
use std::rc::Rc;

use rng2xsd_diagnostics::{Diagnostic, Severity, SourceMap};
use rng2xsd_passes::analysis::inventory::Inventory;
use rng2xsd_passes::emit::Output;
use rng2xsd_passes::ir::simplified::CheckedGrammar;
use rng2xsd_passes::pipeline::{self, Ir, Observer, Pass, Step};
use rng2xsd_passes::support::options::{Examples, Format, Options};
use rng2xsd_passes::support::session::{Input, Session};
use url::Url;

use crate::dumps::{self, Dumps};
use crate::html::{Page, Standing, Survey};
use crate::input::{self, Resolver, Store};
use crate::stopwatch::{Clock, Stopwatch};

#[derive(Clone, Debug, Default)]
pub(crate) struct Job {
    pub(crate) input: input::Settings,
    pub(crate) options: Options,
    pub(crate) dumps: dumps::Settings,
    /// Whether to gather what the HTML report shows.
    pub(crate) surveys: bool,
    /// The last pass to run, if the output is not wanted.
    pub(crate) stop_after: Option<&'static str>,
    pub(crate) clock: Option<Clock>,
}

#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) sources: SourceMap,
    /// Every file that was read, catalogs included.
    pub(crate) inputs: Vec<Url>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// Those that an annotation has silenced.
    pub(crate) accepted: Vec<Diagnostic>,
    pub(crate) output: Option<Output>,
    pub(crate) survey: Option<Survey>,
    pub(crate) dumps: Vec<(&'static str, String)>,
    pub(crate) stopwatch: Stopwatch,
}

impl Outcome {
    /// The report, if it was asked for and there is an XSD.
    pub(crate) fn page(&self) -> Option<Page<'_>> {
        Some(Page { survey: self.survey.as_ref()?, output: self.output.as_ref()? })
    }
}

impl Job {
    /// The passes that have work to do in this job, in order.
    pub(crate) fn enabled_passes(&self) -> Vec<&'static Pass> {
        let mut passes: Vec<_> = pipeline::route(self.options.format, self.options.strict).collect();
        if let Some(last) = passes.iter().position(|pass| self.stop_after == Some(pass.name)) {
            passes.truncate(last + 1);
        }
        passes.retain(|pass| (pass.is_enabled)(&self.options));
        passes
    }

    pub(crate) fn run(&self, entry: &Path, store: &Store) -> Outcome {
        pipeline::guard::catch(|| self.run_here(entry, store))
            .unwrap_or_else(|error| Outcome { diagnostics: vec![*error], ..Outcome::default() })
    }

    fn run_here(&self, entry: &Path, store: &Store) -> Outcome {
        let mut outcome = Outcome { stopwatch: Stopwatch::new(self.clock), ..Outcome::default() };
        let mut sources = SourceMap::default();
        let mut files = Resolver::new(&self.input, store);
        outcome.stopwatch.start();
        match files.open_entry(entry, &mut sources) {
            Ok(entry) => {
                outcome.stopwatch.record("read");
                self.compile(entry, &mut files, &mut sources, &mut outcome);
            }
            Err(error) => outcome.diagnostics.push(*error),
        }
        outcome.diagnostics.retain(|diagnostic| {
            diagnostic.severity == Severity::Error || !self.options.allowed.contains(&diagnostic.code)
        });
        Outcome { sources, inputs: files.into_inputs(), ..outcome }
    }

    fn compile(&self, entry: Input, files: &mut Resolver, sources: &mut SourceMap, outcome: &mut Outcome) {
        let mut options = self.options.clone();
        options.traces_origins = self.surveys || self.dumps.only.is_some();
        options.explains_silenced = self.surveys;
        if self.surveys && options.examples != Examples::Documents {
            options.examples = Examples::All;
        }
        let mut session = Session::new(&options, files, sources, entry);

        let mut recorder = Recorder {
            job: self,
            stopwatch: &mut outcome.stopwatch,
            dumps: Dumps::new(&self.dumps),
            grammar: None,
            inventory: None,
        };
        let result =
            pipeline::run(pipeline::route(options.format, options.strict), &mut session, &mut recorder);
        let Recorder { dumps, grammar, inventory, .. } = recorder;
        match dumps.finish() {
            Ok(dumps) => outcome.dumps = dumps,
            // The name may stand in what could not be read.
            Err(_) if session.has_errors() => {}
            Err(error) => session.report(*error),
        }
        if let Some(Ir::Text(output)) = result {
            outcome.output = Some(*output);
        }
        (outcome.diagnostics, outcome.accepted) =
            (take(&mut session.diagnostics), take(&mut session.accepted));

        if let Some((grammar, inventory)) = grammar.zip(inventory).filter(|_| outcome.output.is_some()) {
            outcome.stopwatch.start();
            let standing = |one: &Diagnostic| {
                if options.allowed.contains(&one.code) { Standing::Hidden } else { Standing::Open }
            };
            let shown = outcome.diagnostics.iter().map(|one| (one.clone(), standing(one)));
            let messages = shown.chain(outcome.accepted.iter().map(|one| (one.clone(), Standing::Accepted)));
            let again = |options: &Options| losses_of(grammar.clone(), session.fork(options));
            let survey = Survey::new(inventory, messages.collect(), &options, again);
            outcome.survey = Some(survey.with_sources(sources, entry.file));
            outcome.stopwatch.record("survey");
        }
    }
}

/// Runs the back end for XSD as far as the warnings, and gives the inventory and all messages.
fn losses_of(grammar: Rc<CheckedGrammar>, mut session: Session) -> Option<(Inventory, Vec<Diagnostic>)> {
    let passes =
        pipeline::back_end(Format::Xsd).iter().take_while(|pass| !matches!(pass.step, Step::Place(_)));
    let Ir::Explained(schema) = pipeline::resume(Ir::Checked(grammar), passes, &mut session, &mut ())? else {
        return None;
    };
    session.diagnostics.append(&mut session.accepted);
    Some((Inventory::of(&schema), session.diagnostics))
}

/// Times the passes and takes the dumps and what the HTML report needs.
struct Recorder<'a> {
    job: &'a Job,
    stopwatch: &'a mut Stopwatch,
    dumps: Dumps<'a>,
    grammar: Option<Rc<CheckedGrammar>>,
    inventory: Option<Inventory>,
}

impl Observer for Recorder<'_> {
    fn before(&mut self, _: &'static Pass) {
        self.stopwatch.start();
    }

    fn after(&mut self, pass: &'static Pass, ir: &Ir) -> ControlFlow<()> {
        self.stopwatch.record(pass.name);
        self.dumps.after(pass.name, ir);
        match (&pass.step, ir) {
            _ if !self.job.surveys => {}
            (_, Ir::Checked(grammar)) => self.grammar = Some(grammar.clone()),
            // Until the warnings are made, a pass may still withdraw a rule.
            (Step::Report(_), Ir::Explained(schema)) => self.inventory = Some(Inventory::of(schema)),
            _ => {}
        }
        if self.job.stop_after == Some(pass.name) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

/// The name of the entry file of the output when the user gives none.
pub(crate) fn default_output_name(input: &Path, format: Format) -> String {
    let stem = input.file_stem().map_or("schema".into(), |stem| stem.to_string_lossy());
    format!("{stem}.{}", format.extension())
}
