//! The rules for people: below each type, or after all types once they have their Schematron contexts.

use std::fmt;
use std::ops::Deref;

use super::source_prefix;
use super::xpath::XPathPrinter;
use crate::ir::focus::Focus;
use crate::ir::legal::{LossId, TypeId};
use crate::ir::rules::schematron::Block;
use crate::ir::rules::{Explained, Rule};

pub struct RulesDump<'a>(pub &'a Explained);

impl Deref for RulesDump<'_> {
    type Target = Explained;

    fn deref(&self) -> &Explained {
        self.0
    }
}

impl fmt::Display for RulesDump<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.schema.print(f, &|type_id| self.lines_of_type(type_id))?;
        let mut on_values = Vec::from_iter(&self.constraints.value_rules);
        on_values.sort_by_key(|&(&id, _)| (self.schema[id].span, id));
        for (_, test) in on_values {
            writeln!(f, "assert on a value {}", self.xpath(|printer| printer.test(test)))?;
        }
        let Some(schematron) = &self.constraints.schematron else { return Ok(()) };
        if let Some(test) = &schematron.unchecked {
            writeln!(f, "no rules within *[{}]", self.xpath(|printer| printer.test(test)))?;
        }
        for (number, rules) in (1..).zip(&schematron.shared) {
            writeln!(f, "abstract rule {number}")?;
            rules.iter().try_for_each(|rule| writeln!(f, "    {}", self.line(rule)))?;
        }
        for block in &schematron.blocks {
            writeln!(f, "{}", self.heading(block))?;
            block.extends.iter().try_for_each(|index| writeln!(f, "    extends {}", index + 1))?;
            block.rules.iter().try_for_each(|rule| writeln!(f, "    {}", self.line(rule)))?;
        }
        Ok(())
    }
}

impl RulesDump<'_> {
    /// The part about one definition or element, with its abstract rules spelled out.
    pub fn excerpt(&self, focus: &mut Focus) -> String {
        let mut text = self.schema.excerpt(focus, &|type_id| self.lines_of_type(type_id));
        let Some(schematron) = &self.constraints.schematron else { return text };
        for block in &schematron.blocks {
            let is_named = block.contexts.iter().any(|context| self.names[context.name.local] == focus.name);
            let is_own =
                |rule: &&Rule| is_named || focus.spans.contains(&self.grammar.defines[rule.source].span);
            let rules = block.extends.iter().flat_map(|&index| &schematron.shared[index]).chain(&block.rules);
            let lines = Vec::from_iter(rules.filter(is_own).map(|rule| format!("    {}\n", self.line(rule))));
            if !lines.is_empty() {
                text += &format!("{}\n{}", self.heading(block), lines.concat());
            }
        }
        text
    }

    fn lines_of_type(&self, type_id: TypeId) -> Vec<String> {
        let rules = self.constraints.rules.get(&type_id).into_iter().flatten().map(|rule| self.line(rule));
        let finding = |&loss: &LossId| {
            let code = self[loss].kind.code().name;
            match self.findings.shown.get(&loss) {
                _ if self.findings.disproved.contains(&(type_id, loss)) => {
                    Some(format!("{code} is disproved"))
                }
                finding => Some(format!("{code} shows in {}", finding?.example.fragment)),
            }
        };
        rules.chain(self[type_id].losses.iter().filter_map(finding)).collect()
    }

    fn heading(&self, block: &Block) -> String {
        format!("rule {}", self.xpath(|printer| printer.contexts(&block.contexts)))
    }

    fn line(&self, rule: &Rule) -> String {
        let source = &self.grammar.names[self.grammar.defines[rule.source].name];
        format!("assert {}  # {source}", self.xpath(|printer| printer.test(&rule.test)))
    }

    fn xpath(&self, write: impl FnOnce(&mut XPathPrinter) -> String) -> String {
        let mut prefixes = |namespace| source_prefix(&self.grammar, namespace).unwrap_or("ns").to_owned();
        write(&mut XPathPrinter::for_assertions(&self.grammar.names, &mut prefixes))
    }
}
