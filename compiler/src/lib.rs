//! A compiler from RELAX NG, in either syntax, to W3C XML Schema, or with
//! [`Converter::output_syntax`] to the other syntax.
//!
//! The XSD accepts every document that the RELAX NG schema allows. Where XSD cannot say something
//! exactly, the result accepts more, and a warning says where.
//!
//! A [`Converter`] holds the options. It reads from the file system with [`Converter::convert_path`],
//! or from anywhere else with [`Converter::convert_with`], and returns the files and the diagnostics
//! in a [`Conversion`]. It writes nothing and fetches nothing.
//!
//! ```
//! use rng2xsd::{Converter, MemoryFiles};
//!
//! let files = MemoryFiles::new()
//!     .with("note.rnc", r#"include "common.rnc"  start = element note { title }"#)
//!     .with("common.rnc", "title = element title { text }");
//! let conversion = Converter::new().convert_with("note.rnc", &files);
//!
//! assert!(conversion.succeeded());
//! assert!(conversion.diagnostics().is_empty());
//! let names: Vec<&str> = conversion.files().iter().map(|file| file.name()).collect();
//! assert_eq!(names, ["note.xsd", "common.xsd"]);
//! assert!(conversion.files()[0].text().contains(r#"<xs:element name="note">"#));
//! ```
//!
//! The default feature `cli` builds the command. Turn it off to depend on the library alone.

#![warn(missing_docs)]
// Dumps, timings and output encodings are reached only from the command line.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod api;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod driver;
mod dumps;
mod encoding;
mod html;
mod input;
mod io_error;
mod stopwatch;

pub use api::{
    Conversion, Converter, Defaults, Diagnostic, Globals, JaxbVersion, Label, Loader, MemoryFiles,
    OutputFile, Overrides, ProcessContents, Profile, SchematronBinding, Severity, Syntax, UnknownEncoding,
    XsdVersion,
};
