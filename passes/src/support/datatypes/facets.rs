//! From the parameters that RELAX NG allows to the facets that one `xs:restriction` may hold.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use thin_vec::ThinVec;

use super::{Builtin, Datatype, Facet, FacetKind, Value, portable_spelling, regex};

/// Xerces reads a length or a number of digits as a 32-bit integer. No real value is longer.
const LARGEST_COUNT: usize = i32::MAX as usize;

/// `None` if the parameters contradict each other. Facets that are legal already keep their order.
pub fn legal_facets(datatype: &Datatype) -> Option<ThinVec<Facet>> {
    let portable =
        |bound: &Facet| Some(Facet::new(bound.kind, portable_spelling(datatype.base, &bound.value)?));
    let mut facets: ThinVec<Facet> = bounds(datatype)?.into_iter().filter_map(portable).collect();
    facets.extend(lengths(datatype)?);
    facets.extend(digits(datatype));
    let patterns: IndexSet<&str, FxBuildHasher> = datatype.patterns().collect();
    facets.extend(patterns.into_iter().map(|text| Facet::new(FacetKind::Pattern, regex::portable(text))));
    let places: Vec<FacetKind> = datatype.facets.iter().map(|facet| facet.kind).collect();
    facets.sort_by_cached_key(|facet| places.iter().position(|&kind| kind == facet.kind));
    Some(facets)
}

fn counts(datatype: &Datatype, kinds: &[FacetKind]) -> impl Iterator<Item = usize> {
    datatype.facets.iter().filter(|facet| kinds.contains(&facet.kind)).filter_map(Facet::count)
}

fn lengths(datatype: &Datatype) -> Option<Vec<Facet>> {
    use FacetKind::*;
    let own_least = usize::from(datatype.base.item().is_some());
    let least = counts(datatype, &[Length, MinLength]).max().map(|least| least.max(own_least));
    let most = counts(datatype, &[Length, MaxLength]).min().filter(|&most| most <= LARGEST_COUNT);
    if least.unwrap_or(own_least) > most.unwrap_or(LARGEST_COUNT) {
        return None;
    }
    let kept = match counts(datatype, &[Length]).next() {
        Some(_) => [(Length, least), (Length, None)],
        None => [(MinLength, least), (MaxLength, most)],
    };
    Some(kept.into_iter().filter_map(|(kind, count)| Some(Facet::new(kind, count?))).collect())
}

fn digits(datatype: &Datatype) -> impl Iterator<Item = Facet> {
    use FacetKind::*;
    let total = counts(datatype, &[TotalDigits]).min().filter(|&total| total <= LARGEST_COUNT);
    let implied = if datatype.base == Builtin::Decimal { total.unwrap_or(LARGEST_COUNT) } else { 0 };
    let fraction = counts(datatype, &[FractionDigits]).min().filter(|&fraction| fraction <= implied);
    [(TotalDigits, total), (FractionDigits, fraction)]
        .into_iter()
        .filter_map(|(kind, count)| Some(Facet::new(kind, count?)))
}

/// Each bound lies within those before it, so the last of each side is the tightest.
fn bounds(datatype: &Datatype) -> Option<Vec<&Facet>> {
    let last = |side: fn(FacetKind) -> bool| datatype.facets.iter().rfind(|facet| side(facet.kind));
    let (lower, upper) = (last(FacetKind::is_lower_bound), last(FacetKind::is_upper_bound));
    let (least, most) = datatype.base.integer_range().unzip();
    let end = |facet: Option<&Facet>, own: Option<i128>| match facet {
        Some(facet) => Value::parse(datatype.base, &facet.value),
        None => Value::parse(datatype.base, &own?.to_string()),
    };
    let is_open = lower.is_some_and(|facet| facet.kind == FacetKind::MinExclusive)
        || upper.is_some_and(|facet| facet.kind == FacetKind::MaxExclusive);
    let is_empty = is_open && end(lower, least).is_some_and(|low| Some(low) == end(upper, most));
    (!is_empty).then(|| lower.into_iter().chain(upper).collect())
}
