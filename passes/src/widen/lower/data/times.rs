//! The times with an offset, which some validators cannot compare with a bound.
//!
//! `xsd:time { maxInclusive = "17:00:00" }` allows `02:00:00+01:00`, and libxml2 rejects that. So such times get
//! a member of their own in a union, without the bounds.

use crate::support::datatypes::{Datatype, Facet, FacetKind};
use crate::support::quirks::datatypes as quirks;

/// Whether some time with an offset may fit. None does between two bounds without a zone, since it would have to
/// be 14 hours away from each.
pub fn may_have_offset(datatype: &Datatype) -> bool {
    let has_local = |side: fn(FacetKind) -> bool| {
        datatype.facets.iter().any(|facet| side(facet.kind) && !facet.value.contains(['Z', '+', '-']))
    };
    let demands_utc = |pattern: &str| pattern.ends_with('Z') && !pattern.contains('|');
    !(has_local(FacetKind::is_lower_bound) && has_local(FacetKind::is_upper_bound)
        || datatype.patterns().any(demands_utc))
}

/// The times of a datatype that have an offset, whatever its bounds are. `None` if it has no bounds.
pub fn with_any_offset(datatype: &Datatype) -> Option<Datatype> {
    let mut unbounded = datatype.clone();
    unbounded.facets.retain(|facet| !facet.kind.is_bound());
    (unbounded.facets.len() < datatype.facets.len()).then(|| {
        unbounded.facets.push(Facet::new(FacetKind::Pattern, quirks::WITH_OFFSET));
        unbounded
    })
}
