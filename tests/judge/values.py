"""Sample strings for XSD datatypes. Only strings that Jing and Xerces both allow are kept."""

import re
from random import Random
from re import _parser as sre  # type: ignore[attr-defined]
from typing import Any

from elementpath.regex import translate_pattern

from datatypes import ENTITY_TYPES, INTEGERS, LITERALS, QUALIFIED_TYPES, WORDS
from oracle import Oracle

Params = tuple[tuple[str, str], ...]
Step = tuple[Any, Any]  # of a regular expression as Python parses it: an operator and its argument

ALPHABET = [chr(c) for c in range(32, 127)] + ["é"]


def matching(regex: str, rng: Random) -> list[str]:
    """A string that probably matches an XSD regular expression."""

    def allowed(items: list[Step], char: str) -> bool:
        hit = any(
            op is sre.LITERAL
            and arg == ord(char)
            or op is sre.RANGE
            and arg[0] <= ord(char) <= arg[1]
            or op is sre.CATEGORY
            and re.match(category(arg), char)
            for op, arg in items
        )
        return hit != (items[0][0] is sre.NEGATE)

    def category(code: object) -> str:
        letter = str(code).split("_")[-1][0].lower()
        return "\\" + (letter.upper() if "NOT" in str(code) else letter)

    def one(step: Step) -> str:
        op, arg = step
        if op is sre.LITERAL:
            return chr(arg)
        if op in (sre.ANY, sre.NOT_LITERAL):
            return rng.choice("abz19")
        if op is sre.IN:
            chars = [c for c in ALPHABET if allowed(arg, c)] or ["a"]
            plain = [c for c in chars if c.isalnum()]
            return rng.choice(plain if plain and rng.random() < 0.8 else chars)
        if op is sre.BRANCH:
            return walk(rng.choice(arg[1]))
        if op is sre.SUBPATTERN:
            return walk(arg[3])
        if op in (sre.MAX_REPEAT, sre.MIN_REPEAT):
            return "".join(walk(arg[2]) for _ in range(rng.randint(arg[0], min(arg[1], arg[0] + 2))))
        return ""

    def walk(items: list[Step]) -> str:
        return "".join(map(one, items))

    try:
        parsed = sre.parse(translate_pattern(regex, anchors=False, back_references=False, lazy_quantifiers=False))
    except Exception:
        return []
    return [walk(parsed) for _ in range(10)]


def samples(oracle: Oracle, kind: str, params: Params, rng: Random) -> list[str]:
    if kind in QUALIFIED_TYPES:
        return ["a", "word", "⟦urn:p⟧a"]
    if kind in ENTITY_TYPES:
        return LITERALS[kind]
    pool = list(LITERALS.get(kind, WORDS + INTEGERS))
    for name, value in params:
        if name == "pattern":
            pool += matching(value, rng)
        elif name.endswith("clusive"):
            pool.append(value.strip())
        elif name.endswith("ength") and int(value) < 300:
            pool.append("a" * int(value))
    return [value for value in dict.fromkeys(pool) if oracle.is_value(kind, value, params)]
