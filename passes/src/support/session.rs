//! What every pass may use besides its input.

use std::any::Any;
use std::rc::Rc;

use rng2xsd_diagnostics::{Code, Diagnostic, FileId, Severity, SourceMap, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::support::allowances::{self, Allowance};
use crate::support::options::Options;

/// How much of a chain of includes a message shows.
const CHAIN_LENGTH: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Xml,
    Compact,
}

#[derive(Clone, Copy, Debug)]
pub struct Input {
    pub file: FileId,
    pub syntax: Syntax,
}

/// An `include` or `externalRef` that wants its file.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    pub href: &'a str,
    /// The `xml:base` values in scope, outermost first.
    pub bases: &'a [String],
    /// The href's place, and so the file that it is relative to.
    pub span: Span,
    pub referrer_syntax: Syntax,
}

/// The only way to the outside. It resolves, reads and decodes; a file asked for twice keeps its id.
pub trait Files {
    fn load(&mut self, request: Request<'_>, sources: &mut SourceMap) -> Result<Input, Box<Diagnostic>>;
}

pub struct Session<'a> {
    pub options: &'a Options,
    pub files: &'a mut dyn Files,
    pub sources: &'a mut SourceMap,
    pub entry: Input,
    pub diagnostics: Vec<Diagnostic>,
    pub allowances: Vec<Allowance>,
    /// The warnings and notes that those have silenced.
    pub accepted: Vec<Diagnostic>,
    /// For each file but the entry, the href that first led to it.
    pub referrers: FxHashMap<FileId, Span>,
    pub analyses: Analyses,
    /// How deep a pass can recurse over one content, once that is known. It sizes the stack of each pass.
    pub depth: usize,
}

/// Results that several passes compute from the checked grammar. That is frozen, so none goes stale.
#[derive(Clone, Default)]
pub struct Analyses(Vec<Rc<dyn Any>>);

impl Analyses {
    /// The one result of this type, computed when it is first asked for.
    pub fn get<T: Any>(&mut self, compute: impl FnOnce() -> T) -> Rc<T> {
        self.0.iter().find_map(|known| known.clone().downcast().ok()).unwrap_or_else(|| {
            let result = Rc::new(compute());
            self.0.push(result.clone());
            result
        })
    }
}

impl<'a> Session<'a> {
    pub fn new(
        options: &'a Options,
        files: &'a mut dyn Files,
        sources: &'a mut SourceMap,
        entry: Input,
    ) -> Self {
        let (diagnostics, allowances, accepted, referrers, analyses) = Default::default();
        Session {
            options,
            files,
            sources,
            entry,
            diagnostics,
            allowances,
            accepted,
            referrers,
            analyses,
            depth: 0,
        }
    }

    /// A session without messages, to run a back end again on the same checked grammar under other options.
    pub fn fork<'b>(&'b mut self, options: &'b Options) -> Session<'b> {
        Session {
            allowances: self.allowances.clone(),
            referrers: self.referrers.clone(),
            analyses: self.analyses.clone(),
            depth: self.depth,
            ..Session::new(options, self.files, self.sources, self.entry)
        }
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Of the diagnostics from index `first` on, sorts by gravity and place, drops the repeats that come from a file being
    /// used in several ways, tells those in included files how the file was reached, and sets
    /// the accepted ones aside.
    pub(crate) fn complete_diagnostics(&mut self, first: usize) {
        let mut seen = FxHashSet::default();
        let mut reported = self.diagnostics.split_off(first.min(self.diagnostics.len()));
        reported.sort_by_key(|diagnostic| (std::cmp::Reverse(diagnostic.gravity), diagnostic.span()));
        for mut diagnostic in reported {
            let spans: Vec<Span> = diagnostic.labels.iter().map(|label| label.span).collect();
            if seen.insert((diagnostic.code.name, diagnostic.message.clone(), spans)) {
                diagnostic.notes.extend(diagnostic.span().and_then(|span| self.chain_of_includes(span.file)));
                let is_accepted = allowances::accept(&mut self.allowances, &diagnostic);
                if is_accepted { &mut self.accepted } else { &mut self.diagnostics }.push(diagnostic);
            }
        }
    }

    /// Whether an annotation or `--allow` will keep a warning about these places from being shown.
    pub fn is_silenced(&self, code: &Code, places: &[Span]) -> bool {
        self.options.allowed.contains(&code)
            || self.allowances.iter().any(|allowance| allowance.covers(code, places))
    }

    fn chain_of_includes(&self, file: FileId) -> Option<String> {
        let mut chain =
            std::iter::successors(self.referrers.get(&file), |href| self.referrers.get(&href.file));
        let mut places: Vec<String> = (chain.by_ref().take(CHAIN_LENGTH))
            .map(|href| {
                let line = self.sources.position(href.file, href.range().start).line;
                format!("{}:{line}", self.sources.file(href.file).name)
            })
            .collect();
        places.extend(chain.next().map(|_| "further files".into()));
        (!places.is_empty()).then(|| format!("included from {}", places.join(", from ")))
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}
