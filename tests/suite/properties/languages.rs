//! The regular-language code against [`Model`], which lists a language's short words by brute force.

use proptest::prelude::*;
use rng2xsd_passes::support::language::{
    Automaton, Budget, Expression, Failure, Form, Letter, Letters, Term, Terms, Writer, Written,
};
use rng2xsd_passes::support::occurs::Occurs;

use super::config;
use super::model::{LONGEST_WORD, Model, Words};

/// `a` and `c` share a bit of the quick filter on first letters, and lie in different blocks of a set.
const ALPHABET: [(char, Letter); 3] = [('a', 0), ('b', 1), ('c', 64)];
const AMPLE: Budget = Budget { states: 200, growth: 200 };

fn letter(name: char) -> Letter {
    ALPHABET.iter().find(|entry| entry.0 == name).unwrap().1
}

fn name(letter: Letter) -> char {
    ALPHABET.iter().find(|entry| entry.1 == letter).unwrap().0
}

fn spelled(word: &[Letter]) -> String {
    word.iter().copied().map(name).collect()
}

fn model() -> impl Strategy<Value = Model> {
    let leaf = prop_oneof![
        24 => prop::char::range('a', 'c').prop_map(Model::Element),
        1 => Just(Model::Sequence(Vec::new())),
    ];
    let part = leaf.prop_recursive(3, 8, 2, |inner| {
        let parts = || prop::collection::vec(inner.clone(), 2..4);
        prop_oneof![
            3 => parts().prop_map(Model::Sequence),
            3 => parts().prop_map(Model::Choice),
            1 => prop::collection::vec(inner.clone(), 2).prop_map(Model::Interleave),
            1 => inner.clone().prop_map(Model::optional),
            1 => inner.clone().prop_map(Model::one_or_more),
            2 => inner.clone().prop_map(|inner| inner.one_or_more().optional()),
        ]
    });
    (part.clone(), part, 0..4).prop_map(|(a, b, operator)| joined(operator, a, b))
}

fn joined(operator: i32, a: Model, b: Model) -> Model {
    match operator {
        0 => Model::Choice(vec![a, b]),
        1 => Model::Interleave(vec![a, b]),
        _ => Model::Sequence(vec![a, b]),
    }
}

/// Unrelated models seldom include each other or share a part, so most pairs are made to.
fn related_models() -> impl Strategy<Value = (Model, Model)> {
    let shared = prop::char::range('a', 'c').prop_map(|name| Model::Element(name).optional());
    (model(), model(), any::<bool>(), shared, 0..5).prop_map(|(a, b, includes, shared, place)| {
        let b = if includes { Model::Choice(vec![a.clone().one_or_more(), b]) } else { b };
        let framed = |model| match place {
            0..=2 => joined(place, model, shared.clone()),
            3 => Model::Sequence(vec![shared.clone(), model]),
            _ => model,
        };
        (framed(a), framed(b))
    })
}

/// Few random models lack a deterministic expression. Most of these do, as `(a | b)*, a, (a | b)` does.
fn ambiguous_model() -> impl Strategy<Value = Model> {
    let names = || {
        prop::sample::subsequence(vec!['a', 'b', 'c'], 1..3)
            .prop_map(|names| Model::Choice(names.into_iter().map(Model::Element).collect()))
    };
    (model(), prop::collection::vec(names(), 1..4))
        .prop_map(|(round, end)| Model::Sequence(vec![round.one_or_more().optional(), Model::Sequence(end)]))
}

fn term_of(terms: &mut Terms, model: &Model) -> Term {
    let (parts, occurs): (&[Model], _) = match model {
        Model::Element(name) => return terms.letter(letter(*name)),
        Model::Sequence(parts) | Model::Choice(parts) | Model::Interleave(parts) => (parts, Occurs::ONCE),
        Model::Optional(inner) => (std::slice::from_ref(inner), Occurs::OPTIONAL),
        Model::OneOrMore(inner) => (std::slice::from_ref(inner), Occurs::ONE_OR_MORE),
    };
    let parts: Vec<Term> = parts.iter().map(|part| term_of(terms, part)).collect();
    match model {
        Model::Sequence(_) => terms.sequence(&parts),
        Model::Choice(_) => terms.choice(&parts),
        Model::Interleave(_) => terms.shuffle(&parts),
        _ => terms.repeat(parts[0], occurs),
    }
}

fn interned(model: &Model) -> (Terms, Term) {
    let mut terms = Terms::default();
    let term = term_of(&mut terms, model);
    (terms, term)
}

