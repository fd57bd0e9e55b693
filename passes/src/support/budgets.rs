//! Every bound on a construction that can explode. Past one, the conversion goes on with a wider form.
//!
//! A budget counts work or size, never time, so the output is the same on every machine. Each is named
//! `MAX_<what it bounds>`.

// Content models

/// The automaton of an interleave that is spelled out exactly: every order of four elements.
pub const MAX_EXACT_INTERLEAVE_STATES: usize = 64;
/// The particles that this may take beyond three times those of the source.
pub const MAX_EXACT_INTERLEAVE_GROWTH: usize = 56;
/// The automaton of an interleave that is spelled out in part.
pub const MAX_PARTIAL_INTERLEAVE_STATES: usize = 32;
/// The particles that this may take beyond three times those of the source.
pub const MAX_PARTIAL_INTERLEAVE_GROWTH: usize = 24;
/// The elements that this may add, with the groups expanded.
pub const MAX_PARTIAL_INTERLEAVE_ELEMENTS: usize = 200;
/// The operands that may fail to fit before the rest are not tried.
pub const MAX_INTERLEAVE_MISFITS: usize = 3;
/// The particles of an interleave that is spelled out though keys could count it, or else twice those of the source.
pub const MAX_SHORT_INTERLEAVE_SIZE: usize = 8;
/// The elements that rewrites may add to one content model, with its groups expanded.
pub const MAX_ADDED_ELEMENTS: usize = 800;
/// The particles that are copied to make the models of XSD 1.1 shallow enough for xmlschema.
pub const MAX_FLATTENED_PARTICLES: usize = 100_000;
/// The children of one element that keys count.
pub const MAX_COUNTED_CHILDREN: usize = 500;
/// The children that one key counts together.
pub const MAX_COUNTED_ALTERNATIVES: usize = 16;
/// The levels below a child at which a key looks for its field.
pub const MAX_FIELD_DEPTH: usize = 2;
/// The automaton of a content model that is made deterministic.
pub const MAX_DETERMINIZE_STATES: usize = 300;
/// The particles that this may take beyond three times those of the source.
pub const MAX_DETERMINIZE_GROWTH: usize = 100;
/// The automaton in which `--profile=codegen` looks for an exact model with each child once.
pub const MAX_FLATTEN_STATES: usize = 300;
/// The `minOccurs` and `maxOccurs` that it writes, since validators unroll them.
pub const MAX_FLATTENED_COUNT: u32 = 16;
/// The changes to an automaton that has no deterministic expression.
pub const MAX_LOOSENING_STEPS: usize = 12;
/// The automaton in which merging each pair of states is tried.
pub const MAX_LOOSENING_PAIR_STATES: usize = 12;
/// The words that are counted to find the tightest change.
pub const MAX_LOOSENING_WORD_LENGTH: usize = 10;
/// The pairs of states in one comparison of two content models.
pub const MAX_COMPARISON_STATES: usize = 3000;
/// Substitution groups inside each other, which validators follow slowly.
pub const MAX_SUBSTITUTION_DEPTH: u32 = 12;
/// The particles expanded to see whether unused definitions can be complex types.
pub const MAX_UNUSED_MODEL_STEPS: u32 = 1_000_000;
/// The particles that the last check expands. Further content models pass unchecked.
pub const MAX_LEGALITY_CHECK_STEPS: usize = 2_000_000;

// Merged elements and attributes

/// The patterns visited to find equal contents. Past it, all count as different.
pub const MAX_EQUAL_CONTENT_STEPS: usize = 5_000_000;
/// Merged types beyond the number of types in the source. Past it, a merge takes in every element of its name.
pub const MAX_EXTRA_MERGED_TYPES: usize = 500;
/// The places, and the variants of a merged element in each, that are tried before a search.
pub const MAX_VARIANT_GUESSES: usize = 4;
/// The variants of a merged element that are each compared with each.
pub const MAX_COMPARED_VARIANTS: usize = 40;
/// The pairs of same-named elements that are compared to show that one allows all that another does.
pub const MAX_INCLUSION_PAIRS: usize = 16;
/// The search for a mix of attributes that no branch of a choice allows.
pub const MAX_ATTRIBUTE_COVER_STEPS: usize = 50_000;
/// Identity constraints for one choice of attributes. More would bury the declaration.
pub const MAX_CHOICE_EXCLUSIONS: usize = 2;
/// The same for one type.
pub const MAX_TYPE_EXCLUSIONS: usize = 4;

// Datatypes

