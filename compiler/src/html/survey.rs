//! The facts of the report: the losses in their rank, and what the other outputs win back of each.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use rng2xsd_diagnostics::{Diagnostic, FileId, SourceMap, Span};
use rng2xsd_passes::analysis::inventory::{Cause, Inventory};
use rng2xsd_passes::support::options::{Examples, Options};
use rng2xsd_passes::support::target::{Target, XsdVersion};

use super::paths;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Standing {
    Open,
    /// By an annotation.
    Accepted,
    /// By `--allow`.
    Hidden,
}

pub(crate) struct Survey {
    pub(super) inventory: Inventory,
    /// Those that touch the most element types first.
    pub(super) losses: Vec<Loss>,
    /// The messages that are about no loss.
    pub(super) others: Vec<(Diagnostic, Standing)>,
    pub(super) target: Target,
    /// Named from the folder of the input.
    pub(super) sources: SourceMap,
}

pub(super) struct Loss {
    pub(super) warning: Diagnostic,
    pub(super) cause: Cause,
    pub(super) standing: Standing,
    /// Indexes of the inventory's types.
    pub(super) types: Vec<usize>,
    pub(super) by_xsd_1_1: Gain,
    pub(super) by_schematron: Gain,
}

/// What another output wins back of a loss.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gain {
    All,
    /// All of it in so many of its element types.
    Some(usize),
    Not,
    /// That conversion failed.
    Unknown,
}

impl Survey {
    /// `convert` converts the same schema again, with other options, and gives its inventory and its messages.
    pub(crate) fn new(
        inventory: Inventory,
        messages: Vec<(Diagnostic, Standing)>,
        options: &Options,
        mut convert: impl FnMut(&Options) -> Option<(Inventory, Vec<Diagnostic>)>,
    ) -> Survey {
        let mut touched: HashMap<Cause, Vec<usize>> =
            inventory.loose.iter().map(|&cause| (cause, Vec::new())).collect();
        for (index, element_type) in inventory.types.iter().enumerate() {
            element_type.losses.iter().for_each(|&cause| touched.entry(cause).or_default().push(index));
        }
        let mut trial = |version, schematron| {
            let target = options.target.with_version(version);
            let examples = Examples::First(0);
            let options =
                Options { target, schematron, embed_schematron: false, examples, ..options.clone() };
            let other = if touched.is_empty() { None } else { convert(&options) };
            other.map(|(other, messages)| Trial::new(other, &messages, &touched))
        };
        let trials = [trial(XsdVersion::V1_1, false), trial(XsdVersion::V1_0, true)];

        let (mut losses, mut others) = (Vec::new(), Vec::new());
        for (warning, standing) in messages {
            let Some((&cause, types)) = cause_of(&warning).and_then(|cause| touched.get_key_value(&cause))
            else {
                others.push((warning, standing));
                continue;
            };
            let [by_xsd_1_1, by_schematron] = trials.each_ref().map(|trial| {
                trial.as_ref().map_or(Gain::Unknown, |trial| trial.gain(cause, types, &inventory))
            });
            losses.push(Loss { warning, cause, standing, types: types.clone(), by_xsd_1_1, by_schematron });
        }
        losses.sort_by_key(|loss| Reverse(loss.types.len()));
        Survey { inventory, losses, others, target: options.target, sources: SourceMap::default() }
    }

    pub(crate) fn with_sources(mut self, sources: &SourceMap, entry: FileId) -> Survey {
        let entry = &sources.file(entry).name;
        let warnings = self.losses.iter_mut().map(|loss| &mut loss.warning);
        let messages = warnings.chain(self.others.iter_mut().map(|(message, _)| message));
        messages.for_each(|message| paths::rename_in_notes(message, entry));
        Survey { sources: paths::renamed(sources, entry), ..self }
    }
}

fn cause_of(message: &Diagnostic) -> Option<Cause> {
    Some((message.span()?, message.code.name))
}

/// What another conversion still loses.
struct Trial {
    remaining: HashSet<Cause>,
    /// Those of elements, with the place of an `element` pattern.
    kept: HashSet<(Span, Cause)>,
    /// The `element` patterns with a loss that the first conversion lacks. It may be the old one in a new form.
    changed: HashSet<Span>,
}

impl Trial {
    /// Only a loss that the conversion warns about counts, so that the report agrees with a run of it.
    fn new(other: Inventory, messages: &[Diagnostic], known: &HashMap<Cause, Vec<usize>>) -> Trial {
        let warned: HashSet<Cause> = messages.iter().filter_map(cause_of).collect();
        let kept: HashSet<(Span, Cause)> = (other.types.iter())
            .flat_map(|one| {
                one.sources.iter().flat_map(|&at| one.uncovered.iter().map(move |&cause| (at, cause)))
            })
            .filter(|(_, cause)| warned.contains(cause))
            .collect();
        let changed =
            kept.iter().filter(|(_, cause)| !known.contains_key(cause)).map(|&(at, _)| at).collect();
        let loose = other.loose.into_iter().filter(|cause| warned.contains(cause));
        Trial { remaining: kept.iter().map(|&(_, cause)| cause).chain(loose).collect(), kept, changed }
    }

    fn gain(&self, cause: Cause, types: &[usize], inventory: &Inventory) -> Gain {
        let is_won = |source: &Span| !self.kept.contains(&(*source, cause)) && !self.changed.contains(source);
        match types.iter().filter(|&&index| inventory.types[index].sources.iter().all(is_won)).count() {
            won if won == types.len() && !self.remaining.contains(&cause) => Gain::All,
            won if won == types.len() || won == 0 => Gain::Not,
            won => Gain::Some(won),
        }
    }
}
