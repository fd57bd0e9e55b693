//! Runs the pipeline with a pass left out or added, so that the checks have something to find.

use rng2xsd_diagnostics::{Diagnostic, Severity, SourceFile, SourceMap, render};
use rng2xsd_passes::pipeline::{self, Pass};
use rng2xsd_passes::support::options::{Options, Overrides};
use rng2xsd_passes::support::session::{Files, Input, Request, Session, Syntax};

/// Answers every include with one small file.
struct Library;

impl Files for Library {
    fn load(&mut self, _: Request, sources: &mut SourceMap) -> Result<Input, Box<Diagnostic>> {
        let text = "inline = element b { text }, element i { text }?";
        let file = SourceFile { name: "lib.rnc".into(), uri: "file:///lib.rnc".into(), text: text.into() };
        Ok(Input { file: sources.add(file), syntax: Syntax::Compact })
    }
}

/// The errors that these passes give for a schema in the compact syntax.
pub fn errors_of(passes: impl Iterator<Item = &'static Pass>, source: &str) -> String {
    let mut sources = SourceMap::default();
    let file =
        sources.add(SourceFile { name: "a.rnc".into(), uri: "file:///a.rnc".into(), text: source.into() });
    let (options, mut files) =
        (Options { verify: true, overrides: Overrides::Redefine, ..Options::default() }, Library);
    let mut session =
        Session::new(&options, &mut files, &mut sources, Input { file, syntax: Syntax::Compact });
    if let Err(error) = pipeline::guard::catch(|| pipeline::run(passes, &mut session, &mut ())) {
        session.report(*error);
    }
    let errors = session.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
    errors.map(|error| render::human(error, session.sources, false, None)).collect()
}
