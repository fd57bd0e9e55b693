//! Every diagnostic code. A released name keeps its meaning for good.

#[derive(Debug, PartialEq, Eq)]
pub struct Code {
    pub name: &'static str,
    /// One line.
    pub summary: &'static str,
    /// Markdown, for `--explain` and the manual.
    pub explanation: &'static str,
}

/// Declares codes as `CONSTANT = "name", "summary", "explanation";` and lists them in `CODES`.
macro_rules! codes {
    ($($constant:ident = $name:literal, $summary:literal, $explanation:literal;)*) => {
        $(pub static $constant: $crate::Code =
            $crate::Code { name: $name, summary: $summary, explanation: $explanation };)*
        pub(super) static CODES: &[&$crate::Code] = &[$(&$constant),*];
    };
}

pub mod allowance;
pub mod approximation;
pub mod datatype;
pub mod file;
pub mod grammar;
pub mod output;
pub mod translation;

/// The codes by topic, in the order of the manual.
pub static TOPICS: &[(&str, &[&Code])] = &[
    ("Files and catalogs", file::CODES),
    ("Syntax and grammar", grammar::CODES),
    ("Datatypes", datatype::CODES),
    ("Approximations", approximation::CODES),
    ("Accepted warnings", allowance::CODES),
    ("Output", output::CODES),
    ("From one syntax to the other", translation::CODES),
];

pub fn all() -> impl Iterator<Item = &'static Code> {
    TOPICS.iter().flat_map(|(_, codes)| codes.iter().copied())
}

pub fn find(name: &str) -> Option<&'static Code> {
    all().find(|code| code.name == name)
}
