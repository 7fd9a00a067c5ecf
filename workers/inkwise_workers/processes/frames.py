"""A message between a page process and its parent: a length, then a pickle."""

import pickle
import struct
from typing import Any, BinaryIO

_LENGTH = struct.Struct("!Q")


def encode_frame(message: object) -> bytes:
    body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return _LENGTH.pack(len(body)) + body


def is_whole_frame(data: bytearray) -> bool:
    return len(data) >= _LENGTH.size and len(data) >= _LENGTH.size + _LENGTH.unpack_from(data)[0]


def decode_frame(frame: bytes | bytearray) -> Any:
    return pickle.loads(memoryview(frame)[_LENGTH.size :])


def read_frame(stream: BinaryIO) -> bytes:
    """Reads one frame. It is empty at the end of the stream."""
    head = stream.read(_LENGTH.size)
    return head and head + stream.read(_LENGTH.unpack(head)[0])
