//! The flags. Their comments are the text of `--help` and of the man page.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{ColorChoice, CommandFactory, Parser, ValueEnum};
use rng2xsd_diagnostics::{Code, codes};
use rng2xsd_passes::pipeline;
use rng2xsd_passes::support::options::{
    Defaults, Format, Globals, Import, JaxbVersion, Overrides, SchematronBinding,
};
use rng2xsd_passes::support::session::Syntax;
use rng2xsd_passes::support::target::{Profile, XsdVersion};

use super::parameters::{self, OutputParameter};
use crate::encoding::Encoding;

const USAGE: &str = "rng2xsd [OPTIONS] INPUT OUTPUT\n       rng2xsd [OPTIONS] --check INPUT";

const EXAMPLES: &str = "\
Examples:
  rng2xsd book.rnc xsd/book.xsd                     Convert; further files go into xsd/
  rng2xsd book.rnc rng/book.rng                     Convert to the XML syntax of RELAX NG
  rng2xsd --check --strict book.rng                 Only look for mistakes
  rng2xsd --xsd-version 1.1 book.rnc book.xsd       Lose less, for an XSD 1.1 validator
  rng2xsd --schematron book.sch book.rnc book.xsd   Put what XSD 1.0 loses in Schematron
  rng2xsd --profile codegen book.rnc book.xsd       Shape the XSD for code generators
  rng2xsd -C catalog.xml topic.rng topic.xsd        Find included files through a catalog
  rng2xsd --deny warnings book.rnc book.xsd         Fail unless the XSD is exact

Exit status: 0 converted, 1 an error in the input or in writing, 2 a usage error.";

const ALL_PASSES: &str = "all";

const PAGES: [&str; 4] = ["explain", "list_passes", "completions", "man_page"];

/// Converts a RELAX NG schema, in either syntax, to W3C XML Schema or to the other syntax.
///
/// The XSD accepts every document that the RELAX NG schema allows. Where XSD cannot say something exactly,
/// it accepts more, and a warning shows the place and an example. After an error nothing is written.
#[derive(Parser)]
#[command(name = "rng2xsd", version, override_usage = USAGE, after_help = EXAMPLES, max_term_width = 100)]
#[command(arg_required_else_help = true, args_override_self = true)]
pub(super) struct Arguments {
    /// The RELAX NG schema: a path, a file: URI, or - for standard input
    #[arg(required_unless_present_any = PAGES, value_hint = clap::ValueHint::FilePath)]
    pub input: Option<PathBuf>,
    /// The file to write, or - for standard output. Further files go beside it
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub output: Option<PathBuf>,

    /// Report errors and approximations, and write nothing
    #[arg(long, help_heading = "Input")]
    pub check: bool,
    /// Refuse every incorrect schema, also those that can be converted soundly
    #[arg(long, help_heading = "Input")]
    pub strict: bool,
    /// Look hrefs up in this OASIS XML catalog, then in those of XML_CATALOG_FILES. May be repeated
    #[arg(short = 'C', long = "catalog", value_name = "FILE", help_heading = "Input")]
    pub catalogs: Vec<PathBuf>,
    /// The syntax of INPUT, if its extension and its content should not decide
    #[arg(short = 'I', value_name = "rng|rnc", value_parser = parameters::input_format, help_heading = "Input")]
    pub syntax: Option<Syntax>,
    /// The encoding of input files that have no byte-order mark
    #[arg(short = 'i', value_name = "encoding=NAME", value_parser = parameters::input_parameter, help_heading = "Input")]
    pub input_encoding: Option<Encoding>,

