//! The machinery under the productions: lookahead, tree building and recovery.
//!
//! After an error the parser sees only the end of the file, so the productions unwind without a word. The
//! nearest list of definitions then wraps the damage in a `Skipped` node and goes on with the next one.
//! Every other node is therefore complete.

use rng2xsd_diagnostics::codes::grammar::SYNTAX_ERROR;
use rng2xsd_diagnostics::{Diagnostic, FileId, Span};
use rowan::{GreenNode, GreenToken, NodeOrToken};
use rustc_hash::FxHashMap;

use super::lexer::{Kind, Token};
use crate::support::limits::NESTING;

#[derive(Clone, Copy)]
pub struct Mark(usize);

pub struct Parser<'t> {
    text: &'t str,
    file: FileId,
    tokens: &'t [Token],
    /// The first token that is not in the tree yet, and the first from there that is not trivia.
    emitted: usize,
    position: usize,
    /// The children of the nodes that are not finished. Rowan's own builder also shares equal nodes, with a
    /// hash that makes it quadratic on a long list of similar strings.
    children: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// A token's text decides its kind.
    shared: FxHashMap<&'t str, GreenToken>,
    /// The same for the tokens of one character, which are most.
    shared_bytes: Vec<Option<GreenToken>>,
    errors: Vec<Diagnostic>,
    failed: bool,
    /// The brackets of any shape that are open.
    depth: usize,
}

