"""The exceptions and the warning."""

import os
import sys
import warnings
from collections.abc import Iterable


class Error(ValueError):
    """Bad input of any kind.

    `line` and `column` give its place in a text, from 1, and `name` the word that is at fault, or
    the JSON Pointer to the part of a document that is. `item` is the place of the culprit among the
    inputs of a bulk call, from 0. Each is None if it is not known.
    """

    def __init__(
        self,
        message: str,
        line: int | None = None,
        column: int | None = None,
        name: str | None = None,
        item: int | None = None,
    ) -> None:
        super().__init__(message)
        self.line = line
        self.column = column
        self.name = name
        self.item = item


class LimitError(Error):
    """The input asks for more than the `Limits` allow."""


class DamagedError(Error):
    """Stored bytes have been cut or changed."""


class NewerVersionError(Error):
    """The bytes were written by a newer version of treerank."""


class WrongDictionaryError(Error):
    """A row was packed with another dictionary."""


class ReadWarning(UserWarning):
    """A text was read, but some of it was passed over, or may not mean what was read."""


def warn(messages: Iterable[str]) -> None:
    """Issue each warning from the line outside this package that led to it."""
    for message in messages:
        package, frame, level = os.path.dirname(__file__), sys._getframe(), 1
        while frame.f_back and os.path.dirname(frame.f_code.co_filename) == package:
            frame, level = frame.f_back, level + 1
        warnings.warn(message, ReadWarning, stacklevel=level)
