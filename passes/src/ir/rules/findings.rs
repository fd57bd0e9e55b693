//! What `measure-losses` has found out about the losses that passes have recorded.

use std::collections::BTreeMap;

use rng2xsd_diagnostics::Example;
use rustc_hash::FxHashSet;

use crate::ir::legal::{LossId, TypeId};

#[derive(Default)]
pub struct Findings {
    /// The losses that no document can show in some type, or that only show together with another.
    pub disproved: FxHashSet<(TypeId, LossId)>,
    /// A finding for one loss of each warning, unless the search ran out of its budget.
    pub shown: BTreeMap<LossId, Finding>,
}

/// An element on which the XSD and the source disagree.
pub struct Finding {
    pub loss: LossId,
    /// The element and what is wrong with it, such as "`link` with both `href` and `id`".
    pub fault: String,
    pub example: Example,
    pub shows: Shows,
}

/// How the XSD's verdict on an example differs from the source's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shows {
    /// Every validator accepts it, though it is invalid.
    Accepted,
    /// Only Xerces-J and the JDK accept it.
    AcceptedByXerces,
    /// Only libxml2 accepts the whole document, since a reference in that has no ID to point at.
    AcceptedByLibxml2,
    /// Validators reject it, though it is valid.
    Rejected,
}
