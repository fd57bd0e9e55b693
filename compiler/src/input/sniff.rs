//! Tells from its name and its first characters what a file holds.

use rng2xsd_diagnostics::codes::file;
use rng2xsd_diagnostics::{Diagnostic, FileId, SourceMap, Span};
use rng2xsd_passes::support::session::Syntax;

use super::Result;

/// The compact syntax never starts with `<`. Anything else is XML only by its name or its referrer, so
/// that the XML parser says what is wrong with it.
pub(super) fn syntax(path: &str, text: &str, referrer: Option<Syntax>) -> Syntax {
    let extension = path.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase());
    match extension.as_deref() {
        _ if text.trim_start().starts_with('<') => Syntax::Xml,
        Some("rng") => Syntax::Xml,
        Some("rnc") => Syntax::Compact,
        _ => referrer.unwrap_or(Syntax::Compact),
    }
}

/// The compact syntax would take an empty file for a library, and an empty XSD would replace a good one.
pub(super) fn refuse_empty(file: FileId, sources: &SourceMap) -> Result<()> {
    let source = sources.file(file);
    if !source.text.trim().is_empty() {
        return Ok(());
    }
    let error = Diagnostic::error(&file::EMPTY_INPUT, format!("`{}` is empty", source.name));
    Err(error.with_help("check that the step that should have made it succeeded").into())
}

pub(super) fn refuse_dtd(file: FileId, sources: &SourceMap) -> Result<()> {
    let source = sources.file(file);
    let rest = after_prolog(&source.text);
    let openings = ["<!ELEMENT", "<!ATTLIST", "<!ENTITY", "<!NOTATION", "<![%", "<![ %", "<![INCLUDE"];
    let Some(opening) = openings.iter().find(|opening| rest.starts_with(**opening)) else { return Ok(()) };
    let start = source.text.len() - rest.len();
    Err(Diagnostic::error(&file::INPUT_IS_DTD, format!("`{}` is a DTD, not a RELAX NG schema", source.name))
        .with_label(Span::new(file, start..start + opening.len()), "a DTD declaration")
        .with_help(
            "rng2xsd reads only RELAX NG, in either syntax; convert a DTD first, as with `trang a.dtd a.rng`",
        )
        .into())
}

/// The text after any white space, XML comments and processing instructions.
fn after_prolog(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let skip = |(open, close)| Some(text.strip_prefix::<&str>(open)?.split_once::<&str>(close)?.1);
        match [("<!--", "-->"), ("<?", "?>")].into_iter().find_map(skip) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}
