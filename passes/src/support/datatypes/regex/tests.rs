use std::rc::Rc;

use super::{Regex, complement, escape, portable, to_xpath};
use crate::support::datatypes::WhiteSpace;

fn matches(pattern: &str, text: &str) -> Option<bool> {
    Regex::parse(pattern).unwrap().matches(text)
}

#[test]
fn mistakes_are_found_at_their_place() {
    let cases = [
        ("a{", 1),
        ("a}", 1),
        ("a{,3}", 1),
        ("a{3,2}", 1),
        ("a+?", 2),
        ("é(?:a)", 1),
        ("a(b", 1),
        ("ab)", 2),
        (r"a\$", 1),
        (r"a\", 1),
        ("[]", 1),
        ("a[b", 1),
        ("[a-b-c]", 4),
        ("[b-a]", 1),
        (r"[\w-a]", 1),
        ("[a-[b]c]", 6),
        (r"\p{Cs}", 0),
        (r"\p{IsKlingon}", 0),
        (r"\pL", 0),
    ];
    for (pattern, position) in cases {
        assert_eq!(Regex::parse(pattern).err().map(|error| error.position), Some(position), "{pattern}");
    }
}

#[test]
fn nesting_is_bounded() {
    assert_eq!(Regex::parse(&"(".repeat(200_000)).unwrap_err().position, 100);
    assert!(Regex::parse(&"[a-".repeat(200_000)).unwrap_err().message.contains("nest"));
}

#[test]
fn whole_strings_are_matched() {
    let cases = [
        ("^a$", "^a$", "a"),
        ("a|bc", "bc", "abc"),
        ("(a?){2,3}b", "ab", "aaaab"),
        ("(ab){2,}", "ababab", "ab"),
        ("[a-z-[aeiou-[e]]]+", "bed", "bad"),
        ("[^a-[b]]", "c", "b"),
        ("[-a][a-]", "--", "b-"),
        (r"\i\c*", "é-1", "1a"),
        (r"\w\W\d", "+_٣", "__3"),
        (r"\p{Lu}\P{L}\p{IsGreek}", "A1λ", "A1l"),
        (".", "𐀀", "\n"),
    ];
    for (pattern, good, bad) in cases {
        assert_eq!((matches(pattern, good), matches(pattern, bad)), (Some(true), Some(false)), "{pattern}");
    }
}

#[test]
fn matching_does_not_backtrack() {
    assert_eq!(matches("(a*)*b", &"a".repeat(100)), Some(false));
    assert_eq!(matches("((a?){999999999}){999999999}", "aaa"), Some(true));
    assert_eq!(matches("a{999999999}", "aaa"), Some(false));
}

#[test]
fn samples_match() {
    for pattern in [r"\d{4}-[A-F]+", r"[^\s\S]|x", r"\p{IsThai}\p{Sc}", "(a|b|)c?", "[ä-ü]{2}", r"[\i-[a-z]]"]
    {
        let samples: Vec<String> = Rc::new(Regex::parse(pattern).unwrap()).samples(5).collect();
        assert!(!samples.is_empty(), "{pattern}");
        assert!(
            samples.iter().all(|sample| matches(pattern, sample) == Some(true)),
            "{pattern}: {samples:?}"
        );
    }
}

#[test]
fn only_troublesome_patterns_are_rewritten() {
    assert_eq!(portable(r"(a)[\.a-z]{0,1}"), r"(a)[\.a-z]{0,1}");
    assert_eq!(portable(r"[\n-a]"), r"[\n\r -a]");
    assert_eq!(portable(r"[\--9\[-\]]"), r"[\-.-9\[\\\]]");
    assert_eq!(portable(r"^.[$^.]\.\\.$"), r"\^[^\n\r][$^.]\.\\[^\n\r][$]");
    assert_eq!(
        portable(r"\S\s[\s][^\s][a-[\s]][^a-[\s]]"),
        r"[^ \t\n\r]\s[\s][^ \t\n\r][a-[ \t\n\r]][^a-[ \t\n\r]]"
    );
    assert_eq!(portable(r"a|[^\s\S]"), "a|[a-[a]]");
    assert_eq!(portable("a{1,99999999999}"), "a+");
}

#[test]
fn members_that_validators_misread_leave_their_brackets() {
    assert_eq!(portable(r"[a\P{L}]+"), r"([a]|\P{L})+");
    assert_eq!(portable(r"[^a\P{L}]"), r"[\p{L}-[a]]");
    assert_eq!(portable(r"[\s\S]"), r"[\s\S]");
    for pattern in ["[a\u{10000}-\u{10302}]", "[\u{10301}-\u{10302}]", r"\p{IsOldItalic}", r"[\t\S]"] {
        let mended = portable(pattern);
        assert_ne!(mended, pattern);
        for text in
            "a\t \u{D7FF}\u{FFFD}\u{10000}\u{102FF}\u{10300}\u{10302}\u{10303}".chars().map(String::from)
        {
            assert_eq!(matches(&mended, &text), matches(pattern, &text), "{mended} on {text:?}");
        }
    }
}

#[test]
fn needless_groups_go_if_they_nest_too_deep() {
    assert_eq!(portable(&format!("{}a{}", "(".repeat(60), ")".repeat(60))), "a");
}

#[test]
fn xpath_gets_anchors_and_escapes() {
    assert_eq!(to_xpath("^a|[$^].$").unwrap(), r"^(\^a|[$\^][^\n\r]\$)$");
}

#[test]
fn escaped_text_matches_itself() {
    let text = "a.b|[c]{1}(\\d)?*+^$-\n";
    assert_eq!(matches(&escape(text), text), Some(true));
}

#[test]
fn a_complement_refuses_just_its_words() {
    use WhiteSpace::*;
    let grow = |texts: &Vec<String>| {
        Some(texts.iter().flat_map(|text| "a- \n".chars().map(move |c| format!("{text}{c}"))).collect())
    };
    let texts: Vec<String> =
        std::iter::successors(Some(vec![String::new()]), grow).take(6).flatten().collect();
    for (ignored, given) in
        [(Collapse, Collapse), (Collapse, Preserve), (Collapse, Replace), (Preserve, Preserve)]
    {
        for words in [&["a", "a -", "-a"][..], &[""], &[" a a", ""]] {
            let regex = Regex::parse(&complement(words, ignored, given).unwrap()).unwrap();
            for text in &texts {
                let is_word = words.iter().any(|word| ignored.normalize(word) == ignored.normalize(text));
                assert_eq!(regex.matches(&given.normalize(text)), Some(!is_word), "{words:?} on {text:?}");
            }
        }
    }
    assert_eq!(complement(&["a"], Preserve, Collapse), None);
}
