//! Simple types. One that only names another becomes a reference to that.

use rng2xsd_diagnostics::Span;
use thin_vec::thin_vec;

use super::{Declarer, Origin};
use crate::ir::legal::{SimpleTypeId, SimpleTypeKind};
use crate::ir::xsd::{Occurs, Restriction, TypeId, TypeKind, TypeRef};
use crate::render;
use crate::support::annotations::Annotations;
use crate::support::datatypes::{Facet, FacetKind};

impl Declarer<'_> {
    /// Adds to `stray` the annotations of a type that is only a name.
    pub(super) fn simple_type(
        &mut self,
        id: SimpleTypeId,
        origin: Origin,
        stray: &mut Annotations,
    ) -> TypeRef {
        if let Some(type_ref) = self.mere_name(id) {
            stray.absorb(&self.schema[id].annotations);
            return type_ref;
        }
        if let Some(&known) = self.simple_types.get(id) {
            return known;
        }
        let mut annotations = self.schema[id].annotations.clone();
        let kind = self.derivation(id, origin, &mut annotations);
        let new = self.add_type(kind, self.schema[id].span, origin);
        self.set[new].annotations = annotations;
        self.simple_types.insert(id, TypeRef::Defined(new));
        TypeRef::Defined(new)
    }

    /// Lets a definition's type stand for its body, also where a pass has inlined that.
    pub(super) fn adopt_simple_type(&mut self, body: SimpleTypeId, named: TypeId) {
        self.simple_types.entry(body).or_insert(TypeRef::Defined(named));
    }

    pub(super) fn fill_named_simple_type(&mut self, body: SimpleTypeId, named: TypeId) {
        let mut annotations = self.set[named].annotations.merged(&self.schema[body].annotations);
        let other = self.mere_name(body).unwrap_or(self.simple_types[body]);
        self.set[named].kind = if other == TypeRef::Defined(named) {
            self.derivation(body, Origin { home: self.set[named].home, owner: None }, &mut annotations)
        } else {
            TypeKind::Restriction(Restriction::of(other))
        };
        self.set[named].annotations = annotations;
    }

    fn mere_name(&self, id: SimpleTypeId) -> Option<TypeRef> {
        match &self.schema[id].kind {
            SimpleTypeKind::Ref(define) => self.parts[*define].simple_type.map(TypeRef::Defined),
            SimpleTypeKind::Restriction(datatype)
                if datatype.facets.is_empty() && !self.schema.constraints.has_value_assertions(id) =>
            {
                Some(TypeRef::Builtin(datatype.base))
            }
            _ => None,
        }
    }

    fn derivation(&mut self, id: SimpleTypeId, origin: Origin, stray: &mut Annotations) -> TypeKind {
        let (schema, span) = (self.schema, self.schema[id].span);
        match &schema[id].kind {
            SimpleTypeKind::Restriction(datatype) => {
                let restriction =
                    self.restriction(TypeRef::Builtin(datatype.base), &datatype.facets, span, origin);
                let assertions = self.assertions(|prefixes| render::value_assertions(schema, id, prefixes));
                TypeKind::Restriction(Restriction { assertions, ..restriction })
            }
            SimpleTypeKind::Enumeration(base, values) => TypeKind::Restriction(Restriction {
                values: values[..].into(),
                ..Restriction::of(TypeRef::Builtin(*base))
            }),
            SimpleTypeKind::List { item, length, pattern } => {
                let list = TypeKind::List(self.simple_type(*item, origin, stray));
                let mut facets = length_facets(*length);
                facets.extend(pattern.clone().map(|value| Facet { kind: FacetKind::Pattern, value }));
                if facets.is_empty() {
                    return list;
                }
                let list = TypeRef::Defined(self.add_type(list, span, origin));
                TypeKind::Restriction(Restriction { facets: facets.into(), ..Restriction::of(list) })
            }
            SimpleTypeKind::Union(members) => TypeKind::Union(
                members
                    .iter()
                    .map(|&member| self.simple_type(member, self.origin_of_member(member, origin), stray))
                    .collect(),
            ),
            SimpleTypeKind::Ref(_) => unreachable!("a reference is only a name"),
        }
    }

    /// A merge unites the types of several definitions, and each member is named after its own.
    fn origin_of_member(&self, member: SimpleTypeId, union: Origin) -> Origin {
        if union.owner.is_none() || self.mere_name(member).is_some() {
            return union;
        }
        let (schema, span) = (self.schema, self.schema[member].span);
        let bodies = self.bodies.get_or_init(|| {
            let written = self.parts.iter().filter(|&(id, _)| schema.definitions[id].invention.is_none());
            let mut bodies: Vec<_> = written
                .map(|(id, parts)| (schema.grammar[schema.source_of(id).body].span, parts.section))
                .collect();
            bodies.sort_by_key(|(body, _)| (body.file, body.start));
            bodies
        });
        // The span of a pattern on several lines is only its head, so it cannot be asked what it contains.
        let before =
            &bodies[..bodies.partition_point(|(body, _)| (body.file, body.start) <= (span.file, span.start))];
        match before.last() {
            Some(&(body, home))
                if body.file == span.file && self.set[home].file == self.set[union.home].file =>
            {
                Origin { home, ..union }
            }
            _ => union,
        }
    }

    /// The patterns of one `xs:restriction` are alternatives, so each further one gets its own.
    fn restriction(&mut self, base: TypeRef, facets: &[Facet], span: Span, origin: Origin) -> Restriction {
        let mut restriction = Restriction::of(base);
        let is_pattern = |facet: &Facet| facet.kind == FacetKind::Pattern;
        let mut further = facets.iter().filter(|facet| is_pattern(facet));
        let first = further.next();
        restriction.facets.extend(facets.iter().filter(|facet| !is_pattern(facet)).chain(first).cloned());
        for pattern in further {
            let inner = TypeRef::Defined(self.add_type(TypeKind::Restriction(restriction), span, origin));
            restriction = Restriction { facets: thin_vec![pattern.clone()], ..Restriction::of(inner) };
        }
        restriction
    }
}

fn length_facets(Occurs { min, max }: Occurs) -> Vec<Facet> {
    let facet = |kind, count: u32| Facet { kind, value: count.to_string().into() };
    if max == Some(min) {
        return vec![facet(FacetKind::Length, min)];
    }
    let at_least = (min > 0).then(|| facet(FacetKind::MinLength, min));
    at_least.into_iter().chain(max.map(|max| facet(FacetKind::MaxLength, max))).collect()
}