/// The types of one `xml:` attribute that are compared in pairs.
pub const MAX_XML_ATTRIBUTE_TYPES: usize = 32;
/// The members of a union that are compared in pairs.
pub const MAX_COMPARED_UNION_MEMBERS: usize = 64;
/// The excepted numbers for which a type is split into ranges.
pub const MAX_EXCEPTED_NUMBERS: usize = 8;
/// The characters of the excepted words that one pattern leaves out.
pub const MAX_EXCEPTED_CHARACTERS: usize = 1000;
/// The patterns that one list expands to.
pub const MAX_LIST_PATTERNS: usize = 3000;
/// The lengths of a list that are looked at before they must repeat.
pub const MAX_LIST_LENGTHS: usize = 3000;
/// The kinds of item in the regular expression for a list.
pub const MAX_LIST_REGEX_ITEMS: usize = 32;
/// The characters of that expression.
pub const MAX_LIST_REGEX_LENGTH: usize = 2000;
/// Matching one text against one regular expression.
pub const MAX_REGEX_MATCH_STEPS: usize = 1_000_000;
/// Making sample values from one regular expression.
pub const MAX_REGEX_SAMPLE_STEPS: usize = 5000;
/// The variants that are tried of it.
pub const MAX_REGEX_SAMPLES: usize = 6;
/// The required length for which a sample value is made.
pub const MAX_SAMPLE_LENGTH: usize = 2000;
/// The sample values of one pattern.
pub const MAX_PATTERN_SAMPLES: usize = 12;
/// The branches from which a sample for one class of values is sought.
pub const MAX_SAMPLED_BRANCHES: usize = 4;
/// The datatypes and values whose samples and neighbours are tried to tell two sets of texts apart.
pub const MAX_SAMPLED_LEAVES: usize = 32;
/// The lists that are made of those.
pub const MAX_LIST_CANDIDATES: usize = 200;
/// The members of a union for which a search follows if those fail.
pub const MAX_SEARCHED_MEMBERS: usize = 32;
/// The datatypes, facets and values of one such search.
pub const MAX_TEXT_FORMULA_SIZE: usize = 500;
/// The lengths and numbers of digits that it counts.
pub const MAX_TRACKED_COUNT: usize = 300;
/// Its regular expressions, with their counts spelled out.
pub const MAX_TRACKED_SIZE: usize = 6000;
/// The derivatives that it takes of them.
pub const MAX_TEXT_SEARCH_STEPS: usize = 1_000_000;
/// The searches for a text that may run out in one pass before it makes no more.
pub const MAX_FAILED_TEXT_SEARCHES: usize = 8;

// Rules

/// The assertions of one type. Past it, those that come from one definition are joined.
pub const MAX_SEPARATE_ASSERTIONS: usize = 12;
/// The names, values and operators of one assertion or Schematron rule.
pub const MAX_RULE_SIZE: usize = 6000;
/// The levels of descendants that a rule looks at.
pub const MAX_RULE_DEPTH: usize = 4;
/// The patterns and names visited for the rules of one type.
pub const MAX_RULE_STEPS: usize = 2_000_000;
/// The patterns of one content, with its references replaced, for which rules are made.
pub const MAX_RULE_SOURCE_SIZE: usize = 20_000;
/// The test of one child. Past it, the test looks less far down.
pub const MAX_CHILD_TEST_SIZE: usize = 1000;
/// The same if it cannot be exact anyway. It is raised to the grammar's size per type that looks down.
pub const MAX_PARTIAL_CHILD_TEST_SIZE: usize = 150;
/// The kinds of child in an order that is said with sibling axes.
pub const MAX_SPELLED_ORDER_LETTERS: usize = 40;
/// The attributes and children that are tried for telling the branches of one choice apart.
pub const MAX_SPLIT_QUESTIONS: usize = 6;
/// The names, values and operators visited to split one rule. Past it, its other choices stay whole.
pub const MAX_SPLIT_STEPS: usize = 400_000;
/// How many times its own size a choice may take once it is split.
pub const MAX_SPLIT_GROWTH: usize = 6;
/// The types of children to which one Schematron rule moves down.
pub const MAX_MOVED_RULE_COPIES: usize = 4;
/// The ancestors that the context of a Schematron rule looks at.
pub const MAX_RULE_CONTEXT_DEPTH: usize = 8;
/// The names and operators of that context.
pub const MAX_RULE_CONTEXT_SIZE: usize = 600;
/// The automaton behind the regular expression for an order of children.
pub const MAX_RULE_REGEX_STATES: usize = 128;
/// The letters of that expression.
pub const MAX_RULE_REGEX_SIZE: usize = 1500;

// Examples

/// The patterns of a schema in which the warnings that are counted and not shown get a search too.
pub const MAX_FULLY_MEASURED_PATTERNS: usize = 2000;
/// The steps of one search for an example, and of all searches in a small type.
pub const MAX_EXAMPLE_STEPS: usize = 1_000_000;
/// The further steps that the searches in a type get for each attribute, child and text of its source.
pub const MAX_EXAMPLE_STEPS_PER_LEAF: usize = 500;
/// The steps of all whole documents of a small schema.
pub const MAX_DOCUMENT_STEPS: usize = 5_000_000;
/// The further steps that they get for each pattern of the schema.
pub const MAX_DOCUMENT_STEPS_PER_PATTERN: usize = 200;
/// The types of one warning in which a search may run out before the others are not tried.
pub const MAX_UNDECIDED_TYPES: usize = 4;
/// The elements, attributes and texts of one instance of a pattern.
pub const MAX_EXAMPLE_NODES: usize = 300;
/// The levels of children in which a quick search looks for a difference between two same-named elements.
pub const MAX_TELLING_DEPTH: usize = 2;
/// The same for the exhaustive search after it.
pub const MAX_COMPARISON_DEPTH: usize = 12;
/// The children, or the values of an attribute, that are tried first where there are many.
pub const MAX_LIKE_CHILDREN: usize = 6;
/// The candidates with the same derivatives that are tried once an assertion has refused one.
pub const MAX_WAYS_TO_A_STATE: usize = 8;
/// The pairs of attributes under one key with which an example for Xerces-J is tried.
pub const MAX_OVERLOOKED_PAIRS: usize = 6;
/// The ancestors of an example in a whole document. libxml2 reads no more than 256 levels.
pub const MAX_EXAMPLE_DEPTH: usize = 200;
/// The parents, the other examples and the places for an ID that are tried for a whole document.
pub const MAX_DOCUMENT_ATTEMPTS: usize = 8;
