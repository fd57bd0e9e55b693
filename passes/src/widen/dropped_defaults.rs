//! Why a default value is left out, and the note that says so.

use rng2xsd_diagnostics::codes::datatype::DROPPED_DEFAULT;
use rng2xsd_diagnostics::{Diagnostic, Span};

use crate::ir::intermediate::Schema;
use crate::support::names::QName;

#[derive(Clone)]
pub enum Objection {
    NotInEveryBranch,
    /// The attribute has another default in the same type.
    Conflict,
    /// The attribute does not allow this default.
    Misfit(Box<str>),
    /// Validators fill in another spelling, if it is known this one, and that may not be allowed.
    Respelled(Option<String>),
    /// Why the default would not mean in the XSD what it means in the source.
    NeedsContext(&'static str),
}

impl Objection {
    pub fn note(&self, schema: &Schema, name: QName, span: Span) -> Diagnostic {
        const CHANGE: &str = "change the default, or let the type allow it";
        let (reason, help) = match self {
            Objection::NotInEveryBranch => (
                "a validator would also add it to forms of the element that do not have this default".into(),
                "to keep it, make the attribute optional with this default in every branch",
            ),
            Objection::Conflict => (
                "another form of the element gives it another default, and XSD has room for one".into(),
                "to keep it, give the attribute the same default in every branch",
            ),
            Objection::Misfit(text) => (format!("`{text:.60}` does not fit its type"), CHANGE),
            Objection::Respelled(Some(text)) => {
                (format!("validators turn it into `{text:.60}`, which does not fit its type"), CHANGE)
            }
            Objection::Respelled(None) => {
                ("validators respell it, and then it may not fit its type".into(), CHANGE)
            }
            Objection::NeedsContext(reason) => ((*reason).into(), "remove the `a:defaultValue`"),
        };
        Diagnostic::note(&DROPPED_DEFAULT, format!("the default of `{}` is left out", schema.show_name(name)))
            .with_label(span, reason)
            .with_help(help)
    }
}
