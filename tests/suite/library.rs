//! The public API of the crate `rng2xsd`.

use std::sync::Mutex;

use rng2xsd::{Conversion, Converter, JaxbVersion, Loader, MemoryFiles, Profile, Severity, XsdVersion};

use crate::support::{root, run};

#[test]
fn the_library_gives_what_the_command_writes() {
    let conversion = Converter::new().convert_path(root().join("examples/recipe.rnc"));
    let command = run(&root(), &["examples/recipe.rnc", "-"]);
    let [file] = conversion.files() else { panic!("{conversion:?}") };
    assert_eq!((file.name(), file.text()), ("recipe.xsd", command.stdout.as_str()));
    let [warning] = conversion.diagnostics() else { panic!("{conversion:?}") };
    assert_eq!(warning.severity(), Severity::Warning);
    assert!(
        command.stderr.contains(warning.message()) && command.stderr.contains(warning.example().unwrap())
    );
}

#[test]
fn options_change_the_conversion() {
    let convert = |converter: Converter| converter.convert_path(root().join("examples/recipe.rnc"));
    assert!(convert(Converter::new().xsd_version(XsdVersion::V1_1)).diagnostics().is_empty());
    assert_eq!(convert(Converter::new().output_name("b.xsd")).files()[0].name(), "b.xsd");
    assert!(convert(Converter::new().schematron(true)).schematron().unwrap().contains("amount"));
    let with_documents = convert(Converter::new().example_documents(true));
    assert!(with_documents.diagnostics()[0].example_document().unwrap().contains("<recipe"));
    assert!(Converter::new().input_encoding("klingon").is_err());
}

