//! What the command takes from its process, passed in so that tests can supply their own.

use std::ffi::OsString;
use std::io::{ErrorKind, Read, Write};
use std::path::PathBuf;

use clap::ColorChoice;
use rng2xsd_diagnostics::Diagnostic;

use super::output::unwritable;

pub struct Environment<'a> {
    /// The absolute working folder.
    pub folder: PathBuf,
    pub variable: &'a dyn Fn(&str) -> Option<OsString>,
    pub stdin: &'a mut dyn Read,
    pub stdout: &'a mut dyn Write,
    pub stderr: &'a mut dyn Write,
    pub stdout_is_terminal: bool,
    pub stderr_is_terminal: bool,
}

impl Environment<'_> {
    /// Writes to standard output. A reader that has gone, as `head` does, is no error.
    pub(super) fn print(&mut self, bytes: &[u8]) -> Result<(), Box<Diagnostic>> {
        match self.stdout.write_all(bytes).and_then(|()| self.stdout.flush()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(unwritable("standard output", &error)),
            _ => Ok(()),
        }
    }

    pub(super) fn print_messages(&mut self, text: &str) {
        // There is nowhere left to report a failure of this.
        self.stderr.write_all(text.as_bytes()).ok();
    }

    pub(super) fn wants_color(&self, choice: ColorChoice, is_terminal: bool) -> bool {
        let value = |name| (self.variable)(name).filter(|value| !value.is_empty());
        match choice {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                is_terminal && value("NO_COLOR").is_none() && value("TERM") != Some("dumb".into())
            }
        }
    }

    /// The catalogs that `XML_CATALOG_FILES` lists, with white space between them as in libxml2.
    pub(super) fn system_catalogs(&self) -> Vec<PathBuf> {
        let list = (self.variable)("XML_CATALOG_FILES").unwrap_or_default();
        if self.folder.join(&list).is_file() {
            return vec![list.into()];
        }
        list.to_string_lossy().split_whitespace().map(PathBuf::from).collect()
    }
}
