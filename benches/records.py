"""The files that the benchmarks read, made from a folder of .mrc.gz files."""

import gzip
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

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


def copied(source: Path, target: Path, copies: int) -> Path:
    """A synthetic catalogue: each copy has its own ids, names and titles."""
    template = b"".join(map(marked, source.read_bytes().split(b"\x1d")[:-1]))
    with target.open("wb") as out:
        for copy in range(copies):
            word = b"q%c%c" % (ord("z") - copy // 10, ord("a") + copy % 10)
            out.write(template.replace(MARK, word))
    return target


class Extreme(NamedTuple):
    """An input that could take quadratic time, and a plain one to compare it with."""

    name: str
    path: Path
    plain_name: str
    plain: Path


def record(number: int, *fields: str) -> str:
    lines = ["=LDR  00000nam a2200000 i 4500", f"=001  {number}", *fields]
    return "\n".join(lines) + "\n\n"


def book(number: int) -> str:
    return record(number, f"=100  1\\$aAuthor {number}", f"=245  10$aTitle {number}")


def editions(count: int) -> str:
    same = ["=100  1\\$aKivi, Aleksis", "=245  10$aKullervo"]
    return "".join(
        record(n, *same, f"=260  \\\\$bPress {n},$c{1900 + n % 100}") for n in range(count)
    )


def on_one_subject(count: int) -> str:
    return "".join(book(n).rstrip() + "\n=650  \\0$aWater\n\n" for n in range(count))


def with_fields(count: int) -> str:
    kinds = [
        "=500  \\\\$aNote {}",
        "=650  \\0$aTopic {}",
        "=700  1\\$aPerson {}",
        "=740  02$aPart {}",
    ]
    return record(1, "=245  10$aTitle", *(kinds[n % 4].format(n) for n in range(count)))


def extremes(folder: Path) -> Iterator[Extreme]:
    def written(name: str, text: str) -> Path:
        (folder / name).write_text(text)
        return folder / name

    (folder / "files").mkdir()
    books = [book(number) for number in range(40_000)]
    for number, text in enumerate(books):
        written(f"files/{number}.mrk", text)
    yield Extreme("40,000 files", folder / "files", "one file", written("one.mrk", "".join(books)))
    makers: list[tuple[str, int, Callable[[int], str]]] = [
        ("editions of one work", 40_000, editions),
        ("works on one subject", 100_000, on_one_subject),
        ("fields in one record", 10_000, with_fields),
    ]
    for name, count, make in makers:
        whole = written("whole.mrk", make(count))
        quarter = written("quarter.mrk", make(count // 4))
        yield Extreme(f"{count:,} {name}", whole, "a quarter of them", quarter)
