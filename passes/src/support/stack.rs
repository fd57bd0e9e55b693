//! Room on the stack for the passes that recurse.
//!
//! What is reserved depends only on the schema, so more memory never makes a conversion fail.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Frames are several times larger without optimization.
const SCALE: usize = if cfg!(debug_assertions) { 4 } else { 1 };
/// Enough for all that does not follow references, such as parsing up to the limit on nesting.
const BASE: usize = (10 << 20) * SCALE;
/// For each level of recursion over a content: over twice what the hungriest pass was measured to take.
const LEVEL: usize = 1024 * SCALE;

/// What a thread unwinds with when the system refuses a stack of so many bytes.
pub struct Refused(pub usize);

/// Runs `work` with room for a schema on which a pass can recurse `depth` levels deep.
pub fn with_room_for<T>(depth: usize, work: impl FnOnce() -> T) -> T {
    let needed = BASE + depth * LEVEL;
    // With some to spare, so that the passes of a shallow schema all share the first stack.
    grow(needed, needed + BASE / 4, work)
}

/// Runs one step of a recursion whose depth is not known beforehand.
pub fn recurse<T>(step: impl FnOnce() -> T) -> T {
    grow(BASE / 16, BASE, step)
}

fn grow<T>(needed: usize, size: usize, work: impl FnOnce() -> T) -> T {
    if stacker::remaining_stack().is_some_and(|left| left >= needed) {
        return work();
    }
    let mut has_started = false;
    let result = catch_unwind(AssertUnwindSafe(|| {
        stacker::grow(size, || {
            has_started = true;
            work()
        })
    }));
    result.unwrap_or_else(|panic| resume_unwind(if has_started { panic } else { Box::new(Refused(size)) }))
}
