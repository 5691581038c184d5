"""What the robot and its unpacking process say to each other."""

from typing import IO, TypeVar

from msgspec import Struct, msgpack

from robot.formats.model import Finding

Message = TypeVar("Message")
_SIZE_BYTES = 8
# The limit counts processor time. By the clock, a busy machine gets this much more; then the failure is the machine's.
WAIT_BEYOND_LIMIT_SECONDS = 30


class Job(Struct):
    name: str
    data: bytes


class Part(Struct):
    """One thing found in a container: a text, a picture, or a finding."""

    name: str
    text: bytes = b""
    pictured: bool = False  # it is or holds a picture, so a person may find a log where the robot does not
    finding: Finding | None = None


def failed(name: str, cause: str) -> Finding:
    """A failure of ours or of the machine, which is no verdict on the file."""
    return Finding("unpack-failed", "error", name, values={"cause": cause}, for_judges=True)


def send(pipe: IO[bytes], message: Job | Part | None) -> None:
    body = msgpack.encode(message)
    pipe.write(len(body).to_bytes(_SIZE_BYTES))
    pipe.write(body)
    pipe.flush()


def receive(pipe: IO[bytes], kind: type[Message]) -> Message | None:
    """The next message; None ends the answer to a job. Raises EOFError when the other side is gone."""
    size = int.from_bytes(pipe.read(_SIZE_BYTES))
    body = pipe.read(size)
    if not size or len(body) < size:
        raise EOFError
    return None if body == msgpack.encode(None) else msgpack.decode(body, type=kind)
