"""The one way to Markdown: every call of Streamlit gets a constant, or text that was made safe."""

import ast
from pathlib import Path

ROOT = Path(__file__).parents[2]

# Streamlit's functions whose first argument is Markdown. So is `help`, and some show options in it.
SHOW_OPTIONS = {"pills", "radio", "segmented_control", "select_slider"}
READ_MARKDOWN = SHOW_OPTIONS | {
    *("badge", "caption", "error", "header", "info", "markdown", "metric", "spinner", "status"),
    *("subheader", "success", "table", "tabs", "title", "toast", "warning", "write", "button"),
    *("checkbox", "download_button", "expander", "file_uploader", "link_button", "multiselect"),
    *("number_input", "popover", "selectbox", "slider", "text_area", "text_input", "toggle"),
}
SECOND_ARGUMENT = {"progress": "text", "page_link": "label"}
MAKE_SAFE = {"literal", "notice", "own_words"}  # in sgica/ui/text.py


def is_safe(node):
    """Whether an expression holds only constants, numbers, and text that was made safe."""
    match node:
        case None | ast.Constant():
            return True
        case ast.Name(id=name):
            return name.isupper() or name in MAKE_SAFE
        case ast.Attribute(value=owner, attr=name):
            return name.isupper() or name in MAKE_SAFE or is_safe(owner)
        case ast.FormattedValue(format_spec=ast.JoinedStr(values=[ast.Constant(value=spec)])):
            return spec[-1] in ",dfg%" or is_safe(node.value)
        case ast.FormattedValue(value=part) | ast.Subscript(value=part) | ast.Lambda(body=part):
            return is_safe(part)
        case ast.JoinedStr(values=parts) | ast.Tuple(elts=parts) | ast.List(elts=parts):
            return all(map(is_safe, parts))
        case ast.BinOp(left=a, right=b) | ast.IfExp(body=a, orelse=b):
            return is_safe(a) and is_safe(b)
        case ast.GeneratorExp(elt=part) | ast.ListComp(elt=part):
            return is_safe(part)
        case ast.Call(func=ast.Name(id="map"), args=[part, _]):
            return is_safe(part)
        case ast.Call(func=ast.Attribute(value=ast.Constant(), attr="join"), args=[parts]):
            return is_safe(parts)
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name)):
            return name in MAKE_SAFE
    return False


def markdown_arguments(name, call):
    named = {keyword.arg: keyword.value for keyword in call.keywords}
    first, second = [*call.args, None, None][:2]
    if name in SECOND_ARGUMENT:
        return [second, named.get(SECOND_ARGUMENT[name])]
    options = named.get("format_func", named.get("options", second))
    more = [named.get(key) for key in ("label", "body", "help", "captions")]
    return [first, *more, options if name in SHOW_OPTIONS else None]


def either_of(node):
    return (node.body, node.orelse) if isinstance(node, ast.IfExp) else ()


def unsafe_lines(source):
    nodes = list(ast.walk(ast.parse(source)))
    calls = {
        function: call
        for call in nodes
        if isinstance(call, ast.Call)
        for function in (call.func, *either_of(call.func))
    }
    for node in nodes:
        if isinstance(node, ast.Attribute) and node.attr in READ_MARKDOWN | SECOND_ARGUMENT.keys():
            owner = ast.unparse(node.value)
            if node not in calls:
                if owner == "st":  # under another name, its calls could not be checked
                    yield node.lineno
            elif owner not in ("text", "markup"):  # those make HTML, and escape it
                arguments = markdown_arguments(node.attr, calls[node])
                yield from (argument.lineno for argument in arguments if not is_safe(argument))


def test_the_check_tells_safe_calls_from_unsafe_ones():
    source = """st.info(f"{count:,} of {MOST}: {text.literal(reason)}")
st.info(reason)
slot.error(f"It failed: {error}")
st.radio("Pick", labels)
st.button("Go", help="  ".join(notes))
box = st.success
st.progress(0.5, name)
st.radio("Pick", labels, format_func=text.literal)"""
    assert sorted(unsafe_lines(source)) == [2, 3, 4, 5, 6, 7]


def test_whatever_is_computed_goes_through_literal_or_is_declared_the_apps_own_words():
    files = [*ROOT.glob("sgica/**/*.py"), *ROOT.glob("pages/*.py")]
    sources = {file.relative_to(ROOT): file.read_text("utf-8") for file in files}
    unsafe = [
        f"{file}:{line}"
        for file, source in sources.items()
        if "import streamlit" in source
        for line in unsafe_lines(source)
    ]
    assert unsafe == []
