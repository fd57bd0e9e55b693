//! `spell-orders`: for Schematron, says with sibling axes what a regular expression says of an order.
//!
//! Such a test fires at the child that is out of place, and XPath 1.0 has it. Needs the rules as they were
//! stated. Afterwards they reject the same elements. The expression is gone if it names each child once. Any
//! other stays, and gets beside it the tests that show which child is wrong.
//!
//! ```text
//! (term, definition)+    =>    has a term, each term is followed by a definition,
//!                              and each definition comes right after a term
//! ```

use std::collections::{BTreeMap, BTreeSet};

use crate::ir::rules::Explained;
use crate::ir::rules::nodes::{Nodes, Side};
use crate::ir::rules::regex::{Letter, Letters, Regex};
use crate::ir::rules::test::{Sequence, Test};
use crate::support::budgets::MAX_SPELLED_ORDER_LETTERS;
use crate::support::name_classes::union;
use crate::support::names::NameClass;
use crate::support::occurs::Occurs;
use crate::support::options::SchematronBinding;
use crate::support::session::Session;

pub fn run(Explained { constraints, .. }: &mut Explained, _: &mut Session) {
    if let Some(binding) = constraints.binding() {
        constraints.rewrite(|_, test| [spell(test, binding)]);
    }
}

fn spell(test: &Test, binding: SchematronBinding) -> Test {
    let Test::Sequence(sequence) = test else { return test.map_parts(|part| spell(part, binding)) };
    if test.is_about_value() || Letters::from_iter(sequence.regex.letters()).len() > MAX_SPELLED_ORDER_LETTERS
    {
        return test.clone();
    }
    let neighbours = Neighbours::of(sequence);
    let is_plain =
        sequence.tokens.iter().all(|token| token.variants.is_empty() && token.nodes != Nodes::Text);
    match binding {
        _ if is_plain && sequence.regex.has_no_letter_twice() => neighbours.adjacency(),
        SchematronBinding::Xslt2 => Test::all([neighbours.variants(only_attributes), test.clone()]),
        SchematronBinding::Xslt1 => {
            let variants = neighbours.variants(|variant| spell(variant, binding));
            Test::all([neighbours.adjacency(), variants, test.clone()])
        }
    }
}

/// What a test asks of the attributes. The expression sees to the rest.
fn only_attributes(test: &Test) -> Test {
    match test {
        Test::All(_) | Test::Any(_) => test.map_parts(only_attributes),
        Test::Count(Nodes::Attributes(_), _)
        | Test::Every(Nodes::Attributes(_), _)
        | Test::Some(Nodes::Attributes(_), _) => test.clone(),
        _ => Test::TRUE,
    }
}

/// The child elements that can start and end a match of a sequence, and stand next to each other in one.
struct Neighbours<'a> {
    sequence: &'a Sequence,
    ends: Ends,
    next: BTreeMap<Letter, Letters>,
}

#[derive(Default)]
struct Ends {
    first: Letters,
    last: Letters,
    is_nullable: bool,
}

impl<'a> Neighbours<'a> {
    fn of(sequence: &'a Sequence) -> Neighbours<'a> {
        let mut neighbours = Neighbours { sequence, ends: Ends::default(), next: BTreeMap::new() };
        neighbours.ends = neighbours.visit(&sequence.regex);
        neighbours
    }

    /// Glushkov's construction, in which text counts as nothing.
    fn visit(&mut self, regex: &Regex) -> Ends {
        let mut ends = Ends { is_nullable: matches!(regex, Regex::Sequence(_)), ..Ends::default() };
        if let Regex::OneOf(letters) = regex {
            ends.first =
                letters.iter().copied().filter(|letter| self.names(letter.token).is_some()).collect();
            (ends.last, ends.is_nullable) = (ends.first.clone(), ends.first.len() < letters.len());
        }
        for part in regex.parts() {
            let Ends { first, last, is_nullable } = self.visit(part);
            if let Regex::Sequence(_) = regex {
                self.link(&ends.last, &first);
                ends.first.extend(first.into_iter().filter(|_| ends.is_nullable));
                ends.last.retain(|_| is_nullable);
                ends.is_nullable &= is_nullable;
            } else {
                ends.first.extend(first);
                ends.is_nullable |= is_nullable;
            }
            ends.last.extend(last);
        }
        if let Regex::OneOrMore(_) = regex {
            self.link(&ends.last, &ends.first);
        }
        ends
    }

    fn link(&mut self, from: &Letters, to: &Letters) {
        from.iter().for_each(|&letter| self.next.entry(letter).or_default().extend(to));
    }

    fn names(&self, token: usize) -> Option<&'a NameClass> {
        self.sequence.tokens[token].nodes.names()
    }

