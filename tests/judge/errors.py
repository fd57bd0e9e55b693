"""Sorts out the errors of a validator that say nothing of their own about the XSD."""

import re

# What the validators say of a document whose IDs clash or whose references dangle.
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
    lacks_value = any("No precomputed value" in error for error in errors[1:])
    echoes = [bool(ECHO.search(error)) or lacks_value and "Not all fields of key" in error for error in errors]
    return errors[:1] + [error for error, is_echo in zip(errors[1:], echoes[1:], strict=True) if not is_echo]


def without_id_errors(errors: list[str]) -> list[str]:
    return [error for error in without_echoes(errors) if not ID_ERROR.search(error)]
