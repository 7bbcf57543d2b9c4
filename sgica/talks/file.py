"""A talk's file: a title, and for each scene a link and the lecturer's words."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, get_args

from sgica.drawing.bundle import asset
from sgica.features.lessons.catalogue import lessons
from sgica.features.lessons.tour import written_steps
from sgica.features.player.scene_file import Record, read_scene_file
from sgica.runs.link import Link, StageView, link_from
from sgica.runs.scenario import OPENING
from sgica.wording import listing

# drawing/web/my_talk.js keeps a talk within the same limits as it is made.
MOST_SCENES = 60
MOST_LETTERS = 600  # of a scene's text
LONGEST_TITLE = 120
MOST_BYTES = 10**6  # of the file

UNTITLED = "My talk"
PAGES = ("home", "unmix", *get_args(StageView), "lessons")


class Scene(NamedTuple):
    link: str  # as the lecturer gave it
    text: str


class Talk(NamedTuple):
    title: str
    scenes: tuple[Scene, ...]

    def for_browser(self) -> Record:
        return {"title": self.title, "scenes": [scene._asdict() for scene in self.scenes]}


class Place(NamedTuple):
    page: str
    link: Link


def demo() -> Talk:
    return read_talk(asset("talks/demo.toml"))


def open_talk(path: Path) -> Talk:
    with path.open("rb") as file:
        content = file.read(MOST_BYTES + 1)
    with blaming(str(path)):
        _check_size(content)
        try:
            text = content.decode("utf-8-sig")
        except UnicodeDecodeError:
            raise ValueError("it is not text in UTF-8") from None
        return read_talk(text)


def read_talk(text: str) -> Talk:
    """Whatever cannot be used raises a ValueError, which names its scene."""
    _check_size(text.encode(errors="replace"))
    content = read_scene_file(text)
    _check_keys(content, ("title", "scene"))
    title = _text_of(content, "title", LONGEST_TITLE).strip() or UNTITLED
    written = content.get("scene")
    if not written or not isinstance(written, list):
        raise ValueError("it has no scene: begin each with the line [[scene]]")
    if len(written) > MOST_SCENES:
        raise ValueError(f"it has {len(written)} scenes, and a talk may have {MOST_SCENES}")
    return Talk(title, tuple(_scene(number, each) for number, each in enumerate(written, 1)))


def place_of(address: str) -> Place:
    """The page and the link of an address from the app, of "page?query", or of Home's query."""
    address = address.strip()
    is_query = "?" not in address and "/" not in address and "=" in address
    path, _, query = f"?{address}".partition("?") if is_query else address.partition("?")
    is_bare_host = "//" in path and path.count("/") == 2
    page = "home" if is_bare_host else path.rpartition("/")[2] or "home"
    if page not in PAGES:
        raise ValueError(f"its page must be one of {listing(PAGES, most=10)}, not {page[:40]!r}")
    link = link_from(query) if query else Link(OPENING)
    if link.view.own:
        raise ValueError("its link is of someone's own data, which a link does not include")
    if page == "lessons":
        _check_place_in_lessons(link)
    return Place(page, link)


@contextmanager
def blaming(part: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{part}: {error}") from None


def _scene(number: int, written: Any) -> Scene:
    with blaming(f"scene {number}"):
        if not isinstance(written, dict):
            raise ValueError("it must be a table, with a link and a text")
        _check_keys(written, Scene._fields)
        if not (link := _text_of(written, "link", MOST_BYTES)).strip():
            raise ValueError("it has no link")
        place_of(link)
        return Scene(link, _text_of(written, "text", MOST_LETTERS))


def _check_place_in_lessons(link: Link) -> None:
    view = link.view
    if view.talk:
        raise ValueError("its link is of a whole talk, and not of one picture")
    if view.lesson is None:
        if view.tour and view.tour not in written_steps():
            raise ValueError(f"the tour has no step {view.tour[:40]!r}")
        return
    if view.lesson > len(lessons()):
        raise ValueError(f"lesson must be at most {len(lessons())}, not {view.lesson}")
    lesson = lessons()[view.lesson - 1]
    for name, most in (("dial", len(lesson.settings) - 1), ("scene", len(lesson.scene))):
        if (link[name] or 0) > most:
            raise ValueError(f"{name} must be at most {most} in this lesson, not {link[name]}")


def _check_size(content: bytes) -> None:
    if len(content) > MOST_BYTES:
        raise ValueError(f"a talk's file may have {MOST_BYTES // 10**6} MB at most")


def _check_keys(table: Record, known: tuple[str, ...]) -> None:
    if unknown := sorted(table.keys() - set(known)):
        raise ValueError(f"it has no use for {unknown[0][:40]!r}, only for {listing(known)}")


def _text_of(table: Record, key: str, most: int) -> str:
    text = table.get(key, "")
    if not isinstance(text, str):
        raise ValueError(f"its {key} must be text, in quotes")
    if len(text) > most:
        raise ValueError(f"its {key} has {len(text):,} characters, and may have {most}")
    return text
