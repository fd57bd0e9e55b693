//! From the parameters that RELAX NG allows to the facets that one `xs:restriction` may hold.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use thin_vec::ThinVec;

use super::{Builtin, Datatype, Facet, FacetKind, Value, regex};
use crate::support::quirks::datatypes as quirks;

/// No real value is longer.
const LARGEST_COUNT: usize = quirks::LARGEST_COUNT as usize;

/// `None` if the parameters contradict each other. Facets that are legal already keep their order.
pub fn legal_facets(datatype: &Datatype) -> Option<ThinVec<Facet>> {
    let mut facets: ThinVec<Facet> = bounds(datatype)?.into();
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
fn bounds(datatype: &Datatype) -> Option<Vec<Facet>> {
    let last = |side: fn(FacetKind) -> bool| datatype.facets.iter().rfind(|facet| side(facet.kind));
    let (lower, upper) = (last(FacetKind::is_lower_bound), last(FacetKind::is_upper_bound));
    let is_open = |facet: &Facet| matches!(facet.kind, FacetKind::MinExclusive | FacetKind::MaxExclusive);
    let open_ends = lower.into_iter().chain(upper).filter(|facet| is_open(facet)).count();
    if lower.or(upper).is_some_and(|bound| quirks::misreads_as_facet(datatype.base, &bound.value)) {
        // Such a value has no order, so only it can lie within the bound.
        return (open_ends == 0).then(|| vec![Facet::new(FacetKind::Pattern, "NaN")]);
    }
    let (least, most) = datatype.base.integer_range().unzip();
    let end = |facet: Option<&Facet>, own: Option<i128>| match facet {
        Some(facet) => Value::parse(datatype.base, &facet.value),
        None => Value::parse(datatype.base, &own?.to_string()),
    };
    let (low, high) = (end(lower, least), end(upper, most));
    let is_point = low.is_some() && low == high;
    let are_neighbours = matches!((&low, &high), (Some(Value::Decimal(low)), Some(Value::Decimal(high)))
        if least.is_some() && low.truncated().checked_add(1) == Some(high.truncated()));
    if is_point && open_ends > 0 || are_neighbours && open_ends == 2 {
        return None;
    }
    // Some validators read a float with more precision than it has, so one value gets one spelling.
    let spelled = |facet: &Facet| Facet::new(facet.kind, &upper.filter(|_| is_point).unwrap_or(facet).value);
    Some(lower.into_iter().chain(upper).map(spelled).collect())
}
