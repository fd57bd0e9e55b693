//! `drop-orphans`: removes the groups whose every use a rewrite has replaced by a copy.
//!
//! A group that the start never led to stays, since it is there for other schemas to use.
//!
//! ```text
//! group extras = age#3?, town#4
//! type #1 = all(name#2, age#3?, town#4)       type #1 = all(name#2, age#3?, town#4)
//! ```

use super::Schema;
use crate::session::Session;

pub fn drop_orphans(schema: &mut Schema, _: &mut Session) {
    let spare = schema.definitions.iter().filter(|(_, definition)| !definition.was_reachable);
    let used = schema.live_from(spare.map(|(define, _)| define)).groups;
    for (define, definition) in schema.definitions.iter_mut() {
        definition.group = definition.group.filter(|_| used.contains_idx(define));
    }
}
