//! Turns a panic into an error that names the pass.

use std::any::Any;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, PanicHookInfo, catch_unwind, resume_unwind};

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::grammar::LIMIT_EXCEEDED;
use rng2xsd_diagnostics::codes::output::INTERNAL_ERROR;

use crate::support::stack::{self, Refused};

type Payload = Box<dyn Any + Send>;

/// Where a panic came from, added to it on its way up. The innermost tag stays.
enum Tagged {
    Pass(&'static str, Payload),
    Caller(Payload),
}

thread_local! {
    static LOCATION: Cell<Option<String>> = const { Cell::new(None) };
}

/// For a panic hook: keeps the place in the code for the error. Only a program may set a hook, not a library.
pub fn record_location(panic: &PanicHookInfo) {
    LOCATION.set(panic.location().map(|place| format!("{}:{}", place.file(), place.line())));
}

/// Runs a conversion, with the stack that it starts on. Nothing that `work` has changed is trusted after an error.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Box<Diagnostic>> {
    catch_unwind(AssertUnwindSafe(|| stack::with_room_for(0, work))).map_err(|payload| {
        match payload.downcast::<Tagged>().map(|tagged| *tagged) {
            Ok(Tagged::Caller(payload)) => resume_unwind(payload),
            Ok(Tagged::Pass(name, payload)) => error(&format!("in the pass `{name}`"), &payload),
            Err(payload) => error("outside the passes", &payload),
        }
    })
}

/// Runs code of the library's caller, whose panics are no bug in rng2xsd and go back to the caller.
pub fn callers_code<T>(work: impl FnOnce() -> T) -> T {
    tagging(Tagged::Caller, work)
}

/// Runs a pass that can recurse `depth` levels deep.
pub(super) fn pass<T>(name: &'static str, depth: usize, work: impl FnOnce() -> T) -> T {
    tagging(|payload| Tagged::Pass(name, payload), || stack::with_room_for(depth, work))
}

fn tagging<T>(tag: impl FnOnce(Payload) -> Tagged, work: impl FnOnce() -> T) -> T {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        resume_unwind(if payload.is::<Tagged>() { payload } else { Box::new(tag(payload)) })
    })
}

fn error(place: &str, payload: &Payload) -> Box<Diagnostic> {
    let location = LOCATION.take().map(|location| format!(" (at {location})")).unwrap_or_default();
    if let Some(Refused(bytes)) = payload.downcast_ref() {
        let message = format!("there is not enough memory for a stack of {} MiB", bytes >> 20);
        let help =
            "allow the process more memory, or shorten the chains of definitions that refer to each other";
        return Diagnostic::error(&LIMIT_EXCEEDED, message).with_help(help).into();
    }
    let reason = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
    Diagnostic::error(&INTERNAL_ERROR, format!("this is a bug in rng2xsd: it failed {place}"))
        .with_note(format!("{}{location}", reason.unwrap_or("no reason was given")))
        .with_help("please report it, with the smallest schema that shows it; nothing is known to be wrong with yours")
        .into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_names_the_innermost_pass() {
        let inner = || pass("lower", 100_000, || panic!("index {} is gone", 1 + 1));
        let error = catch::<()>(|| pass("redefine-overrides", 0, inner)).unwrap_err();
        assert_eq!(error.code.name, "internal-error");
        assert_eq!(error.message, "this is a bug in rng2xsd: it failed in the pass `lower`");
        assert_eq!(error.notes, ["index 2 is gone"]);
    }

    #[test]
    #[cfg(all(unix, target_pointer_width = "64"))]
    fn a_refused_stack_is_no_bug() {
        assert_eq!(catch(|| pass("lower", 1 << 48, || ())).unwrap_err().code.name, "limit-exceeded");
    }
}
