//! Runs commands as whole processes and measures them.

use std::ffi::OsString;
use std::fmt;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Instant;

use crate::Result;

#[derive(Clone, Copy, Default)]
pub struct Measurement {
    pub status: ExitStatus,
    /// The median wall time.
    pub milliseconds: f64,
    /// The peak resident memory.
    pub mebibytes: f64,
}

impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1} ms, {:.1} MiB", self.milliseconds, self.mebibytes)
    }
}

/// The commands take turns, so that a change in the machine's load affects them alike.
pub fn measure<const N: usize>(
    commands: [Vec<OsString>; N],
    runs: u16,
    before_each: impl Fn() -> Result<()>,
) -> Result<[Measurement; N]> {
    let mut measurements = [Measurement::default(); N];
    // The run for memory also warms the caches.
    for (command, measurement) in commands.iter().zip(&mut measurements) {
        measurement.mebibytes = peak_memory(command)?;
    }
    let mut times = [const { Vec::new() }; N];
    for _ in 0..runs {
        for (index, words) in commands.iter().enumerate() {
            before_each()?;
            let started = Instant::now();
            measurements[index].status = silent(Command::new(&words[0]).args(&words[1..]))?;
            times[index].push(started.elapsed());
        }
    }
    for (mut times, measurement) in times.into_iter().zip(&mut measurements) {
        times.sort();
        measurement.milliseconds = times[times.len() / 2].as_secs_f64() * 1000.0;
    }
    Ok(measurements)
}

/// How many instructions a command executes. Unlike its time, that does not depend on the machine's load.
/// None without valgrind.
pub fn instructions(words: &[OsString]) -> Result<Option<f64>> {
    let profile = tempfile::NamedTempFile::new()?;
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--tool=cachegrind", "--cache-sim=no"]);
    valgrind.arg(format!("--cachegrind-out-file={}", profile.path().display())).args(words);
    if silent(&mut valgrind).is_err() {
        return Ok(None);
    }
    let profile = std::fs::read_to_string(profile.path())?;
    let total = profile.lines().find_map(|line| line.strip_prefix("summary:")?.trim().parse().ok());
    Ok(Some(total.ok_or("valgrind has counted no instructions")?))
}

fn peak_memory(words: &[OsString]) -> Result<f64> {
    let report = tempfile::NamedTempFile::new()?;
    silent(Command::new("time").args(["--quiet", "--format=%M", "--output"]).arg(report.path()).args(words))?;
    let kibibytes = std::fs::read_to_string(report.path())?.trim().parse::<f64>();
    Ok(kibibytes.or(Err("measuring memory needs GNU time"))? / 1024.0)
}

fn silent(command: &mut Command) -> Result<ExitStatus> {
    let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status();
    let program = command.get_program().display();
    Ok(status.map_err(|error| format!("cannot run {program}: {error}; tests/judge/setup installs it"))?)
}
