"""Invision's `hidden`, as a number or a word."""

from typing import Annotated

from pydantic import BeforeValidator, Field, StrictBool

_WORDS = {"true": True, "false": False}
_OR_A_WORD = BeforeValidator(lambda value: _WORDS.get(str(value).lower(), value))

Hidden = Annotated[int, Field(ge=-1, le=1), _OR_A_WORD]
HiddenOrNot = Annotated[
    StrictBool | Annotated[int, Field(ge=-1, le=1)],
    _OR_A_WORD,
]
