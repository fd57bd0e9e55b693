use super::{TextSet, TextSets};
use crate::support::answer::Answer;
use crate::support::datatypes::{Builtin, Datatype, Facet, FacetKind, Value};
use crate::support::occurs::Occurs;

/// Reads `int minInclusive=1`, the value `int:1`, `a | b`, `a - b`, and the list `a , b`.
fn set(sets: &mut TextSets, notation: &str) -> TextSet {
    if let Some((first, rest)) = notation.split_once(" | ") {
        let parts = [set(sets, first), set(sets, rest)];
        return sets.union(&parts);
    } else if notation.contains(" , ") {
        let items: Vec<TextSet> = notation.split(" , ").map(|item| set(sets, item)).collect();
        let items: Vec<_> = items.into_iter().map(|item| sets.item(item)).collect();
        let items = sets.terms.sequence(&items);
        return sets.list(items);
    } else if let Some((all, except)) = notation.split_once(" - ") {
        let (all, except) = (set(sets, all), set(sets, except));
        return sets.difference(all, except);
    } else if let Some((base, text)) = notation.split_once(':').filter(|(base, _)| !base.contains(' ')) {
        return sets.value(Builtin::from_name(base).unwrap(), text);
    }
    let mut words = notation.split(' ');
    let base = Builtin::from_name(words.next().unwrap()).unwrap();
    let facets = words.map(|facet| facet.split_once('=').unwrap());
    let facets = facets.map(|(name, value)| Facet::new(FacetKind::from_name(name).unwrap(), value)).collect();
    sets.datatype(&Datatype { base, facets })
}

fn find(wanted: &str, unwanted: &str) -> Answer<String> {
    let mut sets = TextSets::default();
    let wanted = set(&mut sets, wanted);
    let unwanted = if unwanted.is_empty() { TextSet::NOTHING } else { set(&mut sets, unwanted) };
    match sets.find(wanted, &[unwanted]) {
        Answer::Found(text) => Answer::Found(text.to_string()),
        Answer::None => Answer::None,
        Answer::Unknown => Answer::Unknown,
    }
}

#[test]
fn the_plainest_text_is_found() {
    for (wanted, unwanted, text) in [
        ("token", "token - int", "1"),
        ("token", "NMTOKEN", "a b"),
        ("string maxLength=0", "", ""),
        ("token:u", "string:u", " u"),
        ("int minExclusive=1", "int maxExclusive=100", "100"),
        ("int pattern=.*7 minInclusive=500", "", "917"),
        ("decimal minExclusive=0.1 maxExclusive=0.11", "", "0.1001"),
        ("float minExclusive=0.25 maxExclusive=0.26", "", "0.255"),
        ("date maxExclusive=1999-05-05", "date maxExclusive=1999-05-04", "1999-05-04"),
        ("float maxInclusive=3", "string maxLength=6", "0000001"),
        ("NCName", "token pattern=[!-~]*", "é"),
        ("token maxLength=1001", "token maxLength=1000", &"a".repeat(1001)),
        ("int , int", "int , byte", "1 100000"),
        ("date , date", "date , date minInclusive=1500-01-01", "2000-01-31 1000-01-31"),
        ("ENTITY", "ENTITY - ENTITY minLength=2", "z_"),
    ] {
        assert_eq!(find(wanted, unwanted), Answer::Found(text.into()), "{wanted} without {unwanted}");
    }
}

#[test]
fn it_is_proved_that_there_is_no_text() {
    for (wanted, unwanted) in [
        ("string length=1 minLength=2", ""),
        ("duration", "duration - boolean"),
        ("NMTOKEN pattern=.{2}", "NMTOKEN - NMTOKEN minLength=4"),
        ("byte", "int maxInclusive=5 | unsignedLong minExclusive=5"),
        ("int pattern=[0-9]{1,2}", "byte"),
        ("unsignedByte", "decimal totalDigits=3"),
        ("boolean", "NCName | int"),
        ("date minInclusive=2000-01-01", "date - date maxInclusive=1999-01-01"),
        ("float minInclusive=1", "float:1 | float minExclusive=1"),
        ("double pattern=[0-9]+", "double - double:-1"),
        ("hexBinary length=1", "string pattern=\\s*..\\s*"),
        ("byte , boolean", "int , NMTOKEN"),
        ("NCName , NCName", "IDREFS length=2"),
        ("token:a b , int", ""),
        ("ENTITY minLength=2", "ENTITY - ENTITY length=1"),
    ] {
        assert_eq!(find(wanted, unwanted), Answer::None, "{wanted} without {unwanted}");
    }
}

#[test]
fn what_depends_on_the_validator_or_the_document_is_unknown() {
    for wanted in [
        "token pattern=24:00:00 - time",
        "token pattern=-0004-02-29 - date",
        "token pattern=2000-01-01-14:00 - date",
        "token pattern=1\\.0 - decimal fractionDigits=0",
        "token pattern=PT24H - duration:P1D",
        "token pattern=p:a - QName",
    ] {
        assert_eq!(find(wanted, ""), Answer::Unknown, "{wanted}");
    }
    assert_eq!(find("NCName", "ENTITY"), Answer::Unknown);
}

#[test]
fn large_enumerations_are_compared_value_by_value() {
    let mut sets = TextSets::default();
    let values: Vec<TextSet> = (0..50_000).map(|n| sets.value(Builtin::Token, &format!("v{n}"))).collect();
    let (all, names) = (sets.union(&values), set(&mut sets, "NCName"));
    assert_eq!(sets.find(all, &values[..49_999]), Answer::Found("v49999".into()));
    assert_eq!(sets.find(all, &[names]), Answer::None);
    assert_eq!(sets.find(names, &[all]), Answer::Found("a".into()));
}

