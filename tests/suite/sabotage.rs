//! Runs the pipeline without one of its passes, so that the last check has something to find.

use rng2xsd_diagnostics::{Diagnostic, SourceFile, SourceMap, render};
use rng2xsd_passes::pipeline::{Ir, PASSES};
use rng2xsd_passes::support::options::Options;
use rng2xsd_passes::support::session::{Files, Input, Request, Session, Syntax};

struct NoFiles;

impl Files for NoFiles {
    fn load(&mut self, _: Request, _: &mut SourceMap) -> Result<Input, Box<Diagnostic>> {
        panic!("such a case is one file")
    }
}

/// The errors for a schema in the compact syntax whose first line is `# without: PASS`.
pub fn errors(source: &str) -> String {
    let skipped = source.lines().next().unwrap().strip_prefix("# without: ").unwrap();
    let mut sources = SourceMap::default();
    let file =
        sources.add(SourceFile { name: "a.rnc".into(), uri: "file:///a.rnc".into(), text: source.into() });
    let mut session = Session {
        options: &Options::default(),
        files: &mut NoFiles,
        sources: &mut sources,
        entry: Input { file, syntax: Syntax::Compact },
        diagnostics: Vec::new(),
        referrers: Default::default(),
    };
    let mut ir = Ir::Source;
    for pass in PASSES.iter().filter(|pass| pass.name != skipped) {
        if session.has_errors() {
            break;
        }
        session.diagnostics.clear();
        ir = pass.run(ir, &mut session);
    }
    session.diagnostics.iter().map(|error| render::human(error, session.sources, false, None)).collect()
}
