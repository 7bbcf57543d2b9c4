"""Controls whose edits Python must work out, heard in order with the changes of the address.

Streamlit's own controls send their whole state with every rerun. On a page that redraws by
itself, an old value of theirs cannot be told from a new gesture.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from sgica.drawing.bundle import asset
from sgica.ui.components import Widget, mount
from sgica.ui.session import session

FORM = Widget("form", "ui/web/form.js", css=asset("ui/web/form.css"))


class Field(NamedTuple):
    """A checkbox if its value is a bool, a menu if it has options, and else a box for text."""

    label: str
    value: str | bool
    edit: Callable[[Any], None]  # It is given the new value.
    options: Mapping[str, str] | None = None  # each value's name
    placeholder: str = ""
    disabled: bool = False

    def for_browser(self) -> dict[str, Any]:
        return {name: part for name, part in self._asdict().items() if name != "edit"}

    def accepts(self, value: object) -> bool:
        is_offered = self.options is None or value in list(self.options)
        return type(value) is type(self.value) and is_offered and not self.disabled


def show_form(key: str, *rows: Sequence[Field]) -> None:
    by_label = {field.label: field for row in rows for field in row}

    def hear(message: dict[str, Any]) -> None:
        # The edit may be of a field that an earlier edit has since removed.
        if (field := by_label.get(message["label"])) and field.accepts(message["value"]):
            field.edit(message["value"])

    shown = [[field.for_browser() for field in row] for row in rows]
    # With the count of changes, the data are new after every edit, even one that was refused.
    mount(FORM, {"form": key, "rows": shown, "heard": session().heard}, key=key, on_message=hear)