#[rustfmt::skip]
const POOL: &[&str] = &[
    "", " ", "a", " a", "a ", "a\tb", "a b", "a  b", "ab", "abc", "a:b", "xml:a", ":", "é", "×", "?", "%", "#a", "a/b",
    "en-US", "true", "false", "0", "1", " 1", "-1", "+1", "01", "-0", "7", "10", "99", "100", "127", "128", "-128",
    "-129", "255", "256", "1000", "40000", "3000000000", "1.", "1.0", "1.5", "-1.5", ".5", "0.05", "0.10", "10.01",
    "1.25", "1e1", "INF", "-INF", "NaN", "1 1", "1 a", "1 2 3", "0F", "0f", "cafe", "YQ==", "YW Jj", "YWI=", "P1D",
    "PT24H", "P1M", "P30D", "-P1Y", "PT.5S", "2000", "2001Z", "2000-01", "2000-02-29", "2001-02-29", "2000-01-01",
    "2000-01-01Z", "1999-12-31+02:00", "2000-01-01 2000-02-29", "12:00:00", "24:00:00", "01:00:00Z",
    "2000-01-01T00:00:00", "2000-01-01T00:00:00.5Z", "--02", "--02-29", "---31",
];

/// A generator with a fixed seed.
struct Random(u64);

impl Random {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % count
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn literal(&mut self, base: Builtin) -> &'static str {
        self.pick(&Vec::from_iter(POOL.iter().copied().filter(|text| Value::parse(base, text).is_some())))
    }

    fn datatype(&mut self, base: Builtin) -> Datatype {
        let kinds = Vec::from_iter(FacetKind::ALL.iter().copied().filter(|&kind| base.has_facet(kind)));
        let facets = (0..self.below(3)).map(|_| match self.pick(&kinds) {
            kind @ FacetKind::Pattern => {
                Facet::new(kind, self.pick(&[".{2}", r"\d+", r"\i\c*", "[^1]*", r"\S*", ".*Z"]))
            }
            kind if kind.is_bound() => Facet::new(kind, self.literal(base).trim()),
            kind => Facet::new(kind, self.below(3) + usize::from(kind == FacetKind::TotalDigits)),
        });
        Datatype { base, facets: facets.collect() }
    }

    fn set(&mut self, sets: &mut TextSets, bases: &[Builtin], depth: usize) -> TextSet {
        let base = self.pick(bases);
        match self.below(if depth == 0 { 3 } else { 7 }) {
            0 => sets.value(base, self.literal(base)),
            1 | 2 => sets.datatype(&self.datatype(base)),
            3 => {
                let item = self.set(sets, bases, 0);
                sets.list_of(
                    item,
                    self.pick(&[Occurs::OPTIONAL, Occurs::ONE_OR_MORE, Occurs { min: 2, max: Some(3) }]),
                )
            }
            form => {
                let [a, b] = [(); 2].map(|()| self.set(sets, bases, depth - 1));
                match form {
                    4 => sets.union(&[a, b]),
                    5 => sets.intersection(a, b),
                    _ => sets.difference(a, b),
                }
            }
        }
    }
}

#[test]
fn no_text_of_the_pool_contradicts_a_proof() {
    let (mut random, mut sets) = (Random(1), TextSets::default());
    let (mut proofs, mut unknown) = (0, 0);
    for round in 0..600 {
        let bases = [(); 2].map(|()| random.pick(Builtin::ALL));
        let [wanted, unwanted] = [(); 2].map(|()| random.set(&mut sets, &bases, 2));
        let answer = sets.find(wanted, &[unwanted]);
        let mut tells_apart = |text: &str| sets.contains(wanted, text) && sets.lacks(unwanted, text);
        match answer {
            Answer::Found(text) => assert!(tells_apart(&text), "round {round}: {text:?}"),
            Answer::None => {
                proofs += 1;
                assert_eq!(POOL.iter().find(|text| tells_apart(text)), None, "round {round}: {bases:?}");
            }
            Answer::Unknown => unknown += 1,
        }
    }
    assert!(proofs > 100 && unknown < 30, "{proofs} proofs, {unknown} unknown");
}

/// Samples answer most questions before the search, so this asks the search alone about each text.
#[test]
fn the_search_reads_each_datatype_as_the_checker_does() {
    let (mut random, mut sets) = (Random(2), TextSets::default());
    for &base in Builtin::ALL.iter().cycle().take(3 * Builtin::ALL.len()) {
        let datatype = random.datatype(base);
        let whole = sets.datatype(&datatype);
        let (inside, outside): (Vec<&str>, Vec<&str>) =
            POOL.iter().partition(|text| sets.contains(whole, text));
        for _ in 0..4 {
            for (texts, is_inside) in [(&inside, true), (&outside, false)] {
                let Some(text) = (!texts.is_empty()).then(|| random.pick(texts)) else { continue };
                let only = sets.value(Builtin::String, text);
                let part =
                    if is_inside { sets.intersection(only, whole) } else { sets.difference(only, whole) };
                let mut is_shown = false;
                let searched = sets.search(part, |_, _| {
                    is_shown = true;
                    true
                });
                assert!(searched.is_some() && is_shown, "{datatype:?} {text:?}");
            }
        }
    }
}
