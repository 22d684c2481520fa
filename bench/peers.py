"""The implementations that are compared. To add one, add an entry and write its twins in programs/."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Peer:
    name: str
    extension: str  # of its programs; a benchmark that has no such file goes without this peer
    build: tuple[str, ...]  # {source} and {executable} are filled in; it runs in a folder of its own
    arguments: tuple[str, ...] = ()  # for the built program


def lazuli(path: str) -> Peer:
    return Peer("Lazuli", ".lml", (path, "build", "{source}", "-o", "{executable}"))


RIVALS = (
    Peer("GHC -O2", ".hs", ("ghc", "-O2", "-rtsopts", "-outputdir", ".", "{source}", "-o", "{executable}")),
)
