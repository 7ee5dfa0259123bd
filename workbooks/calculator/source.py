"""Turn the readable text of the functions into the text that Excel stores.

The text is Excel's formula language, with functions in capitals and variables in small letters,
and with these additions:

    // a comment, to the end of the line
    BOND.NAME = ...         a defined name; a definition starts in the first column
    $helper(a, b) = ...     text that is put in wherever `$helper(x, y)` stands
    [name]                  an optional parameter, as Excel shows it

A helper is plain text, so one that is a sum brings its own brackets. To hand a helper a list, put
the list in braces. They are free for this, as IronCalc cannot run a name with an array constant.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from workbooks.calculator import core_data

_DEFINITION = re.compile(r"((?:^//.*\n)*)^([$\w.]+)(?:\((.*?)\))? =(.*\n(?:(?: .*)?\n)*)", re.M)
_TOKEN = re.compile(r'"[^"]*"|//.*|#[A-Z]+!|\[\w+\]|[$\w.]+|\S')
_VARIABLE = re.compile(r"[a-z]\w*")
# Excel stores a function that is newer than Excel 2007 with a prefix, and will not run it without.
_NEWER = "ISOMITTED LAMBDA LET NUMBERVALUE REDUCE SEQUENCE TEXTAFTER TEXTBEFORE"


class DefinedName(NamedTuple):
    formula: str  # as stored, with no equals sign
    help: str


class _Helper(NamedTuple):
    parameters: list[str]
    body: list[str]


def defined_names() -> dict[str, DefinedName]:
    helpers = {f"${name}": _Helper([], [text]) for name, text in core_data.helpers().items()}
    functions = {}
    for path in sorted(Path(__file__).parent.glob("*.txt")):
        for comment, name, parameters, body in _DEFINITION.findall(path.read_text("utf-8")):
            tokens = [token for token in _TOKEN.findall(body) if not token.startswith("//")]
            if name.startswith("$"):
                helpers[name] = _Helper(_VARIABLE.findall(parameters), tokens)
            else:
                functions[name] = tokens, " ".join(comment.replace("//", "").split())
    return {
        name: DefinedName(_stored(list(_inlined(tokens, helpers))), help)
        for name, (tokens, help) in functions.items()
    }


def _inlined(tokens: list[str], helpers: Mapping[str, _Helper]) -> Iterator[str]:
    rest = iter(tokens)
    for token in rest:
        if not token.startswith("$"):
            yield token
            continue
        parameters, body = helpers[token]
        given = dict(zip(parameters, _arguments(rest), strict=True)) if parameters else {}
        yield from _inlined([new for old in body for new in given.get(old, [old])], helpers)


def _arguments(tokens: Iterator[str]) -> list[list[str]]:
    """Take the arguments of a call, from its opening bracket to its closing one."""
    arguments: list[list[str]] = []
    depth = 0
    for token in tokens:
        depth += (token in ("(", "{")) - (token in (")", "}"))
        if depth == 0:
            break
        if not arguments or (depth, token) == (1, ","):
            arguments.append([])
        else:
            arguments[-1].append(token)
    return [each[1:-1] if each[0] == "{" else each for each in arguments]


def _stored(tokens: list[str]) -> str:
    def stored(token: str) -> str:
        if token in _NEWER.split():
            return f"_xlfn.{token}"
        if token.startswith("["):
            return f"_xlop.{token[1:-1]}"
        return f"_xlpm.{token}" if _VARIABLE.fullmatch(token) else token

    return "".join(map(stored, tokens))
