//! One conversion as the command does it: read, run the passes, write, report.

use std::io::Read;
use std::path::Path;
use std::time::Instant;

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::file;
use rng2xsd_passes::pipeline::PASSES;
use rng2xsd_passes::support::options::{Jaxb, Options};

use super::arguments::Arguments;
use super::output::{self, Destination, OutputEncoding};
use super::report::{self, Report};
use super::{Environment, FAILURE, SUCCESS};
use crate::driver::{Job, Outcome, default_output_name};
use crate::input::{self, LARGEST_FILE, Store};
use crate::io_error;

/// What messages call standard input. Its hrefs are relative to the working folder.
const STDIN_NAME: &str = "<stdin>";

pub(super) fn run(arguments: &Arguments, environment: &mut Environment) -> u8 {
    let input = arguments.input.as_deref().unwrap_or(Path::new("-"));
    let destination =
        arguments.output.as_deref().map(|output| Destination::named(output, &environment.folder));
    let (mut job, encoding) = job(arguments, environment);
    let file_name = destination.as_ref().and_then(Destination::file_name);
    job.options.layout.entry_name =
        file_name.unwrap_or_else(|| default_output_name(input, job.options.format));
    job.options.jaxb = arguments.jaxb_bindings.as_deref().map(|path| {
        let bindings = Destination::named(path, &environment.folder);
        let way = destination.as_ref().map(|entry| bindings.way_to(entry, &environment.folder));
        Jaxb { version: arguments.jaxb_version, way_to_schema: way.unwrap_or_default() }
    });

    let mut outcome = convert(&job, input, environment);
    let mut report = Report::new(arguments, &mut outcome);
    if let Err(error) = print_dumps(&outcome, environment) {
        report.add(*error);
    }
    let destination = destination.filter(|_| !arguments.check);
    if let (Some(destination), Some(output)) = (&destination, &outcome.output) {
        output::dependents::warnings(output, destination, encoding, &environment.folder)
            .into_iter()
            .for_each(|warning| report.add(warning));
    }
    if let (Some(destination), Some(output)) = (destination, &outcome.output)
        && !report.has_errors()
    {
        let started = Instant::now();
        let plan = output::Plan::new(output, destination, encoding, arguments, &report, &environment.folder);
        match plan.and_then(|plan| plan.write(&outcome.inputs, environment)) {
            Ok(written) => report.record_written(written),
            Err(error) => report.add(*error),
        }
        outcome.timings.push(("write", started.elapsed()));
    }

    let color = environment.wants_color(arguments.color, environment.stderr_is_terminal);
    environment.print_messages(&report.render(&outcome, color));
    let status = if report.has_errors() { FAILURE } else { SUCCESS };
    // The process is about to end, which frees memory faster than dropping does.
    std::mem::forget((outcome, report));
    status
}

fn job(arguments: &Arguments, environment: &Environment) -> (Job, OutputEncoding) {
    let mut options = Options {
        format: arguments.format(),
        strict: arguments.strict,
        verify: arguments.verify,
        xsd_version: arguments.xsd_version,
        globals: arguments.globals,
        overrides: arguments.overrides,
        profile: arguments.profile,
        bundle: arguments.bundle,
        imports: arguments.imports.clone(),
        defaults: arguments.defaults,
        schematron: arguments.schematron.is_some(),
        embed_schematron: arguments.embed_schematron,
        examples: report::examples_needed(arguments),
        allowed: report::allowed_codes(arguments),
        ..Options::default()
    };
    let mut encoding = OutputEncoding::default();
    for parameter in &arguments.output_parameters {
        parameter.apply(&mut options, &mut encoding);
    }
    let encoding = encoding.of_format(options.format);
    let input = input::Settings {
        catalogs: arguments.catalogs.clone(),
        system_catalogs: environment.system_catalogs(),
        encoding: arguments.input_encoding,
        syntax: arguments.syntax,
    };
    let is_dumped = |name: &&str| arguments.dump_after.iter().any(|dumped| dumped == name);
    let dump_after: Vec<&str> = PASSES.iter().map(|pass| pass.name).filter(is_dumped).collect();
    let stop_after = dump_after.last().copied().filter(|_| arguments.output.is_none() && !arguments.check);
    (Job { input, options, dump_after, stop_after }, encoding)
}

fn convert(job: &Job, input: &Path, environment: &mut Environment) -> Outcome {
    if input != Path::new("-") {
        return job.run(input, &Store::disk(&environment.folder, input));
    }
    let (entry, mut bytes) = (Path::new(STDIN_NAME), Vec::new());
    match environment.stdin.take(LARGEST_FILE + 1).read_to_end(&mut bytes) {
        Ok(_) => job.run(entry, &Store::piped(&environment.folder, entry, bytes)),
        Err(error) => {
            let message = format!("cannot read standard input: {}", io_error::in_plain_words(&error));
            Outcome {
                diagnostics: vec![Diagnostic::error(&file::UNREADABLE_FILE, message)],
                ..Outcome::default()
            }
        }
    }
}

fn print_dumps(outcome: &Outcome, environment: &mut Environment) -> Result<(), Box<Diagnostic>> {
    outcome.dumps.iter().try_for_each(|(pass, dump)| {
        if outcome.dumps.len() > 1 {
            environment.print(format!("----- after {pass}\n").as_bytes())?;
        }
        environment.print(dump.as_bytes())
    })
}