    /// The version of XML Schema. 1.1 can say most schemas exactly
    #[arg(long, value_name = "VERSION", default_value = "1.0", help_heading = "Output")]
    #[arg(value_parser = one_of(&[("1.0", XsdVersion::V1_0), ("1.1", XsdVersion::V1_1)]))]
    pub xsd_version: XsdVersion,
    /// Which elements are global, and so can be the document element
    #[arg(long, value_name = "WHICH", default_value = "all", help_heading = "Output")]
    #[arg(value_parser = one_of(&[("all", Globals::All), ("start", Globals::Start)]))]
    pub globals: Globals,
    /// Whether what an include overrides is replaced, or becomes xs:redefine where XSD allows it
    #[arg(long, value_name = "HOW", default_value = "replace", help_heading = "Output")]
    #[arg(value_parser = one_of(&[("replace", Overrides::Replace), ("redefine", Overrides::Redefine)]))]
    pub overrides: Overrides,
    /// Whether a:defaultValue becomes a default, which validators fill in
    #[arg(long, value_name = "HOW", default_value = "keep", help_heading = "Output")]
    #[arg(value_parser = one_of(&[("keep", Defaults::Keep), ("drop", Defaults::Drop)]))]
    pub defaults: Defaults,
    /// With codegen, give up some tightness for shapes that xjc, xsdata and xsd.exe bind well
    #[arg(long, value_name = "NAME", default_value = "default", help_heading = "Output")]
    #[arg(value_parser = one_of(&[("default", Profile::Default), ("codegen", Profile::Codegen)]))]
    pub profile: Profile,
    /// Also write the bindings for `xjc -b`, which name what would clash in Java
    #[arg(long, value_name = "FILE", help_heading = "Output", value_hint = clap::ValueHint::FilePath)]
    pub jaxb_bindings: Option<PathBuf>,
    /// The JAXB of those bindings: 2 is javax, and 3 is jakarta
    #[arg(
        long,
        value_name = "VERSION",
        default_value = "3",
        requires = "jaxb_bindings",
        help_heading = "Output"
    )]
    #[arg(value_parser = one_of(&[("2", JaxbVersion::V2), ("3", JaxbVersion::V3)]))]
    pub jaxb_version: JaxbVersion,
    /// Write one file for each namespace, named after OUTPUT, so that schemas can share a folder
    #[arg(long, help_heading = "Output")]
    pub bundle: bool,
    /// Refer to this existing XSD for a namespace, and write none for it. May be repeated
    #[arg(long = "import", value_name = "NAMESPACE=LOCATION", value_parser = parameters::import, help_heading = "Output")]
    pub imports: Vec<Import>,
    /// Also write an ISO Schematron schema that rejects what the XSD wrongly accepts
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub schematron: Option<PathBuf>,
    /// Put those Schematron rules into the XSD, in xs:appinfo
    #[arg(long, help_heading = "Output")]
    pub embed_schematron: bool,
    /// The query binding of those rules. With xslt1 they say less, but run in lxml
    #[arg(long, value_name = "BINDING", default_value = "xslt2", help_heading = "Output")]
    #[arg(value_parser = one_of(&[("xslt2", SchematronBinding::Xslt2), ("xslt1", SchematronBinding::Xslt1)]))]
    pub schematron_binding: SchematronBinding,
    /// Also write a rule for make or ninja that lists every file that was read
    #[arg(long, value_name = "FILE", requires = "output", conflicts_with = "check", help_heading = "Output")]
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub depfile: Option<PathBuf>,
    /// The output format. By default it is XSD, unless OUTPUT ends in .rng or .rnc
    #[arg(short = 'O', value_name = "xsd|rng|rnc", value_parser = parameters::output_format, help_heading = "Output")]
    pub output_format: Option<Format>,
    /// An output parameter, as in Trang. May be repeated:
    ///   encoding=NAME
    ///   indent=SPACES
    ///   lineLength=COLUMNS
    ///   any-process-contents=skip|lax|strict
    ///   any-attribute-process-contents=skip|lax|strict
    ///   [no-]disable-abstract-elements
    #[arg(short = 'o', value_name = "PARAMETER", value_parser = parameters::output_parameter)]
    #[arg(verbatim_doc_comment, help_heading = "Output")]
    pub output_parameters: Vec<OutputParameter>,

    /// Show every message, not only the first few of each code
    #[arg(long, help_heading = "Messages")]
    pub all_warnings: bool,
    /// Hide the warnings and notes of this code, or with `warnings` all warnings. May be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = selector, help_heading = "Messages")]
    pub allow: Vec<Selector>,
    /// Make errors of the messages of this code, or with `warnings` of all warnings. May be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = selector, help_heading = "Messages")]
    pub deny: Vec<Selector>,
    /// Print only errors
    #[arg(short, long, help_heading = "Messages")]
    pub quiet: bool,
    /// Write the example of each warning into this folder, as a whole document
    #[arg(long, value_name = "DIR", conflicts_with = "check", help_heading = "Messages")]
    #[arg(value_hint = clap::ValueHint::DirPath)]
    pub examples: Option<PathBuf>,
    /// Also write an HTML page that ranks and explains the losses
    #[arg(
        long,
        value_name = "FILE",
        requires = "output",
        conflicts_with = "check",
        help_heading = "Messages"
    )]
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub report: Option<PathBuf>,
    /// short is one line a message, for editors; json is one object a line
    #[arg(long, value_name = "FORMAT", default_value = "human", help_heading = "Messages")]
    pub message_format: MessageFormat,
    /// auto colours a terminal, unless NO_COLOR is set
    #[arg(long, value_name = "WHEN", default_value = "auto", help_heading = "Messages")]
    pub color: ColorChoice,
    /// Explain the code of a message
    #[arg(long, value_name = "CODE", value_parser = code, help_heading = "Messages")]
    pub explain: Option<&'static Code>,

    /// List the compiler's passes in order. With INPUT or options for the output, only those that would run
    #[arg(long, help_heading = "Inspection")]
    pub list_passes: bool,
    /// Print the schema as it is after this pass, and stop there if there is no OUTPUT. With `all`, after
    /// each pass that changes it. May be repeated
    #[arg(long, value_name = "PASS", hide_possible_values = true, help_heading = "Inspection")]
    #[arg(value_parser = PossibleValuesParser::new(pipeline::passes().map(|pass| pass.name).chain([ALL_PASSES])))]
    pub dump_after: Vec<String>,
    /// Narrow the dumps to this definition or element, and what became of it
    #[arg(long, value_name = "NAME", requires = "dump_after", help_heading = "Inspection")]
    pub dump_only: Option<String>,
    /// Check the compiler's own invariants after every pass, and name the pass that breaks one
    #[arg(long, help_heading = "Inspection")]
    pub verify: bool,
    /// Print the time that each pass took
    #[arg(long, help_heading = "Inspection")]
    pub timings: bool,

    /// Print a completion script for this shell
    #[arg(long, value_name = "SHELL", help_heading = "Installation")]
    pub completions: Option<clap_complete::Shell>,
    /// Print the man page, in roff
    #[arg(long, help_heading = "Installation")]
    pub man_page: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum MessageFormat {
    Human,
    Short,
    Json,
}

