//! Runs the pipeline with a pass left out or added, so that the checks have something to find.

use rng2xsd_diagnostics::{Diagnostic, Severity, SourceFile, SourceMap, render};
use rng2xsd_passes::pipeline::{self, Pass};
use rng2xsd_passes::support::options::Options;
use rng2xsd_passes::support::session::{Files, Input, Request, Session, Syntax};

struct NoFiles;

impl Files for NoFiles {
    fn load(&mut self, _: Request, _: &mut SourceMap) -> Result<Input, Box<Diagnostic>> {
        panic!("such a case is one file")
    }
}

/// The errors that these passes give for a schema in the compact syntax.
pub fn errors_of(passes: impl Iterator<Item = &'static Pass>, source: &str) -> String {
    let mut sources = SourceMap::default();
    let file =
        sources.add(SourceFile { name: "a.rnc".into(), uri: "file:///a.rnc".into(), text: source.into() });
    let (options, mut files) = (Options { verify: true, ..Options::default() }, NoFiles);
    let mut session =
        Session::new(&options, &mut files, &mut sources, Input { file, syntax: Syntax::Compact });
    if let Err(error) = pipeline::guard::catch(|| pipeline::run(passes, &mut session, &mut ())) {
        session.report(*error);
    }
    let errors = session.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
    errors.map(|error| render::human(error, session.sources, false, None)).collect()
}
