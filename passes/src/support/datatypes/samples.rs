//! Short strings that a datatype accepts, for examples.

use super::{Builtin, Checker, Datatype, Facet, FacetKind, Value};
use crate::support::budgets::MAX_SAMPLE_LENGTH;

impl Checker {
    /// Some different strings of `datatype`, the plainest first. They are found as they are asked for.
    pub fn samples<'a>(&'a mut self, datatype: &'a Datatype) -> impl Iterator<Item = String> + 'a {
        let regexes: Vec<_> = datatype.patterns().take(4).filter_map(|pattern| self.regex(pattern)).collect();
        let lengths = datatype.facets.iter().filter(|facet| !facet.kind.is_bound()).filter_map(Facet::count);
        let stretch = lengths.min().unwrap_or(0).min(MAX_SAMPLE_LENGTH);
        let matching = regexes.into_iter().flat_map(move |regex| regex.samples(stretch));
        let near_facets = datatype.facets.iter().flat_map(|facet| near(datatype.base, facet));
        let mut tried = Vec::new();
        matching.chain(plain(datatype.base).iter().map(|&text| text.into())).chain(near_facets).filter(
            move |text: &String| {
                let is_new = !tried.contains(text);
                tried.push(text.clone());
                is_new && self.accepts(datatype, text)
            },
        )
    }
}

/// Typical strings of a built-in type's primitive. Derived types accept only some of them.
pub(super) fn plain(base: Builtin) -> &'static [&'static str] {
    use Builtin::*;
    match base.primitive() {
        Boolean => &["true", "false", "1", "0"],
        Decimal => &["1", "0", "2", "-1", "1.5", "+1", "01", "100", "0.5", "100000", "10000000000"],
        Float | Double => &["1", "0", "2", "-1", "1.5", "1e3", "0.5", "INF"],
        Duration => &["P1D", "PT1S", "P9Y", "-P1D", "P999Y"],
        DateTime => {
            &["2000-01-31T12:00:00", "2000-01-31T12:00:00Z", "1000-01-31T12:00:00", "9000-01-31T12:00:00"]
        }
        Date => &["2000-01-31", "2000-01-31Z", "1000-01-31", "9000-01-31"],
        Time => &["12:00:00", "12:00:00Z", "00:00:00", "23:59:59"],
        GYearMonth => &["2000-01", "2000-01Z", "1000-01", "9000-01"],
        GYear => &["2000", "2000Z", "1000", "9000"],
        GMonthDay => &["--01-31", "--01-01", "--12-31"],
        GDay => &["---31", "---01"],
        GMonth => &["--01", "--12"],
        HexBinary => &["0F", "CAFE", ""],
        Base64Binary => &["YQ==", "YWJj", ""],
        AnyUri => &["a", "b", "#a", "a/b", "a:b", "1", ""],
        QName | Notation => &["a", "b", "z_", "xml:a"],
        _ => &["a", "b", "1", "z_", "a b", "?", "a:b", ""],
    }
}

/// Strings at and beside the limit that a facet sets.
fn near(base: Builtin, facet: &Facet) -> Vec<String> {
    if facet.kind.is_bound() {
        let mut found = vec![facet.value.to_string()];
        if let Some(Value::Decimal(bound)) = Value::parse(Builtin::Decimal, &facet.value) {
            let whole = bound.truncated();
            found.extend([1, -1].map(|step| whole.saturating_add(step).to_string()));
            let point = if facet.value.contains('.') { "" } else { "." };
            found.extend(["5", "001"].map(|digits| format!("{}{point}{digits}", facet.value)));
        }
        return found;
    }
    let is_length = matches!(facet.kind, FacetKind::Length | FacetKind::MinLength | FacetKind::MaxLength);
    let Some(length) = facet.count().filter(|&length| is_length && length <= MAX_SAMPLE_LENGTH) else {
        return Vec::new();
    };
    match base {
        Builtin::HexBinary => vec!["0F".repeat(length)],
        Builtin::Base64Binary => vec!["YWJj".repeat(length / 3) + ["", "YQ==", "YWI="][length % 3]],
        _ if base.item().is_some() => vec![vec!["a"; length].join(" ")],
        _ => vec!["a".repeat(length), "b".repeat(length)],
    }
}