impl<'t> Parser<'t> {
    pub fn new(text: &'t str, file: FileId, tokens: &'t [Token], errors: Vec<Diagnostic>) -> Parser<'t> {
        let (children, shared, shared_bytes) = (Vec::new(), FxHashMap::default(), vec![None; 0x80]);
        let position = tokens.iter().take_while(|token| token.kind.is_trivia()).count();
        Parser {
            text,
            file,
            tokens,
            emitted: 0,
            position,
            children,
            shared,
            shared_bytes,
            errors,
            failed: false,
            depth: 0,
        }
    }

    pub fn finish(mut self) -> (GreenNode, Vec<Diagnostic>) {
        self.emit_until(self.tokens.len());
        (GreenNode::new(Kind::Root.into(), self.children), self.errors)
    }

    /// The kinds of the tokens from here on, without trivia.
    pub fn lookahead(&self) -> impl Iterator<Item = Kind> + use<'t> {
        let rest = if self.failed { &[] } else { &self.tokens[self.position..] };
        rest.iter().map(|token| token.kind).filter(|kind| !kind.is_trivia())
    }

    pub fn nth(&self, index: usize) -> Kind {
        self.lookahead().nth(index).unwrap_or(Kind::End)
    }

    pub fn current(&self) -> Kind {
        self.tokens.get(self.position).filter(|_| !self.failed).map_or(Kind::End, |token| token.kind)
    }

    pub fn at(&self, kind: Kind) -> bool {
        self.current() == kind
    }

    pub fn current_text(&self) -> &'t str {
        &self.text[self.span().range()]
    }

    /// The place of the current token, or the end of the last.
    pub fn span(&self) -> Span {
        let end = || self.emitted.checked_sub(1).map_or(0, |last| self.tokens[last].range().end);
        Span::new(
            self.file,
            self.tokens.get(self.position).map_or_else(|| end()..end(), |token| token.range()),
        )
    }

    pub fn bump(&mut self) {
        match self.current() {
            Kind::End => return,
            Kind::OpenBrace | Kind::OpenBracket | Kind::OpenParenthesis => self.depth += 1,
            Kind::CloseBrace | Kind::CloseBracket | Kind::CloseParenthesis => {
                self.depth = self.depth.saturating_sub(1)
            }
            _ => {}
        }
        self.emit_until(self.position + 1);
        self.position = self.emitted
            + self.tokens[self.emitted..].iter().take_while(|next| next.kind.is_trivia()).count();
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    fn emit_until(&mut self, end: usize) {
        for token in &self.tokens[self.emitted..end] {
            let text = &self.text[token.range()];
            let new = || GreenToken::new(token.kind.into(), text);
            // A table of all names would outgrow the caches, and cost more than it saves.
            let green = match token.kind {
                Kind::Identifier | Kind::Quoted | Kind::Comment | Kind::Documentation => new(),
                _ => match *text.as_bytes() {
                    [byte @ ..0x80] => self.shared_bytes[usize::from(byte)].get_or_insert_with(new).clone(),
                    _ => self.shared.entry(text).or_insert_with(new).clone(),
                },
            };
            self.children.push(green.into());
        }
        self.emitted = end;
    }

    /// Where a node may later be said to have started: at the current token.
    pub fn mark(&mut self) -> Mark {
        if self.position < self.tokens.len() {
            self.emit_until(self.position);
        }
        Mark(self.children.len())
    }

    /// Makes a node of all that was taken since `mark`.
    pub fn wrap(&mut self, mark: Mark, kind: Kind) {
        let node = GreenNode::new(kind.into(), self.children.drain(mark.0..));
        self.children.push(node.into());
    }

    pub fn node(&mut self, kind: Kind, content: impl FnOnce(&mut Self)) {
        let mark = self.mark();
        content(self);
        self.wrap(mark, kind);
    }

    /// `content` between a pair of brackets, the first of which is `open`.
    pub fn delimited(&mut self, open: Kind, content: impl FnOnce(&mut Self)) {
        let (close, [opening, closing]) = match open {
            Kind::OpenBrace => (Kind::CloseBrace, ["`{`", "`}`"]),
            Kind::OpenBracket => (Kind::CloseBracket, ["`[`", "`]`"]),
            _ => (Kind::CloseParenthesis, ["`(`", "`)`"]),
        };
        let start = self.span();
        if !self.eat(open) {
            return self.expected(opening, &format!("put what follows between {opening} and {closing}"));
        }
        if self.depth > NESTING.maximum {
            self.errors.push(NESTING.exceeded(start));
            self.emit_until(self.tokens.len());
            (self.position, self.failed) = (self.tokens.len(), true);
            return;
        }
        content(self);
        if !self.eat(close) && !self.failed {
            let help = if self.at(Kind::End) || self.at_definition() || self.at_closing_bracket() {
                format!("add the missing {closing}")
            } else {
                "join patterns with `,` for a sequence, `|` for a choice or `&` for any order".into()
            };
            let error =
                self.unexpected(closing, &help).with_label(start, format!("this {opening} is still open"));
            self.fail(error);
        }
    }

    fn at_closing_bracket(&self) -> bool {
        matches!(self.current(), Kind::CloseBrace | Kind::CloseBracket | Kind::CloseParenthesis)
    }

    pub fn at_definition(&self) -> bool {
        self.current().is_word() && self.nth(1).is_assignment()
    }

    pub fn expect(&mut self, found: bool, what: &str, help: &str) {
        if found { self.bump() } else { self.expected(what, help) }
    }

    pub fn expected(&mut self, what: &str, help: &str) {
        if !self.failed {
            self.fail(self.unexpected(what, help));
        }
    }

    fn unexpected(&self, what: &str, help: &str) -> Diagnostic {
        let text = self.current_text();
        let (found, help) = match self.current() {
            Kind::End => ("the end of the file".into(), help),
            Kind::Quoted => ("a string".into(), help),
            Kind::Documentation => (
                "documentation".into(),
                "`##` documents the definition or pattern that follows it; use one `#` for a comment",
            ),
            Kind::Unknown if text.starts_with(['"', '\'']) => (
                "a string that is not closed".into(),
                "close it on the same line, or use three quotes at both ends of a longer one",
            ),
            Kind::Unknown if text == "<" => {
                ("`<`".into(), "if this file is in the XML syntax, give it the extension `.rng`")
            }
            _ => (format!("`{text}`"), help),
        };
        let (message, label) = (format!("expected {what}, found {found}"), format!("expected {what}"));
        match self.odd_space() {
            Some((span, space)) => self
                .error(
                    message,
                    &label,
                    "only spaces, tabs and line ends separate words: put one in its place",
                )
                .with_label(span, format!("this is U+{:04X}", u32::from(space))),
            None => self.error(message, &label, help),
        }
    }

    /// A character like the no-break space in this token or the one before. It is read as part of a name.
    fn odd_space(&self) -> Option<(Span, char)> {
        let so_far = self.tokens.iter().take(self.position + 1).rev().filter(|token| !token.kind.is_trivia());
        so_far.take(2).filter(|token| token.kind.is_name()).find_map(|token| {
            let (offset, space) =
                self.text[token.range()].char_indices().find(|(_, one)| one.is_whitespace())?;
            let start = token.range().start + offset;
            Some((Span::new(self.file, start..start + space.len_utf8()), space))
        })
    }

    /// An error at the current token.
    pub fn error(&self, message: impl Into<String>, label: &str, help: &str) -> Diagnostic {
        Diagnostic::error(&SYNTAX_ERROR, message).with_label(self.span(), label).with_help(help)
    }

    pub fn fail(&mut self, error: Diagnostic) {
        if !std::mem::replace(&mut self.failed, true) {
            self.errors.push(error);
        }
    }

    /// Runs `production`. If it fails, skips to where the next definition or declaration can start.
    pub fn recovering(&mut self, production: impl FnOnce(&mut Self)) {
        let (mark, depth, start) = (self.mark(), self.depth, self.position);
        production(self);
        if !self.failed {
            return;
        }
        self.failed = false;
        while !self.at(Kind::End) && (self.position == start || !self.can_resume(depth)) {
            self.bump();
        }
        // At the end of the file, the brackets around are not worth another error.
        self.failed = self.at(Kind::End);
        self.depth = depth;
        self.wrap(mark, Kind::Skipped);
    }

    fn can_resume(&self, depth: usize) -> bool {
        let before = &self.text[..self.span().range().start];
        let starts_line = || before.trim_end_matches([' ', '\t']).ends_with('\n');
        let is_level = self.depth <= depth;
        match (self.current(), self.nth(1)) {
            (Kind::CloseBrace, _) => depth > 0 && is_level,
            (Kind::IncludeKeyword, Kind::Quoted) | (Kind::DivKeyword, Kind::OpenBrace) => {
                is_level && starts_line()
            }
            (Kind::NamespaceKeyword | Kind::DatatypesKeyword | Kind::DefaultKeyword, _) => {
                before.ends_with('\n')
            }
            // In open brackets, `name = "..."` is more likely a parameter or an annotation.
            _ => self.at_definition() && starts_line() && (is_level || self.nth(2) != Kind::Quoted),
        }
    }
}