#[test]
fn the_library_makes_the_report_and_keeps_accepted_warnings_apart() {
    let schema = "namespace x = 'urn:rng2xsd'
        [ x:allow = 'attribute-choice' ] element a { attribute b { text } | attribute c { text } }";
    let files = MemoryFiles::new().with("a.rnc", schema);
    let plain = Converter::new().convert_with("a.rnc", &files);
    assert!(plain.report().is_none() && plain.diagnostics().is_empty());
    assert_eq!(plain.accepted()[0].code(), "attribute-choice");
    let reported = Converter::new().report(true).convert_with("a.rnc", &files);
    assert!(reported.report().unwrap().contains("<b>1</b> accepted in the schema"));
    assert_eq!(reported.accepted()[0].example(), Some(r#"<a b="a" c="a"/>"#));
    assert_eq!(reported.files()[0].text(), plain.files()[0].text());
}

#[test]
fn a_loader_is_asked_once_for_each_resolved_name() {
    let catalog = r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:c" uri="c.rnc"/></catalog>"#;
    let files = MemoryFiles::new()
        .with("etc/catalog.xml", catalog)
        .with(
            "./src/100% é.rnc",
            "element a { external '../b%20b.rnc', external '/b b.rnc', external 'urn:c' }",
        )
        .with("b b.rnc", "external 'https://example.org/d.rnc'")
        .with("etc/c.rnc", "empty")
        .with("https://example.org/d.rnc", "empty");
    let asked = Mutex::new(Vec::new());
    let loader = |name: &str| {
        asked.lock().unwrap().push(name.to_owned());
        files.load(name)
    };
    let conversion = Converter::new().catalog("etc/catalog.xml").convert_with("src/100% é.rnc", &loader);
    assert!(conversion.succeeded(), "{conversion:?}");
    let mut asked = asked.into_inner().unwrap();
    asked.sort();
    assert_eq!(
        asked,
        ["b b.rnc", "etc/c.rnc", "etc/catalog.xml", "https://example.org/d.rnc", "src/100% é.rnc"]
    );
}

#[test]
fn a_conversion_from_memory_does_not_read_the_disk() {
    let path = root().join("examples/recipe.rnc").to_str().unwrap().replace('\\', "/");
    let files =
        MemoryFiles::new().with("a.rnc", format!("include 'file:///{}'", path.trim_start_matches('/')));
    let conversion = Converter::new().convert_with("a.rnc", &files);
    assert_eq!((conversion.files().len(), conversion.diagnostics()[0].code()), (0, "unreadable-file"));
}

#[test]
fn a_converter_can_be_shared_between_threads() {
    let (converter, files) = (Converter::new(), MemoryFiles::new().with("a.rnc", "element a { empty }"));
    let [first, second]: [Conversion; 2] = std::thread::scope(|scope| {
        [(); 2]
            .map(|()| scope.spawn(|| converter.convert_with("a.rnc", &files)))
            .map(|thread| thread.join().unwrap())
    });
    assert!(first.succeeded() && first.files() == second.files());
}

#[test]
fn invented_names_survive_an_unrelated_edit() {
    let names = |extra: &str| {
        let source = format!(
            "namespace p = 'urn:p'\n\
             start = element a {{ other, cart, element item {{ xsd:int }} }}\n\
             other = element other {{ {extra} }}\n\
             cart = element cart {{ element item {{ attribute p:n {{ text }} }}, other, element item {{ empty }} }}\n"
        );
        let conversion = Converter::new().convert_with("a.rnc", &MemoryFiles::new().with("a.rnc", source));
        let text: String = conversion.files().iter().map(|file| file.text()).collect();
        text.split('"').filter(|name| name.starts_with("cart.")).map(String::from).collect::<Vec<_>>()
    };
    let before = names("empty");
    assert!(before.contains(&"cart.item.type".into()), "{before:?}");
    assert_eq!(names("element item { attribute m { text } }, element item { text }"), before);
}

#[test]
fn a_file_that_includes_itself_under_ever_new_names_meets_a_limit() {
    let loader = |_: &str| Ok(b"include 'deeper/a.rnc'".to_vec());
    let conversion = Converter::new().convert_with("a.rnc", &loader);
    let [error] = conversion.diagnostics() else { panic!("{conversion:?}") };
    assert_eq!(error.message(), "the limit on depth of includes is exceeded");
}

#[test]
fn the_library_makes_bundles_and_bindings() {
    let source = "namespace p = 'urn:p' include 'b.rnc' \
                  start = element a { attribute lang { text }, attribute xml:lang { text }, attribute p:x { text }, b }";
    let files = MemoryFiles::new()
        .with("a.rnc", source)
        .with("b.rnc", "b = (element c { text }, element d { text })*");
    let converter = Converter::new().profile(Profile::Codegen).bundle(true);
    let converter = converter.import("urn:p", "first.xsd").import("urn:p", "p.xsd");
    assert_eq!(converter.convert_with("a.rnc", &files).jaxb_bindings(), None);

    let conversion = converter.jaxb_bindings(JaxbVersion::V2).convert_with("a.rnc", &files);
    assert_eq!(conversion.files().iter().map(|file| file.name()).collect::<Vec<_>>(), ["a.xsd", "a-xml.xsd"]);
    assert!(
        conversion.files()[0].text().contains(r#"<xs:import namespace="urn:p" schemaLocation="p.xsd"/>"#)
    );
    let codes: Vec<&str> = conversion.diagnostics().iter().map(|one| one.code()).collect();
    assert_eq!(codes, ["flattened-content", "imported-declaration"]);
    let bindings = conversion.jaxb_bindings().unwrap();
    assert!(
        ["java.sun.com", r#"schemaLocation="a.xsd""#, "XmlLang"].iter().all(|part| bindings.contains(part)),
        "{bindings}"
    );
}

#[test]
fn a_panic_in_a_loader_reaches_the_caller() {
    let loader = |name: &str| if name == "a.rnc" { Ok(b"external 'b.rnc'".to_vec()) } else { panic!("mine") };
    let panic = std::panic::catch_unwind(|| Converter::new().convert_with("a.rnc", &loader)).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&"mine"));
}

#[test]
fn deep_schemas_convert_on_a_small_stack() {
    let chain: String = (0..5_000).map(|n| format!("d{n} = d{}?\n", n + 1)).collect();
    let chain = format!("start = element a {{ d0 }}\n{chain}d5000 = element b {{ empty }}");
    let nested = format!("{}empty{}", "element a { ".repeat(2_000), " }".repeat(2_000));
    for source in [chain, nested] {
        let files = MemoryFiles::new().with("a.rnc", source);
        let convert = move || Converter::new().convert_with("a.rnc", &files).succeeded();
        assert!(std::thread::Builder::new().stack_size(64 << 10).spawn(convert).unwrap().join().unwrap());
    }
}
