//! Expressions as they will be written, with constructors that keep them short.

use std::rc::Rc;

use super::Letters;
use crate::support::occurs::Occurs;

/// Equal parts may be shared, so `size` can be far above the memory used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression {
    /// How many choices of letters it holds when written out.
    pub size: usize,
    pub form: Rc<Form>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Form {
    Letters(Letters),
    /// None for the empty word, or else two or more.
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat(Expression, Occurs),
}

impl Expression {
    fn new(form: Form) -> Expression {
        let size = match &form {
            Form::Letters(_) => 1,
            Form::Sequence(parts) | Form::Choice(parts) => {
                parts.iter().fold(0, |sum, part| part.size.saturating_add(sum))
            }
            Form::Repeat(inner, _) => inner.size,
        };
        Expression { size, form: form.into() }
    }

    pub fn letters(letters: Letters) -> Expression {
        Expression::new(Form::Letters(letters))
    }

    pub fn empty() -> Expression {
        Expression::new(Form::Sequence(Vec::new()))
    }

    pub fn repeat(self, occurs: Occurs) -> Expression {
        match &*self.form {
            _ if self.size == 0 || occurs == Occurs::ONCE => self,
            _ if occurs == Occurs::OPTIONAL && self.is_nullable() => self,
            Form::Repeat(inner, own) => inner.clone().repeat(own.times(occurs)),
            _ => Expression::new(Form::Repeat(self, occurs)),
        }
    }

    /// Writes `x, x*` as `x+`.
    pub fn sequence(parts: impl IntoIterator<Item = Expression>) -> Expression {
        let mut items: Vec<Expression> = Vec::new();
        for part in parts {
            items.reserve(part.items().len() + 1);
            for item in part.items() {
                if let Form::Repeat(body, Occurs::ZERO_OR_MORE) = &*item.form
                    && items.ends_with(body.items())
                {
                    items.truncate(items.len() - body.items().len());
                    items.push(body.clone().repeat(Occurs::ONE_OR_MORE));
                } else {
                    items.push(item.clone());
                }
            }
        }
        Expression::of_items(items)
    }

    fn of_items(mut items: Vec<Expression>) -> Expression {
        if items.len() == 1 { items.remove(0) } else { Expression::new(Form::Sequence(items)) }
    }

    /// Writes a shared ending once: `(a, z) | (b, z) | z` is `(a | b)?, z`.
    pub fn choice(alternatives: Vec<Expression>) -> Expression {
        if let [only] = &alternatives[..]
            && matches!(*only.form, Form::Letters(_) | Form::Sequence(_))
        {
            return only.clone();
        }
        let mut by_ending: Vec<Vec<Expression>> = Vec::new();
        let mut occurs = Occurs::ONCE;
        for alternative in alternatives {
            let Some(ending) = alternative.ending() else {
                occurs = Occurs::OPTIONAL;
                continue;
            };
            match by_ending.iter_mut().find(|group| group[0].ending().as_ref() == Some(&ending)) {
                Some(group) => group.push(alternative),
                None => by_ending.push(vec![alternative]),
            }
        }
        let (mut parts, mut letters) = (Vec::new(), Letters::default());
        for mut group in by_ending {
            let mut part = match group[0].ending() {
                Some(ending) if group.len() > 1 => {
                    let starts = group.iter().map(Expression::before_ending).collect();
                    Expression::sequence([Expression::choice(starts), ending])
                }
                _ => group.remove(0),
            };
            if let Form::Repeat(inner, Occurs::OPTIONAL) = &*part.form {
                (part, occurs) = (inner.clone(), Occurs::OPTIONAL);
            }
            for inner in part.alternatives() {
                match &*inner.form {
                    Form::Letters(own) => letters.add(own),
                    _ => parts.push(inner.clone()),
                }
            }
        }
        parts.extend((!letters.is_empty()).then(|| Expression::letters(letters)));
        match parts.len() {
            0 => Expression::empty(),
            1 => parts.remove(0).repeat(occurs),
            _ => Expression::new(Form::Choice(parts)).repeat(occurs),
        }
    }

    /// The last item, with `x+` read as `x, x*`.
    fn ending(&self) -> Option<Expression> {
        let last = self.items().last()?;
        Some(match &*last.form {
            Form::Repeat(body, Occurs::ONE_OR_MORE) => body.clone().repeat(Occurs::ZERO_OR_MORE),
            _ => last.clone(),
        })
    }

    fn before_ending(&self) -> Expression {
        let Some((last, earlier)) = self.items().split_last() else { return self.clone() };
        match &*last.form {
            Form::Repeat(body, Occurs::ONE_OR_MORE) => {
                Expression::sequence(earlier.iter().chain([body]).cloned())
            }
            _ => Expression::of_items(earlier.to_vec()),
        }
    }

    fn items(&self) -> &[Expression] {
        if let Form::Sequence(items) = &*self.form { items } else { std::slice::from_ref(self) }
    }

    fn alternatives(&self) -> &[Expression] {
        if let Form::Choice(parts) = &*self.form { parts } else { std::slice::from_ref(self) }
    }

    fn is_nullable(&self) -> bool {
        match &*self.form {
            Form::Letters(_) => false,
            Form::Sequence(parts) => parts.iter().all(Expression::is_nullable),
            Form::Choice(parts) => parts.iter().any(Expression::is_nullable),
            Form::Repeat(inner, occurs) => occurs.min == 0 || inner.is_nullable(),
        }
    }
}