fn model_of(written: &Written) -> Model {
    fn read(expression: &Expression, classes: &[Letters]) -> Model {
        let each = |parts: &[Expression]| parts.iter().map(|part| read(part, classes)).collect();
        match &*expression.form {
            Form::Letters(indexes) => {
                let letters = indexes.iter().flat_map(|index| classes[index as usize].iter());
                Model::Choice(letters.map(name).map(Model::Element).collect())
            }
            Form::Sequence(parts) => Model::Sequence(each(parts)),
            Form::Choice(parts) => Model::Choice(each(parts)),
            Form::Repeat(inner, Occurs::OPTIONAL) => read(inner, classes).optional(),
            Form::Repeat(inner, Occurs::ONE_OR_MORE) => read(inner, classes).one_or_more(),
            Form::Repeat(inner, Occurs::ZERO_OR_MORE) => read(inner, classes).one_or_more().optional(),
            Form::Repeat(_, occurs) => panic!("unexpected {occurs:?}"),
        }
    }
    read(&written.expression, &written.classes)
}

/// Each short word that `step` can read from `start`, with the state that it leads to.
fn runs<S: Copy>(start: S, mut step: impl FnMut(S, Letter) -> Option<S>) -> Vec<(String, S)> {
    let mut reached = vec![(String::new(), start)];
    let mut index = 0;
    while let Some((word, state)) = reached.get(index).filter(|(word, _)| word.len() < LONGEST_WORD).cloned()
    {
        let next = |&(name, letter): &(char, Letter)| Some((format!("{word}{name}"), step(state, letter)?));
        reached.extend(ALPHABET.iter().filter_map(next));
        index += 1;
    }
    reached
}

fn successor(automaton: &Automaton, state: usize, letter: Letter) -> Option<usize> {
    automaton.rows[state].moves.iter().find(|step| step.0 == letter).map(|step| step.1)
}

/// Whether some word is accepted from just one of two states. `None` is the state that rejects everything.
fn are_distinguishable(automaton: &Automaton, states: [Option<usize>; 2]) -> bool {
    let (mut pending, mut seen) = (vec![states], std::collections::BTreeSet::from([states]));
    while let Some(pair) = pending.pop() {
        let [first, second] = pair.map(|state| state.is_some_and(|state| automaton.rows[state].accepts));
        if first != second {
            return true;
        }
        let next = ALPHABET.map(|(_, letter)| pair.map(|state| successor(automaton, state?, letter)));
        pending.extend(next.into_iter().filter(|&pair| seen.insert(pair)));
    }
    false
}

/// The model with the empty word for every other name.
fn erased(model: &Model, kept: &[char]) -> Model {
    let each = |parts: &[Model]| parts.iter().map(|part| erased(part, kept)).collect();
    match model {
        Model::Element(name) if kept.contains(name) => model.clone(),
        Model::Element(_) => Model::Sequence(Vec::new()),
        Model::Sequence(parts) => Model::Sequence(each(parts)),
        Model::Choice(parts) => Model::Choice(each(parts)),
        Model::Interleave(parts) => Model::Interleave(each(parts)),
        Model::Optional(inner) => erased(inner, kept).optional(),
        Model::OneOrMore(inner) => erased(inner, kept).one_or_more(),
    }
}

fn repeats_any(model: &Model, names: &[char]) -> bool {
    match model {
        Model::Element(_) => false,
        Model::Sequence(parts) | Model::Choice(parts) | Model::Interleave(parts) => {
            parts.iter().any(|part| repeats_any(part, names))
        }
        Model::Optional(inner) => repeats_any(inner, names),
        Model::OneOrMore(inner) => inner.compact_syntax().contains(names),
    }
}

