"""The files that the benchmarks read, made from a folder of .mrc.gz files."""

import gzip
import re
from pathlib import Path

# Every copy has a word of this length here, so one directory serves them all.
MARK = b"\x01\x01\x01"
NAMES_AND_TITLES = re.compile(rb"1[013][01]|24[05]|[678][013][01]|490")
NUMBERS = re.compile(rb"010|035|02[02]")


def unpack(files: list[Path], target: Path) -> Path:
    with target.open("wb") as plain:
        for file in files:
            plain.write(gzip.decompress(file.read_bytes()))
    return target


def marked(record: bytes) -> bytes:
    head, *fields = record.split(b"\x1e")[:-1]
    directory, data = b"", b""
    for at, field in zip(range(24, len(head), 12), fields, strict=True):
        tag = head[at : at + 3]
        if tag == b"001":
            field += MARK
        elif NAMES_AND_TITLES.fullmatch(tag) or NUMBERS.fullmatch(tag):
            field = re.sub(rb"\x1f[at0]\w*[^\x1f]*?(?=[ .,:;/=]*(\x1f|$))", rb"\g<0>" + MARK, field)
        field = re.sub(rb"\x1fw[^\x1f]*", rb"\g<0>" + MARK, field) + b"\x1e"
        directory += b"%s%04d%05d" % (tag, len(field), len(data))
        data += field
    start = 24 + len(directory) + 1
    leader = b"%05d%s%05d%s" % (start + len(data) + 1, head[5:12], start, head[17:24])
    return leader + directory + b"\x1e" + data + b"\x1d"


def tenfold(source: Path, target: Path) -> Path:
    """A synthetic catalogue: ten copies, each with its own ids, names and titles."""
    template = b"".join(map(marked, source.read_bytes().split(b"\x1d")[:-1]))
    with target.open("wb") as out:
        for letter in b"abcdefghij":
            out.write(template.replace(MARK, b"qz%c" % letter))
    return target
