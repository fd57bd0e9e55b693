//! Levels 4 and 5: files of XSD components with every decision taken, and their text.

pub static PASSES: &[crate::pipeline::Pass] = &[];

pub struct SchemaSet;

pub struct OutputFile {
    /// A file name without a folder.
    pub name: String,
    pub text: String,
}

pub struct Output {
    /// The entry file comes first.
    pub files: Vec<OutputFile>,
    pub schematron: Option<String>,
    pub tally: crate::intermediate::Tally,
}

impl std::fmt::Display for SchemaSet {
    fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        Ok(())
    }
}

impl std::fmt::Display for Output {
    fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        Ok(())
    }
}
