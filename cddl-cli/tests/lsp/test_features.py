"""Each feature of `cddl lsp`, as an editor uses it."""

import pytest
from conftest import Editor, Start
from lsprotocol import types
from pygls.exceptions import JsonRpcException

LIBRARY = "key = [id: bstr, kind: $kind]\n$kind /= 1\nkeys = [* key]\n"
PREFIXED = ";# import lib as lib\ntop = [lib.key]\nlib.$kind /= 2\n"
ALIASED = ";# import key from lib as l\nother = [key, l.key]\n"


async def definitions(editor: Editor, name: str, marked: str) -> list[tuple[str, int, str]]:
    params = types.DefinitionParams(editor.document(name), editor.position(name, marked))
    return editor.places(await editor.client.text_document_definition_async(params))


async def rename(editor: Editor, name: str, marked: str, new_name: str) -> dict[str, str]:
    params = types.RenameParams(editor.document(name), editor.position(name, marked), new_name)
    return editor.applied(await editor.client.text_document_rename_async(params))


async def hover(editor: Editor, name: str, marked: str) -> str:
    params = types.HoverParams(editor.document(name), editor.position(name, marked))
    return (await editor.client.text_document_hover_async(params)).contents.value


async def completions(editor: Editor, name: str, marked: str) -> dict[str, str]:
    """The text of the file after each completion."""
    params = types.CompletionParams(editor.document(name), editor.position(name, marked))
    items = await editor.client.text_document_completion_async(params) or []
    return {item.label: editor.edited(name, [item.text_edit]) for item in items}


def with_modules(editor: Editor) -> None:
    editor.save("lib.cddl", LIBRARY)
    editor.save("aliased.cddl", ALIASED)
    editor.save("deep/unrelated.cddl", ";# import nothing\nkey = 1\n")
    editor.open("main.cddl", PREFIXED)


async def test_errors_and_lints_follow_the_text(editor: Editor) -> None:
    editor.open("a.cddl", "a = {\n  one: => int,\n  two: adress,\n}\naddress = tstr\n")
    errors = await editor.diagnostics("a.cddl", 2)
    assert [editor.text_at("a.cddl", each.range) for each in errors] == ["=>", "adress"]
    assert "did you mean `address`?" in errors[1].message

    editor.change("a.cddl", "a = [* int, int]\n")
    [lint] = await editor.diagnostics("a.cddl", 1)
    assert (lint.severity, lint.code) == (types.DiagnosticSeverity.Warning, "never_matches")
    assert editor.text_at("a.cddl", lint.related_information[0].location.range) == "* int"

    editor.client.text_document_did_close(types.DidCloseTextDocumentParams(editor.document("a.cddl")))
    await editor.diagnostics("a.cddl", 0)


async def test_an_unsaved_module_counts(editor: Editor) -> None:
    editor.open("main.cddl", ";# import lib\ntop = key\n")
    await editor.diagnostics("main.cddl", 2)
    editor.open("lib.cddl", "key = bstr\n")
    await editor.diagnostics("main.cddl", 0)
    editor.change("lib.cddl", "renamed = bstr\n")
    await editor.diagnostics("main.cddl", 1)


async def test_a_closed_module_shows_its_mistakes_until_it_is_mended(editor: Editor) -> None:
    editor.save("lib.cddl", "key = 1..2.5\n")
    editor.open("main.cddl", ";# import lib\ntop = key\n")
    await editor.diagnostics("lib.cddl", 1)
    editor.save("lib.cddl", "key = 1..2\n")
    event = types.FileEvent(editor.uri("lib.cddl"), types.FileChangeType.Changed)
    editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
    await editor.diagnostics("lib.cddl", 0)


async def test_files_on_the_command_line_are_one_schema(start: Start) -> None:
    editor = await start("a.cddl", "b.cddl", "--replace", "mine=crate::Mine")
    editor.save("b.cddl", "part = [mine]\n")
    editor.open("a.cddl", "top = [part]\n")
    editor.open("c.cddl", "alone = part\n")
    await editor.diagnostics("a.cddl", 0)
    await editor.diagnostics("c.cddl", 1)
    assert await definitions(editor, "a.cddl", "[pa|rt") == [("b.cddl", 1, "part")]


async def test_definitions_cross_modules_and_include_plugs(editor: Editor) -> None:
    with_modules(editor)
    assert await definitions(editor, "main.cddl", "lib.k|ey") == [("lib.cddl", 1, "key")]
    assert await definitions(editor, "main.cddl", "$ki|nd") == [("lib.cddl", 2, "$kind"), ("main.cddl", 3, "lib.$kind")]
    assert await definitions(editor, "aliased.cddl", "[k|ey") == [("lib.cddl", 1, "key")]
    assert await definitions(editor, "aliased.cddl", "k|ey from") == [("lib.cddl", 1, "key")]


async def test_references_reach_files_that_are_not_open(editor: Editor) -> None:
    with_modules(editor)
    params = types.ReferenceParams(
        context=types.ReferenceContext(include_declaration=False),
        text_document=editor.document("main.cddl"),
        position=editor.position("main.cddl", "lib.k|ey"),
    )
    assert editor.places(await editor.client.text_document_references_async(params)) == [
        ("aliased.cddl", 1, "key"),
        ("aliased.cddl", 2, "key"),
        ("aliased.cddl", 2, "l.key"),
        ("lib.cddl", 3, "key"),
        ("main.cddl", 2, "lib.key"),
    ]


