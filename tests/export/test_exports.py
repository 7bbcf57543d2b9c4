import io
import re
import runpy
import stat
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image, ImageSequence

import sgica
from sgica.cli import main
from sgica.export import animation, slide
from sgica.export.formats import FORMATS, Export
from sgica.files import write_whole
from sgica.runs.link import Link, View, link_from
from sgica.runs.run import run_scenario
from sgica.runs.saved import run_from_bytes
from sgica.wording import PAPER, PAPER_URL
from tests.drawing.pixels import assert_bar_over_letter

OWN = Link(view=View(own=True))
LINKS = [
    "method=auto&s=12&theta=0.5",
    "method=rotation",
    "seed=232",
    "draw=nested&order=4&test=half",
    "mixing=3x2.eNp7wWzzjQEIGBl2cAMAF4oC4g&n=inf",
    "method=refined&n=inf",
    "sources=laplace&n=5000&c=0.4&moves=33,39,-2,1;1,2",
]


def run_of(link):
    return run_scenario(link_from(link).scenario, 60)


def export(path, link="seed=232"):
    main(["export", str(path), "--link", f"http://localhost/cones?{link}"])
    return path


@pytest.mark.parametrize("link", LINKS)
def test_the_script_and_the_trace_reproduce_the_run(link, tmp_path):
    expected = run_of(link).result.mixing
    script = runpy.run_path(str(export(tmp_path / "run.py", link)))
    assert np.array_equal(script["result"].mixing, expected)
    assert np.array_equal(
        sgica.load_trace(export(tmp_path / "run.jsonl", link)).mixing_at(-1), expected
    )


def test_the_default_player_is_one_small_file(tmp_path):
    page = export(tmp_path / "run.html").read_text(encoding="utf-8")
    assert len(page) < 2_000_000
    fetched = re.findall(r'(?:src=|href=|url\(|\nimport .*from )"?(?!"?data:|#)([^ ">]+)', page)
    assert fetched == [PAPER_URL]


@pytest.fixture
def gif_of(monkeypatch):
    """The frames of some steps of a run, as arrays, with only their colour: 0 is white or grey."""

    def frames(run, steps):
        monkeypatch.setattr(animation, "frame_steps", lambda _: steps)
        with Image.open(io.BytesIO(animation.animation(run))) as gif:
            pixels = [np.array(image.convert("RGB"), int) for image in ImageSequence.Iterator(gif)]
        return [np.ptp(image[slide.TOP : slide.TOP + 250], axis=2) for image in pixels]

    return frames


@pytest.mark.parametrize("method", ["paper", "refined"])
def test_the_animation_moves(method, gif_of):
    run = run_of(f"r=30&s=3&theta=0.3&n=inf&noise=0&method={method}").without_truth
    accepted = [attempt.last_step for attempt in run.trace.attempts if attempt.accepted]
    assert {0, *accepted, len(run.trace) - 1} <= set(animation.frame_steps(run))
    frames = gif_of(run, [0, accepted[0], len(run.trace) - 1])
    residual, estimate = ([image[:, part].sum() for image in frames] for part in np.s_[:420, 840:])
    assert residual[0] > 20 * residual[2]
    assert estimate[2] > 1.5 * estimate[1] > 20 * estimate[0]


def test_the_animation_of_a_rotation_thins_out(gif_of):
    run = run_of("r=60&s=8&theta=0.3&n=inf&method=rotation").without_truth
    assert animation.frame_steps(run) == list(range(len(run.trace)))
    dense, sparse = ((image[:, :450] > 30).sum() for image in gif_of(run, [2, len(run.trace) - 3]))
    assert dense > 1.7 * sparse > 0


@pytest.mark.parametrize(
    ("link", "credit"),
    [
        ("method=paper", "one call of SCIP"),
        ("method=refined", "refines SCIP"),
        ("method=auto", "refines SCIP"),
        ("method=auto&s=12&theta=0.5", "dense case"),
        ("method=rotation&theta=1e-9", "dense case"),
    ],
)
def test_exports_cite_the_paper_and_carry_the_doubts(link, credit, monkeypatch):
    run = run_of(link)
    run = replace(run, truth=replace(run.truth, doubts=("Is <b> a column?",)))
    page = FORMATS[".html"].make(Export(run, OWN, None)).decode()
    assert all(part in page for part in (credit, PAPER, PAPER_URL, "Is &lt;b&gt; a column?"))

    drawn = []
    monkeypatch.setattr(animation, "frame_steps", lambda _: [len(run.trace) - 1])
    monkeypatch.setattr(
        animation, "slide", lambda *arguments: drawn.append(arguments) or slide.slide(*arguments)
    )
    assert FORMATS[".gif"].make(Export(run, OWN, None)).startswith(b"GIF")
    ((_, _, caption, foot),) = drawn
    assert "Is <b> a column?" in caption[-1]
    assert credit in foot
    assert PAPER in foot


def test_the_animation_sets_the_bar_over_sigma():
    image = slide.slide("", [slide.Panel("", 1, lambda _: None)], ["Σ̄"], "")
    assert_bar_over_letter(image.crop((0, image.height - 100, 100, image.height)))


def test_a_trace_with_a_line_missing_is_refused(tmp_path):
    lines = export(tmp_path / "run.jsonl").read_bytes().splitlines(keepends=True)
    assert run_from_bytes(b"".join(lines), 60)[0].result.attempts == 6
    for gone in range(len(lines)):
        with pytest.raises(ValueError, match=r"trace|line"):
            run_from_bytes(b"".join(lines[:gone] + lines[gone + 1 :]), 60)


@pytest.mark.parametrize(
    ("name", "link", "cause"), [("a.pdf", "r=9", "must end in"), ("a.py", "r=0", "r must be")]
)
def test_a_bad_request_exits_with_its_cause(name, link, cause, tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        export(tmp_path / name, link)
    assert cause in capsys.readouterr().err
    assert not (tmp_path / name).exists()


def test_writing_follows_a_link_keeps_the_mode_and_loses_nothing(tmp_path):
    file, link = tmp_path / "file", tmp_path / "link"
    file.touch(0o600)
    link.symlink_to(file)
    write_whole(link, [b"new"])
    with pytest.raises(ZeroDivisionError):
        write_whole(link, (bytes(1 // n) for n in (1, 0)))
    assert (file.read_bytes(), stat.S_IMODE(file.stat().st_mode)) == (b"new", 0o600)
    assert link.is_symlink()
    assert len(list(tmp_path.iterdir())) == 2
