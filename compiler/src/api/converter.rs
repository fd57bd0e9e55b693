//! The options of a conversion, and the two ways to start one.

use std::fmt;
use std::path::{Path, PathBuf};

use rng2xsd_passes::support::options::{Examples, Format, Import, Jaxb};

use super::{
    Conversion, Defaults, Globals, JaxbVersion, Loader, Overrides, ProcessContents, Profile,
    SchematronBinding, Syntax, XsdVersion,
};
use crate::driver::{Job, default_output_name};
use crate::encoding::Encoding;
use crate::input::Store;

/// The options of a conversion. The defaults are those of the command line.
///
/// ```no_run
/// use rng2xsd::{Converter, XsdVersion};
///
/// let conversion = Converter::new().xsd_version(XsdVersion::V1_1).convert_path("book.rnc");
/// for diagnostic in conversion.diagnostics() {
///     eprint!("{diagnostic}");
/// }
/// for file in conversion.files() {
///     std::fs::write(file.name(), file.text())?;
/// }
/// # std::io::Result::Ok(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Converter {
    job: Job,
    output_name: Option<String>,
}

impl Converter {
    /// The default options.
    pub fn new() -> Converter {
        Converter::default()
    }

    /// Converts the schema at a path or a `file:` URI, with the files that it includes.
    pub fn convert_path(&self, path: impl AsRef<Path>) -> Conversion {
        let folder = crate::input::disk::working_folder();
        self.convert(path.as_ref(), &Store::disk(&folder, path.as_ref()))
    }

    /// Converts the schema that `loader` has under `name`, a path or an absolute URI. The file system is
    /// not touched.
    pub fn convert_with(&self, name: &str, loader: &dyn Loader) -> Conversion {
        self.convert(Path::new(name), &Store::Loader(loader))
    }

    fn convert(&self, entry: &Path, store: &Store) -> Conversion {
        let mut job = self.job.clone();
        job.options.layout.entry_name =
            self.output_name.clone().unwrap_or_else(|| default_output_name(entry, job.options.format));
        Conversion::new(job.run(entry, store))
    }

    /// Writes RELAX NG in this syntax instead of XSD, file for file. The options about XSD have no effect.
    ///
    /// ```
    /// use rng2xsd::{Converter, MemoryFiles, Syntax};
    ///
    /// let files = MemoryFiles::new().with("a.rnc", "element a {\n text }");
    /// let conversion = Converter::new().output_syntax(Syntax::Compact).convert_with("a.rnc", &files);
    /// assert_eq!(conversion.files()[0].text(), "element a { text }\n");
    /// ```
    pub fn output_syntax(mut self, syntax: Syntax) -> Converter {
        self.job.options.format = Format::RelaxNg(syntax.inner());
        self
    }

    /// The name of the first output file, without a folder. The default is the input's, ending in `.xsd`,
    /// `.rng` or `.rnc`.
    pub fn output_name(mut self, name: impl Into<String>) -> Converter {
        self.output_name = Some(name.into());
        self
    }

    /// Adds an OASIS XML catalog, which is read like the schema. `XML_CATALOG_FILES` is not consulted.
    pub fn catalog(mut self, path: impl Into<PathBuf>) -> Converter {
        self.job.input.catalogs.push(path.into());
        self
    }

    /// The syntax of the entry file. By default its extension and its content decide.
    pub fn syntax(mut self, syntax: Syntax) -> Converter {
        self.job.input.syntax = Some(syntax.inner());
        self
    }

    /// The encoding of input files without a byte-order mark, such as `ISO-8859-1`.
    pub fn input_encoding(mut self, name: &str) -> Result<Converter, UnknownEncoding> {
        self.job.input.encoding = Some(Encoding::named(name).ok_or_else(|| UnknownEncoding(name.into()))?);
        Ok(self)
    }

    /// Refuses every incorrect schema, also those that can be converted soundly. Off by default.
    pub fn strict(mut self, strict: bool) -> Converter {
        self.job.options.strict = strict;
        self
    }

    /// The default is [`XsdVersion::V1_0`].
    pub fn xsd_version(mut self, version: XsdVersion) -> Converter {
        self.job.options.target = self.job.options.target.with_version(version.inner());
        self
    }

