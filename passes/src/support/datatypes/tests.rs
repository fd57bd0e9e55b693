use super::*;

/// From a text such as `int minInclusive=1`.
fn parse(text: &str) -> Result<Datatype, Problem> {
    let mut words = text.split(' ');
    let mut datatype = Datatype::from(Builtin::from_name(words.next().unwrap()).unwrap());
    for (name, value) in words.map(|word| word.split_once('=').unwrap()) {
        datatype.facets.push(check_parameter(&datatype, name, value)?);
    }
    Ok(datatype)
}

fn datatype(text: &str) -> Datatype {
    parse(text).unwrap()
}

#[test]
fn types_accept_their_strings_and_no_others() {
    let cases = [
        ("decimal", "1.|.5| +1 |-0", ".|1e1||1 1"),
        ("unsignedByte", "-0|+255|007", "256|-1|1.0"),
        ("double", "1.e3|-INF|NaN|1e999", "+INF|inf|1e|0x1|"),
        ("boolean", "true|0", "TRUE|01"),
        ("duration", "-P1Y2M|PT1.5S|P1DT2M", "P|P1YT|P1M1Y|P1.5D|PT.S|PT1"),
        ("dateTime", "2020-02-29T24:00:00|-0001-01-01T00:00:00.5+14:00", "2020-01-01T24:00:01|2020-01-01"),
        ("date", "2000-02-29Z|12020-01-01", "1900-02-29|0000-01-01|02020-01-01|2020-01-01+14:01"),
        ("gYear", "2020-05:00", "999|é999"),
        ("gMonthDay", "--02-29", "--02-30|--é-01"),
        ("hexBinary length=1", "aB", "a|aBcD|0g"),
        ("base64Binary maxLength=2", "Y Q = =|YWI=|", "YR==|YQ=|YWJj"),
        ("anyURI", "a b|é|#|http://[::1]/|?a:b|", "%4|a#b#c|:a|a:|a[b]|a_b:c"),
        ("language", "e|de-CH-1996", "en-|1a|abcdefghi"),
        ("NCName", "é·|_", "a:b|1|ĳ|"),
        ("QName", "a|a:b", "a:|a:b:c"),
        ("NMTOKENS maxLength=2", "1  b", "|a b c"),
        ("string length=2", " a|𐀀é", "a"),
        ("token pattern=[a-c]+ pattern=.{2}", " ab ", "abc|ad"),
        ("decimal totalDigits=3 fractionDigits=1", "012.50", "1.25|1000"),
        ("decimal minExclusive=-1.5 maxInclusive=10", "-1.25|10.0", "-1.5|-2|10.01"),
        ("duration maxInclusive=P1M", "P27D|P1M", "P30D|P32D"),
        ("time minInclusive=09:00:00-08:00 maxInclusive=17:00:00-08:00", "16:30:00-08:00", "00:30:00Z"),
        ("date minInclusive=2020-01-02Z", "2020-01-03|2020-01-02Z", "2020-01-02"),
    ];
    let mut checker = Checker::default();
    for (name, good, bad) in cases {
        let datatype = datatype(name);
        good.split('|').for_each(|text| assert!(checker.accepts(&datatype, text), "{name}: {text}"));
        bad.split('|').for_each(|text| assert!(!checker.accepts(&datatype, text), "{name}: {text}"));
    }
}

#[test]
fn wrong_parameters_get_their_code() {
    let cases = [
        ("int length=1", "unknown-parameter"),
        ("QName length=1", "unknown-parameter"),
        ("token enumeration=a", "unknown-parameter"),
        ("string length=-1", "invalid-parameter"),
        ("int totalDigits=0", "invalid-parameter"),
        ("byte maxExclusive=128", "invalid-parameter"),
        ("int minInclusive=5 maxInclusive=1", "invalid-parameter"),
        ("int minExclusive=1 minInclusive=1", "invalid-parameter"),
        ("duration minInclusive=P1M maxInclusive=P30D", "invalid-parameter"),
        ("string pattern=(", "invalid-regex"),
    ];
    for (text, code) in cases {
        assert_eq!(parse(text).err().map(|problem| problem.code.name), Some(code), "{text}");
    }
}

#[test]
fn inclusion_goes_one_way() {
    let cases = [
        ("token", "date"),
        ("NMTOKENS", "NCName"),
        ("double", "int minInclusive=1"),
        ("short", "unsignedByte"),
        ("positiveInteger", "int minInclusive=1"),
        ("decimal minInclusive=0", "unsignedInt"),
        ("token maxLength=3", "NCName length=2"),
        ("token pattern=a+", "token pattern=a+ pattern=.."),
    ];
    for (wide, narrow) in cases.map(|(wide, narrow)| (datatype(wide), datatype(narrow))) {
        assert!(wide.includes(&narrow) && !narrow.includes(&wide), "{wide:?} and {narrow:?}");
    }
    assert!(!datatype("string maxLength=3").includes(&datatype("token maxLength=3")));
}

#[test]
fn a_value_is_included_only_with_all_its_spellings() {
    let mut checker = Checker::default();
    assert!(checker.includes_value(&datatype("NCName"), Builtin::Token, "a"));
    assert!(!checker.includes_value(&datatype("string length=1"), Builtin::Token, "a"));
    assert!(!checker.includes_value(&datatype("int pattern=7"), Builtin::Int, "7"));
    assert!(!checker.includes_value(&datatype("int"), Builtin::Decimal, "7"));
}

#[test]
fn facets_are_made_legal() {
    let cases = [
        ("string pattern=a maxLength=3 minLength=1", Some("string pattern=a maxLength=3 minLength=1")),
        ("string minLength=1 length=2 length=2", Some("string length=2")),
        ("string maxLength=99999999999", Some("string")),
        ("NMTOKENS minLength=0", Some("NMTOKENS minLength=1")),
        ("int fractionDigits=1 minInclusive=1 minExclusive=1", Some("int minExclusive=1")),
        ("decimal totalDigits=1 fractionDigits=2", Some("decimal totalDigits=1")),
        ("float minInclusive=1.00000001 maxInclusive=1", Some("float minInclusive=1 maxInclusive=1")),
        ("float minInclusive=NaN", Some("float pattern=NaN")),
        ("float minExclusive=NaN", None),
        ("int minExclusive=1 maxExclusive=2", None),
        ("string minLength=3 maxLength=2", None),
        ("IDREFS maxLength=0", None),
        ("int minInclusive=1 maxExclusive=1", None),
        ("byte minExclusive=127", None),
    ];
    for (given, expected) in cases {
        let expected = expected.map(|text| datatype(text).facets);
        assert_eq!(legal_facets(&datatype(given)), expected, "{given}");
    }
}

#[test]
fn types_have_samples() {
    let restricted = [
        "decimal minExclusive=7 maxExclusive=8",
        "int minExclusive=999999",
        "base64Binary length=5",
        "NMTOKENS length=3",
        "token pattern=x[0-9]* length=40",
    ];
    for text in Builtin::ALL.iter().map(|base| base.name()).chain(restricted) {
        assert!(Checker::default().samples(&datatype(text)).next().is_some(), "{text}");
    }
}
