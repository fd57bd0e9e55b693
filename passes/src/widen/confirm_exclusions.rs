//! `confirm-exclusions`: marks the keys on attributes that get an `xs:keyref`, so that Xerces checks them too.
//!
//! Xerces takes the first attribute that the field of a key names, and overlooks a second. A reference to that
//! key from the last attribute fails if the two differ. Needs the final types, since an element that can hold its
//! own kind may have no such reference.
//!
//! A reference with the two fields `@href` and `@id` to an empty table would catch equal values too. It is not used,
//! since xmlschema then rejects every element that has just one of them.
//!
//! ```text
//! type #1 = @href?, @id?                       type #1 = @href?, @id?
//!     exactly one of @href, @id        =>          exactly one of @href, @id, confirmed
//! ```

use crate::analysis::recursion::recursive_types;
use crate::ir::intermediate::*;
use crate::support::quirks::structures::CONFUSES_NESTED_KEY_REFERENCES;
use crate::support::session::Session;

pub fn run(schema: &mut Schema, session: &mut Session) {
    if schema.types.values().all(|one| one.exclusions.is_empty()) {
        return;
    }
    let recursive = recursive_types(schema, session.options.any_process_contents);
    for (id, one) in schema.types.iter_mut() {
        let may_nest = recursive.contains(&id);
        for exclusion in &mut one.exclusions {
            exclusion.is_confirmed =
                !(session.options.target.avoids(CONFUSES_NESTED_KEY_REFERENCES) && may_nest);
        }
    }
}
