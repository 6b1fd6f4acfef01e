"""What other systems and file systems do otherwise, by imitation."""

import errno
import gzip
import mmap
import os
import shutil
import stat
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import nx_succinct as nxs
from nx_succinct import cli
from nx_succinct.compression.limits import check_size
from nx_succinct.readwrite import atomic, child, files
from nx_succinct.readwrite.export import export
from nx_succinct.scratch import shelf
from nx_succinct.scratch.workspace import with_scratch
from tests.oracle import assert_same

posix = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX")
G = nx.path_graph(5)


@pytest.fixture
def path(tmp_path):
    nxs.save(nxs.from_edges([[0, 1]]), tmp_path / "g.nxs")
    return tmp_path / "g.nxs"


def failing(number):
    def call(*args, **kwargs):
        raise OSError(number, os.strerror(number))

    return call


def run(script, **options):
    command = [sys.executable, "-c", f"if True:{script}"]
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize(
    ("module", "name", "number"),
    [
        (os, "fsync", errno.EINVAL),
        (os, "fsync", errno.ENOTSUP),
        (os, "chmod", errno.EPERM),
        (mmap, "mmap", errno.ENODEV),
    ],
)
def test_a_file_system_that_lacks_a_call(module, name, number, path, monkeypatch):
    S = nxs.from_networkx(G)
    monkeypatch.setattr(module, name, failing(number))
    nxs.save(S, path)
    assert_same(nxs.load(path), G)


@posix
def test_a_private_file_is_never_open_to_others(path, monkeypatch):
    path.chmod(0o600)
    monkeypatch.setattr(os, "chmod", failing(errno.EPERM))
    with atomic.replacing(path) as file:
        assert stat.S_IMODE(os.fstat(file.fileno()).st_mode) == 0o600


def test_windows_waits_for_a_reader_of_the_old_file(path, monkeypatch):
    calls = [os.replace, failing(errno.EACCES), failing(errno.EACCES)]
    monkeypatch.setattr(atomic, "PAUSES", (0, 0))
    monkeypatch.setattr(os, "replace", lambda *paths: calls.pop()(*paths))
    nxs.save(nxs.from_networkx(G), path)
    assert_same(nxs.load(path), G)


def test_windows_neither_replaces_nor_deletes_what_is_read_only(path, monkeypatch):
    def unlink(file, unlink=Path.unlink):
        (unlink if file.stat().st_mode & stat.S_IWUSR else failing(errno.EACCES))(file)

    def replace(new, old):
        raise PermissionError(errno.EACCES, "Access is denied", new, None, old)

    path.chmod(0o444)
    monkeypatch.setattr(atomic, "PAUSES", ())
    monkeypatch.setattr(os, "replace", replace)
    monkeypatch.setattr(Path, "unlink", unlink)
    with pytest.raises(PermissionError) as caught:
        nxs.save(nxs.from_networkx(G), path)
    assert str(caught.value).endswith(f"Access is denied: {str(path)!r}")
    assert list(path.parent.iterdir()) == [path]
    assert len(nxs.load(path)) == 2


@posix
def test_macos_flushes_the_drive(path, monkeypatch):
    import fcntl

    S, asked = nxs.from_networkx(G), []
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(fcntl, "F_FULLFSYNC", 51, raising=False)
    monkeypatch.setattr(fcntl, "fcntl", lambda _, what: asked.append(what))
    nxs.save(S, path)
    assert asked == [51, 51]  # the file and its folder


@posix
def test_more_graphs_than_descriptors(path):
    script = f"""
        import resource, nx_succinct as nxs
        resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64))
        graphs = [nxs.load({str(path)!r}) for _ in range(100)]
        print(sum(map(len, graphs)))
    """
    assert run(script) == "200\n"


@posix
def test_export_to_a_pipe_by_its_name(path):
    script = f"""
        from nx_succinct.cli import main
        flags = ["-o", "/dev/stdout", "--force", "--format", "csv"]
        raise SystemExit(main(["export", {str(path)!r}, *flags]))
    """
    assert run(script).endswith("\n0,1\n")


def test_an_archive_has_the_name_of_its_content(tmp_path):
    export(nxs.from_networkx(G), tmp_path / "g.csv.gz", None, False)
    packed = (tmp_path / "g.csv.gz").read_bytes()
    assert packed[10:].startswith(b"g.csv\0")
    assert gzip.decompress(packed).endswith(b"3,4\n")


def test_a_broken_pipe_on_windows(path, tmp_path, monkeypatch, capsys):
    def chunks(err):
        raise err
        yield

    failures, cut = [], OSError(errno.EINVAL, "Invalid argument")
    with open(tmp_path / "out", "w") as out, monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, "stdout", out)
        patch.setattr(cli, "_print_nodes", failing(errno.EINVAL))
        assert cli.main(["neighbors", str(path), "0"]) == 141
        for err in cut, (bad_name := OSError(errno.EINVAL, "Invalid argument", "a?b")):
            with open(os.devnull, "wb") as pipe:
                child._feed(chunks(err), pipe, failures)
    assert (failures, capsys.readouterr().err) == ([bad_name], "")


