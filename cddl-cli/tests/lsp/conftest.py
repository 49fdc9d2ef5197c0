"""An editor for the tests, made of pytest-lsp's client. `CDDL` names the command under test."""

import asyncio
import os
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from pathlib import Path

import pytest
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

COMMAND = os.environ.get("CDDL", str(Path(__file__).parents[3] / "target/debug/cddl"))
# Only so that a server which never answers fails the test, and does not hang it.
PATIENCE_SECONDS = 60


class Editor:
    """Files are named by their paths in the workspace folder, and places by the text that is there."""

    def __init__(self, client: LanguageClient, folder: Path) -> None:
        self.client = client
        self.folder = folder
        self.texts: dict[str, str] = {}
        self.version = 0

    def uri(self, name: str) -> str:
        return (self.folder / name).as_uri()

    def name(self, uri: str) -> str:
        return next(name for name in self.texts if self.uri(name) == uri)

    def document(self, name: str) -> types.TextDocumentIdentifier:
        return types.TextDocumentIdentifier(self.uri(name))

    def save(self, name: str, text: str) -> None:
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text(text, encoding="utf-8")
        self.texts[name] = text

    def open(self, name: str, text: str) -> None:
        """Opens a document without saving it."""
        self.texts[name] = text
        item = types.TextDocumentItem(self.uri(name), "cddl", self.version, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def change(self, name: str, text: str) -> None:
        self.texts[name] = text
        self.version += 1
        document = types.VersionedTextDocumentIdentifier(version=self.version, uri=self.uri(name))
        change = types.TextDocumentContentChangeWholeDocument(text)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    async def diagnostics(self, name: str, count: int) -> Sequence[types.Diagnostic]:
        """Waits until a file has so many diagnostics."""
        async with asyncio.timeout(PATIENCE_SECONDS):
            while (found := self.client.diagnostics.get(self.uri(name))) is None or len(found) != count:
                await asyncio.sleep(0.01)
        return found

    def position(self, name: str, marked: str) -> types.Position:
        """The position of the `|` in `marked`, the rest of which is in the file."""
        text = self.texts[name]
        lines = text[: text.index(marked.replace("|", "")) + marked.index("|")].split("\n")
        return types.Position(len(lines) - 1, len(lines[-1]))

    def offsets(self, name: str, where: types.Range) -> tuple[int, int]:
        lines = self.texts[name].splitlines(keepends=True)
        start, end = (len("".join(lines[: each.line])) + each.character for each in (where.start, where.end))
        return start, end

    def text_at(self, name: str, where: types.Range) -> str:
        start, end = self.offsets(name, where)
        return self.texts[name][start:end]

    def places(self, locations: Sequence[types.Location]) -> list[tuple[str, int, str]]:
        """The file, the line from 1 and the text of each location."""
        named = [(self.name(each.uri), each.range) for each in locations]
        return sorted((name, where.start.line + 1, self.text_at(name, where)) for name, where in named)

    def edited(self, name: str, edits: Sequence[types.TextEdit]) -> str:
        text = self.texts[name]
        for (start, end), new in sorted(((self.offsets(name, e.range), e.new_text) for e in edits), reverse=True):
            text = text[:start] + new + text[end:]
        return text

    def applied(self, edit: types.WorkspaceEdit) -> dict[str, str]:
        return {self.name(uri): self.edited(self.name(uri), edits) for uri, edits in edit.changes.items()}


Start = Callable[..., Awaitable[Editor]]


@pytest.fixture(params=["visual-studio-code", "neovim"])
async def start(request: pytest.FixtureRequest, tmp_path: Path) -> AsyncIterator[Start]:
    """Starts a server with the given arguments, for a client that has the capabilities of a real editor."""
    folder = tmp_path.resolve() / "my schémas"
    folder.mkdir()
    clients: list[LanguageClient] = []

    async def start_with(*arguments: str) -> Editor:
        arguments = tuple(str(folder / each) if each.endswith(".cddl") else each for each in arguments)
        client = await ClientServerConfig(server_command=[COMMAND, "lsp", *arguments]).start()
        client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda _: None)
        clients.append(client)
        folders = [types.WorkspaceFolder(folder.as_uri(), "schemas")]
        await client.initialize_session(
            types.InitializeParams(capabilities=client_capabilities(request.param), workspace_folders=folders)
        )
        return Editor(client, folder)

    yield start_with
    for client in clients:
        await client.shutdown_session()
        await client.stop()


@pytest.fixture
async def editor(start: Start) -> Editor:
    return await start("--edition", "2")
