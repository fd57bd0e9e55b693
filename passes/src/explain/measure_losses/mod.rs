//! `measure-losses`: decides which of the recorded losses a document can show, and finds an example of each.
//!
//! A pass that widens sees one construct. What stands around that, a key or an assertion may make up for it. So this
//! pass compares the whole type, as it is [`written`], with its source. Needs the final rules. Afterwards each loss
//! has a finding, or is disproved, or has neither because the search ran out of its budget.
//!
//! A search costs about as much as converting the type. So in a large schema, the warnings that the user will not see
//! get none, and are only held against the keys on their attributes.
//!
//! ```text
//! element a { (attribute x { text } | b)?, b? }    loses attribute-or-content: <a x="a"><b/><b/></a>
//! element a { (attribute x { text } | b), b* }     loses attribute-or-content: <a/>
//! element a { (attribute x { text } | b)?, b* }    disproved
//! ```

mod assertions;
mod document;
mod headline;
mod overlooked;
mod print;
mod references;
mod trials;
mod validate;
mod written;

use std::cmp::Reverse;
use std::rc::Rc;

use rng2xsd_diagnostics::Example;
use rustc_hash::FxHashMap;

use self::document::Parents;
use self::print::ExamplePrinter;
use self::trials::Trial;
use self::written::Written;
use crate::analysis::comparison::{AtMostOne, Comparer};
use crate::analysis::equal_contents::ContentClasses;
use crate::analysis::exactness::{LossSite, Warning, remaining_losses, warnings};
use crate::analysis::profile::Profiles;
use crate::ir::legal::{LossId, LossKind, TypeId};
use crate::ir::rules::Explained;
use crate::ir::rules::findings::{Finding, Findings, Shows};
use crate::support::answer::Answer;
use crate::support::budgets::{
    MAX_DOCUMENT_STEPS, MAX_DOCUMENT_STEPS_PER_PATTERN, MAX_EXAMPLE_STEPS, MAX_EXAMPLE_STEPS_PER_LEAF,
    MAX_FULLY_MEASURED_PATTERNS, MAX_UNDECIDED_TYPES,
};
use crate::support::document::{Node, Part, UnusedNames};
use crate::support::language::Term;
use crate::support::options::{Examples, Options};
use crate::support::session::Session;

pub fn run(schema: &mut Explained, session: &mut Session) {
    let mut warnings = warnings(schema);
    if warnings.is_empty() {
        return;
    }
    let mut names = schema.names.clone();
    let unused_names = UnusedNames::new(&mut names);
    let classes = ContentClasses::of(&schema.grammar, session);
    let mut measurer = Measurer {
        schema,
        options: session.options,
        comparer: Comparer::new(&schema.grammar, classes, unused_names),
        written: Written::new(schema, session.options),
        printer: ExamplePrinter::new(&schema.grammar, names),
        profiles: Profiles::shared(session),
        parents: None,
        budget: Budget::Types(FxHashMap::default()),
        document_steps: MAX_DOCUMENT_STEPS + MAX_DOCUMENT_STEPS_PER_PATTERN * schema.grammar.patterns.len(),
        shown_alone: FxHashMap::default(),
        won_back: FxHashMap::default(),
        findings: Findings::default(),
    };
    // The warnings are taken in the order in which they are shown.
    warnings.sort_by_key(|warning| Reverse(schema[warning.loss].kind.gravity()));
    let mut shown = FxHashMap::<LossKind, usize>::default();
    for warning in &warnings {
        let loss = &schema[warning.loss];
        let is_visible = session.options.explains_silenced
            || !session.is_silenced(loss.kind.code(), &loss.places(&schema.grammar));
        let earlier = shown.entry(loss.kind).or_default();
        let is_shown =
            is_visible && !matches!(session.options.examples, Examples::First(count) if *earlier >= count);
        let finding = measurer
            .decide(warning, is_shown || schema.grammar.patterns.len() <= MAX_FULLY_MEASURED_PATTERNS);
        // What only Xerces-J overlooks is shown after the other warnings of its code.
        *earlier += usize::from(is_visible && finding.is_some_and(|shows| shows != Shows::AcceptedByXerces));
    }
    schema.findings = measurer.findings;
}

