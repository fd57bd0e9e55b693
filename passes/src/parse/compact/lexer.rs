//! The tokens of the compact syntax. Their ranges are in the text as written, escapes and all.

use std::ops::Range;

use logos::{Lexer, Logos};
use rng2xsd_diagnostics::codes::grammar::INVALID_CHARACTER;
use rng2xsd_diagnostics::{Diagnostic, FileId, Span};

use super::escapes;
use crate::support::lexical::is_xml_character;

/// Declares the kinds along with a table that turns rowan's numbers back into them.
macro_rules! kinds {
    ($($(#[$attribute:meta])* $kind:ident,)*) => {
        /// The kinds of tokens, then those of nodes. A name takes in everything beyond ASCII, and is checked later.
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[logos(subpattern name = r"[A-Za-z_\u{80}-\u{10FFFF}][A-Za-z0-9_.\-\u{80}-\u{10FFFF}]*")]
        pub enum Kind {
            $($(#[$attribute])* $kind,)*
        }

        const KINDS: &[Kind] = &[$(Kind::$kind,)*];
    };
}

kinds! {
    #[regex(r"[ \t\n\r]+")] Space,
    #[token("#", rest_of_line)] Comment,
    #[token("##", rest_of_line)] Documentation,

    #[token("attribute")] AttributeKeyword,
    #[token("default")] DefaultKeyword,
    #[token("datatypes")] DatatypesKeyword,
    #[token("div")] DivKeyword,
    #[token("element")] ElementKeyword,
    #[token("empty")] EmptyKeyword,
    #[token("external")] ExternalKeyword,
    #[token("grammar")] GrammarKeyword,
    #[token("include")] IncludeKeyword,
    #[token("inherit")] InheritKeyword,
    #[token("list")] ListKeyword,
    #[token("mixed")] MixedKeyword,
    #[token("namespace")] NamespaceKeyword,
    #[token("notAllowed")] NotAllowedKeyword,
    #[token("parent")] ParentKeyword,
    #[token("start")] StartKeyword,
    #[token("string")] StringKeyword,
    #[token("text")] TextKeyword,
    #[token("token")] TokenKeyword,

    #[regex(r"\\?(?&name)")] Identifier,
    #[regex(r"(?&name):(?&name)")] PrefixedName,
    #[regex(r"(?&name):\*")] PrefixedStar,
    #[regex(r#"["']"#, quoted)] Quoted,
    #[token("=")] Equals,
    #[token("|=")] PipeEquals,
    #[token("&=")] AmpersandEquals,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("(")] OpenParenthesis,
    #[token(")")] CloseParenthesis,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token(",")] Comma,
    #[token("&")] Ampersand,
    #[token("|")] Pipe,
    #[token("?")] Question,
    #[token("*")] Star,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("~")] Tilde,
    #[token(">>")] Follow,
    Unknown,
    End,

    Root,
    Skipped,
    Declaration,
    Body,
    Define,
    Div,
    Include,
    Inherit,
    Annotated,
    Lead,
    Followed,
    AnnotationElement,
    AnnotationAttribute,
    Literal,
    Join,
    Repeat,
    Parenthesized,
    Named,
    Wrapped,
    Leaf,
    Parent,
    External,
    Grammar,
    Value,
    Data,
    Parameter,
    Name,
}

impl Kind {
    pub fn is_trivia(self) -> bool {
        matches!(self, Kind::Space | Kind::Comment)
    }

    pub fn is_keyword(self) -> bool {
        (Kind::AttributeKeyword..=Kind::TokenKeyword).contains(&self)
    }

    /// An identifier or a keyword.
    pub fn is_word(self) -> bool {
        self == Kind::Identifier || self.is_keyword()
    }

    pub fn is_name(self) -> bool {
        self == Kind::PrefixedName || self.is_word()
    }

    pub fn is_assignment(self) -> bool {
        matches!(self, Kind::Equals | Kind::PipeEquals | Kind::AmpersandEquals)
    }
}

impl From<Kind> for rowan::SyntaxKind {
    fn from(kind: Kind) -> Self {
        rowan::SyntaxKind(kind as u16)
    }
}

impl From<rowan::SyntaxKind> for Kind {
    fn from(kind: rowan::SyntaxKind) -> Self {
        KINDS[usize::from(kind.0)]
    }
}

fn rest_of_line(lexer: &mut Lexer<Kind>) {
    let rest = lexer.remainder();
    lexer.bump(rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len()));
}

/// Takes the rest of a string after its first quote. One that is not closed ends with its line.
fn quoted(lexer: &mut Lexer<Kind>) -> bool {
    let (quote, triple) = if lexer.slice() == "'" { ('\'', "'''") } else { ('"', "\"\"\"") };
    let rest = lexer.remainder();
    let length = match rest.strip_prefix(&triple[1..]) {
        Some(inside) => inside.find(triple).map(|end| 2 + end + 3),
        None => rest.find([quote, '\n']).filter(|&end| rest[end..].starts_with(quote)).map(|end| end + 1),
    };
    match length {
        Some(length) => lexer.bump(length),
        None => rest_of_line(lexer),
    }
    length.is_some()
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    start: u32,
    end: u32,
}

impl Token {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

pub fn tokenize(text: &str, file: FileId, errors: &mut Vec<Diagnostic>) -> Vec<Token> {
    errors.extend(forbidden_character(text, file));
    // For each escape, where it ends after and before it is replaced.
    let mut ends = Vec::new();
    let replaced = escapes::replace(text, |escape, start| {
        let character = match escape.character {
            // Files hold no carriage return, so that can stand for the line feed that a string may hold.
            Some('\n') => '\r',
            Some('\r') => '\0',
            Some(character) => character,
            None => {
                errors.push(invalid_escape(Span::new(file, escape.range.clone())));
                '_'
            }
        };
        ends.push((start + character.len_utf8(), escape.range.end));
        character
    });
    let mut ends = ends.into_iter().peekable();
    let (mut start, mut shift) = (0, 0);
    let tokens = Kind::lexer(&replaced).spanned().map(|(kind, range)| {
        while let Some((after, before)) = ends.next_if(|&(after, _)| after <= range.end) {
            shift = before - after;
        }
        let token = Token { kind: kind.unwrap_or(Kind::Unknown), start, end: (range.end + shift) as u32 };
        start = token.end;
        token
    });
    tokens.collect()
}

fn invalid_escape(span: Span) -> Diagnostic {
    Diagnostic::error(&INVALID_CHARACTER, "this escape stands for no character of XML")
        .with_label(span, "not a valid escape")
        .with_help("write the character's number in hexadecimal between braces, as in `\\x{E9}`")
}

fn forbidden_character(text: &str, file: FileId) -> Option<Diagnostic> {
    // Without an early exit, this is checked many bytes at a time. 0xEF starts U+FFFE and U+FFFF.
    let is_suspect = |byte: u8| (byte < b' ' && !matches!(byte, b'\t' | b'\n')) || byte == 0xEF;
    if !text.bytes().fold(false, |any, byte| any | is_suspect(byte)) {
        return None;
    }
    let (start, character) = text.char_indices().find(|&(_, character)| !is_xml_character(character))?;
    let message = format!("the character U+{:04X} is not allowed in a schema", u32::from(character));
    let span = Span::new(file, start..start + character.len_utf8());
    Some(
        Diagnostic::error(&INVALID_CHARACTER, message)
            .with_label(span, "XML has no such character")
            .with_help("remove it, and check that the file is read in the right encoding"),
    )
}
