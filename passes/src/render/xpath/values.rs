//! Tests on the string value.
//!
//! It is always read with `string()` or `normalize-space()`, since a node inside `xs:assert` has a type and
//! one inside Schematron has none.

use super::lists::string;
use super::{Dialect, XPathPrinter};
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::test::ValueTest;
use crate::support::datatypes::{Builtin, Facet, FacetKind, Literal, WhiteSpace, portable_spelling, regex};
use crate::support::names::Symbol;

impl XPathPrinter<'_> {
    pub(super) fn value(&mut self, test: &ValueTest) -> String {
        match test {
            ValueTest::OneOf(space, texts) => self.among_values(normalized(*space), texts, "values"),
            ValueTest::Equals(Literal { text, namespace: Some(namespace), .. }) => {
                let name = format!("QName({}, {})", string(&self.names[*namespace]), string(text.trim()));
                with_qname(&format!("resolve-QName($v, $e) = {name}"))
            }
            // Xerces casts neither empty binary data nor a `duration` such as `PT2H30M`.
            ValueTest::Equals(Literal { base: Builtin::HexBinary, text, .. }) => {
                format!("upper-case(normalize-space()) = {}", string(&text.trim().to_ascii_uppercase()))
            }
            ValueTest::Equals(Literal { base: Builtin::Base64Binary, text, .. }) => {
                let letters: String = text.split_ascii_whitespace().collect();
                format!("translate(normalize-space(), ' ', '') = {}", string(&letters))
            }
            ValueTest::Castable(Builtin::HexBinary) => {
                "matches(normalize-space(), '^([0-9a-fA-F][0-9a-fA-F])*$')".into()
            }
            // Xerces casts an incomplete group such as `ab`.
            ValueTest::Castable(Builtin::Base64Binary) if self.dialect == Dialect::Assertion => {
                let padded = "[A-Za-z0-9+/]{2}[AEIMQUYcgkosw048]=|[A-Za-z0-9+/][AQgw]==";
                format!(
                    "matches(translate(normalize-space(), ' ', ''), '^([A-Za-z0-9+/]{{4}})*({padded})?$')"
                )
            }
            ValueTest::Castable(Builtin::Duration) if self.dialect == Dialect::Assertion => {
                let time = r"(T([0-9]+H)?([0-9]+M)?([0-9]+(\.[0-9]+)?S)?)?";
                let has_fields =
                    format!("matches(normalize-space(), '^-?P([0-9]+Y)?([0-9]+M)?([0-9]+D)?{time}$')");
                format!("({has_fields} and matches(normalize-space(), '[YMDHS]$'))")
            }
            ValueTest::Equals(literal) => self.comparison(literal.base, "=", &literal.text),
            ValueTest::Castable(Builtin::QName | Builtin::Notation) => with_qname("true()"),
            // Some processors ignore spaces inside a decimal.
            ValueTest::Castable(Builtin::Decimal) => {
                r"matches(normalize-space(), '^[+\-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)$')".into()
            }
            ValueTest::Castable(base) => format!("normalize-space() castable as {}", self.builtin(*base)),
            ValueTest::Facet(base, facet) => self.facet(*base, facet),
            ValueTest::Guard(space, pattern) => matches(*space, pattern),
        }
    }

    fn facet(&mut self, base: Builtin, facet: &Facet) -> String {
        use FacetKind::*;
        let (value, limit) = (normalized(base.white_space()), facet.value.trim());
        let operator = match facet.kind {
            Length => "=",
            MinLength | MinInclusive => ">=",
            MinExclusive => ">",
            MaxExclusive => "<",
            _ => "<=",
        };
        let fraction = format!(r"replace(substring-after({value}, '.'), '0+$', '')");
        let whole = format!(r"replace({value}, '^[+\-0]+|\..*', '')");
        let measure = match (facet.kind, base) {
            (Pattern, _) => return matches(base.white_space(), &facet.value),
            (MinInclusive | MinExclusive | MaxInclusive | MaxExclusive, _) => {
                return self.comparison(base, operator, limit);
            }
            (FractionDigits, _) => format!("string-length({fraction})"),
            (TotalDigits, _) => format!("string-length(concat({whole}, {fraction}))"),
            (_, Builtin::HexBinary) => format!("string-length({value}) idiv 2"),
            (_, Builtin::Base64Binary) => format!("string-length(translate({value}, ' =', '')) * 3 idiv 4"),
            _ if base.item().is_some() => format!("count({})", self.union(&[Nodes::Items])),
            _ => format!("string-length({value})"),
        };
        // The source may write a count as `+2` or `-0`, and XPath 1.0 has no unary plus.
        format!("{measure} {operator} {}", facet.count().unwrap_or(usize::MAX))
    }

    /// Only `if` keeps a processor from trying a cast that would fail.
    fn comparison(&mut self, base: Builtin, operator: &str, text: &str) -> String {
        // Jing runs XPath 2.0 in its mode for 1.0, in which `<` makes a double of a date or a decimal. And xmlschema
        // does not load an assertion that has `lt` on a date.
        let operator = match operator {
            _ if self.dialect == Dialect::Assertion => operator,
            "<" => "lt",
            "<=" => "le",
            ">" => "gt",
            ">=" => "ge",
            _ => "eq",
        };
        let (name, value) = (self.builtin(base), normalized(WhiteSpace::Collapse));
        let other = string(&portable_spelling(base, text).unwrap_or(text.into()));
        format!(
            "(if ({value} castable as {name}) then {name}({value}) {operator} {name}({other}) else false())"
        )
    }

    fn builtin(&mut self, base: Builtin) -> String {
        format!("{}:{}", (self.prefixes)(Symbol::XSD_NAMESPACE), base.name())
    }
}

/// Evaluates `test` if the string `$v` is a name whose prefix the element `$e` knows.
fn with_qname(test: &str) -> String {
    let is_name = r"matches($v, '^([\i-[:]][\c-[:]]*:)?[\i-[:]][\c-[:]]*$')";
    let is_bound = "substring-before($v, ':') = ('', in-scope-prefixes($e))";
    format!(
        "(some $v in normalize-space(), $e in ancestor-or-self::*[1] \
         satisfies if ({is_name} and {is_bound}) then {test} else false())"
    )
}

fn matches(space: WhiteSpace, pattern: &str) -> String {
    let call = |pattern: String| format!("matches({}, {})", normalized(space), string(&pattern));
    regex::to_xpath(pattern).map_or_else(|| "true()".into(), call)
}

fn normalized(space: WhiteSpace) -> &'static str {
    match space {
        WhiteSpace::Preserve => "string()",
        WhiteSpace::Replace => r"replace(string(), '\s', ' ')",
        WhiteSpace::Collapse => "normalize-space()",
    }
}
