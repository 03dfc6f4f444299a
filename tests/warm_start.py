"""Runs the faultline command in a fork of a Python that has already started.

Starting Python is most of the time of a short command. The server, which is this file as a script,
imports only the standard library and launcher/cli.py, as every command does first. Each fork then
has its own environment, folder and pipes, imports the rest, and exits as the command would.
"""

import atexit
import contextlib
import functools
import gc
import importlib
import io
import json
import os
import select
import signal
import socket
import subprocess
import sys
import threading
import time
from pathlib import Path

TOOLS = Path(__file__).resolve().parents[1] / "tools"
READ_AT_START = "PYTHON", "LC_", "LANG"  # these variables cannot be changed in a fork
LONGEST_REQUEST = 100_000
USUAL_MODULES = "ctypes", "encodings.latin_1", "shlex", "struct", "unicodedata"


def serve(port):
    """Returns only in a fork, with the words of its command."""
    while True:
        request, pipes, _, _ = socket.recv_fds(port, LONGEST_REQUEST, 2)
        if not request:
            sys.exit()
        pid = os.fork()
        for standard, pipe in enumerate(pipes, 1):
            if not pid:
                os.dup2(pipe, standard)
            os.close(pipe)
        if not pid:
            port.close()
            words, folder, environment = json.loads(request)
            os.chdir(folder)
            os.environ.clear()
            os.environ.update(environment)
            return words
        port.send(b"%d" % pid)
        port.send(b"%d" % os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))


@functools.cache
def server(_variables):
    """Our port to the one for these values of READ_AT_START. It ends as we do."""
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    with theirs:
        process = subprocess.Popen(
            [TOOLS / "faultline", "--python", __file__, str(theirs.fileno())],
            pass_fds=[theirs.fileno()], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.PIPE)
    atexit.register(process.communicate)
    atexit.register(ours.close)
    return ours


def read_to_the_end(pipes, patience):
    """What each brings, as text, within `patience` seconds."""
    deadline = time.monotonic() + patience
    heard, still_open = {pipe: io.BytesIO() for pipe in pipes}, list(pipes)
    while still_open:
        ready = select.select(still_open, [], [], max(deadline - time.monotonic(), 0))[0]
        if not ready or time.monotonic() > deadline:
            raise TimeoutError(f"the command took more than {patience} s")
        for pipe in ready:
            if not heard[pipe].write(os.read(pipe, 1 << 16)):
                still_open.remove(pipe)
    return [io.TextIOWrapper(io.BytesIO(heard[pipe].getvalue())).read() for pipe in pipes]


def run(words, folder, patience):
    """A CompletedProcess; or None, and nothing is run, if this needs a real start."""
    words = [str(word) for word in words]
    environment = {name: value for name, value in os.environ.items()
                   if name != "PYTHONDONTWRITEBYTECODE"}  # as tools/faultline has it
    request = json.dumps([words, os.path.abspath(folder), environment]).encode()
    if (sys.platform != "linux" or len(request) > LONGEST_REQUEST
            or threading.current_thread() is not threading.main_thread()):
        return None
    port = server(frozenset(item for item in environment.items()
                            if item[0].startswith(READ_AT_START)))
    ours, theirs = zip(os.pipe(), os.pipe())
    socket.send_fds(port, [request], theirs)
    for pipe in theirs:
        os.close(pipe)
    pid = int(port.recv(20))
    try:
        output = read_to_the_end(ours, patience)
    except BaseException:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
        raise
    finally:
        for pipe in ours:
            os.close(pipe)
        status = int(port.recv(20))
    return subprocess.CompletedProcess(["faultline", *words], status, *output)


if __name__ == "__main__":
    sys.path[0] = str(TOOLS)
    from launcher.cli import main

    for module in USUAL_MODULES:
        importlib.import_module(module)
    gc.freeze()  # or each fork would copy every page of ours as it collects garbage
    sys.exit(main(serve(socket.socket(fileno=int(sys.argv[1])))))