    fn elements(&self) -> impl Iterator<Item = (usize, &'a NameClass)> {
        (0..self.sequence.tokens.len()).filter_map(|token| Some((token, self.names(token)?)))
    }

    fn names_where(&self, is_wanted: impl Fn(usize) -> bool) -> NameClass {
        union(self.elements().filter(|&(token, _)| is_wanted(token)).map(|(_, names)| names))
    }

    /// The counts, and the neighbours that each child may have.
    fn adjacency(&self) -> Test {
        let all = self.names_where(|_| true);
        let sibling = |side, names| Nodes::Sibling { side, among: all.clone().into(), names };
        let pairs = self.next.iter().flat_map(|(from, next)| next.iter().map(|to| (from.token, to.token)));
        let pairs: BTreeSet<(usize, usize)> = pairs.collect();
        let has = |letters: &Letters, token| letters.iter().any(|letter| letter.token == token);
        let mut tests = Vec::new();
        for (token, names) in self.elements() {
            let before = match has(&self.ends.first, token) {
                true => Test::none(sibling(
                    Side::Before,
                    self.names_where(|other| !pairs.contains(&(other, token))),
                )),
                false => Test::present(sibling(
                    Side::Before,
                    self.names_where(|other| pairs.contains(&(other, token))),
                )),
            };
            let after = match has(&self.ends.last, token) {
                true => Test::TRUE,
                false => Test::present(sibling(
                    Side::After,
                    self.names_where(|other| pairs.contains(&(token, other))),
                )),
            };
            let children = Nodes::Children(names.clone());
            tests.push(Test::count(children.clone(), count(&self.sequence.regex, token)));
            tests.push(Test::every(children, Test::all([before, after])));
        }
        tests.extend((!self.ends.is_nullable).then(|| Test::present(Nodes::Children(all.clone()))));
        Test::all(tests)
    }

    /// The variants that a child may be: at all, after a child of another name, and before the first of those.
    fn variants(&self, form: impl Fn(&Test) -> Test) -> Test {
        let tokens = &self.sequence.tokens;
        let mut tests = Vec::new();
        for (token, names) in self.elements().filter(|&(token, _)| !tokens[token].variants.is_empty()) {
            let forms: Vec<Test> = tokens[token].variants.iter().map(&form).collect();
            let mut demands = vec![Test::any(forms.iter().cloned())];
            let mut demand_unless = |exempt: Test, letters: Letters| {
                let fitting = letters.iter().filter(|letter| letter.token == token);
                let fitting: Vec<Test> = fitting.map(|letter| forms[letter.variant].clone()).collect();
                demands
                    .extend((fitting.len() < forms.len()).then(|| Test::any([exempt, Test::any(fitting)])));
            };
            for (mark, names) in self.elements().filter(|&(mark, _)| tokens[mark].variants.is_empty()) {
                let earlier =
                    Nodes::Sibling { side: Side::Before, among: names.clone().into(), names: names.clone() };
                let next = self.next.get(&Letter { token: mark, variant: 0 }).cloned().unwrap_or_default();
                demand_unless(Test::none(earlier.clone()), self.reached(next, None));
                demand_unless(Test::present(earlier), self.reached(self.ends.first.clone(), Some(mark)));
            }
            tests.push(Test::every(Nodes::Children(names.clone()), Test::all(demands)));
        }
        Test::all(tests)
    }

    /// The letters that can come at or after some, with no `avoided` token between.
    fn reached(&self, start: Letters, avoided: Option<usize>) -> Letters {
        let (mut pending, mut reached) = (Vec::from_iter(start), Letters::new());
        while let Some(letter) = pending.pop() {
            if Some(letter.token) != avoided && reached.insert(letter) {
                pending.extend(self.next.get(&letter).into_iter().flatten());
            }
        }
        reached
    }
}

/// How often a match has a token.
fn count(regex: &Regex, token: usize) -> Occurs {
    let parts = regex.parts().iter().map(|part| count(part, token));
    match regex {
        Regex::OneOf(letters) => {
            let each =
                letters.iter().map(|letter| if letter.token == token { Occurs::ONCE } else { Occurs::NEVER });
            each.reduce(Occurs::or).unwrap_or(Occurs::NEVER)
        }
        Regex::Sequence(_) => parts.fold(Occurs::NEVER, Occurs::plus),
        Regex::Choice(_) => parts.reduce(Occurs::or).unwrap_or(Occurs::NEVER),
        Regex::OneOrMore(_) => parts.fold(Occurs::ONE_OR_MORE, Occurs::times),
    }
}
