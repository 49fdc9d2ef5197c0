#!/usr/bin/env python3
"""Measures how long `cddl lsp` takes to answer an edit: edit_latency.py COMMAND SCHEMA [FLAG...]

COMMAND is a release build of `cddl`, and the flags are passed on to it. The time is from sending the new text until
the diagnostics for it have arrived, so the machine should be otherwise idle.
"""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

TRIES = 40

Message = dict[str, Any]


class Server:
    def __init__(self, command: list[str]) -> None:
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def send(self, method: str, params: Message | None, **more: int) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.process.stdin.flush()

    def wait_for(self, is_wanted: Callable[[Message], bool]) -> Message:
        while header := self.process.stdout.readline():
            self.process.stdout.readline()
            message = json.loads(self.process.stdout.read(int(header.split(b":")[1])))
            if is_wanted(message):
                return message
        sys.exit("the server has ended")

    def ask(self, method: str, params: Message | None) -> Any:
        self.send(method, params, id=1)
        return self.wait_for(lambda message: "id" in message)["result"]


def report(title: str, action: Callable[[], object]) -> None:
    times = []
    for _ in range(TRIES):
        start = time.perf_counter()
        action()
        times.append(1000 * (time.perf_counter() - start))
    print(f"{title:32} median {statistics.median(times):6.1f} ms   slowest {max(times):6.1f} ms")


def main(command: str, schema: str, *flags: str) -> None:
    uri, text, version = Path(schema).resolve().as_uri(), Path(schema).read_text(encoding="utf-8") + "\n", 0
    server = Server([command, "lsp", *flags])
    server.ask("initialize", {"capabilities": {}})
    server.send("textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": "cddl", "version": 0, "text": text}})

    def edit(rule: str, has_errors: bool) -> None:
        nonlocal version
        version += 1
        document = {"uri": uri, "version": version}
        server.send("textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": text + rule}]})
        published = server.wait_for(lambda message: document.items() <= message.get("params", {}).items())
        if has_errors != any(each["severity"] == 1 for each in published["params"]["diagnostics"]):
            sys.exit("the schema has errors of its own")

    report("an edit with mistakes", lambda: edit("just-typed = { a: => tsrt", True))
    report("an edit that compiles", lambda: edit(f"just-typed = {{ a: {version} }}", False))
    at = {"textDocument": {"uri": uri}, "position": {"line": text.count("\n"), "character": 2}}
    report("hover", lambda: server.ask("textDocument/hover", at))
    report("completion", lambda: server.ask("textDocument/completion", at))
    report("references", lambda: server.ask("textDocument/references", {**at, "context": {"includeDeclaration": True}}))
    server.ask("shutdown", None)
    server.send("exit", None)
    server.process.wait()


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
