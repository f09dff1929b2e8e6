"""Runs `gearhouse serve` as a user does."""

import re
import signal
import subprocess
from contextlib import contextmanager

from tests.helpers import command


@contextmanager
def served(workspace, *flags):
    """Gives the server's address."""
    arguments = command("serve", "--port", 0, "--no-browser", "--workspace", workspace, *flags)
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as server:
        try:
            greeting = server.stderr.readline()
            assert "http://" in greeting, greeting + server.stderr.read()
            yield re.search(r"http://[^/]+", greeting)[0]
        finally:
            server.send_signal(signal.SIGINT)
            said = server.communicate(timeout=60)[1]
        assert "Traceback" not in said, said
