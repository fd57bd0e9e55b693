//! Random schemas with notes in every place, converted to the other syntax and back.

mod compact;
mod dice;
mod xml;

use std::path::Path;

use proptest::prelude::*;
use roxmltree::{Document, Node};

use self::dice::Dice;
use super::config;
use crate::support::run;

/// What the random schemas include. It takes the namespace that it is given.
const LIBRARY: &str = "start = element lib { empty } x = element x { empty }";

/// Hands the schema a namespace to inherit. It also fixes the order in which the dump lists names.
const CALLER: &str = r#"default namespace = "urn:outer" namespace d = "urn:d" namespace n = "urn:n"
    namespace p = "urn:p" namespace q = "urn:q" element n | element | id | text { external "HREF" }"#;

struct Trial<'a> {
    folder: &'a Path,
    layout: Vec<String>,
}

impl Trial<'_> {
    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder.join(name)).unwrap()
    }

    fn caller_of(&self, name: &str) -> &'static str {
        std::fs::write(self.folder.join("caller.rnc"), CALLER.replace("HREF", name)).unwrap();
        "caller.rnc"
    }

    /// Returns the new text.
    fn convert(&self, from: &str, to: &str) -> String {
        let output = to.replace("/a.", "/caller.");
        let mut arguments = vec![self.caller_of(from), &output];
        arguments.extend(self.layout.iter().map(String::as_str));
        let run = run(self.folder, &arguments);
        assert_eq!(run.status, 0, "{}\n{}", run.stderr, self.read(from));
        self.read(to)
    }

    /// The schema with every name resolved, without annotations and layout.
    fn meaning(&self, name: &str) -> String {
        let dump = run(self.folder, &[self.caller_of(name), "--dump-after=resolve-names"]);
        assert_eq!(dump.status, 0, "{}\n{}", dump.stderr, self.read(name));
        let (mut is_quoted, mut depth) = (false, 0);
        let counts = |&character: &char| {
            is_quoted ^= character == '"';
            let was_inside = depth > 0;
            if !is_quoted {
                depth += i32::from(character == '[') - i32::from(character == ']');
            }
            !was_inside && depth == 0 && (is_quoted || !character.is_whitespace())
        };
        without_idle_parentheses(dump.stdout.chars().filter(counts).collect()).replace("{}", "")
    }
}

/// The dump puts a whole content or definition in parentheses only if that has annotations.
fn without_idle_parentheses(mut dump: Vec<char>) -> String {
    let mut open = Vec::new();
    for index in 0..dump.len() {
        if dump[index] == '(' {
            open.push(index);
        } else if dump[index] == ')'
            && let Some(start) = open.pop()
            && "{=".contains(dump[start - 1])
            && !",|&?*+".contains(dump[index + 1])
        {
            (dump[start], dump[index]) = ('\0', '\0');
        }
    }
    dump.into_iter().filter(|&character| character != '\0').collect()
}

/// Each note holds a word of its own, `w0w`, `w1w` and so on.
fn marks(text: &str) -> Vec<u32> {
    let mut found: Vec<u32> = text.split('w').filter_map(|part| part.parse().ok()).collect();
    found.sort_unstable();
    found
}

/// The elements and their attributes as they nest, so that an annotation that moves shows.
fn outline(node: Node) -> String {
    let attributes = node.attributes().filter(|attribute| attribute.namespace().is_some());
    let attributes: Vec<_> = attributes.map(|attribute| attribute.value()).collect();
    let children: String = node.children().filter(Node::is_element).map(outline).collect();
    match node.tag_name().name() {
        // These can be implied, and spelt out for a comment.
        "group" | "choice" | "text" | "name" if attributes.is_empty() => children,
        name => format!("{name}{attributes:?}({children})"),
    }
}

fn check(tape: &[u8], own: &str, other: &str, generate: fn(&mut Dice) -> String) {
    let mut dice = Dice::new(tape);
    let layout = format!(
        "-o indent={} -o lineLength={}",
        dice.pick(&["2", "4", "0"]),
        dice.pick(&["80", "20", "500"])
    );
    let source = generate(&mut dice);
    let folder = tempfile::tempdir().unwrap();
    let trial = Trial { folder: folder.path(), layout: layout.split(' ').map(String::from).collect() };
    let first = format!("a.{own}");
    std::fs::write(folder.path().join(&first), &source).unwrap();
    std::fs::write(folder.path().join("lib.rnc"), LIBRARY).unwrap();
    let meaning = trial.meaning(&first);
    let [there, back, formatted] =
        [("there", other), ("back", own), ("formatted", own)].map(|(at, end)| format!("{at}/a.{end}"));
    for (from, to) in [(&first, &there), (&there, &back), (&first, &formatted)] {
        let text = trial.convert(from, to);
        let shown = format!("from\n{}\nto\n{text}", trial.read(from));
        assert_eq!(trial.meaning(to), meaning, "{shown}");
        assert_eq!(marks(&text), marks(&source), "{shown}");
        let again = trial.convert(to, &format!("again/{to}"));
        assert!(again == text, "{shown}\nand then\n{again}");
    }
    if own == "rnc" {
        let texts = [trial.read(&there), trial.convert(&back, "twice/a.rng")];
        let [once, twice] =
            texts.each_ref().map(|text| outline(Document::parse(text).unwrap().root_element()));
        assert_eq!(once, twice, "{}\n{}", texts[0], texts[1]);
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn compact_schemas_come_back(tape in prop::collection::vec(any::<u8>(), 0..600)) {
        check(&tape, "rnc", "rng", compact::schema);
    }

    #[test]
    fn xml_schemas_come_back(tape in prop::collection::vec(any::<u8>(), 0..600)) {
        check(&tape, "rng", "rnc", xml::schema);
    }
}
