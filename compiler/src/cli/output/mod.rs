//! Decides which bytes go where, and checks all of it before the first is written.

pub(super) mod dependents;
mod depfile;
mod encode;
mod transaction;

use std::borrow::Cow;
use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::file;
use rng2xsd_passes::emit::Output;
use url::Url;

pub(super) use self::encode::OutputEncoding;
use self::transaction::Transaction;
use super::Environment;
use super::arguments::Arguments;
use super::report::Report;
use crate::driver::Outcome;
use crate::input::disk;
use crate::input::{Store, location};
use crate::io_error;

type Result<T> = std::result::Result<T, Box<Diagnostic>>;

/// Where one output goes. Paths are as the user gave them, and so relative to the working folder.
pub(super) enum Destination {
    Stdout,
    /// A device or a pipe that the user named. It is written to, never replaced.
    Device(PathBuf),
    /// A file that the user named. If it is a symbolic link, its target is replaced.
    Named(PathBuf),
    /// A file whose name we chose. If it is a symbolic link, the link is replaced, so that nothing
    /// lands outside the output folder.
    Derived(PathBuf),
}

impl Destination {
    pub(super) fn named(argument: &Path, folder: &Path) -> Destination {
        let from_uri = || {
            location::as_uri(argument).and_then(|_| location::path_of(&location::on_disk(argument, folder)?))
        };
        let path = from_uri().unwrap_or_else(|| argument.to_owned());
        if path == Path::new("-") || path == Path::new("/dev/stdout") {
            Destination::Stdout
        } else if folder
            .join(&path)
            .metadata()
            .is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
        {
            Destination::Device(path)
        } else {
            Destination::Named(path)
        }
    }

    fn file(&self) -> Option<&Path> {
        match self {
            Destination::Named(path) | Destination::Derived(path) => Some(path),
            Destination::Stdout | Destination::Device(_) => None,
        }
    }

    pub(super) fn file_name(&self) -> Option<String> {
        Some(self.file()?.file_name()?.to_string_lossy().into_owned())
    }

    /// The steps from its folder to that of another output. What is no file counts as in the working folder.
    pub(super) fn way_to(&self, other: &Destination, folder: &Path) -> Vec<String> {
        let folder_of = |destination: &Destination| {
            let parent = destination.file().and_then(Path::parent).unwrap_or(Path::new(""));
            disk::without_parent_steps(&folder.join(parent))
        };
        let (from, to) = (folder_of(self), folder_of(other));
        let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
        let down = to.iter().skip(shared).map(|step| step.to_string_lossy().into_owned());
        from.iter().skip(shared).map(|_| "..".into()).chain(down).collect()
    }

    fn name(&self) -> String {
        match self {
            Destination::Stdout => "standard output".into(),
            Destination::Device(path) | Destination::Named(path) | Destination::Derived(path) => {
                path.display().to_string()
            }
        }
    }

    fn unwritable(&self, reason: &io::Error) -> Box<Diagnostic> {
        unwritable(&format!("`{}`", self.name()), reason)
    }
}

