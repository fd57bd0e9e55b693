//! What `--dump-after` and `--dump-only` show of a run.

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::output::NOTHING_TO_DUMP;
use rng2xsd_passes::ir::focus::Focus;
use rng2xsd_passes::pipeline::Ir;
use rng2xsd_passes::support::report::suggest;

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) after: Vec<&'static str>,
    /// Also after each pass that changes the dump.
    pub(crate) after_changes: bool,
    /// The one definition or element to show.
    pub(crate) only: Option<String>,
}

pub(crate) struct Dumps<'a> {
    settings: &'a Settings,
    focus: Option<Focus>,
    /// The text after the last pass, if it was made.
    previous: String,
    was_found: bool,
    taken: Vec<(&'static str, String)>,
}

impl Dumps<'_> {
    pub(crate) fn new(settings: &Settings) -> Dumps<'_> {
        let focus = settings.only.as_deref().map(Focus::on);
        Dumps { settings, focus, previous: String::new(), was_found: false, taken: Vec::new() }
    }

    pub(crate) fn after(&mut self, pass: &'static str, ir: &Ir) {
        let is_named = self.settings.after.contains(&pass);
        let text = match &mut self.focus {
            Some(focus) => ir.excerpt(focus),
            None if is_named || self.settings.after_changes => ir.to_string(),
            None => return,
        };
        self.was_found |= !text.is_empty();
        if is_named || self.settings.after_changes && text != self.previous {
            let absent = self.focus.as_ref().filter(|_| text.is_empty());
            let remark = absent.map(|focus| format!("(nothing here is made from `{}`)\n", focus.name));
            self.taken.push((pass, remark.unwrap_or_else(|| text.clone())));
        }
        self.previous = text;
    }

    /// Each dump with its pass.
    pub(crate) fn finish(self) -> Result<Vec<(&'static str, String)>, Box<Diagnostic>> {
        match self.focus {
            Some(Focus { name, other_names, .. }) if !self.was_found => {
                let message = format!("no definition or element is named `{name}`");
                let others = other_names.iter().map(String::as_str);
                let help = suggest(&name, others, "leave `--dump-only` out to see all names");
                Err(Diagnostic::error(&NOTHING_TO_DUMP, message).with_help(help).into())
            }
            _ => Ok(self.taken),
        }
    }
}
