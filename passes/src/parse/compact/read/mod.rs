//! From the lossless tree to the AST, with the constraints that the grammar alone does not express.

mod annotations;
mod comments;
mod components;
mod declarations;
mod name_classes;
mod patterns;

use rng2xsd_diagnostics::Span;

use self::comments::Comments;
use self::declarations::Declarations;
use super::lexer::{Kind, tokenize};
use super::tree::Node;
use crate::ir::ast::{PatternId, PatternKind};
use crate::parse::builder::Builder;
use crate::support::annotations::Annotation;

/// The comments at the head of the file, and its pattern.
pub fn read(text: &str, builder: &mut Builder) -> (Vec<Annotation>, PatternId) {
    let whole = builder.span(0..0);
    let mut errors = Vec::new();
    let tokens = tokenize(text, whole.file, &mut errors);
    let comments = Comments::of(&tokens, text);
    let (green, errors) = super::parse_tokens(text, whole.file, &tokens, errors);
    drop(tokens);
    let has_errors = !errors.is_empty();
    errors.into_iter().for_each(|error| builder.report_and_skip(error));
    let root = Node::root(&green);
    let declarations = Declarations::new(has_errors);
    let mut reader = Reader { text, builder, declarations, comments };
    let mut header = Vec::new();
    for node in root.nodes() {
        match node.kind {
            Kind::Skipped => {}
            Kind::Declaration => {
                reader.declare(node);
                header.append(&mut reader.comments.through_line_of(node.end));
            }
            _ => {
                if header.is_empty() {
                    header = reader.comments.detached_before(node.start);
                }
                return (header, reader.top_level(node));
            }
        }
    }
    (header, builder.pattern(PatternKind::Invalid, whole))
}

struct Reader<'r, 'a, 's> {
    text: &'r str,
    builder: &'r mut Builder<'a, 's>,
    declarations: Declarations,
    comments: Comments<'r>,
}

impl Reader<'_, '_, '_> {
    fn top_level(&mut self, node: Node) -> PatternId {
        if node.kind == Kind::Body {
            let components = self.components(node, self.text.len());
            let first = node.children().next().map_or(node.start..node.start, first_token);
            return self.builder.pattern(PatternKind::Grammar(components.into()), self.builder.span(first));
        }
        self.check_single_element(node);
        let pattern = self.pattern(node);
        self.builder.annotate(pattern, Vec::new(), self.comments.before(self.text.len()));
        pattern
    }

    fn span(&self, node: Node) -> Span {
        self.builder.span(node.range())
    }
}

fn first_token(node: Node) -> std::ops::Range<usize> {
    node.children().next().map_or(node.range(), first_token)
}
