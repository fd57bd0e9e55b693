//! Reads and decodes files within the limits on size, and remembers which it has read.

use std::io;

use rng2xsd_diagnostics::codes::file;
use rng2xsd_diagnostics::{Diagnostic, SourceFile, SourceMap, Span};
use url::Url;

use super::decode::{self, Failure, Flag};
use super::{LARGEST_FILE, Result, Store};
use crate::encoding::Encoding;
use crate::io_error;

const LARGEST_TOTAL: u64 = 128 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NamedBy {
    Argument,
    Href,
}

pub(super) struct Reader<'a> {
    pub(super) store: &'a Store<'a>,
    encoding: Option<Encoding>,
    inputs: Vec<Url>,
    total_size: u64,
}

impl<'a> Reader<'a> {
    pub(super) fn new(store: &'a Store<'a>, encoding: Option<Encoding>) -> Reader<'a> {
        Reader { store, encoding, inputs: Vec::new(), total_size: 0 }
    }

    pub(super) fn into_inputs(self) -> Vec<Url> {
        self.inputs
    }

    pub(super) fn read_schema(
        &mut self,
        uri: &Url,
        named_by: NamedBy,
        sources: &mut SourceMap,
    ) -> Result<SourceFile> {
        let flag = match (self.encoding, named_by) {
            (None, _) => Flag::Absent,
            (Some(encoding), NamedBy::Argument) => Flag::OverDeclaration(encoding),
            (Some(encoding), NamedBy::Href) => Flag::AfterDeclaration(encoding),
        };
        self.read(uri, named_by, flag, sources)
    }

    /// Only a file that cannot be decoded is added to `sources`, so that the error can point into it.
    pub(super) fn read(
        &mut self,
        uri: &Url,
        named_by: NamedBy,
        flag: Flag,
        sources: &mut SourceMap,
    ) -> Result<SourceFile> {
        let name = self.store.name(uri);
        if self.total_size > LARGEST_TOTAL {
            return Err(too_large("the files of this schema together are", LARGEST_TOTAL));
        }
        let bytes = self.store.read(uri, named_by).map_err(|error| unreadable(&name, &error, named_by))?;
        self.inputs.push(uri.clone());
        self.total_size += bytes.len() as u64;
        if bytes.len() as u64 > LARGEST_FILE {
            return Err(too_large(&format!("`{name}` is"), LARGEST_FILE));
        }
        if self.total_size > LARGEST_TOTAL {
            return Err(too_large(&format!("with `{name}`, the files of this schema are"), LARGEST_TOTAL));
        }
        let source = |text: &str| SourceFile { name, uri: uri.to_string(), text: text.into() };
        match decode::decode(&bytes, flag) {
            Ok(text) => Ok(source(&text)),
            Err(failure) => {
                let Failure { error, text, place, label } = *failure;
                Err(error.with_label(Span::new(sources.add(source(&text)), place), label).into())
            }
        }
    }
}

fn unreadable(name: &str, reason: &io::Error, named_by: NamedBy) -> Diagnostic {
    let message = format!("cannot read `{name}`: {}", io_error::in_plain_words(reason));
    let error = Diagnostic::error(&file::UNREADABLE_FILE, message);
    match (reason.kind(), named_by) {
        (io::ErrorKind::NotFound, NamedBy::Href) => error.with_help(
            "an href is relative to the file that holds it; a catalog (`-C`) can send it elsewhere",
        ),
        _ => error,
    }
}

fn too_large(subject: &str, limit: u64) -> Box<Diagnostic> {
    let message = format!("{subject} larger than the limit of {} MiB", limit >> 20);
    Diagnostic::error(&file::FILE_TOO_LARGE, message).with_help("check that the path names a schema").into()
}
