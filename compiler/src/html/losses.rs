//! The ranked list of losses. Each opens to its details without JavaScript.

use std::collections::HashMap;

use rng2xsd_diagnostics::Span;
use rng2xsd_passes::analysis::inventory::ElementType;

use super::Page;
use super::excerpts::Excerpts;
use super::markup::{code, counted, prose, text};
use super::survey::{Gain, Loss, Standing};

/// How many of the elements that a loss touches are named.
const MOST_NAMES: usize = 24;
/// Among so few, the first can be open without hiding the ranking.
const FEW_LOSSES: usize = 5;

impl Page<'_> {
    pub(super) fn losses(&self) -> String {
        if self.survey.losses.is_empty() {
            return String::new();
        }
        let excerpts = Excerpts::new(&self.survey.sources, self.output);
        let merged = self.survey.inventory.types.iter().rev().filter(|one| one.sources.len() > 1);
        let merged = merged.flat_map(|one| one.sources.iter().map(move |&source| (source, one))).collect();
        let item = |(rank, loss)| self.loss(rank, loss, &self.texts(loss, &excerpts, &merged));
        let items: String = (1..).zip(&self.survey.losses).map(item).collect();
        format!(
            "<section id=\"losses\"><h2>Losses</h2>\n\
             <p>Ranked by the element types that they touch. The last columns say whether \
             <code>--xsd-version 1.1</code> or <code>--schematron</code> wins a loss back.</p>\n\
             <div class=\"row head\" aria-hidden=\"true\"><span>Rank</span><span>Types</span><span>Loss</span>\
             <span>XSD 1.1</span><span>Schematron</span></div>\n{items}</section>\n"
        )
    }

    fn loss(&self, rank: usize, loss: &Loss, texts: &str) -> String {
        let (warning, (place, name)) = (&loss.warning, loss.cause);
        let gain = |output: &str, gain: Gain| {
            let (class, word) = match gain {
                Gain::All => ("good", "yes".into()),
                Gain::Some(types) => ("fair", format!("{types} of {}", loss.types.len())),
                Gain::Not => ("poor", "no".into()),
                Gain::Unknown => ("poor", "unknown".into()),
            };
            format!("<span class=\"gain {class}\"><span class=\"label\">{output}: </span>{word}</span>")
        };
        format!(
            "<details class=\"loss\"{}><summary class=\"row\"><span class=\"rank\">{rank}</span>\
             <span class=\"count\"><span class=\"label\">Element types: </span>{}</span>\
             <span class=\"what\">{}{}<small>{name} · {}</small></span>{}{}</summary>\n\
             <div class=\"body\" id=\"loss-{rank}\"><dl>{}</dl>{texts}</div></details>\n",
            if rank == 1 && self.survey.losses.len() <= FEW_LOSSES { " open" } else { "" },
            loss.types.len(),
            prose(&warning.message),
            badge(loss.standing),
            self.place(place),
            gain("XSD 1.1", loss.by_xsd_1_1),
            gain("Schematron", loss.by_schematron),
            self.facts(loss),
        )
    }

    /// The source beside the XSD. `merged` has the shared type of each `element` pattern that has one.
    fn texts(&self, loss: &Loss, excerpts: &Excerpts, merged: &HashMap<Span, &ElementType>) -> String {
        let (inventory, place) = (&self.survey.inventory, loss.cause.0);
        let extent = inventory.extents.get(&place).copied().unwrap_or(place);
        let others = loss.warning.labels[1..].iter().map(|label| excerpts.source(label.span, label.span));
        let source: String = [excerpts.source(place, extent)].into_iter().chain(others).collect();
        // Merged elements are shown by their shared type, and not by a parent.
        let user = merged.get(&place).copied().or(loss.types.first().map(|&index| &inventory.types[index]));
        let xsd = excerpts.xsd(extent, user.map_or(&[], |one| &one.sources));
        let xsd =
            if xsd.is_empty() { "<p>No part of the XSD can be traced to this.</p>".into() } else { xsd };
        format!(
            "<div class=\"texts\"><div class=\"source\"><h3>Source</h3>{source}</div>\
             <div class=\"xsd\"><h3>XSD</h3>{xsd}</div></div>"
        )
    }

    fn facts(&self, loss: &Loss) -> String {
        let warning = &loss.warning;
        let mut facts = vec![("Cause", prose(&warning.labels[0].message))];
        facts.extend(warning.example.iter().map(|example| {
            (
                if example.is_rejected { "The XSD rejects" } else { "The XSD also accepts" },
                format!("<code class=\"example\">{}</code>", text(&example.fragment)),
            )
        }));
        facts.extend(warning.notes.iter().map(|note| ("Note", prose(note))));
        facts.extend(warning.help.iter().map(|help| ("Remedy", prose(help))));
        if loss.standing == Standing::Open {
            let annotation = code(&format!("allow=\"{}\"", warning.code.name));
            facts.push((
                "To accept it",
                format!("annotate it with {annotation} in the namespace <code>urn:rng2xsd</code>"),
            ));
        }
        let touched = self.touched(&warning.elements);
        facts.extend((!touched.is_empty()).then_some(("Touches", touched)));
        facts.into_iter().map(|(term, html)| format!("<dt>{term}</dt><dd>{html}</dd>")).collect()
    }

    /// A warning's elements with the source's prefixes. Two that would look alike keep their namespaces.
    fn touched(&self, elements: &[String]) -> String {
        let short = |name: &String| match name.strip_prefix('{').and_then(|rest| rest.rsplit_once('}')) {
            Some((namespace, local)) => match self.survey.inventory.prefixes.get(namespace) {
                Some(prefix) => format!("{prefix}:{local}"),
                None => local.to_owned(),
            },
            None => name.clone(),
        };
        let listed = &elements[..elements.len().min(MOST_NAMES)];
        let shorts: Vec<String> = listed.iter().map(short).collect();
        let names = listed.iter().zip(&shorts).map(|(name, short)| match short.as_str() {
            "*" => "what a wildcard matches".into(),
            _ if shorts.iter().filter(|other| *other == short).count() > 1 => code(name),
            _ => code(short),
        });
        let more =
            (elements.len() > MOST_NAMES).then(|| counted(elements.len() - MOST_NAMES, "other", "others"));
        names.chain(more).collect::<Vec<_>>().join(", ")
    }
}

pub(super) fn badge(standing: Standing) -> &'static str {
    match standing {
        Standing::Open => "",
        Standing::Accepted => " <span class=\"badge\">accepted</span>",
        Standing::Hidden => " <span class=\"badge\">hidden by --allow</span>",
    }
}
