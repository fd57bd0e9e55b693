//! Finds each datatype in its library, and has its parameters and values checked.

use rng2xsd_diagnostics::codes::grammar::{UNEXPECTED_PARAMETER, UNKNOWN_DATATYPE, UNKNOWN_LIBRARY};
use rng2xsd_diagnostics::{Diagnostic, Span};
use thin_vec::ThinVec;

use super::{Context, Resolver};
use crate::ir::ast::{Data, TypeName, Value, XSD_LIBRARY};
use crate::ir::simplified::{PatternId, PatternKind};
use crate::support::datatypes::{self, Builtin, Datatype, Literal, Problem};
use crate::support::lexical;
use crate::support::names::Symbol;
use crate::support::report::{suggest, tolerate, undeclared_prefix};

const COMPATIBILITY_LIBRARY: &str = "http://relaxng.org/ns/compatibility/datatypes/1.0";

enum Found {
    /// A type, and whether its library has parameters.
    Type(Builtin, bool),
    UnknownLibrary,
}

impl Resolver<'_, '_> {
    pub(super) fn data(&mut self, data: &Data, span: Span, context: Context) -> Option<PatternKind> {
        let found = self.find(data.datatype);
        let except = data.except.map(|except| self.pattern(except, context));
        let Found::Type(base, has_parameters) = found? else { return Some(self.unknown(except, span)) };
        let mut datatype = Datatype { base, facets: ThinVec::new() };
        if let (false, Some(first)) = (has_parameters, data.parameters.first()) {
            let warning = Diagnostic::warning(
                &UNEXPECTED_PARAMETER,
                format!("this `{}` takes no parameters", base.name()),
            )
            .with_label(first.span, "not allowed here")
            .with_label(data.datatype.span, "this type is not from the library of XSD")
            .with_help(use_xsd(base.name()));
            tolerate(self.session, warning, "it is read as the type of XSD");
        }
        for parameter in &data.parameters {
            let name = &self.grammar.names[parameter.name];
            match datatypes::check_parameter(&datatype, name, &parameter.value) {
                Ok(facet) => datatype.facets.push(facet),
                Err(problem) => self.report_problem(problem, parameter.span, "in this parameter"),
            }
        }
        Some(PatternKind::Data { datatype: datatype.into(), except })
    }

    /// What stands for a type or a value of an unknown library.
    fn unknown(&mut self, except: Option<PatternId>, span: Span) -> PatternKind {
        self.grammar.unknown_data.insert(span);
        PatternKind::Data { datatype: Datatype::from(Builtin::String).into(), except }
    }

    pub(super) fn value(&mut self, value: &Value, span: Span, inherited: Symbol) -> Option<PatternKind> {
        let found = value.datatype.map_or(Some(Found::Type(Builtin::Token, false)), |name| self.find(name));
        let Found::Type(base, _) = found? else { return Some(self.unknown(None, span)) };
        if let Err(problem) = datatypes::check_value(base, &value.text) {
            self.report_problem(problem, span, "this value");
            return None;
        }
        if !matches!(base, Builtin::QName | Builtin::Notation) {
            return Some(PatternKind::Value(Box::new(Literal {
                base,
                text: value.text.as_str().into(),
                namespace: None,
            })));
        }
        let (prefix, local) = lexical::split_qname(lexical::trim(&value.text));
        let Some(namespace) = value.namespace else {
            let help = "the prefix of a QName value needs a namespace declaration in the schema".into();
            self.session.report(undeclared_prefix(prefix.unwrap_or_default(), span, help));
            return None;
        };
        Some(PatternKind::Value(Box::new(Literal {
            base,
            text: local.into(),
            namespace: Some(namespace.or(inherited)),
        })))
    }

    fn find(&mut self, name: TypeName) -> Option<Found> {
        let (library, local) = (&self.grammar.names[name.library], &self.grammar.names[name.local]);
        let (types, title): (&[Builtin], _) = match library {
            XSD_LIBRARY => (Builtin::ALL, "XSD"),
            "" => (&[Builtin::String, Builtin::Token], "RELAX NG's built-in library"),
            COMPATIBILITY_LIBRARY => {
                (&[Builtin::Id, Builtin::IdRef, Builtin::IdRefs], "the DTD compatibility library")
            }
            _ => {
                let warning = Diagnostic::warning(
                    &UNKNOWN_LIBRARY,
                    format!("the datatype library `{library}` is unknown"),
                )
                .with_label(name.span, format!("`{local}` cannot be checked"))
                .with_help(format!("use a type from `{XSD_LIBRARY}`, perhaps with a `pattern`"));
                tolerate(self.session, warning, "any string is accepted here");
                return Some(Found::UnknownLibrary);
            }
        };
        let names = || types.iter().map(|known| known.name());
        let help = match Builtin::from_name(local) {
            Some(base) if types.contains(&base) => return Some(Found::Type(base, library == XSD_LIBRARY)),
            Some(base) => {
                let warning =
                    Diagnostic::warning(&UNKNOWN_DATATYPE, format!("{title} has no datatype `{local}`"))
                        .with_label(name.span, "unknown datatype")
                        .with_help(use_xsd(local));
                tolerate(self.session, warning, "it is read as the type of XSD");
                return Some(Found::Type(base, true));
            }
            None if library == XSD_LIBRARY && matches!(local, "untypedAtomic" | "anyAtomicType") => {
                let warning =
                    Diagnostic::warning(&UNKNOWN_DATATYPE, format!("XSD 1.0 has no datatype `{local}`"))
                        .with_label(name.span, "this type is from XPath 2.0")
                        .with_help(use_xsd("string"));
                tolerate(self.session, warning, "it is read as `string`");
                return Some(Found::Type(Builtin::String, true));
            }
            None if library == XSD_LIBRARY => {
                suggest(local, names(), "use one of the built-in types of XSD 1.0, such as `string`")
            }
            None => suggest(
                local,
                names(),
                format!("its types are `{}`", names().collect::<Vec<_>>().join("`, `")),
            ),
        };
        self.session.report(
            Diagnostic::error(&UNKNOWN_DATATYPE, format!("{title} has no datatype `{local}`"))
                .with_label(name.span, "unknown datatype")
                .with_help(help),
        );
        None
    }

    fn report_problem(&mut self, problem: Problem, span: Span, label: &str) {
        self.session.report(
            Diagnostic::error(problem.code, problem.message).with_label(span, label).with_help(problem.help),
        );
    }
}

fn use_xsd(name: &str) -> String {
    format!("write `xsd:{name}`, or in the XML syntax add `datatypeLibrary=\"{XSD_LIBRARY}\"`")
}