pub(super) struct Plan<'a> {
    outputs: Vec<(Destination, Cow<'a, [u8]>)>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(
        output: &'a Output,
        entry: Destination,
        encoding: OutputEncoding,
        arguments: &Arguments,
        report: &'a Report,
        folder: &Path,
    ) -> Result<Plan<'a>> {
        let name = entry.file_name();
        if let Some(import) = arguments.imports.iter().find(|one| Some(one.file_name()) == name.as_deref()) {
            let message = format!(
                "`{}` is imported for `{}`, so it is not overwritten",
                entry.name(),
                import.namespace
            );
            return Err(Diagnostic::error(&file::OUTPUT_CLASH, message)
                .with_help("write to another name")
                .into());
        }
        let further = output.files.iter().skip(1).map(|file| beside(&entry, &file.name, output));
        let further = further.collect::<Result<Vec<_>>>()?;
        let mut texts: Vec<_> =
            [entry].into_iter().chain(further).zip(output.files.iter().map(|file| &file.text)).collect();
        let schematron = arguments.schematron.as_deref().map(|path| Destination::named(path, folder));
        texts.extend(schematron.zip(output.schematron.as_ref()));
        let bindings = arguments.jaxb_bindings.as_deref().map(|path| Destination::named(path, folder));
        texts.extend(bindings.zip(output.jaxb_bindings.as_ref()));

        let mut outputs = Vec::new();
        for (destination, text) in texts {
            let bytes = encoding.encode(text, &destination.name())?;
            outputs.push((destination, bytes));
        }
        let examples = report.example_documents();
        outputs.extend(examples.map(|(path, text)| (Destination::Derived(path), text.as_bytes().into())));
        Ok(Plan { outputs })
    }

    /// Adds the outputs that give an account of the others: the report and the depfile.
    pub(super) fn with_accounts(
        mut self,
        outcome: &Outcome,
        arguments: &Arguments,
        folder: &Path,
    ) -> Result<Plan<'a>> {
        if let Some((path, page)) = arguments.report.as_deref().zip(outcome.page()) {
            let files: Vec<_> =
                self.outputs.iter().map(|(destination, bytes)| (destination.name(), bytes.len())).collect();
            self.outputs.push((Destination::named(path, folder), page.render(&files).into_bytes().into()));
        }
        if let Some((path, input)) = arguments.depfile.as_deref().zip(arguments.input.as_deref()) {
            let (destination, store) = (Destination::named(path, folder), Store::disk(folder, input));
            // Standard input and pipes have no time of change.
            let files =
                outcome.inputs.iter().filter(|uri| location::path_of(uri).is_some_and(|path| path.is_file()));
            let mut seen = HashSet::new();
            let inputs: Vec<PathBuf> =
                files.filter(|uri| seen.insert(*uri)).filter_map(|uri| store.shown_path(uri)).collect();
            let target = self.outputs[0].0.file().ok_or_else(|| io::Error::other("OUTPUT is not a file"));
            let rule = target
                .and_then(|target| depfile::rule(target, &inputs, folder))
                .map_err(|reason| destination.unwritable(&reason))?;
            self.outputs.push((destination, rule.into()));
        }
        Ok(self)
    }

    /// Returns the name of each output.
    pub(super) fn write(self, inputs: &[Url], environment: &mut Environment) -> Result<Vec<String>> {
        let folder = environment.folder.clone();
        self.refuse_inputs(inputs, &folder)?;
        let mut transaction = Transaction::default();
        let mut targets = Vec::new();
        for (destination, bytes) in &self.outputs {
            let Some(path) = destination.file() else { continue };
            let follows_link = matches!(destination, Destination::Named(_));
            let target = transaction.stage(&folder.join(path), follows_link, bytes);
            targets.push((target.map_err(|reason| destination.unwritable(&reason))?, destination));
        }
        refuse_clashes(&targets)?;
        for (destination, bytes) in &self.outputs {
            match destination {
                Destination::Stdout => environment.print(bytes)?,
                Destination::Device(path) => match std::fs::write(folder.join(path), bytes) {
                    Err(reason) if reason.kind() != io::ErrorKind::BrokenPipe => {
                        return Err(destination.unwritable(&reason));
                    }
                    _ => {}
                },
                Destination::Named(_) | Destination::Derived(_) => {}
            }
        }
        transaction.commit().map_err(|(path, reason)| Destination::Named(path).unwritable(&reason))?;
        Ok(self.outputs.iter().map(|(destination, _)| destination.name()).collect())
    }

    fn refuse_inputs(&self, inputs: &[Url], folder: &Path) -> Result<()> {
        let inputs: HashSet<_> = inputs.iter().filter_map(|uri| identity(&location::path_of(uri)?)).collect();
        let is_input = |path: &&Path| {
            identity(&disk::without_parent_steps(&folder.join(path)))
                .is_some_and(|file| inputs.contains(&file))
        };
        let Some(path) = self.outputs.iter().filter_map(|(destination, _)| destination.file()).find(is_input)
        else {
            return Ok(());
        };
        let message = format!("`{}` is an input, so it is not overwritten", path.display());
        Err(Diagnostic::error(&file::OVERWRITES_INPUT, message)
            .with_help("write to another name or folder")
            .into())
    }
}

/// Two outputs clash if they have one canonical path, or if one has made a folder where the other is to be.
fn refuse_clashes(targets: &[(PathBuf, &Destination)]) -> Result<()> {
    let mut seen = HashSet::new();
    for (target, destination) in targets {
        let message = if !seen.insert(target) {
            format!("two of the outputs would be written to `{}`", destination.name())
        } else if target.symlink_metadata().is_ok_and(|metadata| metadata.is_dir()) {
            format!("`{}` would be both an output and the folder of another", destination.name())
        } else {
            continue;
        };
        return Err(Diagnostic::error(&file::OUTPUT_CLASH, message)
            .with_help("give each its own path")
            .into());
    }
    Ok(())
}

/// The destination of a further XSD file.
fn beside(entry: &Destination, name: &str, output: &Output) -> Result<Destination> {
    let Some(entry_path) = entry.file() else {
        let message =
            format!("the result has {} files, and {} takes only one", output.files.len(), entry.name());
        return Err(Diagnostic::error(&file::SEVERAL_FILES, message)
            .with_note(format!(
                "`{name}` is one of them: each included file and each namespace needs its own"
            ))
            .with_help("name a file as OUTPUT, and the others are written beside it")
            .into());
    };
    // The name derives from an href or a prefix, which a schema controls.
    if Path::new(name).file_name() != Some(name.as_ref()) {
        return Err(unwritable(
            &format!("`{name}`"),
            &io::Error::other("it would lie outside the output folder"),
        ));
    }
    Ok(Destination::Derived(entry_path.with_file_name(name)))
}

/// What is equal for all the paths and links that lead to one file.
#[cfg(unix)]
fn identity(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().map(|metadata| (metadata.dev(), metadata.ino()))
}

/// Hard links are not seen here, but renaming over one leaves the other as it is.
#[cfg(not(unix))]
fn identity(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok()
}

pub(super) fn unwritable(what: &str, reason: &io::Error) -> Box<Diagnostic> {
    let message = format!("cannot write {what}: {}", io_error::in_plain_words(reason));
    let error = Diagnostic::error(&file::UNWRITABLE_FILE, message);
    match reason.kind() {
        io::ErrorKind::IsADirectory => error.with_help("name a file, such as `xsd/schema.xsd`").into(),
        _ => error.into(),
    }
}
