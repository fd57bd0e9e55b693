//! The names of the output files, which share one folder.

use rustc_hash::FxHashMap;

use crate::support::numbering::first_free;

const MAX_STEM_CHARACTERS: usize = 60;

#[derive(Clone, Default)]
pub struct FileNames {
    /// In lower case, with the last number tried after each.
    taken: FxHashMap<String, u32>,
}

impl FileNames {
    pub fn reserve(&mut self, name: &str) {
        self.taken.insert(name.to_lowercase(), 1);
    }

    /// A free file name that is safe on every system.
    pub fn invent(&mut self, stem: &str, extension: &str) -> String {
        self.free(&safe_stem(stem), extension)
    }

    /// The same after a stem that the user chose, which stays as it is.
    pub fn invent_after(&mut self, given: &str, word: &str, extension: &str) -> String {
        self.free(&format!("{given}-{}", safe_stem(word)), extension)
    }

    fn free(&mut self, stem: &str, extension: &str) -> String {
        let first = format!("{stem}.{extension}").to_lowercase();
        let mut number = self.taken.get(&first).copied().unwrap_or(1);
        let name = first_free(stem, "-", &mut number, |stem| {
            Some(format!("{stem}.{extension}")).filter(|name| !self.taken.contains_key(&name.to_lowercase()))
        });
        self.reserve(&name);
        self.taken.insert(first, number);
        name
    }
}

fn safe_stem(stem: &str) -> String {
    let safe = |c: char| if c.is_alphanumeric() || matches!(c, '-' | '.') { c } else { '_' };
    let stem: String =
        stem.trim_start_matches(['.', '-']).chars().take(MAX_STEM_CHARACTERS).map(safe).collect();
    let head = stem.split('.').next().unwrap_or_default().to_ascii_lowercase();
    let is_windows_device = matches!(
        head.as_bytes(),
        b"con" | b"prn" | b"aux" | b"nul" | [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']
    );
    match stem.as_str() {
        "" => "schema".into(),
        _ if is_windows_device => format!("_{stem}"),
        _ => stem,
    }
}

#[cfg(test)]
mod tests {
    use super::FileNames;

    #[test]
    fn file_names_are_safe_and_distinct() {
        let mut taken = FileNames::default();
        taken.reserve("Main.xsd");
        let names =
            ["main", "MAIN", "main-2", "../a b", "", "aux", "größe"].map(|stem| taken.invent(stem, "xsd"));
        let expected =
            ["main-2.xsd", "MAIN-3.xsd", "main-2-2.xsd", "_a_b.xsd", "schema.xsd", "_aux.xsd", "größe.xsd"];
        assert_eq!(names, expected);
    }
}
