//! The compact syntax: text to tokens, tokens to a lossless tree, and that tree to the AST.

mod escapes;
mod lexer;
mod parser;
mod productions;
mod read;
mod tree;

use rng2xsd_diagnostics::{Diagnostic, FileId};
use rowan::GreenNode;

pub(super) use read::read;

/// The syntax tree of any text, whose tokens spell that text exactly, and the errors in it.
pub fn parse(text: &str, file: FileId) -> (GreenNode, Vec<Diagnostic>) {
    let mut errors = Vec::new();
    let tokens = lexer::tokenize(text, file, &mut errors);
    parse_tokens(text, file, &tokens, errors)
}

fn parse_tokens(
    text: &str,
    file: FileId,
    tokens: &[lexer::Token],
    errors: Vec<Diagnostic>,
) -> (GreenNode, Vec<Diagnostic>) {
    let mut parser = parser::Parser::new(text, file, tokens, errors);
    parser.top_level();
    parser.finish()
}
