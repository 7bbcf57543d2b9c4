"""`sgica site` refuses before it works, and never costs a folder what was in it."""

import errno
import json
from pathlib import Path

import pytest

from sgica.files import sole_writer
from sgica.site.folder import MANIFEST, write_folder
from tests.cli.test_serve import exit_message

OLD = {"index.html": b"old", "run-1.html": b"old run"}
NEW = {"index.html": b"new", "unmix.html": b"new page"}


def contents(folder):
    return {
        str(path.relative_to(folder)): path.is_file() and path.read_bytes()
        for path in folder.rglob("*")
    }


@pytest.fixture
def earlier(tmp_path):
    """A site, in a checkout that has files of its own."""
    write_folder(tmp_path, OLD)
    (tmp_path / ".git").mkdir()
    (tmp_path / ".git/HEAD").write_text("gh-pages")
    (tmp_path / "CNAME").write_text("course.example")
    return tmp_path


@pytest.fixture(autouse=True)
def _failing_work(monkeypatch):
    def make_pages(*_):
        raise ValueError("the work began")

    monkeypatch.setattr("sgica.features.workbench.site._home_pages", make_pages)


def test_a_new_site_replaces_the_earlier_one_and_nothing_else(earlier):
    write_folder(earlier, NEW)
    after = contents(earlier)
    assert json.loads(after.pop(MANIFEST))["files"] == sorted(NEW)
    assert after == NEW | {".git": False, ".git/HEAD": b"gh-pages", "CNAME": b"course.example"}


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"index.html": "mine"}, "did not write it"),
        ({".hidden": ""}, "did not write it"),
        ({MANIFEST: "{}", "index.html": "mine"}, "not a site's manifest"),
        ({MANIFEST: '{"format": "sgica-site", "version": 1}'}, "lists no files"),
        ({MANIFEST: '{"format": "sgica-site", "version": 99, "files": []}'}, "a newer sgica"),
    ],
)
def test_another_folder_is_refused(tmp_path, capsys, files, cause):
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    before = contents(tmp_path)
    assert cause in exit_message(capsys, "site", str(tmp_path))
    assert contents(tmp_path) == before


def test_what_cannot_be_a_folder_is_refused(tmp_path, capsys):
    (tmp_path / "file").write_text("mine")
    (tmp_path / "locked").mkdir(mode=0o555)
    before = contents(tmp_path)
    assert "not a folder" in exit_message(capsys, "site", str(tmp_path / "file"))
    assert "does not exist" in exit_message(capsys, "site", str(tmp_path / "file/site"))
    assert "read-only" in exit_message(capsys, "site", str(tmp_path / "locked"))
    assert "read-only" in exit_message(capsys, "site", str(tmp_path / "locked/a/b"))
    assert "name is empty" in exit_message(capsys, "site", "")
    assert contents(tmp_path) == before


def test_a_file_of_someone_elses_is_not_replaced_by_a_new_page(earlier):
    (earlier / "unmix.html").write_text("mine")
    before = contents(earlier)
    with pytest.raises(ValueError, match=r"did not write .*unmix\.html"):
        write_folder(earlier, NEW)
    assert contents(earlier) == before


def test_a_manifest_speaks_only_for_its_own_folder(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    (tmp_path / "site").mkdir()
    manifest = {"format": "sgica-site", "version": 1, "files": ["../notes.txt"]}
    (tmp_path / "site" / MANIFEST).write_text(json.dumps(manifest))
    write_folder(tmp_path / "site", NEW)
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_work_that_fails_leaves_all_as_it_was(earlier, capsys):
    before = contents(earlier)
    for folder in (earlier, earlier / "new/folder"):
        assert "the work began" in exit_message(capsys, "site", str(folder))
    assert contents(earlier) == before


@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
@pytest.mark.parametrize("operation", ["write_bytes", "replace"])
@pytest.mark.parametrize("successes", range(len(NEW) + 1))
@pytest.mark.parametrize("where", [".", "new/folder"])
def test_a_fault_at_any_write_leaves_all_as_it_was(
    earlier, monkeypatch, fault, operation, successes, where
):
    before, real, calls = contents(earlier), getattr(Path, operation), []

    def faulty(*arguments):
        calls.append(arguments)
        if len(calls) == successes + 1:
            raise fault
        return real(*arguments)

    monkeypatch.setattr(Path, operation, faulty)
    with pytest.raises(type(fault)):
        write_folder(earlier / where, NEW)
    assert contents(earlier) == before


def test_the_draft_of_a_killed_build_is_cleared(tmp_path):
    (tmp_path / ".sgica-draft/new").mkdir(parents=True)
    write_folder(tmp_path, NEW)
    assert contents(tmp_path).keys() == {MANIFEST, *NEW}


def test_two_builds_do_not_write_at_once(earlier):
    with sole_writer(earlier / MANIFEST), pytest.raises(OSError, match="another sgica process"):
        write_folder(earlier, NEW)
    assert (earlier / "index.html").read_bytes() == OLD["index.html"]


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ("r=banana", "banana"),
        ("r=80&theta=7", "theta"),
        ("r=80&sigma=1", "sigma"),
        ("r=80&v=99", "99"),
        ("own=1", "own data"),
        ("", "must name a run"),
        ("banana", "must name a run"),
        ("r=", "must name a run"),
        ("course/r=80", "must name a run"),
        ("http://localhost:8501/", "must name a run"),
    ],
)
def test_a_bad_link_is_refused_by_its_place(tmp_path, capsys, link, cause):
    message = exit_message(capsys, "site", str(tmp_path / "site"), "--link=r=20", f"--link={link}")
    assert "--link number 2" in message
    assert cause in message
    assert contents(tmp_path) == {}
