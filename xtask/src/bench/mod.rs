//! Whole-process time and peak memory, printed as Markdown tables.

mod measure;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde_json::{Map, Value};

use self::measure::{Measurement, instructions, measure};
use crate::generate::{self, Generated, Group};
use crate::{Result, build_release, files_under};

/// How many times the instructions and the memory a schema of ten times the size may take.
const MOST_GROWTH: f64 = 15.0;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder with a corpus.json. Without it, only the generated schemas are measured
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// How often each command runs. The median is reported
    #[arg(long, default_value_t = 7, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Measure this binary, and do not make a release build
    #[arg(long, value_name = "FILE")]
    tool: Option<PathBuf>,
    /// Only the schemas whose name contains one of these
    names: Vec<String>,
}

struct Bench<'a> {
    arguments: &'a Arguments,
    binary: PathBuf,
    scratch: &'a Path,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let binary = arguments.tool.clone().map_or_else(build_release, Ok)?;
    let bench = Bench { arguments, binary, scratch: scratch.path() };
    if let Some(corpus) = &arguments.corpus {
        bench.corpus(corpus)?;
    }
    bench.generated()
}

impl Bench<'_> {
    fn wants(&self, name: &str) -> bool {
        self.arguments.names.is_empty() || self.arguments.names.iter().any(|part| name.contains(part))
    }

    /// The name of each wanted schema, and the arguments that name it as the input.
    fn inputs(&self, folder: &Path) -> Result<Vec<(String, Vec<OsString>)>> {
        let index =
            std::fs::read(folder.join("corpus.json")).map_err(|error| format!("corpus.json: {error}"))?;
        let index: Map<String, Value> = serde_json::from_slice(&index)?;
        let mut inputs = Vec::new();
        for (name, entry) in index.into_iter().filter(|(name, _)| self.wants(name)) {
            let path = |key: &str| entry[key].as_str().map(|path| folder.join(path).into_os_string());
            let mut input: Vec<OsString> =
                path("catalog").into_iter().flat_map(|path| ["-C".into(), path]).collect();
            input.push(path("schema").ok_or_else(|| format!("corpus.json: {name} has no schema"))?);
            inputs.push((name, input));
        }
        Ok(inputs)
    }

    fn corpus(&self, folder: &Path) -> Result<()> {
        let inputs = self.inputs(folder)?;
        self.xsd_table(&inputs)?;
        self.syntax_table(&inputs, "rnc", "rng")?;
        self.syntax_table(&inputs, "rng", "rnc")
    }

    fn xsd_table(&self, inputs: &[(String, Vec<OsString>)]) -> Result<()> {
        println!("| Schema | rng2xsd | Trang | xmllint | Times as fast as Trang | Share of its memory |");
        println!("|---|--:|--:|--:|--:|--:|");
        let mut ratios = Vec::new();
        for (name, input) in inputs {
            let [ours, trang, xmllint] = self.compare(name, input)?;
            ratios.extend(print_row(name, &ours, &trang, &format!(" {xmllint} |"))?);
        }
        print_ratios(&ratios);
        Ok(())
    }

    fn syntax_table(&self, inputs: &[(String, Vec<OsString>)], from: &str, to: &str) -> Result<()> {
        println!("| .{from} to .{to} | rng2xsd | Trang | Times as fast as Trang | Share of its memory |");
        println!("|---|--:|--:|--:|--:|");
        let mut ratios = Vec::new();
        for (name, input) in inputs {
            if input.last().and_then(|schema| Path::new(schema).extension()) == Some(from.as_ref()) {
                let commands = [
                    self.conversion(&self.binary, name, input, to)?,
                    self.conversion(Path::new("trang"), name, input, to)?,
                ];
                let [ours, trang] = measure(commands, self.arguments.runs, || self.remove_output(name))?;
                ratios.extend(print_row(name, &ours, &trang, "")?);
            }
        }
        print_ratios(&ratios);
        Ok(())
    }

    /// xmllint only parses. It gets the schema's files in the XML syntax, as Trang writes them.
    fn compare(&self, name: &str, input: &[OsString]) -> Result<[Measurement; 3]> {
        let as_xml = self.scratch.join(name).join("xml");
        std::fs::create_dir_all(&as_xml)?;
        crate::run(std::process::Command::new("trang").args(input).arg(as_xml.join("entry.rng")))?;
        let mut xmllint: Vec<OsString> = ["xmllint", "--noout", "--nonet"].map(OsString::from).into();
        xmllint.extend(files_under(&as_xml)?.into_iter().map(OsString::from));
        let commands = [
            self.conversion(&self.binary, name, input, "xsd")?,
            self.conversion(Path::new("trang"), name, input, "xsd")?,
            xmllint,
        ];
        measure(commands, self.arguments.runs, || self.remove_output(name))
    }

    /// rng2xsd would not write a file again that is unchanged.
    fn remove_output(&self, name: &str) -> Result<()> {
        let files = files_under(&self.output_folder(&self.binary, name))?;
        Ok(files.into_iter().try_for_each(std::fs::remove_file)?)
    }

    fn output_folder(&self, program: &Path, name: &str) -> PathBuf {
        self.scratch.join(name).join(program.file_name().unwrap_or_default())
    }

    fn conversion(
        &self,
        program: &Path,
        name: &str,
        input: &[OsString],
        extension: &str,
    ) -> Result<Vec<OsString>> {
        let folder = self.output_folder(program, name);
        std::fs::create_dir_all(&folder)?;
        Ok([&[program.into()], input, &[folder.join("entry").with_extension(extension).into()]].concat())
    }

    fn generated(&self) -> Result<()> {
        let schemas = generate::write_all(&self.scratch.join("generated"))?;
        let (growth, mut others): (Vec<_>, Vec<_>) =
            schemas.iter().partition(|schema| schema.group == Group::Growth);
        others.retain(|schema| self.wants(&stem(&schema.path)));
        println!("| Generated schema | rng2xsd | Result |\n|---|--:|---|");
        for schema in others {
            let (status, result) =
                if schema.group == Group::Limits { (1, "an error, as intended") } else { (0, "converted") };
            let [ours] = self.in_turns([schema], status)?;
            println!("| {} | {ours} | {result} |", stem(&schema.path));
        }
        self.growth(&growth)
    }

    /// It fails if the cost of some pair of schemas grows faster than their size.
    fn growth(&self, schemas: &[&Generated]) -> Result<()> {
        println!(
            "\n| Generated schema | A tenth of it | All of it | Times the instructions | Times the memory |"
        );
        println!("|---|--:|--:|--:|--:|");
        let mut steep = Vec::new();
        for pair in schemas.chunks(2).filter(|pair| self.wants(&stem(&pair[1].path))) {
            let (name, [small, large]) = (stem(&pair[1].path), self.in_turns([pair[0], pair[1]], 0)?);
            let count = |schema| {
                self.remove_output(&name)?;
                instructions(&self.command(schema, &name)?)
            };
            let work = count(pair[0])?.zip(count(pair[1])?).map(|(small, large)| large / small);
            let memory = large.mebibytes / small.mebibytes;
            let shown_work = work.map_or("needs valgrind".into(), |work| format!("{work:.1}"));
            println!("| {name} | {small} | {large} | {shown_work} | {memory:.1} |");
            if work.unwrap_or(0.0).max(memory) > MOST_GROWTH {
                steep.push(name);
            }
        }
        match steep.join(", ") {
            names if names.is_empty() => Ok(()),
            names => {
                Err(format!("ten times the input costs over {MOST_GROWTH} times as much: {names}").into())
            }
        }
    }

    /// The output goes to the folder for `name`.
    fn command(&self, schema: &Generated, name: &str) -> Result<Vec<OsString>> {
        let mut words = self.conversion(&self.binary, name, &[schema.path.clone().into()], "xsd")?;
        let folder = self.output_folder(&self.binary, name).display().to_string();
        words.extend(schema.flags.split_whitespace().map(|flag| flag.replace("{}", &folder).into()));
        Ok(words)
    }

    fn in_turns<const N: usize>(&self, schemas: [&Generated; N], status: i32) -> Result<[Measurement; N]> {
        let name = stem(&schemas[N - 1].path);
        let mut commands = [const { Vec::new() }; N];
        for (command, schema) in commands.iter_mut().zip(schemas) {
            *command = self.command(schema, &name)?;
        }
        let measurements = measure(commands, self.arguments.runs, || self.remove_output(&name))?;
        match measurements.iter().find(|measurement| measurement.status.code() != Some(status)) {
            Some(wrong) => Err(format!("rng2xsd ended with {} on {name}", wrong.status).into()),
            None => Ok(measurements),
        }
    }
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Returns the ratios of speed and memory, if Trang converts the schema. `cells` follow Trang's.
fn print_row(name: &str, ours: &Measurement, trang: &Measurement, cells: &str) -> Result<Option<(f64, f64)>> {
    if !ours.status.success() {
        return Err(format!("rng2xsd does not convert {name}").into());
    }
    if !trang.status.success() {
        println!("| {name} | {ours} | refuses it |{cells} | |");
        return Ok(None);
    }
    let (speed, memory) = (trang.milliseconds / ours.milliseconds, ours.mebibytes / trang.mebibytes);
    println!("| {name} | {ours} | {trang} |{cells} {speed:.0} | {:.0}% |", memory * 100.0);
    Ok(Some((speed, memory)))
}

fn print_ratios(ratios: &[(f64, f64)]) {
    if !ratios.is_empty() {
        let mean = (ratios.iter().map(|(speed, _)| speed.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let least = ratios.iter().map(|&(speed, _)| speed).fold(f64::INFINITY, f64::min);
        let memory = ratios.iter().map(|&(_, memory)| memory * 100.0).fold(0.0, f64::max);
        println!(
            "\nOver the {} schemas that Trang converts: {mean:.1} times as fast as a geometric mean, \
             at least {least:.1} times, and at most {memory:.0}% of its memory.",
            ratios.len()
        );
    }
    println!();
}