/// What `--allow` or `--deny` applies to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Selector {
    Warnings,
    Code(&'static Code),
}

impl Arguments {
    fn output_extension(&self) -> Option<String> {
        Some(self.output.as_deref()?.extension()?.to_str()?.to_ascii_lowercase())
    }

    pub(super) fn dumps_all(&self) -> bool {
        self.dump_after.iter().any(|name| name == ALL_PASSES)
    }

    pub(super) fn dumped_passes(&self) -> impl Iterator<Item = &'static pipeline::Pass> {
        pipeline::passes().filter(|pass| self.dump_after.iter().any(|name| name == pass.name))
    }

    /// What `-O` says, or else the extension of OUTPUT, or else the printer whose result is to be dumped.
    pub(super) fn format(&self) -> Format {
        let by_extension = || parameters::output_format(&self.output_extension()?).ok();
        let by_dump = || self.dumped_passes().find_map(|pass| pass.printed_syntax()).map(Format::RelaxNg);
        self.output_format.or_else(by_extension).or_else(by_dump).unwrap_or_default()
    }

    /// Whether they name an input, or any option that decides which passes run.
    pub(super) fn describe_conversion(&self) -> bool {
        self.input.is_some() || self.output_format.is_some() || self.flag_for_xsd().is_some()
    }

    /// The first flag that is given and that only the back end for XSD takes.
    fn flag_for_xsd(&self) -> Option<&'static str> {
        let for_xsd = [
            ("--xsd-version", self.xsd_version != XsdVersion::default()),
            ("--globals", self.globals != Globals::default()),
            ("--overrides", self.overrides != Overrides::default()),
            ("--schematron", self.schematron.is_some()),
            ("--embed-schematron", self.embed_schematron),
            ("--profile", self.profile != Profile::default()),
            ("--jaxb-bindings", self.jaxb_bindings.is_some()),
            ("--bundle", self.bundle),
            ("--import", !self.imports.is_empty()),
            ("--defaults", self.defaults != Defaults::default()),
            ("--examples", self.examples.is_some()),
            ("--report", self.report.is_some()),
        ];
        for_xsd.into_iter().find(|&(_, is_given)| is_given).map(|(flag, _)| flag)
    }

    fn format_problem(&self) -> Option<String> {
        if self.output_format.is_none() && self.output_extension().as_deref() == Some("dtd") {
            return Some(format!("OUTPUT ends in `.dtd`, but {}", parameters::SUPPORTED));
        }
        let (format, extension) = (self.format(), self.format().extension());
        let runs = |name: &str| pipeline::route(format, self.strict).any(|pass| pass.name == name);
        if let Some(pass) = self.dumped_passes().find(|pass| !runs(pass.name)) {
            return Some(format!("the pass `{}` does not run when the output is `{extension}`", pass.name));
        }
        let flag = self.flag_for_xsd().filter(|_| format != Format::Xsd)?;
        Some(format!(
            "`{flag}` is for XSD, and the output is `{extension}`; `-O xsd` writes XSD under any name"
        ))
    }

    /// Applies the rules that concern several arguments.
    pub(super) fn validated(self) -> Result<Arguments, clap::Error> {
        let needs_output = self.input.is_some() && !self.check && self.dump_after.is_empty();
        let is_stdout = |path: &Option<PathBuf>| path.as_deref() == Some(Path::new("-"));
        let problem = if needs_output && self.output.is_none() {
            "OUTPUT is missing: name the file to write, give `-` for standard output, or pass `--check`"
                .into()
        } else if let Some(problem) = self.format_problem() {
            problem
        } else if self.allow.iter().any(|selector| self.deny.contains(selector)) {
            "`--allow` and `--deny` are given the same code".into()
        } else if is_stdout(&self.output) && is_stdout(&self.schematron) {
            "the XSD and the Schematron schema cannot both go to standard output".into()
        } else if is_stdout(&self.jaxb_bindings) && (is_stdout(&self.output) || is_stdout(&self.schematron)) {
            "the JAXB bindings and another output cannot both go to standard output".into()
        } else if self.depfile.is_some() && is_stdout(&self.output) {
            "`--depfile` needs a file as OUTPUT, which is the target of its rule".into()
        } else if [&self.output, &self.schematron, &self.jaxb_bindings, &self.report, &self.depfile]
            .into_iter()
            .filter(|path| is_stdout(path))
            .count()
            > 1
        {
            "only one output can go to standard output".into()
        } else if self.bundle && self.overrides == Overrides::Redefine {
            "`--bundle` leaves no included file for `--overrides=redefine` to redefine".into()
        } else if let Some(namespace) = self.imported_twice() {
            format!("`--import` is given `{namespace}` twice")
        } else {
            return Ok(self);
        };
        Err(Arguments::command().error(ErrorKind::ValueValidation, problem))
    }

    fn imported_twice(&self) -> Option<&str> {
        let mut seen = HashSet::new();
        self.imports.iter().map(|import| import.namespace.as_str()).find(|&namespace| !seen.insert(namespace))
    }
}

/// What `--color` says, for when the arguments as a whole are wrong or ask for help.
pub(super) fn color_choice(words: &[OsString]) -> ColorChoice {
    let choice = |(index, word): (usize, &OsString)| match word.to_str()?.strip_prefix("--color")? {
        "" => words.get(index + 1)?.to_str()?.parse().ok(),
        value => value.strip_prefix('=')?.parse().ok(),
    };
    words.iter().enumerate().rev().find_map(choice).unwrap_or_default()
}

fn one_of<T: Copy + Send + Sync>(choices: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name))
        .try_map(|name| parameters::choose(&name, choices))
}

fn selector(name: &str) -> Result<Selector, String> {
    if name == "warnings" { Ok(Selector::Warnings) } else { code(name).map(Selector::Code) }
}

fn code(name: &str) -> Result<&'static Code, String> {
    codes::find(name).ok_or_else(|| {
        let likeness = |code: &&Code| strsim::jaro_winkler(name, code.name);
        match codes::all()
            .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
            .filter(|code| likeness(code) > 0.8)
        {
            Some(nearest) => format!("there is no such code; did you mean `{}`?", nearest.name),
            None => "there is no such code; a message shows its code in brackets".into(),
        }
    })
}
