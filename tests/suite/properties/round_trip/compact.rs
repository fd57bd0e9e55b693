//! Random schemas in the compact syntax. A comment can follow any token.

use super::dice::Dice;

/// Stands between tokens until `schema` decides what goes there.
const GAP: &str = "\0";

const ELEMENTS: &[&str] = &[
    "p:e\0[\0]",
    "\\text [ k = \"@\"\0'@\"'\0]",
    "p:e [\0p:k = '@'\0q:f [ \"@\" ]\0g [ ]\0]",
    "p:e [ \"\"\"@\n  <&>\"\"\"\0b [ \"@\" ] \" \" ]",
    "a:documentation [ xml:lang = \"en\" \"@\" ]",
];

pub fn schema(dice: &mut Dice) -> String {
    let default = dice.pick(&["", "default namespace = \"urn:d\"\0", "default namespace d = \"urn:p\"\0"]);
    let declarations = "namespace p = \"urn:p\"\0namespace q = \"urn:q\" namespace none = \"\" namespace up = inherit \
        namespace a = \"http://relaxng.org/ns/compatibility/annotations/1.0\" \
        datatypes t = \"http://relaxng.org/ns/compatibility/datatypes/1.0\"";
    let body =
        if dice.one_in(4) { format!("{}{}", lead(dice), element(dice, 3)) } else { members(dice, 3, false) };
    let comments = [
        " # @\n",
        "\n# @\n",
        "\n\n# @ -- \\x{5C}x{41}\n#\n#   é @\n\n",
        "\n     # @\n\n",
        " # @\n# @\n",
        "\n\n",
    ];
    let text = format!("\0{default}{declarations}\0{body}\0");
    text.split(GAP).map(|part| format!("{part} {}", dice.maybe(7, &comments))).collect()
}

fn lead(dice: &mut Dice) -> String {
    let documentation = dice.maybe(5, &["## @\n\0", "## @\n##\n## # @\n\0", "## @\n\n## <@>\n\0"]);
    if !dice.one_in(6) {
        return documentation;
    }
    format!("{documentation}[\0{}{}\0]\0", dice.maybe(2, &["p:k@ = \"v\"\0"]), dice.maybe(2, ELEMENTS))
}

fn follow(dice: &mut Dice) -> String {
    if dice.one_in(9) { format!("\0>>\0{}{}", dice.pick(ELEMENTS), follow(dice)) } else { String::new() }
}

fn members(dice: &mut Dice, depth: usize, in_include: bool) -> String {
    let member = |dice: &mut Dice| match dice.roll(if depth == 0 { 1 } else { 7 }) {
        4 => dice.pick(ELEMENTS),
        5 => format!("{}div\0{{\0{}\0}}", lead(dice), members(dice, depth - 1, in_include)),
        6 if !in_include => {
            let head =
                lead(dice) + "include\0\"lib.rnc\"" + &dice.maybe(2, &[" inherit = q", " inherit = up"]);
            if dice.one_in(2) { format!("{head}\0{{\0{}\0}}", members(dice, depth - 1, true)) } else { head }
        }
        _ => {
            let head = lead(dice) + &dice.pick(&["x\0=", "start =", "\\list |=", "y &="]);
            format!("{head}\0{}", pattern(dice, depth))
        }
    };
    dice.some(0, member).join(GAP)
}

fn pattern(dice: &mut Dice, depth: usize) -> String {
    let operator = dice.pick(&["\0,\0", "\0|\0", "\0&\0"]);
    let particle = |dice: &mut Dice| {
        let primary = lead(dice) + &primary(dice, depth) + &follow(dice);
        if dice.one_in(3) { primary + &dice.pick(&["\0?", "*", "+"]) + &follow(dice) } else { primary }
    };
    dice.some(1, particle).join(&operator)
}

fn element(dice: &mut Dice, depth: usize) -> String {
    format!(
        "{}\0{}\0{{\0{}\0}}",
        dice.pick(&["element", "attribute"]),
        name_class(dice),
        pattern(dice, depth - 1)
    )
}

fn primary(dice: &mut Dice, depth: usize) -> String {
    match dice.roll(if depth == 0 { 3 } else { 10 }) {
        0 => {
            dice.pick(&["text", "empty", "notAllowed", "t:ID", "token", "external\0\"lib.rnc\" inherit = p"])
        }
        1 => dice.pick(&[
            "\"\"",
            "'\"' ~ \"'\"",
            "string \" a\\x{A}\\x{D}\tb \"",
            "'\"\"\"' ~ \"'''\"",
            "\"\\x{5C}x{41} <&> \\\"",
            "xsd:QName \"p:n\"",
            "xsd:QName\0\"n\"",
            "xsd:QName \"none:n\"",
        ]),
        2 => format!("xsd:string\0{{\0{}minLength = \"1\"\0{}pattern\0= \"a|b\"\0}}", lead(dice), lead(dice)),
        3 | 4 => element(dice, depth),
        5 | 6 => format!("(\0{}\0)", pattern(dice, depth - 1)),
        7 => format!("{}\0{{\0{}\0}}", dice.pick(&["list", "mixed"]), pattern(dice, depth - 1)),
        8 => format!("(xsd:token\0-\0{}(\0{}\0))", lead(dice), pattern(dice, 0)),
        _ => format!("grammar\0{{\0z = \\element\0{}\0}}", members(dice, depth - 1, false)),
    }
}

fn name_class(dice: &mut Dice) -> String {
    let name = |dice: &mut Dice| {
        lead(dice) + &dice.pick(&["n", "p:n", "element", "none:n", "up:n", "xml:id"]) + &follow(dice)
    };
    match dice.roll(7) {
        4 => dice.some(2, name).join("\0|\0"),
        5 => format!("{}*\0-\0(\0{}\0|\0(q:* - q:n))", lead(dice), name(dice)),
        6 => dice.pick(&["*", "p:*", "up:*", "none:* - none:n"]),
        _ => name(dice),
    }
}