    /// The default is [`Globals::All`].
    pub fn globals(mut self, globals: Globals) -> Converter {
        self.job.options.globals = globals.inner();
        self
    }

    /// The default is [`Overrides::Replace`].
    pub fn overrides(mut self, overrides: Overrides) -> Converter {
        self.job.options.overrides = overrides.inner();
        self
    }

    /// The default is [`Defaults::Keep`].
    pub fn defaults(mut self, defaults: Defaults) -> Converter {
        self.job.options.defaults = defaults.inner();
        self
    }

    /// The default is [`Profile::Default`].
    pub fn profile(mut self, profile: Profile) -> Converter {
        self.job.options.target = self.job.options.target.with_profile(profile.inner());
        self
    }

    /// Makes one file for each namespace, the further ones named after the entry file, so that several
    /// schemas can share a folder. [`Overrides::Redefine`] then has no effect. Off by default.
    pub fn bundle(mut self, enabled: bool) -> Converter {
        self.job.options.bundle = enabled;
        self
    }

    /// Refers to the XSD at `location` for the elements and attributes of `namespace`, and makes no file
    /// for it. That XSD is not read, and a relative location is relative to the entry file. A later call
    /// for the same namespace replaces this one.
    pub fn import(mut self, namespace: impl Into<String>, location: impl Into<String>) -> Converter {
        let import = Import { namespace: namespace.into(), location: location.into() };
        self.job.options.imports.retain(|other| other.namespace != import.namespace);
        self.job.options.imports.push(import);
        self
    }

    /// Also makes [`Conversion::jaxb_bindings`], for this version of JAXB.
    pub fn jaxb_bindings(mut self, version: JaxbVersion) -> Converter {
        self.job.options.jaxb = Some(Jaxb { version: version.inner(), way_to_schema: Vec::new() });
        self
    }

    /// Whether a choice of global elements may become a substitution group. On by default.
    pub fn abstract_elements(mut self, enabled: bool) -> Converter {
        self.job.options.disable_abstract_elements = !enabled;
        self
    }

    /// For element wildcards. The default is [`ProcessContents::Skip`].
    pub fn any_process_contents(mut self, process: ProcessContents) -> Converter {
        self.job.options.any_process_contents = process.inner();
        self
    }

    /// For attribute wildcards. The default is [`ProcessContents::Skip`].
    pub fn any_attribute_process_contents(mut self, process: ProcessContents) -> Converter {
        self.job.options.any_attribute_process_contents = process.inner();
        self
    }

    /// Also makes [`Conversion::schematron`], which rejects what the XSD wrongly accepts. Off by default.
    pub fn schematron(mut self, enabled: bool) -> Converter {
        self.job.options.schematron = enabled;
        self
    }

    /// For the Schematron rules, also the embedded ones. The default is [`SchematronBinding::Xslt2`].
    pub fn schematron_binding(mut self, binding: SchematronBinding) -> Converter {
        self.job.options.schematron_binding = binding.inner();
        self
    }

    /// Puts the Schematron rules into `xs:appinfo`. Off by default.
    pub fn embed_schematron(mut self, enabled: bool) -> Converter {
        self.job.options.embed_schematron = enabled;
        self
    }

    /// Also makes [`Conversion::report`]. That takes two more conversions. Off by default.
    pub fn report(mut self, enabled: bool) -> Converter {
        self.job.surveys = enabled;
        self
    }

    /// Also makes [`Diagnostic::example_document`](crate::Diagnostic::example_document). Off by default.
    pub fn example_documents(mut self, enabled: bool) -> Converter {
        self.job.options.examples = if enabled { Examples::Documents } else { Examples::All };
        self
    }

    /// The spaces for each level of nesting in the output. The default is 2.
    pub fn indent(mut self, spaces: u8) -> Converter {
        self.job.options.layout.indent = spaces.into();
        self
    }

    /// The column at which start tags and lists are wrapped. By default that is 80 in RELAX NG, and nowhere
    /// in XSD.
    pub fn line_length(mut self, columns: usize) -> Converter {
        self.job.options.layout.line_length = Some(columns);
        self
    }
}

/// The name given to [`Converter::input_encoding`] is not that of a supported encoding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownEncoding(String);

impl fmt::Display for UnknownEncoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "unknown encoding `{}`", self.0)
    }
}

impl std::error::Error for UnknownEncoding {}