struct Measurer<'a> {
    schema: &'a Explained,
    options: &'a Options,
    comparer: Comparer<'a>,
    written: Written<'a>,
    printer: ExamplePrinter<'a>,
    profiles: Profiles,
    /// Made for the first whole document.
    parents: Option<Parents>,
    budget: Budget,
    /// The steps that are left for all whole documents.
    document_steps: usize,
    /// For a loss in a type, an element for which its warning answers. Mostly it shows that loss alone.
    shown_alone: FxHashMap<(TypeId, LossId), Answer<Witness>>,
    /// Whether some keys on attributes leave nothing of a loss, in whatever type.
    won_back: FxHashMap<(LossId, Rc<[AtMostOne]>), bool>,
    findings: Findings,
}

/// The steps that are left. Both kinds grow with the schema, so that the time for examples does so too, and no faster.
enum Budget {
    /// While losses are decided, for each type that has had a search.
    Types(FxHashMap<TypeId, usize>),
    /// While a whole document is made.
    Documents(usize),
}

/// An element on which the XSD and the source disagree.
#[derive(Clone)]
struct Witness {
    site: LossSite,
    node: Rc<Node>,
    shows: Shows,
    /// The term that rejects its content, and so can say why.
    rejected_by: Term,
}

impl<'a> Measurer<'a> {
    /// One witness is enough for a warning. The types after it keep their losses, unless keys win those back. So do all
    /// types if the warning is not `worth_a_search`. The result says how the witness shows the loss.
    fn decide(&mut self, warning: &Warning, worth_a_search: bool) -> Option<Shows> {
        let (mut best, mut undecided): (Option<Witness>, usize) = (None, 0);
        for &site in &warning.sites {
            let is_won_back = self.keys_win_back(site);
            let is_settled =
                best.as_ref().is_some_and(|best| best.shows != Shows::AcceptedByXerces || is_won_back);
            let answer = if worth_a_search && !is_settled && undecided < MAX_UNDECIDED_TYPES {
                self.measure(site, is_won_back)
            } else if is_won_back && self.overlooked_pairs(site) == Answer::None {
                Answer::None
            } else {
                continue;
            };
            match answer {
                Answer::Found(witness) if best.is_none() || witness.shows != Shows::AcceptedByXerces => {
                    best = Some(witness)
                }
                Answer::Found(_) => {}
                Answer::None => _ = self.findings.disproved.insert((site.type_id, site.loss)),
                Answer::Unknown => undecided += 1,
            }
        }
        let finding = match best {
            Some(witness) => Some(self.finding(witness, warning)),
            None => self.wildcard_root(warning.loss),
        };
        self.comparer.forget_nodes();
        finding.map(|finding| self.findings.shown.entry(finding.loss).or_insert(finding).shows)
    }

    fn measure(&mut self, site: LossSite, is_won_back: bool) -> Answer<Witness> {
        let in_all = if is_won_back { Answer::None } else { self.shown_alone(site) };
        if let Answer::Found(_) = in_all {
            return in_all;
        }
        match (in_all, self.overlooked_by_xerces(site, &mut |_, _| true)) {
            (_, found @ Answer::Found(_)) => found,
            (Answer::None, Answer::None) if is_won_back => Answer::None,
            (Answer::None, Answer::None) => self.shown_with_others(site),
            _ => Answer::Unknown,
        }
    }

    fn shown_alone(&mut self, site: LossSite) -> Answer<Witness> {
        if let Some(known) = self.shown_alone.get(&(site.type_id, site.loss)) {
            return known.clone();
        }
        let answer = self.search(site, &|measurer| measurer.trial(site), &mut |_, _| true).0;
        self.shown_alone.entry((site.type_id, site.loss)).or_insert(answer).clone()
    }

    /// Decides on a loss that lets nothing through by itself. It is none if its type is exact, or if the warning for
    /// another loss lists the type. Else several losses let something through together, and this one reports it.
    fn shown_with_others(&mut self, site: LossSite) -> Answer<Witness> {
        let (schema, loss) = (self.schema, &self.schema[site.loss]);
        // These can show in a parent, or through an `xsi:type` that the comparison does not know.
        if loss.kind == LossKind::MergedElements && loss.over_budget
            || loss.kind.concerns_xsi() && loss.kind != LossKind::Nil
        {
            return Answer::Unknown;
        }
        let is_covered = |loss| schema.constraints.covers(site.type_id, loss);
        let mut others = remaining_losses(schema, site.type_id)
            .filter(|&other| is_covered(site.loss) || !is_covered(other));
        if others.any(|loss| {
            matches!(
                self.shown_alone(LossSite { loss, ..site }),
                Answer::Found(Witness { shows: Shows::Accepted, .. })
            )
        }) {
            // The other warning lists the type's elements, but not those that its wildcards match.
            return if loss.kind == LossKind::WildcardContent { Answer::Unknown } else { Answer::None };
        }
        match self.search(site, &|measurer| measurer.whole_type(site), &mut |_, _| true) {
            (Answer::None, Refusals::Some) => Answer::Unknown,
            (answer, _) => {
                self.shown_alone.entry((site.type_id, site.loss)).insert_entry(answer).get().clone()
            }
        }
    }

