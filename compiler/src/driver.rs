//! Runs the table of passes over one schema.

use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};

use rng2xsd_diagnostics::{Diagnostic, Severity, SourceMap};
use rng2xsd_passes::analysis::inventory::Inventory;
use rng2xsd_passes::emit::Output;
use rng2xsd_passes::pipeline::{self, Ir, Observer, Pass, Step};
use rng2xsd_passes::support::options::{Examples, Format, Options};
use rng2xsd_passes::support::session::{Input, Session};
use url::Url;

use crate::dumps::{self, Dumps};
use crate::html::{Page, Standing, Survey};
use crate::input::{self, Resolver, Store};

#[derive(Clone, Debug, Default)]
pub(crate) struct Job {
    pub(crate) input: input::Settings,
    pub(crate) options: Options,
    pub(crate) dumps: dumps::Settings,
    /// Whether to gather what the HTML report shows.
    pub(crate) surveys: bool,
    /// The last pass to run, if the output is not wanted.
    pub(crate) stop_after: Option<&'static str>,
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
    pub(crate) timings: Vec<(&'static str, Duration)>,
}

impl Outcome {
    /// The report, if it was asked for and there is an XSD.
    pub(crate) fn page(&self) -> Option<Page<'_>> {
        Some(Page { survey: self.survey.as_ref()?, output: self.output.as_ref()? })
    }
}

impl Job {
    pub(crate) fn run(&self, entry: &Path, store: &Store) -> Outcome {
        pipeline::guard::catch(|| self.run_here(entry, store))
            .unwrap_or_else(|error| Outcome { diagnostics: vec![*error], ..Outcome::default() })
    }

    fn run_here(&self, entry: &Path, store: &Store) -> Outcome {
        let mut outcome = Outcome::default();
        let mut sources = SourceMap::default();
        let mut files = Resolver::new(&self.input, store);
        let started = Instant::now();
        match files.open_entry(entry, &mut sources) {
            Ok(entry) => {
                outcome.timings.push(("read", started.elapsed()));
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
        let (dumps, started) = (Dumps::new(&self.dumps), Instant::now());
        let mut recorder = Recorder {
            job: self,
            timings: &mut outcome.timings,
            dumps,
            inventory: InventoryTaker::default(),
            started,
        };
        let result =
            pipeline::run(pipeline::route(options.format, options.strict), &mut session, &mut recorder);
        let Recorder { dumps, inventory, .. } = recorder;
        match dumps.finish() {
            Ok(dumps) => outcome.dumps = dumps,
            // The name may stand in what could not be read.
            Err(_) if session.has_errors() => {}
            Err(error) => session.report(*error),
        }
        if let Some(Ir::Text(output)) = result {
            outcome.output = Some(*output);
        }
        (outcome.diagnostics, outcome.accepted) = (session.diagnostics, session.accepted);

        if let Some(inventory) = inventory.0.filter(|_| outcome.output.is_some()) {
            let started = Instant::now();
            let standing = |one: &Diagnostic| {
                if options.allowed.contains(&one.code) { Standing::Hidden } else { Standing::Open }
            };
            let shown = outcome.diagnostics.iter().map(|one| (one.clone(), standing(one)));
            let messages = shown.chain(outcome.accepted.iter().map(|one| (one.clone(), Standing::Accepted)));
            // The files keep their ids, so the places of both conversions can be compared.
            let again = |options: &Options| {
                let mut session = Session::new(options, files, sources, entry);
                let mut taker = InventoryTaker::default();
                pipeline::run(pipeline::route(Format::Xsd, false), &mut session, &mut taker)?;
                session.diagnostics.append(&mut session.accepted);
                Some((taker.0?, session.diagnostics))
            };
            let survey = Survey::new(inventory, messages.collect(), &options, again);
            outcome.survey = Some(survey.with_sources(sources, entry.file));
            outcome.timings.push(("survey", started.elapsed()));
        }
    }
}

/// Takes the inventory from which the warnings are made. Until then, a pass may still withdraw a rule.
#[derive(Default)]
struct InventoryTaker(Option<Inventory>);

impl Observer for InventoryTaker {
    fn after(&mut self, pass: &'static Pass, ir: &Ir) -> ControlFlow<()> {
        if let (Step::Report(_), Ir::Explained(schema)) = (&pass.step, ir) {
            self.0 = Some(Inventory::of(schema));
        }
        ControlFlow::Continue(())
    }
}

/// Times the passes and takes the dumps and the inventory.
struct Recorder<'a> {
    job: &'a Job,
    timings: &'a mut Vec<(&'static str, Duration)>,
    dumps: Dumps<'a>,
    inventory: InventoryTaker,
    started: Instant,
}

impl Observer for Recorder<'_> {
    fn before(&mut self, _: &'static Pass) {
        self.started = Instant::now();
    }

    fn after(&mut self, pass: &'static Pass, ir: &Ir) -> ControlFlow<()> {
        self.timings.push((pass.name, self.started.elapsed()));
        self.dumps.after(pass.name, ir);
        if self.job.surveys {
            self.inventory.after(pass, ir)?;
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
