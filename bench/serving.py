"""A server with made-up data, for the benchmarks that need one."""
import contextlib
import subprocess
import sys
import tempfile
import urllib.parse
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

PEOPLE = 20000
TOWNS = 100


class Server(NamedTuple):
    process: int
    address: str


def write_data(path: Path) -> None:
    with path.open("w") as file:
        file.write("@prefix : <http://example.org/> .\n"
                   ":Student <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Person .\n")
        for i in range(PEOPLE):
            file.write(f':p{i} a :Student ; :name "Name {i}" ; :town :t{i % TOWNS} .\n')


@contextlib.contextmanager
def serving(tertium: str) -> Iterator[Server]:
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder) / "people.ttl"
        write_data(data)
        command = [tertium, "serve", str(data), "--listen", "127.0.0.1:0"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
            try:
                assert server.stderr
                line = server.stderr.readline()
                if not line.startswith("listening on"):
                    sys.exit(f"the server did not start: {line}")
                yield Server(server.pid, urllib.parse.urlsplit(line.split()[-1]).netloc)
            finally:
                server.terminate()
    if server.returncode:
        sys.exit(f"the server ended with status {server.returncode}")
