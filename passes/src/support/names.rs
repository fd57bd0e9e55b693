//! Interned strings, expanded names and sets of names, shared by every level.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use string_interner::StringInterner;
use string_interner::backend::StringBackend;
use thin_vec::{ThinVec, thin_vec};

use crate::support::numbering::first_free;

/// An interned string: a local name, a namespace, a prefix or the name of a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    /// The empty string, which as a namespace means none.
    pub const EMPTY: Symbol = Symbol(0);
    pub const XML_NAMESPACE: Symbol = Symbol(1);
    pub const XSI_NAMESPACE: Symbol = Symbol(2);
    pub const XSD_NAMESPACE: Symbol = Symbol(3);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
pub const XSI_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema-instance";
pub const XSD_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema";

impl string_interner::Symbol for Symbol {
    fn try_from_usize(index: usize) -> Option<Symbol> {
        index.try_into().ok().map(Symbol)
    }

    fn to_usize(self) -> usize {
        self.index()
    }
}

#[derive(Clone, Debug)]
pub struct Interner {
    strings: StringInterner<StringBackend<Symbol>, FxBuildHasher>,
}

impl Default for Interner {
    fn default() -> Interner {
        Interner::with_capacity(0)
    }
}

impl Interner {
    /// With room for about so many strings.
    pub fn with_capacity(capacity: usize) -> Interner {
        let mut strings = StringInterner::with_capacity_and_hasher(capacity, FxBuildHasher);
        strings.extend(["", XML_NAMESPACE, XSI_NAMESPACE, XSD_NAMESPACE]);
        Interner { strings }
    }

    pub fn intern(&mut self, text: &str) -> Symbol {
        self.strings.get_or_intern(text)
    }

    /// A symbol that was not in use: for `text`, or else for that with a number.
    pub fn intern_new(&mut self, text: &str) -> Symbol {
        first_free(text, "", &mut 1, |text| self.get(text).is_none().then(|| self.intern(text)))
    }

    pub fn get(&self, text: &str) -> Option<Symbol> {
        self.strings.get(text)
    }
}

impl std::ops::Index<Symbol> for Interner {
    type Output = str;

    fn index(&self, symbol: Symbol) -> &str {
        self.strings.resolve(symbol).expect("the symbol is from this interner")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct QName {
    pub namespace: Symbol,
    pub local: Symbol,
}

/// A finite set of namespaces, or the complement of one. The lists are sorted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Namespaces {
    Only(Vec<Symbol>),
    AllBut(Vec<Symbol>),
}

impl Namespaces {
    pub fn contains(&self, namespace: Symbol) -> bool {
        match self {
            Namespaces::Only(list) => list.contains(&namespace),
            Namespaces::AllBut(list) => !list.contains(&namespace),
        }
    }

    pub fn listed(&self) -> &[Symbol] {
        let (Namespaces::Only(list) | Namespaces::AllBut(list)) = self;
        list
    }

    pub fn is_negative(&self) -> bool {
        matches!(self, Namespaces::AllBut(_))
    }

    pub fn is_empty(&self) -> bool {
        !self.is_negative() && self.listed().is_empty()
    }

    /// The set of the namespaces for which `keep(in self, in other)` holds.
    pub fn combine(&self, other: &Namespaces, keep: impl Fn(bool, bool) -> bool) -> Namespaces {
        let negative = keep(self.is_negative(), other.is_negative());
        let mut list = [self.listed(), other.listed()].concat();
        list.retain(|&namespace| keep(self.contains(namespace), other.contains(namespace)) != negative);
        list.sort_unstable();
        list.dedup();
        if negative { Namespaces::AllBut(list) } else { Namespaces::Only(list) }
    }
}

/// Every name in some namespaces, except a few. It is rare, so it is kept out of the nodes that hold it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Wildcard(Rc<WildcardParts>);

impl std::ops::Deref for Wildcard {
    type Target = WildcardParts;

