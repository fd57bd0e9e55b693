//! Random schemas in the XML syntax. Any element can have an `ns`, and notes between any children.

use super::dice::Dice;

const COMMENTS: &[&str] = &[
    "<!-- @ -->",
    "\n<!--@-->\n",
    "\n\n<!--\n    @ \\x{41}\n\n      # @\n-->\n\n",
    "\n<!-- @\n     @ --><!-- @ -->\n",
    "\n<!---->",
];

const ELEMENTS: &[&str] = &[
    "<a:documentation>@</a:documentation>",
    "\n  <a:documentation>\n    @\n      \"@'\n  </a:documentation>\n",
    "<a:documentation xml:lang='en'>@ <b xmlns='urn:h'>@</b><!-- @ --></a:documentation>",
    "<p:e k='@&#10;'>\n <!-- @ -->\n <p:f/>\n <text/>\n</p:e>",
    "<div xmlns=''/>",
    "<p:e xmlns:p='urn:other' p:k='@'/>",
];

pub fn schema(dice: &mut Dice) -> String {
    let root = if dice.one_in(4) { pattern(dice, 3) } else { grammar(dice, 3) };
    let end = root.find([' ', '>']).unwrap();
    let declarations = " xmlns='http://relaxng.org/ns/structure/1.0' xmlns:p='urn:p' xmlns:q='urn:q' \
        xmlns:a='http://relaxng.org/ns/compatibility/annotations/1.0'";
    format!(
        "{}{}{declarations}{}{}",
        dice.maybe(3, COMMENTS),
        &root[..end],
        &root[end..],
        dice.maybe(5, COMMENTS)
    )
}

fn notes(dice: &mut Dice) -> String {
    match dice.roll(10) {
        8 => dice.pick(COMMENTS) + &notes(dice),
        9 => dice.pick(ELEMENTS) + &notes(dice),
        _ => String::new(),
    }
}

/// `head` is a name and attributes.
fn with_text(dice: &mut Dice, head: &str, text: &str) -> String {
    let name = head.split(' ').next().unwrap();
    let namespace = if head.contains(" ns=") {
        String::new()
    } else {
        dice.maybe(9, &[" ns='urn:p'", " ns=''", " ns='urn:n'"])
    };
    format!(
        "<{head}{namespace}{}>{text}{}</{name}>",
        dice.maybe(9, &[" q:k@='v'"]),
        dice.maybe(16, &["<!-- @ -->"])
    )
}

fn with_children(dice: &mut Dice, head: &str, children: Vec<String>) -> String {
    let content = children.into_iter().fold(notes(dice), |text, child| text + &child + &notes(dice));
    with_text(dice, head, &content)
}

fn grammar(dice: &mut Dice, depth: usize) -> String {
    let members = members(dice, depth, false);
    with_children(dice, "grammar", members)
}

fn members(dice: &mut Dice, depth: usize, in_include: bool) -> Vec<String> {
    dice.some(0, |dice| {
        let (head, children) = match dice.roll(if depth == 0 { 2 } else { 6 }) {
            1 => ("start".into(), vec![pattern(dice, depth)]),
            4 => ("div".into(), members(dice, depth - 1, in_include)),
            5 if !in_include => ("include href='lib.rnc'".into(), members(dice, depth - 1, true)),
            _ => (
                dice.pick(&["define name='x'", "define name='text' combine='choice'"]),
                patterns(dice, depth),
            ),
        };
        with_children(dice, &head, children)
    })
}

fn patterns(dice: &mut Dice, depth: usize) -> Vec<String> {
    dice.some(1, |dice| pattern(dice, depth))
}

fn pattern(dice: &mut Dice, depth: usize) -> String {
    const XSD: &str = "datatypeLibrary='http://www.w3.org/2001/XMLSchema-datatypes'";
    let (head, children) = match dice.roll(if depth == 0 { 3 } else { 11 }) {
        0 => (
            dice.pick(&[
                "text",
                "empty",
                "externalRef href='lib.rnc'",
                "data type='token' datatypeLibrary=''",
            ]),
            vec![],
        ),
        1 => {
            let text = dice.pick(&["", "\"'", " a&#10;&#13;b", "\"\"\"'''", "\\x{41}"]);
            return with_text(dice, "value", &text);
        }
        2 => {
            let text = dice.pick(&["n", " p:n "]);
            return with_text(dice, &format!("value type='QName' {XSD}"), &text);
        }
        3 => (dice.pick(&["element name='n'", "element name='p:text'"]), patterns(dice, depth - 1)),
        4 => (
            dice.pick(&["attribute name='n'", "attribute name='q:n'"]),
            (0..dice.roll(2)).map(|_| pattern(dice, 0)).collect(),
        ),
        5 => (dice.pick(&["element", "attribute"]), vec![name_class(dice), pattern(dice, depth - 1)]),
        6 | 7 => (dice.pick(&["group", "choice", "interleave"]), patterns(dice, depth - 1)),
        8 => {
            (dice.pick(&["optional", "zeroOrMore", "oneOrMore", "list", "mixed"]), patterns(dice, depth - 1))
        }
        9 => {
            let mut children = dice.some(0, |dice| with_text(dice, "param name='pattern'", "a"));
            if dice.one_in(2) {
                let excepted = patterns(dice, 0);
                children.push(with_children(dice, "except", excepted));
            }
            (format!("data type='string' {XSD}"), children)
        }
        _ => return grammar(dice, depth - 1),
    };
    with_children(dice, &head, children)
}

fn name_class(dice: &mut Dice) -> String {
    let name = |dice: &mut Dice| {
        let text = dice.pick(&["n", "p:n"]);
        with_text(dice, "name", &text)
    };
    let names = dice.some(1, name);
    match dice.roll(4) {
        0 => with_children(dice, "choice", names),
        1 => with_children(dice, "nsName", Vec::new()),
        _ => {
            let (head, except) = (dice.pick(&["anyName", "nsName"]), with_children(dice, "except", names));
            with_children(dice, &head, vec![except])
        }
    }
}
