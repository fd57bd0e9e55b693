//! The values of the flags that come from Trang: `-I`, `-O`, `-i` and `-o`.

use std::ops::RangeInclusive;

use rng2xsd_passes::support::names::{XML_NAMESPACE, XSI_NAMESPACE};
use rng2xsd_passes::support::options::{Format, Import, Options, ProcessContents};
use rng2xsd_passes::support::session::Syntax;

use super::output::OutputEncoding;
use crate::encoding::Encoding;

pub(super) const SUPPORTED: &str = "rng2xsd reads RELAX NG (`-I rng` or `-I rnc`), and writes XSD or RELAX NG \
                         (`-O xsd`, `-O rng` or `-O rnc`)";

#[derive(Clone, Copy)]
pub(super) enum OutputParameter {
    Encoding(OutputEncoding),
    Indent(usize),
    LineLength(usize),
    AnyProcessContents(ProcessContents),
    AnyAttributeProcessContents(ProcessContents),
    DisableAbstractElements(bool),
}

impl OutputParameter {
    pub(super) fn apply(self, options: &mut Options, encoding: &mut OutputEncoding) {
        match self {
            OutputParameter::Encoding(chosen) => {
                options.layout.encoding = chosen.name().into();
                *encoding = chosen;
            }
            OutputParameter::Indent(spaces) => options.layout.indent = spaces,
            OutputParameter::LineLength(columns) => options.layout.line_length = Some(columns),
            OutputParameter::AnyProcessContents(process) => options.any_process_contents = process,
            OutputParameter::AnyAttributeProcessContents(process) => {
                options.any_attribute_process_contents = process
            }
            OutputParameter::DisableAbstractElements(disable) => options.disable_abstract_elements = disable,
        }
    }
}

pub(super) fn input_format(name: &str) -> Result<Syntax, &'static str> {
    choose(&name.to_ascii_lowercase(), &[("rng", Syntax::Xml), ("rnc", Syntax::Compact)]).or(Err(SUPPORTED))
}

pub(super) fn output_format(name: &str) -> Result<Format, &'static str> {
    if name.eq_ignore_ascii_case("xsd") { Ok(Format::Xsd) } else { input_format(name).map(Format::RelaxNg) }
}

pub(super) fn input_parameter(parameter: &str) -> Result<Encoding, String> {
    let name = parameter.strip_prefix("encoding=").ok_or("the only input parameter is `encoding=NAME`")?;
    Encoding::named(name).ok_or_else(|| unknown_encoding(name))
}

pub(super) fn output_parameter(parameter: &str) -> Result<OutputParameter, String> {
    let (name, value) = parameter.split_once('=').unwrap_or((parameter, ""));
    let process =
        [("skip", ProcessContents::Skip), ("lax", ProcessContents::Lax), ("strict", ProcessContents::Strict)];
    match name {
        "encoding" => {
            OutputEncoding::named(value).map(OutputParameter::Encoding).ok_or_else(|| unknown_encoding(value))
        }
        "indent" => number(value, 0..=64).map(OutputParameter::Indent),
        "lineLength" => number(value, 20..=1_000_000).map(OutputParameter::LineLength),
        "any-process-contents" => choose(value, &process).map(OutputParameter::AnyProcessContents),
        "any-attribute-process-contents" => {
            choose(value, &process).map(OutputParameter::AnyAttributeProcessContents)
        }
        "disable-abstract-elements" | "no-disable-abstract-elements" => {
            let is_on = value.is_empty() || choose(value, &[("true", true), ("false", false)])?;
            Ok(OutputParameter::DisableAbstractElements(is_on != name.starts_with("no-")))
        }
        _ => Err("the output parameters are encoding, indent, lineLength, any-process-contents, \
                  any-attribute-process-contents and [no-]disable-abstract-elements"
            .into()),
    }
}

pub(super) fn choose<T: Copy>(name: &str, choices: &[(&str, T)]) -> Result<T, String> {
    let names = || choices.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ");
    let chosen = choices.iter().find(|&&(choice, _)| choice == name);
    chosen.map(|&(_, value)| value).ok_or_else(|| format!("the value must be one of {}", names()))
}

fn number(text: &str, range: RangeInclusive<usize>) -> Result<usize, String> {
    let number = text.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("the value must be a number from {} to {}", range.start(), range.end()))
}

fn unknown_encoding(name: &str) -> String {
    format!(
        "`{name}` is not a supported encoding, as UTF-8, UTF-16, ISO-8859-1, windows-1252 and Shift_JIS are"
    )
}

pub(super) fn import(argument: &str) -> Result<Import, String> {
    match argument.split_once('=') {
        Some((XSI_NAMESPACE, _)) => Err("validators know this namespace without an import".into()),
        Some((namespace, location)) if !namespace.is_empty() && !location.is_empty() => {
            Ok(Import { namespace: namespace.into(), location: location.into() })
        }
        _ => Err(format!("give a namespace and the place of its XSD, as in `{XML_NAMESPACE}=xml.xsd`")),
    }
}
