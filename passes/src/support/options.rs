//! The choices that a user makes about one conversion.

use rng2xsd_diagnostics::Code;

use crate::support::session::Syntax;

/// What is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Xsd,
    RelaxNg(Syntax),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum XsdVersion {
    #[default]
    V1_0,
    V1_1,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Globals {
    /// Every element that can be global is.
    #[default]
    All,
    /// Only the start elements, as far as namespaces allow.
    Start,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Overrides {
    /// An included file's XSD holds the final definitions.
    #[default]
    Replace,
    Redefine,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ProcessContents {
    #[default]
    Skip,
    Lax,
    Strict,
}

/// Which warnings get an example. Making one takes time, so none is made that is not shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Examples {
    /// The first so many of each code, in the order in which they are reported.
    First(usize),
    #[default]
    All,
    /// All, each with a whole document.
    Documents,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub format: Format,
    /// Refuse every incorrect schema, also those that can be converted soundly.
    pub strict: bool,
    pub xsd_version: XsdVersion,
    pub globals: Globals,
    pub overrides: Overrides,
    pub disable_abstract_elements: bool,
    pub any_process_contents: ProcessContents,
    pub any_attribute_process_contents: ProcessContents,
    /// Also make a Schematron schema of what the XSD cannot say.
    pub schematron: bool,
    /// Put the Schematron rules into `xs:appinfo`.
    pub embed_schematron: bool,
    pub examples: Examples,
    /// Warnings and notes that will not be shown.
    pub allowed: Vec<&'static Code>,
    pub layout: Layout,
}

#[derive(Clone, Debug)]
pub struct Layout {
    /// The file name of the entry XSD, without a folder.
    pub entry_name: String,
    pub indent: usize,
    /// Where start tags and lists are wrapped, if at all.
    pub line_length: Option<usize>,
    /// What the XML declaration names. The caller does the encoding.
    pub encoding: String,
}

impl Default for Layout {
    fn default() -> Layout {
        Layout { entry_name: "schema.xsd".into(), indent: 2, line_length: None, encoding: "UTF-8".into() }
    }
}