    fn deref(&self) -> &WildcardParts {
        &self.0
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct WildcardParts {
    pub namespaces: Namespaces,
    /// Sorted, and all in `namespaces`.
    pub excluded: Vec<QName>,
}

impl Wildcard {
    pub fn of(namespaces: Namespaces) -> Wildcard {
        Wildcard(WildcardParts { namespaces, excluded: Vec::new() }.into())
    }

    pub fn any() -> Wildcard {
        Wildcard::of(Namespaces::AllBut(Vec::new()))
    }

    pub fn contains(&self, name: QName) -> bool {
        self.namespaces.contains(name.namespace) && !self.excluded.contains(&name)
    }

    pub fn overlaps(&self, other: &Wildcard) -> bool {
        !self.namespaces.combine(&other.namespaces, |a, b| a && b).is_empty()
    }

    pub fn includes(&self, other: &Wildcard) -> bool {
        self.union(other) == *self
    }

    pub fn union(&self, other: &Wildcard) -> Wildcard {
        let namespaces = self.namespaces.combine(&other.namespaces, |a, b| a || b);
        let both = self.excluded.iter().chain(&other.excluded).copied();
        Wildcard::of(namespaces).without(both.filter(|&name| !self.contains(name) && !other.contains(name)))
    }

    pub fn without(mut self, names: impl IntoIterator<Item = QName>) -> Wildcard {
        let WildcardParts { namespaces, excluded } = Rc::make_mut(&mut self.0);
        excluded.extend(names.into_iter().filter(|name| namespaces.contains(name.namespace)));
        excluded.sort_unstable();
        excluded.dedup();
        self
    }
}

/// Any RELAX NG name class, as some names and at most one wildcard that holds none of them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct NameClass {
    /// In source order, without repeats.
    pub names: ThinVec<QName>,
    pub wildcard: Option<Wildcard>,
}

impl NameClass {
    pub fn single(&self) -> Option<QName> {
        match (self.names.as_slice(), &self.wildcard) {
            (&[name], None) => Some(name),
            _ => None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty() && self.wildcard.is_none()
    }

    pub fn contains(&self, name: QName) -> bool {
        self.names.contains(&name) || self.wildcard.as_ref().is_some_and(|wildcard| wildcard.contains(name))
    }

    pub fn overlaps(&self, other: &NameClass) -> bool {
        self.names.iter().any(|&name| other.contains(name))
            || other.names.iter().any(|&name| self.contains(name))
            || matches!((&self.wildcard, &other.wildcard), (Some(a), Some(b)) if a.overlaps(b))
    }

    pub fn union(&self, other: &NameClass) -> NameClass {
        self.combine(other, |a, b| a || b)
    }

    pub fn difference(&self, other: &NameClass) -> NameClass {
        self.combine(other, |a, b| a && !b)
    }

    fn combine(&self, other: &NameClass, keep: impl Fn(bool, bool) -> bool) -> NameClass {
        let none = Wildcard::of(Namespaces::Only(Vec::new()));
        let (left, right) =
            (self.wildcard.as_ref().unwrap_or(&none), other.wildcard.as_ref().unwrap_or(&none));
        let namespaces = left.namespaces.combine(&right.namespaces, &keep);
        let mentioned: IndexSet<QName, FxBuildHasher> =
            [&self.names[..], &other.names, &left.excluded, &right.excluded]
                .into_iter()
                .flatten()
                .copied()
                .collect();
        let (mut names, dropped): (ThinVec<QName>, ThinVec<QName>) =
            mentioned.into_iter().partition(|&name| keep(self.contains(name), other.contains(name)));
        names.retain(|name| !namespaces.contains(name.namespace));
        let wildcard = (!namespaces.is_empty()).then(|| Wildcard::of(namespaces).without(dropped));
        NameClass { names, wildcard }
    }
}

impl From<QName> for NameClass {
    fn from(name: QName) -> NameClass {
        NameClass { names: thin_vec![name], wildcard: None }
    }
}

impl From<Wildcard> for NameClass {
    fn from(wildcard: Wildcard) -> NameClass {
        NameClass { names: ThinVec::new(), wildcard: Some(wildcard) }
    }
}
