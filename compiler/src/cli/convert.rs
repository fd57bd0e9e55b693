//! One conversion as the command does it: read, run the passes, write, report.

use std::io::Read;
use std::path::Path;
use std::time::Instant;

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::file;
use rng2xsd_passes::support::options::{Jaxb, Options};
use rng2xsd_passes::support::target::Target;

use super::arguments::Arguments;
use super::output::{self, Destination, OutputEncoding};
use super::report::{self, Report};
use super::{Environment, FAILURE, SUCCESS};
use crate::driver::{Job, Outcome, default_output_name};
use crate::input::{self, LARGEST_FILE, Store};
use crate::{dumps, io_error};

/// What messages call standard input. Its hrefs are relative to the working folder.
const STDIN_NAME: &str = "<stdin>";

pub(super) fn run(arguments: &Arguments, environment: &mut Environment) -> u8 {
    let (job, encoding) = job(arguments, environment);
    let mut outcome = convert(&job, input_path(arguments), environment);
    let mut report = Report::new(arguments, &mut outcome);
    if let Err(error) = print_dumps(&outcome, arguments, environment) {
        report.add(*error);
    }
    let destination = destination(arguments, environment).filter(|_| !arguments.check);
    if let (Some(destination), Some(output)) = (&destination, &outcome.output) {
        output::dependents::warnings(output, destination, encoding, &environment.folder)
            .into_iter()
            .for_each(|warning| report.add(warning));
    }
    if let (Some(destination), Some(output)) = (destination, &outcome.output)
        && !report.has_errors()
    {
        outcome.stopwatch.start();
        let plan = output::Plan::new(output, destination, encoding, arguments, &report, &environment.folder);
        let plan = plan.and_then(|plan| plan.with_accounts(&outcome, arguments, &environment.folder));
        match plan.and_then(|plan| plan.write(&outcome.inputs, environment)) {
            Ok(written) => report.record_written(written),
            Err(error) => report.add(*error),
        }
        outcome.stopwatch.record("write");
    }

    let color = environment.wants_color(arguments.color, environment.stderr_is_terminal);
    environment.print_messages(&report.render(&outcome, color));
    let status = if report.has_errors() { FAILURE } else { SUCCESS };
    // The process is about to end, which frees memory faster than dropping does.
    std::mem::forget((outcome, report));
    status
}

fn input_path(arguments: &Arguments) -> &Path {
    arguments.input.as_deref().unwrap_or(Path::new("-"))
}

fn destination(arguments: &Arguments, environment: &Environment) -> Option<Destination> {
    arguments.output.as_deref().map(|output| Destination::named(output, &environment.folder))
}

pub(super) fn job(arguments: &Arguments, environment: &Environment) -> (Job, OutputEncoding) {
    let destination = destination(arguments, environment);
    let jaxb = arguments.jaxb_bindings.as_deref().map(|path| {
        let bindings = Destination::named(path, &environment.folder);
        let way = destination.as_ref().map(|entry| bindings.way_to(entry, &environment.folder));
        Jaxb { version: arguments.jaxb_version, way_to_schema: way.unwrap_or_default() }
    });
    let mut options = Options {
        format: arguments.format(),
        strict: arguments.strict,
        verify: arguments.verify,
        target: Target::default().with_version(arguments.xsd_version).with_profile(arguments.profile),
        globals: arguments.globals,
        overrides: arguments.overrides,
        bundle: arguments.bundle,
        imports: arguments.imports.clone(),
        jaxb,
        defaults: arguments.defaults,
        schematron: arguments.schematron.is_some(),
        embed_schematron: arguments.embed_schematron,
        schematron_binding: arguments.schematron_binding,
        examples: report::examples_needed(arguments),
        allowed: report::allowed_codes(arguments),
        ..Options::default()
    };
    let file_name = destination.as_ref().and_then(Destination::file_name);
    options.layout.entry_name =
        file_name.unwrap_or_else(|| default_output_name(input_path(arguments), options.format));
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
    let dumps = dumps::Settings {
        after: arguments.dumped_passes().map(|pass| pass.name).collect(),
        after_changes: arguments.dumps_all(),
        only: arguments.dump_only.clone(),
    };
    let runs_to_the_end = arguments.output.is_some() || arguments.check || dumps.after_changes;
    let stop_after = dumps.after.last().copied().filter(|_| !runs_to_the_end);
    (
        Job {
            input,
            options,
            dumps,
            surveys: arguments.report.is_some(),
            stop_after,
            clock: Some(Instant::now),
        },
        encoding,
    )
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

fn print_dumps(
    outcome: &Outcome,
    arguments: &Arguments,
    environment: &mut Environment,
) -> Result<(), Box<Diagnostic>> {
    outcome.dumps.iter().try_for_each(|(pass, dump)| {
        if outcome.dumps.len() > 1 || arguments.dumps_all() {
            environment.print(format!("----- after {pass}\n").as_bytes())?;
        }
        environment.print(dump.as_bytes())
    })
}
