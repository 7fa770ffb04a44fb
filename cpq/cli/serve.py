"""`cpq serve`: starts the server and its workers."""

import gc
import multiprocessing
import os
import socket
import sys
from contextlib import suppress
from functools import partial
from pkgutil import resolve_name
from threading import Thread

import click
from flask import Flask
from granian import Granian
from granian.constants import Interfaces
from granian.log import LogLevels

from cpq import demos
from cpq.cli.instance import opened_instance
from cpq.errors import ConflictError
from cpq.store.accounts import login_tokens, users
from cpq.store.db import engines
from cpq.store.db.database import db
from cpq.store.instance import SetupError
from cpq.store.projects import drafts, versions
from cpq.web import create_app
from cpq.web.audit_runs import MAX_RUNS
from cpq.web.server.gateway import Gateway

# More would only queue for the GIL. Audits wait in some.
_THREADS = min(8, 2 * (os.cpu_count() or 1) + 1) + MAX_RUNS
_LOG_IS_LEFT = (
    "Warning: recent writes may still be in {0}-wal, as the database is in use or cannot be "
    'written to. Do not copy {0} alone: use "cpq backup".'
)


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True)
@click.option("--port", default=8000, show_default=True, type=click.IntRange(1, 65535))
@click.option("--workers", default=1, show_default=True, type=click.IntRange(1), metavar="N")
@click.option(
    "--threads",
    default=_THREADS,
    show_default=True,
    type=click.IntRange(1, 14),
    metavar="N",
    help="In each worker. 1 prices fastest, but any long request then holds up the others.",
)
@click.option("--demo", is_flag=True, help="Publish the demo products that are not there yet.")
def serve(host: str, port: int, workers: int, threads: int, demo: bool) -> None:
    """Bring the database up to date, then serve."""
    address = _free_address(host, port)
    shown_host = "localhost" if host in ("0.0.0.0", "::") else host
    base = f"http://[{shown_host}]:{port}" if ":" in shown_host else f"http://{shown_host}:{port}"
    with opened_instance():
        engine = db.engine
        links = {"Builder": f"{base}/"}
        if not users.an_owner_has_a_password():
            links = {
                "Sign in to the builder (once)": base + login_tokens.link_path(users.first_owner())
            }
        if demo:
            links |= {name: f"{base}/c/{key}" for key, name in _publish_demos().items()}
            links["Demo shop"] = f"{base}/shop"
    links["API reference"] = f"{base}/docs"

    click.echo(f"cpq is serving at {base} (Ctrl+C stops it)\n")
    for name, link in links.items():
        click.echo(f"  {name:<{max(map(len, links))}}  {link}")
    click.echo()
    try:
        run_server("cpq.cli.serve:worker_app", address, port, workers, threads)
    finally:
        # Here, as a worker may have been killed, and by now none is left to write.
        if not engines.checkpoint(engine):
            click.echo(_LOG_IS_LEFT.format(engine.url.database), err=True)


def run_server(
    factory: str, address: str, port: int, workers: int = 1, threads: int = _THREADS
) -> None:
    Granian(
        factory,
        interface=Interfaces.ASGINL,
        address=address,
        port=port,
        workers=workers,
        respawn_failed_workers=True,
        workers_kill_timeout=5,
        websockets=False,
        log_level=LogLevels.warning,
    ).serve(target_loader=partial(_gateway, threads))


def _gateway(threads: int, factory: str) -> Gateway:
    return Gateway(resolve_name(factory)(), threads)


def worker_app() -> Flask:
    Thread(target=_end_with_parent, daemon=True).start()
    app = create_app()
    gc.freeze()  # or each full collection stops the worker to go through every library again
    return app


def _end_with_parent() -> None:
    """Stop this worker when `cpq serve` is killed, or it would keep the port."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _free_address(host: str, port: int) -> str:
    """Return the host's address if its port is free, as granian would silently share one."""
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        family, *_, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        with socket.socket(family) as probe:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, sys.platform != "win32")
            probe.bind(address)
    except OSError as error:
        message = f"Cannot listen on {host}:{port}: {error.strerror}. Try another --port or --host."
        raise SetupError(message) from None
    return str(address[0])


def _publish_demos() -> dict[str, str]:
    """Publish the demos that are missing, and return the names of all by id."""
    names = {}
    for demo_id in demos.IDS:
        project = demos.load(demo_id)
        names[demo_id] = project.model.name
        with suppress(ConflictError):
            drafts.create(project)
            versions.publish(demo_id)
    return names
