//! The last level: the text of a file, in any format.

pub struct OutputFile {
    /// A file name without a folder.
    pub name: String,
    pub text: String,
}
