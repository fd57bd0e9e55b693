//! The command line, run in scratch folders. What needs a real process is in compiler/tests.

mod allowances;
mod arguments;
mod catalogs;
mod depfile;
mod dumps;
mod input;
mod messages;
mod projects;
mod report;
mod syntaxes;
mod writing;

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Run, Surroundings, entries, run_in};

const EXACT: &str = "element note { text }\n";
/// Gives one warning.
const INEXACT: &str = "element link { attribute href { text } | attribute key { text } }\n";
const RELAX_NG: &str = r#"xmlns="http://relaxng.org/ns/structure/1.0""#;

struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Every file and folder below this one.
    fn listing(&self) -> Vec<String> {
        fn below(path: &Path) -> Vec<PathBuf> {
            entries(path)
                .into_iter()
                .flat_map(|entry| [vec![entry.clone()], below(&entry)].concat())
                .collect()
        }
        let name =
            |path: &PathBuf| path.strip_prefix(self.0.path()).unwrap().to_str().unwrap().replace('\\', "/");
        below(self.0.path()).iter().map(name).collect()
    }

    /// Runs a command line that is split at spaces.
    fn run(&self, line: &str) -> Run {
        self.run_in(Surroundings::default(), line)
    }

    fn run_in(&self, surroundings: Surroundings, line: &str) -> Run {
        run_in(surroundings, self.0.path(), &line.split_whitespace().collect::<Vec<_>>())
    }
}

impl Run {
    #[track_caller]
    fn succeeds(self) -> Run {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self
    }

    #[track_caller]
    fn fails(self, status: u8, message: &str) -> Run {
        assert_eq!(self.status, status, "{}", self.stderr);
        assert_holds(&self.stderr, message);
        self
    }
}

#[track_caller]
fn assert_holds(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}
