//! Content models with a plain meaning, which share no code with the compiler's.

use std::collections::BTreeSet;

/// Languages are compared up to this length.
pub const LONGEST_WORD: usize = 6;

#[derive(Clone, Debug)]
pub enum Model {
    Element(char),
    Sequence(Vec<Model>),
    Choice(Vec<Model>),
    Interleave(Vec<Model>),
    Optional(Box<Model>),
    OneOrMore(Box<Model>),
}

pub type Words = BTreeSet<String>;

impl Model {
    pub fn optional(self) -> Model {
        Model::Optional(self.into())
    }

    pub fn one_or_more(self) -> Model {
        Model::OneOrMore(self.into())
    }

    pub fn compact_syntax(&self) -> String {
        let join =
            |parts: &[Model], with| parts.iter().map(Model::compact_syntax).collect::<Vec<_>>().join(with);
        match self {
            Model::Element(name) => name.to_string(),
            Model::Sequence(parts) => format!("({})", join(parts, ", ")),
            Model::Choice(parts) => format!("({})", join(parts, " | ")),
            Model::Interleave(parts) => format!("({})", join(parts, " & ")),
            Model::Optional(inner) => format!("({}?)", inner.compact_syntax()),
            Model::OneOrMore(inner) => format!("({}+)", inner.compact_syntax()),
        }
    }

    pub fn words(&self) -> Words {
        let empty = || Words::from([String::new()]);
        match self {
            Model::Element(name) => Words::from([name.to_string()]),
            Model::Sequence(parts) => {
                parts.iter().fold(empty(), |all, part| combine(&all, &part.words(), false))
            }
            Model::Interleave(parts) => {
                parts.iter().fold(empty(), |all, part| combine(&all, &part.words(), true))
            }
            Model::Choice(parts) => parts.iter().flat_map(Model::words).collect(),
            Model::Optional(inner) => &inner.words() | &empty(),
            Model::OneOrMore(inner) => {
                let once = inner.words();
                (1..LONGEST_WORD).fold(once.clone(), |all, _| &all | &combine(&all, &once, false))
            }
        }
    }

    /// Glushkov's test: no two positions with one name can come next at the same time.
    pub fn is_deterministic(&self) -> bool {
        let mut positions = Positions::default();
        let first = positions.add(self).first;
        let has_no_twins = |set: &BTreeSet<usize>| {
            set.iter().map(|&position| positions.names[position]).collect::<BTreeSet<_>>().len() == set.len()
        };
        has_no_twins(&first) && positions.follow.iter().all(has_no_twins)
    }
}

fn combine(firsts: &Words, seconds: &Words, interleaves: bool) -> Words {
    let mut found = Words::new();
    for room in 0..=LONGEST_WORD {
        let fitting: Vec<&String> = seconds.iter().filter(|second| second.len() <= room).collect();
        for first in firsts.iter().filter(|first| first.len() + room == LONGEST_WORD) {
            for second in &fitting {
                if interleaves {
                    shuffle("", first, second, &mut found);
                } else {
                    found.insert(format!("{first}{second}"));
                }
            }
        }
    }
    found
}

fn shuffle(done: &str, a: &str, b: &str, found: &mut Words) {
    if a.is_empty() || b.is_empty() {
        found.insert(format!("{done}{a}{b}"));
    } else {
        shuffle(&format!("{done}{}", &a[..1]), &a[1..], b, found);
        shuffle(&format!("{done}{}", &b[..1]), a, &b[1..], found);
    }
}

#[derive(Default)]
struct Positions {
    names: Vec<char>,
    follow: Vec<BTreeSet<usize>>,
}

#[derive(Default)]
struct Ends {
    first: BTreeSet<usize>,
    last: BTreeSet<usize>,
    nullable: bool,
}

impl Positions {
    fn add(&mut self, model: &Model) -> Ends {
        match model {
            Model::Element(name) => {
                let position = BTreeSet::from([self.names.len()]);
                self.names.push(*name);
                self.follow.push(BTreeSet::new());
                Ends { first: position.clone(), last: position, nullable: false }
            }
            Model::Optional(inner) => Ends { nullable: true, ..self.add(inner) },
            Model::OneOrMore(inner) => {
                let ends = self.add(inner);
                self.link(&ends, &ends);
                ends
            }
            // XSD asks of the members of an `xs:all` only that their names differ, as in a choice.
            Model::Choice(parts) | Model::Interleave(parts) => {
                parts.iter().fold(Ends::default(), |all, part| {
                    let Ends { first, last, nullable } = self.add(part);
                    Ends {
                        first: &all.first | &first,
                        last: &all.last | &last,
                        nullable: all.nullable || nullable,
                    }
                })
            }
            Model::Sequence(parts) => {
                parts.iter().fold(Ends { nullable: true, ..Ends::default() }, |all, part| {
                    let next = self.add(part);
                    self.link(&all, &next);
                    Ends {
                        first: if all.nullable { &all.first | &next.first } else { all.first },
                        last: if next.nullable { &all.last | &next.last } else { next.last },
                        nullable: all.nullable && next.nullable,
                    }
                })
            }
        }
    }

    fn link(&mut self, from: &Ends, to: &Ends) {
        from.last.iter().for_each(|&position| self.follow[position].extend(&to.first));
    }
}
