//! `emit`: writes each file of the set as XSD text, and the Schematron schema and the JAXB bindings
//! if they are asked for.
//!
//! It sees no options and takes no decision about the schema: a component with a name is referred to, and any other is written in place.

mod annotations;
mod bindings;
mod components;
mod origins;
mod particles;
mod simple_types;
mod writer;

use std::borrow::Cow;
use std::fmt;

use crate::ir::focus::Focus;
use crate::ir::intermediate::Tally;
pub use crate::ir::text::OutputFile;
use crate::ir::xsd::markup::VERSIONING_NAMESPACE;
use crate::ir::xsd::{Companions, Component, File, FileId, Header, Link, Linked, SchemaSet, Spelling};
use crate::support::annotations::{Annotations, XmlElement};
use crate::support::lexical::percent_encoded;
use crate::support::names::{QName, Symbol};
use crate::support::options::Layout;
pub use origins::Origin;
use writer::XmlWriter;

#[derive(Default)]
pub struct Output {
    /// The entry file comes first.
    pub files: Vec<OutputFile>,
    pub schematron: Option<String>,
    pub jaxb_bindings: Option<String>,
    pub tally: Tally,
    /// For each XSD file, inner nodes before outer ones. They are traced only on request.
    pub origins: Vec<Vec<Origin>>,
}

impl Output {
    pub fn excerpt(&self, focus: &Focus) -> String {
        let excerpt = |(index, file): (usize, &OutputFile)| {
            let text = match self.origins.get(index) {
                Some(origins) => (origins.iter().filter(|origin| focus.nodes.contains(&origin.node)))
                    .flat_map(|origin| [&file.text[origin.range.clone()], "\n"])
                    .collect(),
                None => focus.blocks_of(&file.text),
            };
            if text.is_empty() { text } else { format!("==> {} <==\n{text}", file.name) }
        };
        self.files.iter().enumerate().map(excerpt).collect()
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files = self.files.iter().map(|file| (file.name.as_str(), &file.text));
        let others = [("Schematron", &self.schematron), ("JAXB bindings", &self.jaxb_bindings)];
        let others = others.into_iter().filter_map(|(name, text)| Some((name, text.as_ref()?)));
        for (index, (name, text)) in files.chain(others).enumerate() {
            write!(f, "{}==> {name} <==\n{text}", if index == 0 { "" } else { "\n" })?;
        }
        Ok(())
    }
}

pub fn run(set: &Linked, companions: &Companions) -> Output {
    let files = set.files.iter().filter(|(_, file)| !file.is_external).map(|(id, file)| {
        let (text, origins) = match set.originals.get(id) {
            // The nodes of another set mean nothing to the caller.
            Some(original) => (Emitter::new(&original.set, original.file).schema().0, Vec::new()),
            None => Emitter::new(set, id).schema(),
        };
        (OutputFile { name: file.name.clone(), text }, origins)
    });
    let (files, origins) = files.unzip();
    let schematron = companions.schematron.as_ref().map(|root| document(root, &set.spelling().layout));
    let jaxb_bindings = companions.bindings.as_ref().map(|(file, all)| bindings::document(set, file, all));
    Output { files, schematron, jaxb_bindings, tally: companions.tally, origins }
}

fn document(root: &XmlElement, layout: &Layout) -> String {
    let mut out = XmlWriter::new(layout);
    out.foreign_element(root);
    out.finish()
}

struct Emitter<'a> {
    set: &'a SchemaSet,
    spelling: &'a Spelling,
    file: &'a File,
    header: &'a Header,
    out: XmlWriter<'a>,
    origins: Vec<Origin>,
}

impl<'a> Emitter<'a> {
    fn new(set: &'a Linked, file: FileId) -> Emitter<'a> {
        let (spelling, header) = (set.spelling(), set.header(file));
        Emitter {
            set,
            spelling,
            file: &set[file],
            header,
            out: XmlWriter::new(&spelling.layout),
            origins: Vec::new(),
        }
    }

    fn schema(mut self) -> (String, Vec<Origin>) {
        let (set, file) = (self.set, self.file);
        let components: usize = file.sections.iter().map(|&section| set[section].components.len()).sum();
        self.out.reserve(components.min(1 << 14) * 768);
        self.start("xs:schema", &file.annotations);
        self.out.bind("xs", &set.names[Symbol::XSD_NAMESPACE]);
        if self.header.unprefixed {
            self.out.bind("", &set.names[file.namespace]);
        }
        for &namespace in &self.header.bound {
            self.out.bind(self.prefix(namespace), &set.names[namespace]);
        }
        for (prefix, namespace) in &self.header.markup_prefixes {
            if self.out.namespace_of(prefix).is_none() {
                self.out.bind(prefix, namespace);
            }
        }
        if file.namespace != Symbol::EMPTY {
            self.out.attribute("targetNamespace", &set.names[file.namespace]);
            self.out.attribute("elementFormDefault", "qualified");
        }
        if let Some(version) = self.spelling.min_version {
            self.out.qualified_attribute(VERSIONING_NAMESPACE, "vc", "minVersion", version);
        }
        self.annotate(&file.annotations);
        for link in &file.links {
            self.link(link);
        }
        for section in file.sections.iter().map(|&section| &set[section]) {
            if !section.components.is_empty() || !section.annotations.is_empty() {
                self.out.blank_line();
            }
            self.free_annotations(&section.annotations);
            for &component in &section.components {
                // Without a definition to hold them together, components stand apart.
                if section.name.is_none() && component != section.components[0] {
                    self.out.blank_line();
                }
                self.component(component);
            }
        }
        self.out.end();
        (self.out.finish(), self.origins)
    }

    fn link(&mut self, link: &'a Link) {
        let target = &self.set[link.file];
        let is_include = target.namespace == self.file.namespace;
        let tag = match (is_include, link.redefinitions.is_empty()) {
            (false, _) => "xs:import",
            (true, true) => "xs:include",
            (true, false) => "xs:redefine",
        };
        self.start(tag, &link.annotations);
        if !is_include && target.namespace != Symbol::EMPTY {
            self.out.attribute("namespace", &self.set.names[target.namespace]);
        }
        let location =
            if target.is_external { target.name.replace(' ', "%20") } else { percent_encoded(&target.name) };
        self.out.attribute("schemaLocation", &location);
        self.annotate(&link.annotations);
        link.redefinitions.iter().for_each(|&component| self.component(component));
        self.out.end();
    }

    /// Ends an element that has nothing in it but its annotations.
    fn finish(&mut self, annotations: &Annotations) {
        self.annotate(annotations);
        self.out.end();
    }

    fn prefix(&self, namespace: Symbol) -> &'a str {
        self.set.prefixes.get(namespace).expect("`link-files` gives every namespace in use a prefix")
    }

    fn qualified<'l>(&self, namespace: Symbol, local: &'l str) -> Cow<'l, str> {
        if namespace == Symbol::EMPTY || (self.header.unprefixed && namespace == self.file.namespace) {
            return local.into();
        }
        [self.prefix(namespace), ":", local].concat().into()
    }

    fn qname(&self, name: QName) -> Cow<'a, str> {
        self.qualified(name.namespace, &self.set.names[name.local])
    }

    fn reference(&mut self, attribute: &str, component: Component) {
        self.out.attribute(attribute, &self.qname(self.set.name_of(component)));
    }

    fn name(&mut self, name: Symbol) {
        self.out.attribute("name", &self.set.names[name]);
    }
}
