"""`serve`."""

import socket
import webbrowser
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from threading import Thread

import click

from gearhouse.warehouse.errors import InputError

from .options import password_option, workspace_option
from .output import tell

_NEEDED = ("fastapi", "uvicorn", "python_multipart", "ruamel.yaml")


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=8765, metavar="N", help="Default: 8765. 0 takes any.")
@click.option("--host", default="127.0.0.1", metavar="ADDRESS", help="Any but this machine's own needs --read-only.")
@click.option("--no-browser", is_flag=True, help="Do not open the first page.")
@click.option("--read-only", is_flag=True, help="Show and answer, but change nothing.")
@password_option
@workspace_option
def serve(port: int, host: str, no_browser: bool, read_only: bool, password: str | None, workspace: Path) -> None:
    """Review catalogues and select units in a browser, and answer other tools over HTTP."""
    if not all(find_spec(name.partition(".")[0]) and find_spec(name) for name in _NEEDED):
        raise InputError('`serve` needs the extra `web`: pip install "gearhouse[web]"')
    import uvicorn

    from ..web.app import create_app
    from ..web.guards import is_loopback

    if not (is_loopback(host) or read_only):
        raise InputError(f"--host {host} lets other machines in, so it needs --read-only: gearhouse signs nobody in.")
    app = create_app(workspace, host, read_only, password)
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise InputError(f"cannot listen on {host}, port {port}: {error.strerror}. Try another --port.") from None
    name = "localhost" if host in ("0.0.0.0", "::", "") else f"[{host}]" if ":" in host else host
    address = f"http://{name}:{listener.getsockname()[1]}/"
    tell(f"gearhouse is at {address}  Press Ctrl-C to stop it.")
    if not no_browser:
        Thread(target=webbrowser.open, args=[address], daemon=True).start()
    with listener, suppress(KeyboardInterrupt):
        uvicorn.Server(uvicorn.Config(app, log_level="warning", proxy_headers=False, ws="none")).run([listener])
