//! The document type declaration, as section 5.1 of XML 1.0 asks of a processor that does not validate.
//!
//! The XML parser knows no attribute defaults and no parameter entities. So a file with a DOCTYPE is first
//! rewritten into one without, and each part of the new text remembers where it came from.
//!
//! ```text
//! <!DOCTYPE ref [ <!ENTITY n "b"> <!ATTLIST ref ns CDATA "urn:x"> ]>
//! <ref name="a&n;"/>                                                    =>   <ref name="ab" ns="urn:x"/>
//! ```

mod content;
mod cursor;
mod declarations;
mod entities;
mod traced;

use rng2xsd_diagnostics::FileId;
use rustc_hash::FxHashMap;

use self::cursor::Cursor;
pub use self::cursor::malformed;
use self::declarations::AttributeList;
use self::entities::Entities;
pub use self::traced::Traced;
use super::Result;

/// The text with its DOCTYPE applied and removed, or None if it has none.
pub fn apply(text: &str, file: FileId) -> Result<Option<Traced>> {
    let Some(start) = doctype_start(text) else { return Ok(None) };
    let source = Traced::of_file(text, file);
    let mut expander = Expander {
        output: Traced::new(file),
        entities: Entities::default(),
        attribute_lists: FxHashMap::default(),
    };
    let mut cursor = Cursor { input: &source, at: start };
    expander.output.copy(&source, 0..start);
    // Nothing that comes later may pass for the XML declaration.
    expander.output.push(" ", cursor.span_from(start));
    expander.doctype(&mut cursor)?;
    expander.output.body_start = cursor.at;
    expander.document(cursor)?;
    Ok(Some(expander.output))
}

struct Expander {
    output: Traced,
    entities: Entities,
    /// By the element's name as it is written.
    attribute_lists: FxHashMap<String, AttributeList>,
}

fn doctype_start(text: &str) -> Option<usize> {
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(crate::support::lexical::is_space);
        rest = match (rest.strip_prefix("<?"), rest.strip_prefix("<!--")) {
            (Some(instruction), _) => instruction.split_once("?>")?.1,
            (_, Some(comment)) => comment.split_once("-->")?.1,
            _ => return rest.starts_with("<!DOCTYPE").then(|| text.len() - rest.len()),
        };
    }
}
