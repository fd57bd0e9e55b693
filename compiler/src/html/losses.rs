//! The ranked list of losses. Each opens to its details without JavaScript.

use super::markup::{code, counted, prose, text};
use super::survey::{Gain, Loss, Standing};
use super::{Page, excerpts};

/// How many of the element types that a loss touches are named. The table has all.
const MOST_NAMES: usize = 24;
/// Among so few, the first can be open without hiding the ranking.
const FEW_LOSSES: usize = 5;

impl Page<'_> {
    pub(super) fn losses(&self) -> String {
        if self.survey.losses.is_empty() {
            return String::new();
        }
        let items: String =
            (1..).zip(&self.survey.losses).map(|(rank, loss)| self.loss(rank, loss)).collect();
        format!(
            "<section id=\"losses\"><h2>Losses</h2>\n\
             <p>Ranked by the element types that they touch. The last columns say whether \
             <code>--xsd-version 1.1</code> or <code>--schematron</code> wins a loss back.</p>\n\
             <div class=\"row head\" aria-hidden=\"true\"><span>Rank</span><span>Types</span><span>Loss</span>\
             <span>XSD 1.1</span><span>Schematron</span></div>\n{items}</section>\n"
        )
    }

    fn loss(&self, rank: usize, loss: &Loss) -> String {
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
             <div class=\"body\" id=\"loss-{rank}\"><dl>{}</dl>{}</div></details>\n",
            if rank == 1 && self.survey.losses.len() <= FEW_LOSSES { " open" } else { "" },
            loss.types.len(),
            prose(&warning.message),
            badge(loss.standing),
            self.place(place),
            gain("XSD 1.1", loss.by_xsd_1_1),
            gain("Schematron", loss.by_schematron),
            self.facts(loss),
            self.texts(loss),
        )
    }

    /// The source beside the XSD.
    fn texts(&self, loss: &Loss) -> String {
        let (inventory, place) = (&self.survey.inventory, loss.cause.0);
        let extent = inventory.extents.get(&place).copied().unwrap_or(place);
        let others = loss.warning.labels[1..]
            .iter()
            .map(|label| excerpts::source(self.sources, label.span, label.span));
        let source: String =
            [excerpts::source(self.sources, place, extent)].into_iter().chain(others).collect();
        // Merged elements are shown by their shared type, and not by a parent.
        let merged = inventory.types.iter().find(|one| one.sources.len() > 1 && one.sources.contains(&place));
        let user = merged.or(loss.types.first().map(|&index| &inventory.types[index]));
        let xsd = excerpts::xsd(self.output, extent, user.map_or(&[], |one| &one.sources));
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
            ("The XSD also accepts", format!("<code class=\"example\">{}</code>", text(&example.fragment)))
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
        let types = loss.types.iter().take(MOST_NAMES).map(|&index| self.names(index));
        let more =
            loss.types.len().checked_sub(MOST_NAMES + 1).map(|more| counted(more + 1, "other", "others"));
        let touched = types.chain(more).collect::<Vec<_>>().join(", ");
        facts.extend((!touched.is_empty()).then_some(("Touches", touched)));
        facts.into_iter().map(|(term, html)| format!("<dt>{term}</dt><dd>{html}</dd>")).collect()
    }
}

pub(super) fn badge(standing: Standing) -> &'static str {
    match standing {
        Standing::Open => "",
        Standing::Accepted => " <span class=\"badge\">accepted</span>",
        Standing::Hidden => " <span class=\"badge\">hidden by --allow</span>",
    }
}
