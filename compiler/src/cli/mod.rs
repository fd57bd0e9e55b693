//! The command line.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use clap::Parser;
use rng2xsd_diagnostics::render;
use rng2xsd_passes::options::*;
use rng2xsd_passes::pipeline::passes;

use crate::driver::Job;

pub struct Environment<'a> {
    folder: PathBuf,
    stdout: &'a mut dyn Write,
    stderr: &'a mut dyn Write,
}

impl<'a> Environment<'a> {
    pub fn new(folder: PathBuf, stdout: &'a mut dyn Write, stderr: &'a mut dyn Write) -> Self {
        Environment { folder, stdout, stderr }
    }
}

#[derive(Parser)]
struct Arguments {
    #[arg(required_unless_present = "list_passes")]
    input: Option<PathBuf>,
    output: Option<PathBuf>,
    #[arg(short = 'C')]
    catalog: Vec<PathBuf>,
    #[arg(short = 'o')]
    parameters: Vec<String>,
    #[arg(long)]
    check: bool,
    #[arg(long)]
    strict: bool,
    #[arg(long)]
    timings: bool,
    #[arg(long)]
    all_warnings: bool,
    #[arg(long)]
    list_passes: bool,
    #[arg(long, value_parser = clap::builder::PossibleValuesParser::new(passes().map(|pass| pass.name)))]
    dump_after: Vec<String>,
    #[arg(long, value_parser = ["1.0", "1.1"], default_value = "1.0")]
    xsd_version: String,
    #[arg(long, value_parser = ["all", "start"], default_value = "all")]
    globals: String,
    #[arg(long, value_parser = ["replace", "redefine"], default_value = "replace")]
    overrides: String,
    #[arg(long)]
    schematron: Option<PathBuf>,
    #[arg(long)]
    embed_schematron: bool,
}

pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>, environment: Environment) -> u8 {
    let Environment { folder, stdout, stderr } = environment;
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(error) => return write!(stderr, "{error}").map_or(2, |()| 2),
    };
    let Some(input) = &arguments.input else {
        return passes()
            .try_for_each(|pass| writeln!(stdout, "{:28}{}", pass.name, pass.summary))
            .map_or(1, |()| 0);
    };
    let mut job = Job::default();
    job.input.folder = folder.clone();
    job.dump_after = passes()
        .map(|pass| pass.name)
        .filter(|name| arguments.dump_after.iter().any(|d| d == name))
        .collect();
    job.stop_after =
        job.dump_after.last().copied().filter(|_| arguments.output.is_none() && !arguments.check);
    let options = &mut job.options;
    options.strict = arguments.strict;
    options.xsd_version = if arguments.xsd_version == "1.1" { XsdVersion::V1_1 } else { XsdVersion::V1_0 };
    options.globals = if arguments.globals == "start" { Globals::Start } else { Globals::All };
    options.overrides =
        if arguments.overrides == "redefine" { Overrides::Redefine } else { Overrides::Replace };
    options.schematron = arguments.schematron.is_some();
    options.embed_schematron = arguments.embed_schematron;
    let named = arguments.output.clone().unwrap_or(input.with_extension("xsd"));
    options.layout.entry_name = named.file_name().unwrap_or_default().to_string_lossy().into();
    for parameter in &arguments.parameters {
        let process = |value| match value {
            "lax" => ProcessContents::Lax,
            "strict" => ProcessContents::Strict,
            _ => ProcessContents::Skip,
        };
        match parameter.split_once('=').unwrap_or((parameter, "")) {
            ("disable-abstract-elements", _) => options.disable_abstract_elements = true,
            ("indent", value) => options.layout.indent = value.parse().unwrap_or(2),
            ("lineLength", value) => options.layout.line_length = value.parse().ok(),
            ("any-process-contents", value) => options.any_process_contents = process(value),
            ("any-attribute-process-contents", value) => {
                options.any_attribute_process_contents = process(value)
            }
            _ => return writeln!(stderr, "unknown parameter {parameter}").map_or(2, |()| 2),
        }
    }
    let Ok(entry) = url::Url::from_file_path(folder.join(input)) else { return 1 };
    let outcome = job.run(&entry, &crate::loader::FileSystem);
    let mut finish = || -> std::io::Result<()> {
        for (_, dump) in &outcome.dumps {
            stdout.write_all(dump.as_bytes())?;
        }
        for diagnostic in &outcome.diagnostics {
            stderr.write_all(render::human(diagnostic, &outcome.sources, false, None).as_bytes())?;
        }
        for (name, time) in outcome.timings.iter().filter(|_| arguments.timings) {
            writeln!(stderr, "{name:28}{time:.2?}")?;
        }
        if let (Some(output), Some(path)) = (&outcome.output, &arguments.output) {
            let path = folder.join(path);
            std::fs::create_dir_all(path.parent().unwrap_or(&folder))?;
            for file in &output.files {
                std::fs::write(path.with_file_name(&file.name), &file.text)?;
            }
            if let (Some(text), Some(path)) = (&output.schematron, &arguments.schematron) {
                std::fs::write(folder.join(path), text)?;
            }
        }
        Ok(())
    };
    u8::from(finish().is_err() || outcome.has_errors())
}
