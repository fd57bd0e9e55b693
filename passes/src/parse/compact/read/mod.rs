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
use crate::ir::ast::{Note, PatternId, PatternKind, Side};
use crate::parse::builder::{Builder, on_side};

/// The comments at the head of the file, and its pattern.
pub fn read(text: &str, builder: &mut Builder) -> (Vec<Note>, PatternId) {
    let whole = builder.span(0..0);
    let mut errors = Vec::new();
    let tokens = tokenize(text, whole.file, &mut errors);
    let comments = Comments::of(&tokens, text, whole.file);
    let (green, errors) = super::parse_tokens(text, whole.file, &tokens, errors);
    drop(tokens);
    let has_errors = !errors.is_empty();
    errors.into_iter().for_each(|error| builder.report_and_skip(error));
    let root = Node::root(&green);
    let declarations = Declarations::new(has_errors);
    let mut reader = Reader { text, builder, declarations, comments };
    for node in root.nodes() {
        match node.kind {
            Kind::Skipped => {}
            Kind::Declaration => reader.declare(node),
            _ => {
                return (reader.header(node), reader.top_level(node));
            }
        }
    }
    (Vec::new(), builder.pattern(PatternKind::Invalid, whole))
}

struct Reader<'r, 'a, 's> {
    text: &'r str,
    builder: &'r mut Builder<'a, 's>,
    declarations: Declarations,
    comments: Comments<'r>,
}

impl Reader<'_, '_, '_> {
    /// The comments that stand apart before `first`, unless those of the declarations head the file.
    fn header(&mut self, first: Node) -> Vec<Note> {
        let declarations = &self.builder.declarations;
        if declarations.iter().any(|declaration| !declaration.notes.is_empty()) {
            return Vec::new();
        }
        let side = if declarations.is_empty() { Side::Before } else { Side::Opening };
        on_side(side, self.comments.detached_before(first.start)).collect()
    }

    fn top_level(&mut self, node: Node) -> PatternId {
        if node.kind == Kind::Body {
            let components = self.components(node, self.text.len());
            let first = node.children().next().map_or(node.start..node.start, first_token);
            return self.builder.implied(PatternKind::Grammar(components.into()), self.builder.span(first));
        }
        self.check_single_element(node);
        let pattern = self.pattern(node);
        let last = on_side(Side::After, self.comments.before(self.text.len()));
        self.builder.annotate(pattern, Vec::new(), last.collect());
        pattern
    }

    fn span(&self, node: Node) -> Span {
        self.builder.span(node.range())
    }
}

fn first_token(node: Node) -> std::ops::Range<usize> {
    node.children().next().map_or(node.range(), first_token)
}