    /// Makes a trial and runs it, within the budget of the type. A witness must obey the type's identity constraints
    /// and assertions, and pass the `filter`.
    fn search(
        &mut self,
        site: LossSite,
        trial: &dyn Fn(&mut Self) -> Trial,
        filter: WitnessFilter<'_, 'a>,
    ) -> (Answer<Witness>, Refusals) {
        let run = |measurer: &mut Self| {
            let trial = trial(measurer);
            measurer.run_trial(site, trial, filter)
        };
        self.within_budget(site.type_id, run).unwrap_or((Answer::Unknown, Refusals::None))
    }

    fn run_trial(
        &mut self,
        site: LossSite,
        trial: Trial,
        filter: WitnessFilter<'_, 'a>,
    ) -> (Answer<Witness>, Refusals) {
        let (schema, element) = (self.schema, &self.schema[site.element]);
        let Trial { query, focuses, shows } = trial;
        let (written, mut refusals) = (&mut self.written, Refusals::None);
        let witness = |part: &Part| Witness {
            site,
            node: Node::new(element.name, part.clone()),
            shows,
            rejected_by: query.unwanted,
        };
        let answer = self.comparer.search(&query, &focuses, &mut |comparer, part| {
            let is_valid = |comparer: &mut Comparer<'a>| {
                schema[element.type_id].sources.iter().any(|&source| {
                    let content = comparer.content(source);
                    let term = comparer.content_term(content);
                    comparer.accepts(term, part)
                })
            };
            // The other alternatives are not in the query.
            let is_true = shows == Shows::Rejected
                || written.obeys_constraints(comparer, element.type_id, part, shows)
                    && (element.type_id == site.type_id || !is_valid(comparer));
            let passes = is_true && filter(&mut Checks { comparer, written }, &witness(part));
            refusals = if passes { refusals } else { Refusals::Some };
            passes
        });
        (answer.map(|part| witness(&part)), refusals)
    }

    /// Does some work on a type, and takes its steps from the budget. `None` if that is used up.
    fn within_budget<T>(&mut self, type_id: TypeId, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let fuel = (*self.steps_left(type_id)).min(MAX_EXAMPLE_STEPS);
        self.comparer.refuel(fuel);
        let result = (fuel > 0).then(|| work(self));
        *self.steps_left(type_id) -= fuel - self.comparer.burn(0);
        result
    }

    fn steps_left(&mut self, type_id: TypeId) -> &mut usize {
        match &mut self.budget {
            Budget::Documents(left) => left,
            Budget::Types(by_type) => by_type.entry(type_id).or_insert_with(|| {
                let source = self.written.source(&mut self.comparer, type_id);
                MAX_EXAMPLE_STEPS
                    + MAX_EXAMPLE_STEPS_PER_LEAF
                        * self.comparer.terms.size(source).min(self.schema.grammar.patterns.len())
            }),
        }
    }

    fn finding(&mut self, mut witness: Witness, warning: &Warning) -> Finding {
        let mut document = None;
        if self.options.examples == Examples::Documents
            && let Some((other, root)) = self.in_a_document(&witness, warning)
        {
            (witness, document) = (other, Some(root));
        }
        let Witness { site, node, shows, rejected_by } = witness;
        let is_dangling = document.as_ref().is_some_and(|document| document.is_dangling);
        let shows = if is_dangling { Shows::AcceptedByLibxml2 } else { shows };
        let diagnosis = self.comparer.diagnose(rejected_by, &node.content);
        let example = Example {
            fragment: self.printer.fragment(&node),
            document: document.map(|document| self.printer.document(&document)),
            is_rejected: shows == Shows::Rejected,
        };
        Finding {
            loss: site.loss,
            fault: headline::describe(&self.printer, &node, &diagnosis),
            example,
            shows,
        }
    }
}

/// Whether a search has met elements that a constraint or its filter refused. If so, finding nothing is no proof.
#[derive(Clone, Copy)]
enum Refusals {
    None,
    Some,
}

/// What a filter can use while a search is under way.
struct Checks<'c, 'a> {
    comparer: &'c mut Comparer<'a>,
    written: &'c mut Written<'a>,
}

type WitnessFilter<'f, 'a> = &'f mut dyn FnMut(&mut Checks<'_, 'a>, &Witness) -> bool;
