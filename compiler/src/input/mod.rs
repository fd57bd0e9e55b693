//! From an href to decoded text.

use std::collections::HashMap;
use std::path::PathBuf;

use rng2xsd_diagnostics::codes::file;
use rng2xsd_diagnostics::{Diagnostic, SourceFile, SourceMap};
use rng2xsd_passes::session::{Files, Input, Request, Syntax};
use url::Url;

use crate::loader::Loader;

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) folder: PathBuf,
}

pub(crate) struct Resolver<'a> {
    settings: &'a Settings,
    loader: &'a dyn Loader,
    loaded: HashMap<Url, Input>,
}

impl<'a> Resolver<'a> {
    pub(crate) fn new(settings: &'a Settings, loader: &'a dyn Loader) -> Resolver<'a> {
        Resolver { settings, loader, loaded: HashMap::new() }
    }

    pub(crate) fn open(&mut self, uri: &Url, sources: &mut SourceMap) -> Result<Input, Box<Diagnostic>> {
        if let Some(&input) = self.loaded.get(uri) {
            return Ok(input);
        }
        let path = uri.to_file_path().unwrap_or_else(|()| uri.as_str().into());
        let name = path.strip_prefix(&self.settings.folder).unwrap_or(&path).display().to_string();
        let bytes = self.loader.load(uri.as_str()).map_err(|error| {
            Diagnostic::error(&file::UNREADABLE_FILE, format!("cannot read `{name}`: {error}"))
        })?;
        let text = String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').replace("\r\n", "\n");
        let syntax = if text.trim_start().starts_with('<') { Syntax::Xml } else { Syntax::Compact };
        let file = sources.add(SourceFile { name, uri: uri.to_string(), text: text.into() });
        self.loaded.insert(uri.clone(), Input { file, syntax });
        Ok(Input { file, syntax })
    }
}

impl Files for Resolver<'_> {
    fn load(&mut self, request: Request<'_>, sources: &mut SourceMap) -> Result<Input, Box<Diagnostic>> {
        let mut steps = request.bases.iter().map(String::as_str).chain([request.href]);
        let uri = Url::parse(&sources.file(request.span.file).uri)
            .and_then(|base| steps.try_fold(base, |base, step| base.join(step)))
            .map_err(|error| Diagnostic::error(&file::INVALID_HREF, error.to_string()))?;
        self.open(&uri, sources).map_err(|error| error.with_label(request.span, "").into())
    }
}
