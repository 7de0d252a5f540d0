"""Malformed messages get errors, and the server lives. These go over the bare pipe, as no client would send them."""

import json
import os
import subprocess
import sys

import pytest
from lsp_client import LOCFAULTS, PATIENCE
from lsp_programs import SHIPPING

HOVER = {"textDocument": {"uri": "file:///Nowhere.java"}, "position": {"line": 99, "character": 99}}


class Pipe:
    def __init__(self, process):
        self.process = process

    def send(self, message):
        body = message if isinstance(message, bytes) else json.dumps(message).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def ask(self, message):
        self.send(message)
        size = int(self.process.stdout.readline().partition(b":")[2])
        while self.process.stdout.readline().strip():
            pass
        return json.loads(self.process.stdout.read(size))


def request(method, params=None):
    return {"jsonrpc": "2.0", "id": 7, "method": method, "params": params}


def command(name, *arguments):
    return request("workspace/executeCommand", {"command": name, "arguments": arguments})


@pytest.fixture
def pipe():
    with subprocess.Popen([LOCFAULTS, "serve"], stdin=-1, stdout=-1, stderr=-1) as process:
        yield Pipe(process)
        process.kill()
        assert process.stderr.read() == b""


def test_each_malformed_request_gets_its_error(pipe):
    assert pipe.ask(request("textDocument/hover", HOVER))["error"]["code"] == -32002
    assert "result" in pipe.ask(request("initialize", {"capabilities": {}, "initializationOptions": 3}))
    pipe.send({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": 3}})
    pipe.send({"jsonrpc": "2.0", "method": "$/cancelRequest", "params": {"id": 404}})

    for message, number, code in [
        (b"{not json", None, -32700),
        (b'"\xff"', None, -32700),
        (b"[" * 50_000, None, -32700),
        ([], None, -32600),
        ({"id": 7}, 7, -32600),
        ({"jsonrpc": "2.0", "id": 7, "method": 3}, 7, -32600),
        (request("textDocument/hover", HOVER) | {"jsonrpc": "1.0"}, 7, -32600),
        (request("initialize", {"capabilities": {}}), 7, -32600),
        (request("no/such/method", {}), 7, -32601),
        ({"jsonrpc": "2.0", "id": 7, "method": "no/such/method"}, 7, -32601),
        (request("textDocument/hover"), 7, -32602),
        (request("textDocument/hover", HOVER | {"position": {"line": -1, "character": "x"}}), 7, -32602),
        (command("locfaults.nothing", {}), 7, -32602),
        (command("locfaults.localizeFault"), 7, -32602),
        (command("locfaults.localizeFault", {"uri": 3}), 7, -32602),
        (command("locfaults.lookDeeper", {"uri": "file:///A.java", "line": "3"}), 7, -32602),
        (command("locfaults.localizeFault", {"uri": "file:///Closed.java"}), 7, -32803),
        (command("locfaults.applyFix", {"id": "made up"}), 7, -32803),
    ]:
        answer = pipe.ask(message)
        assert (answer["id"], answer["error"]["code"]) == (number, code), str(message)[:100]

    assert pipe.ask(request("textDocument/hover", HOVER))["result"] is None
    assert pipe.ask(request("shutdown"))["result"] is None
    assert pipe.ask(request("textDocument/hover", HOVER))["error"]["code"] == -32600
    pipe.send({"jsonrpc": "2.0", "method": "exit"})
    assert pipe.process.wait(PATIENCE) == 0


@pytest.mark.skipif(os.name == "nt", reason="there the server goes by the pipe alone")
def test_the_server_follows_an_editor_whose_pipe_stays_open(pipe):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as editor:
        pipe.ask(request("initialize", {"capabilities": {}, "processId": editor.pid}))
        pipe.ask(request("textDocument/hover", HOVER))
        editor.kill()
    assert pipe.process.wait(PATIENCE) == 1


def test_values_of_a_newer_protocol_are_passed_over(pipe):
    capabilities = {
        "general": {"positionEncodings": ["utf-7", "utf-8"]},
        "workspace": {"workspaceEdit": {"resourceOperations": ["create", "copy"], "failureHandling": "retry"}},
        "textDocument": {
            "hover": {"contentFormat": ["asciidoc", "markdown"]},
            "completion": {"completionItemKind": {"valueSet": [1, 99]}, "insertTextMode": 9},
            "publishDiagnostics": {"tagSupport": {"valueSet": [1, 3]}},
        },
    }
    answer = pipe.ask(request("initialize", {"capabilities": capabilities, "trace": "compact"}))
    assert answer["result"]["capabilities"]["positionEncoding"] == "utf-8"
    assert pipe.ask(request("textDocument/hover", HOVER))["result"] is None


@pytest.mark.parametrize("hovers", [0, 1, 5])
def test_the_server_leaves_quietly_if_its_input_closes_while_a_worker_starts(pipe, tmp_path, hovers):
    pipe.ask(request("initialize", {"capabilities": {}}))
    item = {"uri": (tmp_path / "Shipping.java").as_uri(), "languageId": "java", "version": 1, "text": SHIPPING}
    pipe.send({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": item}})
    for _ in range(hovers):
        pipe.send(request("textDocument/hover", HOVER))
    pipe.process.stdin.close()
    assert pipe.process.wait(PATIENCE) == 1
