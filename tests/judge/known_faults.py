"""Faults of validators that no XSD can avoid. Each is excused by name, and the summary counts it."""

import re
from typing import NamedTuple


class KnownFault(NamedTuple):
    name: str
    validators: str
    message: str  # a regular expression for the validator's error
    xsd: str = ""  # and for what the XSD and the document must hold
    document: str = ""


LIBXML2 = "xmllint lxml"
KNOWN_FAULTS = [
    KnownFault("libxml2-signed-unsigned", "xmllint", r"'[^']*\+3[^']*' is not a valid value", "xs:unsigned"),
    KnownFault("libxml2-24-digits", "xmllint", r"'[^']*[\d.]{26}[^']*' is not a valid value", "xs:decimal"),
]

# Not faults: what the validators say of a document whose IDs clash or whose references dangle.
ID_ERROR = re.compile(
    r"cvc-id\.[12]|IDREF .* not found|duplicated xs:ID|undeclared ID|already used as an ID"
    r"|ID attribute '.*' is referenced but was never declared|ID value '.*' has already been used"
    r"|'[\w.-]+' is not a valid value of the atomic type 'xs:ID'"
)
# What only says again that the value of the error before it is wrong.
ECHO = re.compile(
    r"cvc-attribute\.3|cvc-type\.3\.1\.3|cvc-complex-type\.2\.2"
    r"|No precomputed value|valid value of the (local )?list type"
)


def without_echoes(errors: list[str]) -> list[str]:
    return errors[:1] + [error for error in errors[1:] if not ECHO.search(error)]


def without_id_errors(errors: list[str]) -> list[str]:
    return [error for error in without_echoes(errors) if not ID_ERROR.search(error)]


def excuse(validator: str, error: str, xsd: str, document: str) -> str:
    """The name of the fault that explains an error, or ''."""
    for fault in KNOWN_FAULTS:
        conditions = [(fault.message, error), (fault.xsd, xsd), (fault.document, document)]
        if validator in fault.validators.split() and all(re.search(*condition) for condition in conditions):
            return fault.name
    return ""
