"""QEMU's monitor, which tells what the guest cannot. It speaks QMP: a JSON object on each line."""

from __future__ import annotations

import json
import os
import re
from typing import Any

from launcher.guest import qemu
from launcher.host import scratch


class Monitor:
    """The machine waits before its first instruction, so that no event is missed. It also waits
    when it shuts down, so that its registers can be read."""

    def __init__(self, machine: qemu.Qemu) -> None:
        self.machine, self.port = machine, machine.port("-qmp")
        self.unread = b""
        self.has_reset = False  # which only a triple fault makes it do
        self.registers: dict[str, str] = {}  # as they were then, in hexadecimal
        self.stays_for_debugger = True
        machine.arguments += ["-S", "-no-shutdown"]
        self.ask("qmp_capabilities")

    def ask(self, command: str, arguments: dict[str, str] = {}) -> None:
        """The answer comes to `listen`, marked with the command's name."""
        request = {"execute": command, "arguments": arguments, "id": command}
        qemu.send(self.port, json.dumps(request).encode())

    def start_machine(self) -> None:
        """For when no debugger will."""
        self.stays_for_debugger = False
        self.ask("cont")

    def listen(self) -> bool:
        """Deals with what QEMU has said. False once it has gone."""
        said = qemu.receive(self.port)
        *lines, self.unread = (self.unread + said).split(b"\n")
        for line in lines:
            self.take(json.loads(line))
        return bool(said)

    def take(self, message: dict[str, Any]) -> None:
        event, reason = message.get("event"), message.get("data", {}).get("reason")
        if event == "BLOCK_IO_ERROR" and reason in map(os.strerror, scratch.NO_ROOM):
            if self.machine.way.in_memory:
                raise MemoryError
            raise scratch.Full(self.machine.place)
        if event == "SHUTDOWN" and reason == "guest-reset":
            self.has_reset = True
            self.ask("human-monitor-command", {"command-line": "info registers"})
        elif event == "SHUTDOWN" and reason == "guest-shutdown":  # an older QEMU exits by itself
            self.ask("quit")
        elif message.get("id") == "human-monitor-command":
            self.registers = dict(re.findall(r"(\w+)=(\w+)", message["return"]))
            if not self.stays_for_debugger:
                self.ask("quit")
