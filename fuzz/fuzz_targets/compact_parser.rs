//! Any text gives a tree that spells it exactly, and errors that point into it.

#![no_main]

use rng2xsd_diagnostics::{SourceFile, SourceMap, render};
use rng2xsd_passes::parse::compact;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let text = text.replace('\r', "\n");
    let mut sources = SourceMap::default();
    let file = sources.add(SourceFile {
        name: "a.rnc".into(),
        uri: "file:///a.rnc".into(),
        text: text.as_str().into(),
    });
    let (tree, errors) = compact::parse(&text, file);
    assert_eq!(tree.to_string(), text);
    for error in &errors {
        assert!(error.labels.iter().all(|label| text.get(label.span.range()).is_some()), "{error:?}");
    }
    if let Some(error) = errors.last() {
        assert!(render::human(error, &sources, false, None).contains("┌─"), "no excerpt for {error:?}");
    }
});
