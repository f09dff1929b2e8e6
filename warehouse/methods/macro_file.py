"""Cuts a method's file into its macros, and renames them so that no two methods clash."""

import re
from itertools import pairwise
from typing import NamedTuple

import duckdb

from ..errors import InputError

_HEAD = re.compile(r'create (?:or replace )?(?:macro|function) "?(?P<name>[a-z_]\w*)"? \(', re.IGNORECASE)


class MethodError(InputError):
    """A method's file is broken."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")


class Token(NamedTuple):
    text: str  # with the white space after it
    line: int

    @property
    def word(self) -> str:
        return self.text.strip().strip('"').lower()

    def respelt(self, word: str) -> "Token":
        return self._replace(text=word + self.text[len(self.text.rstrip()) :])


class Macro(NamedTuple):
    name: str
    line: int
    parameters: str
    is_table: bool
    body: list[Token]

    @property
    def parameter_names(self) -> list[str]:
        """Of a table macro, which has no defaults. A name may be followed by its type."""
        return re.findall(r"(?:^|,)\s*(\w+)", self.parameters)

    def with_argument(self, argument: str) -> "Macro":
        """With this text in the place of each parameter."""
        names = {name.lower() for name in self.parameter_names}
        return self._replace(body=[token.respelt(argument) if token.word in names else token for token in self.body])

    def body_text(self, new_names: dict[str, str] | None = None) -> str:
        """Calls of the macros in `new_names` are renamed."""
        texts = [token.text for token in self.body]
        for at, (token, following) in enumerate(pairwise(self.body)):
            is_qualified = at > 0 and self.body[at - 1].word == "."
            if new_names and token.word in new_names and following.word == "(" and not is_qualified:
                texts[at] = token.respelt(new_names[token.word]).text
        return "".join(texts)

    def statement(self, new_names: dict[str, str]) -> str:
        head = f"create or replace macro {new_names[self.name]}({self.parameters}) as{' table' * self.is_table}"
        return f"{head}\n{self.body_text(new_names)}"


def read_macros(text: str) -> list[Macro]:
    """Raises `MethodError` unless the text is SQL that defines macros and does nothing else."""
    try:
        duckdb.extract_statements(text)
    except duckdb.Error as error:
        raise MethodError(line_in(error) or text.rstrip().count("\n") + 1, cause_in(error)) from None
    statements: list[list[Token]] = [[]]
    for token in _tokens(text):
        if token.word == ";":
            statements.append([])
        else:
            statements[-1].append(token)
    macros = [_macro(tokens) for tokens in statements if tokens]
    for at, macro in enumerate(macros):
        if any(macro.name == earlier.name for earlier in macros[:at]):
            raise MethodError(macro.line, f"the macro `{macro.name}` is defined twice")
    return macros


def line_in(error: duckdb.Error) -> int | None:
    found = re.search(r"^LINE (\d+):", str(error), re.MULTILINE)
    return int(found[1]) if found else None


def cause_in(error: duckdb.Error) -> str:
    return re.sub(r"^[A-Za-z ]+ Error: ", "", str(error).splitlines()[0])


def _tokens(text: str) -> list[Token]:
    """Without comments. Their line ends are kept, so that DuckDB's line numbers are those of the file."""
    data = text.encode()
    starts = [start for start, _ in duckdb.tokenize(text)]
    tokens: list[Token] = []
    line = 1 + data.count(b"\n", 0, starts[0]) if starts else 1
    for start, end in pairwise([*starts, len(data)]):
        piece = data[start:end].decode()
        if not piece.startswith(("--", "/*")):
            tokens.append(Token(piece, line))
        elif tokens:
            tokens[-1] = tokens[-1]._replace(text=tokens[-1].text + " " + "\n" * piece.count("\n"))
        line += piece.count("\n")
    return tokens


def _macro(tokens: list[Token]) -> Macro:
    words = [token.word for token in tokens]
    head = _HEAD.match(" ".join(token.text.strip() for token in tokens[:7]))
    if not head:
        found = " ".join(token.text.strip() for token in tokens[:4])
        raise MethodError(tokens[0].line, f"expected `create macro name(…)`, with a plain name, not `{found} …`")
    opening = words.index("(")
    closing = next(at for at in range(opening, len(words)) if words[: at + 1].count("(") == words[: at + 1].count(")"))
    is_table = words[closing + 2] == "table"
    parameters = "".join(token.text for token in tokens[opening + 1 : closing])
    return Macro(head["name"].lower(), tokens[0].line, parameters, is_table, tokens[closing + 2 + is_table :])
