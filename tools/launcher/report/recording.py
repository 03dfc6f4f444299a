"""Gathers what a program's report needs, as it runs: its events, their culprits and its film."""

from __future__ import annotations

import array
import base64
import zlib
from typing import Any

from launcher.guest import programs, standard_input
from launcher.guest.link import Stream
from launcher.guest.machine import Host
from launcher.output.terminal import printable
from launcher.profile import recorder
from launcher.profile.names import Names
from launcher.profile.recorder import Data, Site
from launcher.report.page import packed

BOOT = ["events=1", "film=1", recorder.BOOT]
MOST_EVENTS = 5_000_000
MOST_PICTURES = 3000
MOST_FILM_BYTES = 16 << 20
QUICKLY = 1  # a level of deflate


class Events:
    """Takes the stream in pieces of any size, and keeps the first `most` lines."""

    def __init__(self, most: int = MOST_EVENTS) -> None:
        self.most, self.count = most, 0
        self.deflater = zlib.compressobj(QUICKLY)
        self.deflated = bytearray()

    def add(self, text: bytes) -> None:
        if self.count < self.most:
            self.deflated += self.deflater.compress(text)
        self.count += text.count(b"\n")

    def data(self) -> dict[str, Any]:
        return {"events": base64.b64encode(self.deflated + self.deflater.flush()).decode(),
                "eventsKept": min(self.count, self.most), "eventsInAll": self.count}


def evenly_spaced(pictures: list[bytes]) -> list[bytes]:
    """The kernel takes more of a run's start than of its end. This keeps the one that shows each of
    so many moments, and the last."""
    most = min(MOST_PICTURES, MOST_FILM_BYTES // max(map(len, pictures)))
    if len(pictures) <= most:
        return pictures
    times = [int(each[:each.index(b",")].removeprefix(b'{"time":')) for each in pictures]
    moments = [time * most // (times[-1] + 1) for time in times]
    return [picture for picture, moment, before in zip(pictures[:-1], moments, [-1, *moments])
            if moment > before] + pictures[-1:]


class Recording:
    def __init__(self, job: programs.Job) -> None:
        self.events, self.film = Events(), bytearray()
        self.recorder = recorder.Recorder(job, self.add_fault)
        self.sites: dict[Site, int] = {}
        self.datas: dict[Data, int] = {}
        self.culprits = array.array("I")

    def host(self) -> Host:
        host = self.recorder.host()
        return host._replace(read_input=standard_input.read, sinks={
            **host.sinks, Stream.EVENTS: self.events.add, Stream.FILM: self.film.extend})

    def add_fault(self, site: Site, data: Data) -> None:
        if len(self.culprits) < 2 * MOST_EVENTS:
            self.culprits.extend((self.sites.setdefault(site, len(self.sites)),
                                  self.datas.setdefault(data, len(self.datas))))

    def data(self) -> dict[str, Any]:
        names = Names(self.sites, self.datas)
        lines = map(names.lines.__getitem__, self.sites)
        return {**self.events.data(), "culprits": packed(self.culprits.tobytes(), QUICKLY),
                "lines": [printable(f"{line}  {line.text}") for line in lines],
                "dataNames": [printable(names.of_data(data)) for data in self.datas],
                "nameNotes": list(map(printable, names.notes())),
                "film": packed(b"\n".join(evenly_spaced(bytes(self.film).splitlines())), QUICKLY)}