@posix
def test_a_block_that_takes_several_reads(tmp_path, monkeypatch):
    pread = os.pread
    monkeypatch.setattr(os, "pread", lambda f, count, at: pread(f, min(count, 50), at))
    monkeypatch.setattr(shelf, "KEPT", -1)
    blocks = ["a" * 999, "b" * 999]
    assert with_scratch(tmp_path, lambda: list(shelf.Shelf(blocks))) == blocks


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.graph", "2 1\n2\nx\n"),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 1\nx y\n"),
        ("g.off", "OFF\n1 1 0\nx y z\n"),
        ("g.graphml", "<graphml><graph><<<"),
    ],
)
def test_a_refused_file_is_closed(name, text, tmp_path, monkeypatch):
    """Or on Windows it could not be corrected for as long as the traceback is kept."""
    opened = []

    def noting(*args):
        opened.append(open(*args))  # noqa: SIM115
        return opened[-1]

    monkeypatch.setattr(files, "open", noting, raising=False)
    (tmp_path / name).write_text(text)
    with pytest.raises(nxs.FormatError) as kept:
        nxs.read(tmp_path / name)
    assert name in str(kept.value)
    assert {file.closed for file in opened} == {True}


CLAIMING = """
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef MACOS
#define __APPLE__
#undef O_TMPFILE
typedef struct { int flags, mode; off_t offset, length, taken; } fstore_t;
enum { F_ALLOCATEALL, F_PEOFPOSMODE };
#define fcntl(...) ((errno = ANSWER) ? -1 : 0)
#else
#define posix_fallocate(file, at, nbytes) (ANSWER ? ANSWER : ftruncate(file, nbytes))
#endif
#include "files.h"

int main(int count, char **words) {
    const size_t nbytes = 200001;
    char *start = nxs_map_file(words[1], nbytes);
    if (!start) return errno;
    start[nbytes - 2] = 1;
    return nxs_leave_file(start, nbytes) || start[nbytes - 2] != 1 || start[nbytes - 1];
}
"""


@pytest.mark.skipif(
    sys.platform != "linux" or not shutil.which("cc"), reason="needs cc"
)
@pytest.mark.parametrize("system", ["LINUX", "MACOS"])
@pytest.mark.parametrize("answer", [0, errno.ENOTSUP, errno.ENOSPC])
def test_scratch_where_room_cannot_be_reserved(system, answer, tmp_path):
    headers = Path(shelf.__file__).parent
    if not (headers / "files.h").exists():
        pytest.skip("a wheel has no headers")
    flags = [f"-D{system}", f"-DANSWER={answer}", f"-I{headers}", "-xc", "-"]
    program = tmp_path / "claim"
    subprocess.run(["cc", *flags, "-o", program], input=CLAIMING.encode(), check=True)
    status = subprocess.run([program, tmp_path]).returncode
    assert status == (answer if answer == errno.ENOSPC else 0)
    assert list(tmp_path.iterdir()) == [program]


@posix
def test_a_system_that_does_not_tell_its_memory(monkeypatch):
    pages = {"SC_PAGE_SIZE": 16384, "SC_PHYS_PAGES": 2**16}
    monkeypatch.setattr(os, "sysconf", pages.__getitem__)
    with pytest.raises(MemoryError, match=r"this machine has 1$"):
        check_size(10**8, 0)
    pages["SC_PHYS_PAGES"] = -1
    check_size(10**8, 0)
    del pages["SC_PHYS_PAGES"]
    monkeypatch.setattr(os, "sysconf_names", pages)
    check_size(10**8, 0)


def test_int64_is_saved_under_one_name_everywhere(tmp_path):
    """On Windows it is the same type as `longlong`."""
    script = """
        import numpy as np
        np.int64, np.uint64 = np.longlong, np.ulonglong
        from nx_succinct.columns.choose import TYPE_NAMES
        from nx_succinct.readwrite.nxs.serialiser import _description
        for kind in np.int64, np.uint64:
            print(TYPE_NAMES[kind], _description(np.dtype(kind)))
    """
    assert run(script).split() == ["numpy.int64", "<i8", "numpy.uint64", "<u8"]
    S = nxs.from_edges([[0, 1]])
    kinds = [np.dtype(letter).type for letter in np.typecodes["AllInteger"]]
    S.graph["numbers"] = [kind(1) for kind in kinds]
    nxs.save(S, tmp_path / "g.nxs")
    assert list(map(type, nxs.load(tmp_path / "g.nxs").graph["numbers"])) == kinds


@pytest.mark.parametrize("method", ["spawn", "forkserver"][: 1 + (os.name == "posix")])
def test_a_script_starts_workers_afresh(method, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(f"""
import multiprocessing, networkx as nx
def work(G):
    return type(G).__name__, type(nx.Graph()).__name__, nx.diameter(G)
if __name__ == "__main__":
    with multiprocessing.get_context({method!r}).Pool(1) as pool:
        print(*pool.apply(work, (nx.path_graph(9),)))
""")
    command = [sys.executable, "-m", "nx_succinct", "run", script]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("SuccinctGraph SuccinctGraph 8\n", "")
