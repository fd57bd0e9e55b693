//! The choices that a user makes about one conversion.

use rng2xsd_diagnostics::Code;

use crate::support::names::{Interner, Symbol};
use crate::support::session::Syntax;
use crate::support::target::Target;

/// What is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Xsd,
    RelaxNg(Syntax),
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Format::Xsd => "xsd",
            Format::RelaxNg(Syntax::Xml) => "rng",
            Format::RelaxNg(Syntax::Compact) => "rnc",
        }
    }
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
pub enum Defaults {
    /// `a:defaultValue` becomes `default` wherever XSD allows it.
    #[default]
    Keep,
    Drop,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ProcessContents {
    #[default]
    Skip,
    Lax,
    Strict,
}

/// The version of XSLT, and so of XPath, that the Schematron rules need.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SchematronBinding {
    Xslt1,
    #[default]
    Xslt2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JaxbVersion {
    V2,
    V3,
}

#[derive(Clone, Debug)]
pub struct Jaxb {
    pub version: JaxbVersion,
    /// The steps from the folder of the bindings file to that of the XSD.
    pub way_to_schema: Vec<String>,
}

/// A namespace for which an XSD exists already.
#[derive(Clone, Debug)]
pub struct Import {
    pub namespace: String,
    /// A URI reference, relative to the folder of the output.
    pub location: String,
}

impl Import {
    /// Its namespace, if the schema mentions that and an XSD can declare names in it.
    pub fn namespace_in(&self, names: &Interner) -> Option<Symbol> {
        names.get(&self.namespace).filter(|own| ![Symbol::EMPTY, Symbol::XSI_NAMESPACE].contains(own))
    }

    /// The name that it has if it lies in the folder of the output.
    pub fn file_name(&self) -> &str {
        self.location.trim_start_matches("./")
    }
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
    pub target: Target,
    pub globals: Globals,
    pub overrides: Overrides,
    /// One file for each namespace, named after the entry.
    pub bundle: bool,
    /// At most one for each namespace.
    pub imports: Vec<Import>,
    /// Also make JAXB bindings.
    pub jaxb: Option<Jaxb>,
    pub defaults: Defaults,
    pub disable_abstract_elements: bool,
    pub any_process_contents: ProcessContents,
    pub any_attribute_process_contents: ProcessContents,
    /// Also make a Schematron schema of what the XSD cannot say.
    pub schematron: bool,
    /// Put the Schematron rules into `xs:appinfo`.
    pub embed_schematron: bool,
    pub schematron_binding: SchematronBinding,
    pub examples: Examples,
    /// Warnings and notes that will not be shown.
    pub allowed: Vec<&'static Code>,
    /// Make examples also for the warnings that are allowed or accepted.
    pub explains_silenced: bool,
    /// Note which part of the XSD text each node has become.
    pub traces_origins: bool,
    pub layout: Layout,
    /// Run the verifiers after every pass.
    pub verify: bool,
}

impl Options {
    pub fn wants_schematron(&self) -> bool {
        self.schematron || self.embed_schematron
    }

    /// The binding, if the rules that win losses back are written as Schematron and not as assertions.
    pub fn rule_binding(&self) -> Option<SchematronBinding> {
        (self.wants_schematron() && !self.target.has_assertions()).then_some(self.schematron_binding)
    }

    pub fn imported_namespaces(&self, names: &Interner) -> Vec<Symbol> {
        self.imports.iter().filter_map(|import| import.namespace_in(names)).collect()
    }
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
