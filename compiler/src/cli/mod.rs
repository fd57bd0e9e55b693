//! The command line. It is public only for the binary and the tests, and it is unstable.

#![expect(clippy::disallowed_methods, reason = "the command owns the disk, the clock and the environment")]

mod arguments;
mod convert;
mod environment;
mod output;
mod parameters;
mod reference;
mod report;

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};

use clap::{ColorChoice, Parser};
use rng2xsd_diagnostics::{SourceMap, render};
use rng2xsd_passes::pipeline::guard;

use self::arguments::Arguments;
pub use self::environment::Environment;

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;
const USAGE_ERROR: u8 = 2;

/// Runs the command in this process's surroundings, and returns its exit status.
pub fn main() -> u8 {
    quiet_panics();
    #[cfg(unix)]
    survive_size_limit();
    let (mut stdin, mut stdout, mut stderr) = (io::stdin(), io::stdout(), io::stderr());
    let environment = Environment {
        folder: std::env::current_dir().unwrap_or_default(),
        variable: &|name| std::env::var_os(name),
        stdout_is_terminal: stdout.is_terminal(),
        stderr_is_terminal: stderr.is_terminal(),
        stdin: &mut stdin,
        stdout: &mut stdout,
        stderr: &mut stderr,
    };
    guard::catch(|| run(std::env::args_os(), environment)).unwrap_or_else(|error| {
        _ = write!(io::stderr(), "{}", render::human(&error, &SourceMap::default(), false, None));
        FAILURE
    })
}

/// Past `ulimit -f`, a write raises a signal that would end the process and leave its temporary files. While the
/// signal has a handler, the write just fails.
#[cfg(unix)]
fn survive_size_limit() {
    let unread_flag = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false));
    _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, unread_flag);
}

/// A panic is reported as an error. Rust's own report is added only for someone who asks for a backtrace.
fn quiet_panics() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        guard::record_location(panic);
        if std::env::var_os("RUST_BACKTRACE").is_some_and(|value| value != "0") {
            report(panic);
        }
    }));
}

/// Runs the command, whose own name is the first argument, and returns its exit status.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>, mut environment: Environment) -> u8 {
    let words: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
    let arguments = match Arguments::try_parse_from(&words).and_then(Arguments::validated) {
        Ok(arguments) => arguments,
        Err(reply) => return answer_for_clap(&reply, arguments::color_choice(&words), &mut environment),
    };
    match reference::requested_page(&arguments, &environment) {
        Some(page) => print_page(&page, &mut environment),
        None => convert::run(&arguments, &mut environment),
    }
}

/// Prints the help, the version or a usage error.
fn answer_for_clap(reply: &clap::Error, color: ColorChoice, environment: &mut Environment) -> u8 {
    let is_error = reply.use_stderr();
    let is_terminal = if is_error { environment.stderr_is_terminal } else { environment.stdout_is_terminal };
    let text = reply.render();
    let text =
        if environment.wants_color(color, is_terminal) { text.ansi().to_string() } else { text.to_string() };
    if is_error {
        environment.print_messages(&text);
        return USAGE_ERROR;
    }
    print_page(text.as_bytes(), environment)
}

fn print_page(page: &[u8], environment: &mut Environment) -> u8 {
    match environment.print(page) {
        Ok(()) => SUCCESS,
        Err(error) => {
            environment.print_messages(&render::short(&error, &SourceMap::default()));
            FAILURE
        }
    }
}