async def test_renaming_keeps_prefixes(editor: Editor) -> None:
    with_modules(editor)
    params = types.PrepareRenameParams(editor.document("main.cddl"), editor.position("main.cddl", "[l|ib.key"))
    assert editor.text_at("main.cddl", await editor.client.text_document_prepare_rename_async(params)) == "key"
    assert await rename(editor, "main.cddl", "lib.k|ey", "seal") == {
        "lib.cddl": "seal = [id: bstr, kind: $kind]\n$kind /= 1\nkeys = [* seal]\n",
        "main.cddl": PREFIXED.replace("key", "seal"),
        "aliased.cddl": ALIASED.replace("key", "seal"),
    }


async def test_renaming_tells_parameters_keys_and_rules_apart(editor: Editor) -> None:
    editor.open("a.cddl", "a = { t: t, x: => t }  t = 1  g<t> = [t]")
    assert await rename(editor, "a.cddl", "|t = 1", "u") == {"a.cddl": "a = { t: u, x: => u }  u = 1  g<t> = [t]"}
    assert await rename(editor, "a.cddl", "[|t]", "u") == {"a.cddl": "a = { t: t, x: => t }  t = 1  g<u> = [u]"}


async def test_renaming_refuses_to_change_the_meaning(editor: Editor) -> None:
    editor.open("a.cddl", "a = [int, $s]  b = 1  g<t> = [t, b]")
    for marked, new_name, reason in [
        ("|b = 1", "a", "taken"),
        ("|b = 1", "t", "taken"),
        ("<|t>", "b", "taken"),
        ("|b = 1", "tstr", "prelude"),
        ("|int", "number2", "prelude"),
        ("|b = 1", "two words", "not a name"),
        ("$|s", "s", "socket"),
    ]:
        with pytest.raises(JsonRpcException, match=reason):
            await rename(editor, "a.cddl", marked, new_name)


async def test_completion(editor: Editor) -> None:
    editor.save("lib.cddl", LIBRARY)
    text = ';# import lib as lib\nmy-rule = 1 ; note\ng<item> = [my-r, tstr .si, "text"]\nlast = ['
    editor.open("a.cddl", text)
    names = await completions(editor, "a.cddl", "[my-r|")
    assert names["my-rule"] == text.replace("[my-r,", "[my-rule,")
    assert {"item", "bstr", "lib.keys"} <= names.keys() and not {"my-r", ".size"} & names.keys()
    assert "item" not in await completions(editor, "a.cddl", "last = [|")

    controls = await completions(editor, "a.cddl", ".si|")
    assert controls[".size"] == text.replace(".si", ".size") and "bstr" not in controls
    assert await completions(editor, "a.cddl", "; no|") == await completions(editor, "a.cddl", '"te|') == {}


async def test_hover_shows_the_comment_and_the_rust(editor: Editor) -> None:
    text = 'log = [* reading]\n; One <measured> value.\nreading = { ? celsius: -80..60, state: "ok" / "low" }\n'
    editor.open("a.cddl", text)
    shown = await hover(editor, "a.cddl", "* read|ing")
    assert shown.startswith("One \\<measured\\> value.\n\n```cddl\nreading = {")
    assert "pub struct Reading {\n    pub celsius: Option<i8>,\n    pub state: ReadingState,\n}" in shown
    assert "pub enum ReadingState {\n    Ok,\n    Low,\n}" in shown

    editor.change("a.cddl", text + "broken = [")
    shown = await hover(editor, "a.cddl", "* read|ing")
    assert "measured" in shown and "pub struct" not in shown and "no errors" in shown


async def test_outline(editor: Editor) -> None:
    editor.open("a.cddl", "a = { x: [y: int], 1 => tstr }\nb = 1 / 2\nc = [")
    symbols = await editor.client.text_document_document_symbol_async(types.DocumentSymbolParams(editor.document("a.cddl")))
    assert [symbol.name for symbol in symbols] == ["a", "b", "c"]
    assert [symbol.kind for symbol in symbols[:2]] == [types.SymbolKind.Struct, types.SymbolKind.Enum]
    assert [(entry.name, len(entry.children)) for entry in symbols[0].children] == [("x", 1), ("1", 0)]
    assert editor.text_at("a.cddl", symbols[1].range) == "b = 1 / 2"


async def test_formatting_keeps_line_ends_and_leaves_broken_text(editor: Editor) -> None:
    editor.open("a.cddl", "a={\r\nx:int\r\n}")
    params = types.DocumentFormattingParams(editor.document("a.cddl"), types.FormattingOptions(2, True))
    assert editor.edited("a.cddl", await editor.client.text_document_formatting_async(params)) == "a = {\r\n  x: int\r\n}\r\n"
    editor.change("a.cddl", "a={")
    assert await editor.client.text_document_formatting_async(params) is None


async def test_quick_fixes_mend_the_schema(editor: Editor) -> None:
    editor.open("a.cddl", "head = { alg: 1 => int, name: string, kid: bstr .size 1..8 }")
    for remaining in [3, 2, 1]:
        first, *_ = await editor.diagnostics("a.cddl", remaining)
        params = types.CodeActionParams(editor.document("a.cddl"), first.range, types.CodeActionContext([first]))
        [action] = await editor.client.text_document_code_action_async(params)
        editor.change("a.cddl", editor.applied(action.edit)["a.cddl"])
    await editor.diagnostics("a.cddl", 0)
    assert editor.texts["a.cddl"] == "head = { &(alg: 1) => int, name: tstr, kid: bstr .size (1..8) }"
