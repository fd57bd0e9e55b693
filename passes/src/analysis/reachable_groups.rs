//! Which definitions of the grammar give child elements to some element of a document.

use la_arena::ArenaMap;

use crate::ir::simplified::{CheckedGrammar, DefineId, Flags, PatternKind};

/// The definitions with elements that the start leads to without entering a wildcard.
pub fn groups_in_documents(grammar: &CheckedGrammar) -> ArenaMap<DefineId, ()> {
    let mut found = ArenaMap::with_capacity(grammar.defines.len());
    let mut pending = Vec::from_iter(grammar.start.map(|start| grammar.defines[start].body));
    while let Some(id) = pending.pop() {
        match &grammar[id].kind {
            _ if !grammar.flags[id].has(Flags::ELEMENT) => {}
            PatternKind::Element { name, .. } if name.names.is_empty() => {}
            &PatternKind::Ref(define) => {
                pending.extend(found.insert(define, ()).is_none().then(|| grammar.defines[define].body))
            }
            kind => pending.extend(kind.children()),
        }
    }
    found
}
