"""The language server, with each request on large documents."""

import json
from collections.abc import Iterator

from growth import machines
from growth.shape import AB, Job, Shape, Text, around, repeated

URI = "file:///spec.aut"

# In each, line 1 has a name at column 4.
DOCUMENTS: dict[str, Text] = {
    "automaton": machines.random_dfa,
    "lets": around(AB + "let L0 = /a/\n", repeated("let L#j = L#i")),
    "uses": around(AB + "let L = /a/\n", repeated("let M#i = L")),
    "one-line": around(AB + "let L = /a/ ", repeated("let É#i = L", " ")),
    "errors": around(AB + "let L = /a/\n", repeated("let Name#i = Nome#i")),
    "failures": around(AB + "let L = /a/\n", repeated('assert L accepts "#w"')),
}
REQUESTS = (
    "textDocument/hover",
    "textDocument/definition",
    "textDocument/references",
    "textDocument/rename",
    "textDocument/completion",
    "textDocument/codeAction",
    "textDocument/documentSymbol",
    "textDocument/semanticTokens/full",
    "textDocument/formatting",
    "autc/diagram",
)


def framed(method: str, params: object, number: int | None = None) -> str:
    message = {"jsonrpc": "2.0", "method": method, "params": params}
    if number is not None:
        message["id"] = number
    body = json.dumps(message)
    return f"Content-Length: {len(body)}\r\n\r\n{body}"


def session(text: str, method: str) -> Job:
    position = {"line": 1, "character": 4}
    params = {
        "textDocument": {"uri": URI},
        "position": position,
        "range": {"start": position, "end": {"line": text.count("\n"), "character": 0}},
        "context": {"includeDeclaration": True, "diagnostics": []},
        "newName": "Other",
        "options": {"tabSize": 2, "insertSpaces": True},
    }
    messages = [
        framed("initialize", {"capabilities": {}}, 1),
        framed("initialized", {}),
        framed("textDocument/didOpen", {"textDocument": {"uri": URI, "languageId": "aut", "version": 1, "text": text}}),
        framed(method, params, 2),
        framed("shutdown", None, 3),
        framed("exit", None),
    ]
    return Job(["lsp"], stdin="".join(messages))


def asking(name: str, method: str) -> Shape:
    return Shape(f"lsp/{name}/{method.split('/')[1]}", 20_000, lambda n: session(DOCUMENTS[name](n), method))


def shapes() -> Iterator[Shape]:
    for name in DOCUMENTS:
        for method in REQUESTS:
            yield asking(name, method)
