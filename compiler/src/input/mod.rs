//! From an argument or an href to decoded text: the only code that reads for the passes.

mod catalog;
pub(crate) mod decode;
pub(crate) mod disk;
pub(crate) mod location;
mod reader;
mod sniff;
mod store;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use rng2xsd_diagnostics::codes::file;
use rng2xsd_diagnostics::{Diagnostic, SourceMap};
use rng2xsd_passes::support::session::{Files, Input, Request, Syntax};
use url::Url;

use self::catalog::Catalogs;
use self::reader::{NamedBy, Reader};
pub(crate) use self::store::{LARGEST_FILE, Store};
use crate::encoding::Encoding;

type Result<T> = std::result::Result<T, Box<Diagnostic>>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) catalogs: Vec<PathBuf>,
    /// Consulted after `catalogs`, and skipped if they cannot be read.
    pub(crate) system_catalogs: Vec<PathBuf>,
    pub(crate) encoding: Option<Encoding>,
    /// Of the entry file.
    pub(crate) syntax: Option<Syntax>,
}

pub(crate) struct Resolver<'a> {
    settings: &'a Settings,
    reader: Reader<'a>,
    catalogs: Catalogs,
    loaded: HashMap<Url, Input>,
}

impl<'a> Resolver<'a> {
    pub(crate) fn new(settings: &'a Settings, store: &'a Store<'a>) -> Resolver<'a> {
        let reader = Reader::new(store, settings.encoding);
        Resolver { settings, reader, catalogs: Catalogs::default(), loaded: HashMap::new() }
    }

    pub(crate) fn open_entry(&mut self, entry: &Path, sources: &mut SourceMap) -> Result<Input> {
        let store = self.reader.store;
        for catalog in &self.settings.catalogs {
            self.catalogs.add_required(store.locate(catalog)?, &mut self.reader, sources)?;
        }
        for catalog in self.settings.system_catalogs.iter().filter_map(|path| store.locate(path).ok()) {
            self.catalogs.add_optional(catalog);
        }
        let mut uri = store.locate(entry)?;
        if !store.serves(&uri) {
            uri = self.look_up(uri, &entry.to_string_lossy(), sources)?;
        }
        let input = self.open(uri, None, sources)?;
        sniff::refuse_empty(input.file, sources)?;
        Ok(input)
    }

    pub(crate) fn into_inputs(self) -> Vec<Url> {
        self.reader.into_inputs()
    }

    /// Where the catalogs say that `uri`, which was written as `href`, really is.
    fn look_up(&mut self, uri: Url, href: &str, sources: &mut SourceMap) -> Result<Url> {
        let mapped = self.catalogs.look_up(&[uri.as_str(), href], &mut self.reader, sources);
        match mapped {
            Some(target) if self.reader.store.serves(&target) => Ok(target),
            None if self.reader.store.serves(&uri) => Ok(uri),
            _ => Err(self.catalogs.explain_remote(&uri, mapped.as_ref()).into()),
        }
    }

    fn open(&mut self, uri: Url, referrer: Option<Syntax>, sources: &mut SourceMap) -> Result<Input> {
        let uri = location::normalize(uri);
        if let Some(&input) = self.loaded.get(&uri) {
            return Ok(input);
        }
        let named_by = if referrer.is_some() { NamedBy::Href } else { NamedBy::Argument };
        let source = self.reader.read_schema(&uri, named_by, sources)?;
        let forced = self.settings.syntax.filter(|_| referrer.is_none());
        let syntax = forced.unwrap_or_else(|| sniff::syntax(uri.path(), &source.text, referrer));
        let input = Input { file: sources.add(source), syntax };
        sniff::refuse_dtd(input.file, sources)?;
        self.loaded.insert(uri, input);
        Ok(input)
    }

    fn follow(&mut self, request: Request<'_>, sources: &mut SourceMap) -> Result<Input> {
        let uri = resolve(request, sources)?;
        let uri = self.look_up(uri, request.href, sources)?;
        self.open(uri, Some(request.referrer_syntax), sources)
    }
}

impl Files for Resolver<'_> {
    fn load(&mut self, request: Request<'_>, sources: &mut SourceMap) -> Result<Input> {
        self.follow(request, sources).map_err(|error| error.with_label(request.span, "named here").into())
    }
}

fn resolve(request: Request<'_>, sources: &SourceMap) -> Result<Url> {
    let href = request.href;
    let mut steps = request.bases.iter().map(String::as_str).chain([href]);
    let start = Url::parse(&sources.file(request.span.file).uri);
    start.and_then(|start| steps.try_fold(start, |base, step| base.join(step))).map_err(|reason| {
        let error =
            Diagnostic::error(&file::INVALID_HREF, format!("cannot resolve the href `{href}`: {reason}"));
        error
            .with_help("an href, like every `xml:base` around it, is a relative path or an absolute URI")
            .into()
    })
}
