//! Runs the table of passes over one schema.

use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};

use rng2xsd_diagnostics::{Diagnostic, Severity, SourceMap};
use rng2xsd_passes::emit::Output;
use rng2xsd_passes::pipeline::{self, Ir, Observer, Pass};
use rng2xsd_passes::support::options::{Format, Options};
use rng2xsd_passes::support::session::Session;
use url::Url;

use crate::input::{self, Resolver, Store};

#[derive(Clone, Debug, Default)]
pub(crate) struct Job {
    pub(crate) input: input::Settings,
    pub(crate) options: Options,
    /// The passes after which the schema is printed.
    pub(crate) dump_after: Vec<&'static str>,
    /// The last pass to run, if the output is not wanted.
    pub(crate) stop_after: Option<&'static str>,
}

#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) sources: SourceMap,
    /// Every file that was read, catalogs included.
    pub(crate) inputs: Vec<Url>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) output: Option<Output>,
    pub(crate) dumps: Vec<(&'static str, String)>,
    pub(crate) timings: Vec<(&'static str, Duration)>,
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
                let mut session = Session::new(&self.options, &mut files, &mut sources, entry);
                let mut recorder = Recorder { job: self, outcome: &mut outcome, started };
                let passes = pipeline::route(self.options.format, self.options.strict);
                if let Some(Ir::Text(output)) = pipeline::run(passes, &mut session, &mut recorder) {
                    outcome.output = Some(*output);
                }
                outcome.diagnostics = session.diagnostics;
            }
            Err(error) => outcome.diagnostics.push(*error),
        }
        outcome.diagnostics.retain(|diagnostic| {
            diagnostic.severity == Severity::Error || !self.options.allowed.contains(&diagnostic.code)
        });
        Outcome { sources, inputs: files.into_inputs(), ..outcome }
    }
}

/// Times the passes and takes the dumps.
struct Recorder<'a> {
    job: &'a Job,
    outcome: &'a mut Outcome,
    started: Instant,
}

impl Observer for Recorder<'_> {
    fn before(&mut self, _: &'static Pass) {
        self.started = Instant::now();
    }

    fn after(&mut self, pass: &'static Pass, ir: &Ir) -> ControlFlow<()> {
        self.outcome.timings.push((pass.name, self.started.elapsed()));
        if self.job.dump_after.contains(&pass.name) {
            self.outcome.dumps.push((pass.name, ir.to_string()));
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
