//! The namespace prefixes inside the values and the text of annotations, such as `q` in `term="q:Shed"`.
//!
//! Only an annotation's own vocabulary knows which of its values are names or paths. So whatever looks like a
//! prefix, and is one at that place in the source, keeps its meaning in the output.

use std::ops::Range;
use std::rc::Rc;

use thin_vec::ThinVec;

use crate::support::datatypes::xml_names::{is_name_char, is_name_start};

/// A prefix, and the namespace that it has where the value stands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Binding {
    pub prefix: Rc<str>,
    pub namespace: Rc<str>,
}

/// The prefixes in some texts that `lookup` knows, each once. `xml` is left out, since it is bound everywhere.
pub fn bindings_in<'t, 'n>(
    texts: impl IntoIterator<Item = &'t str>,
    lookup: impl Fn(&str) -> Option<&'n str>,
) -> ThinVec<Binding> {
    let mut bindings = ThinVec::<Binding>::new();
    for prefix in texts.into_iter().flat_map(|text| places(text).map(|place| &text[place])) {
        if prefix != "xml"
            && bindings.iter().all(|known| *known.prefix != *prefix)
            && let Some(namespace) = lookup(prefix).filter(|namespace| !namespace.is_empty())
        {
            bindings.push(Binding { prefix: prefix.into(), namespace: namespace.into() });
        }
    }
    bindings
}

/// The text with the prefixes that `prefix_for` gives to its bindings. None if they all stay.
pub fn renamed<'b>(
    text: &str,
    bindings: &'b [Binding],
    prefix_for: impl FnMut(&'b Binding) -> String,
) -> Option<String> {
    let prefixes: Vec<String> = bindings.iter().map(prefix_for).collect();
    if bindings.iter().zip(&prefixes).all(|(old, new)| *old.prefix == **new) {
        return None;
    }
    let (mut result, mut copied) = (String::new(), 0);
    for place in places(text) {
        if let Some(index) = bindings.iter().position(|one| *one.prefix == text[place.clone()]) {
            result.extend([&text[copied..place.start], &prefixes[index]]);
            copied = place.end;
        }
    }
    Some(result + &text[copied..]).filter(|result| result != text)
}

/// Where a name stands ahead of a colon. That of a URL's scheme, an XPath axis or a sentence does not count.
fn places(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.match_indices(':').filter_map(|(colon, _)| {
        text[colon + 1..].chars().next().filter(|&next| next == '*' || next != ':' && is_name_char(next))?;
        let word = &text[text[..colon].trim_end_matches(|c| c != ':' && is_name_char(c)).len()..colon];
        let name = word.trim_start_matches(|c| !is_name_start(c));
        (!name.is_empty()).then(|| colon - name.len()..colon)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_prefixes_are_renamed() {
        let text = "q://h q: child::q:a[1-q:b]/@q:* aq:c é:d";
        let bindings = bindings_in([text], |prefix| matches!(prefix, "q" | "child").then_some("urn:q"));
        assert_eq!(bindings.len(), 1);
        let expected = "q://h q: child::r:a[1-r:b]/@r:* aq:c é:d";
        assert_eq!(renamed(text, &bindings, |_| "r".into()).as_deref(), Some(expected));
    }
}