fn has_interleave(model: &Model) -> bool {
    model.compact_syntax().contains('&')
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn derivatives_accept_just_the_words(model in model()) {
        let (mut terms, term) = interned(&model);
        let reached = runs(term, |rest, letter| {
            Some(terms.derivative(rest, letter)).filter(|&rest| rest != Term::NOTHING)
        });
        let mut found = Words::new();
        for (word, rest) in reached {
            prop_assert_eq!(terms.has_word(term, word.chars().map(letter)), terms.is_nullable(rest));
            found.extend(terms.is_nullable(rest).then_some(word));
        }
        prop_assert_eq!(found, model.words());
    }

    #[test]
    fn inclusion_holds_or_has_a_counterexample((a, b) in related_models()) {
        let mut terms = Terms::default();
        let [a, b] = [a, b].map(|model| (term_of(&mut terms, &model), model.words()));
        for ((wide, wide_words), (narrow, narrow_words)) in [(&a, &b), (&b, &a)] {
            match terms.excess(*wide, *narrow) {
                Ok(None) => prop_assert_eq!(wide_words.difference(narrow_words).next(), None),
                Ok(Some(word)) if word.len() <= LONGEST_WORD => {
                    let word = spelled(&word);
                    prop_assert!(wide_words.contains(&word) && !narrow_words.contains(&word), "{word}");
                }
                Ok(Some(word)) => {
                    prop_assert!(terms.has_word(*wide, word.clone()) && !terms.has_word(*narrow, word));
                }
                Err(_) => prop_assert!(!terms.is_covered(*wide, *narrow)),
            }
        }
    }

    #[test]
    fn counts_are_the_fewest_and_the_most_in_a_word(
        model in model(),
        names in prop::sample::subsequence(vec!['a', 'b', 'c'], 1..3),
    ) {
        let (terms, term) = interned(&model);
        let counted = terms.count(term, &names.iter().copied().map(letter).collect());
        // Erasing the other names keeps the counts, and brings long words within reach of the oracle.
        let words = erased(&model, &names).words();
        let lengths = || words.iter().map(|word| word.len() as u32);
        let within_reach = |count: &u32| *count as usize <= LONGEST_WORD;
        prop_assert_eq!(lengths().min(), Some(counted.min).filter(within_reach));
        match counted.max {
            Some(max) if within_reach(&max) => prop_assert_eq!(lengths().max(), Some(max)),
            _ => {}
        }
        prop_assert_eq!(counted.max.is_none(), repeats_any(&model, &names));
    }

    #[test]
    fn no_word_is_shorter_than_the_shortest(model in model()) {
        let (terms, term) = interned(&model);
        let (shortest, words) = (spelled(&terms.shortest_word(term)), model.words());
        prop_assert!(words.contains(&shortest) || shortest.len() > LONGEST_WORD, "{shortest}");
        prop_assert_eq!(words.iter().find(|word| word.len() < shortest.len()), None);
    }

    #[test]
    fn the_minimal_automaton_has_the_words_and_no_two_states_alike(model in model()) {
        let (mut terms, term) = interned(&model);
        let Ok(automaton) = Automaton::of(&mut terms, term, letter('c') + 1, 60) else {
            return Err(TestCaseError::reject("too many states"));
        };
        let minimal = automaton.minimal_from(0);
        let reached = runs(0, |state, letter| successor(&minimal, state, letter));
        let found = reached.into_iter().filter(|(_, state)| minimal.rows[*state].accepts);
        prop_assert_eq!(found.map(|(word, _)| word).collect::<Words>(), model.words());

        let states: Vec<Option<usize>> = (0..minimal.rows.len()).map(Some).chain([None]).collect();
        for (index, &state) in states.iter().enumerate() {
            for &other in &states[..index] {
                prop_assert!(are_distinguishable(&minimal, [state, other]), "{state:?} and {other:?}");
            }
        }
    }

    #[test]
    fn an_exact_expression_is_deterministic_and_has_just_the_words(model in model()) {
        let (mut terms, term) = interned(&model);
        match Writer::default().exact(&mut terms, term, AMPLE) {
            Ok(written) => {
                let written = model_of(&written);
                prop_assert!(written.is_deterministic(), "{}", written.compact_syntax());
                prop_assert_eq!(written.words(), model.words(), "{}", written.compact_syntax());
            }
            Err(Failure::Impossible) => prop_assert!(has_interleave(&model) || !model.is_deterministic()),
            Err(Failure::OverBudget) => {}
        }
    }

    #[test]
    fn a_widened_expression_is_deterministic_and_has_all_the_words(
        model in prop_oneof![model(), ambiguous_model()],
        states in prop_oneof![1 => Just(2), 3 => Just(16)],
    ) {
        let (mut terms, term) = interned(&model);
        let words = model.words();
        let widened = Writer::default().widened(&mut terms, term, Budget { states, growth: 10 });
        for written in [widened, Writer::chain(&mut terms, term)] {
            let written = model_of(&written);
            prop_assert!(written.is_deterministic(), "{}", written.compact_syntax());
            let (text, accepted) = (written.compact_syntax(), written.words());
            prop_assert_eq!(words.difference(&accepted).next(), None, "{}", text);
            // What is written is itself proof that its language has a deterministic expression.
            let again = term_of(&mut terms, &written);
            let failure = Writer::default().exact(&mut terms, again, AMPLE).err();
            prop_assert_ne!(failure, Some(Failure::Impossible), "{}", text);
        }
    }
}
