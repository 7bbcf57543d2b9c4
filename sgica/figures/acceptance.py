"""The test that a column must pass, beside the truth about that column."""

from sgica.events import ColumnVerified
from sgica.figures import style
from sgica.figures.style import Spec
from sgica.runs.scene import Scene
from sgica.views import palette

# The share of a block's nonzeros up to which each test accepts.
_LIMITS = {"sparser": (1.0, "the paper's test"), "half": (0.5, "the half test")}


def counts_figure(scene: Scene, height: int) -> Spec:
    """One column's block, before and after ââᵀ is subtracted."""
    verified = scene.attempt.find(ColumnVerified)
    assert verified is not None and scene.diagnosis is not None
    colour = palette.CLEAN if scene.diagnosis.right else palette.CONTAMINATED
    fate = "accepted" if scene.attempt.accepted else "rejected"
    counts = [verified.before, verified.after]
    bars: Spec = {
        "type": "bar",
        "x": [0, 1],
        "y": counts,
        "text": [f"{count:,.0f}" for count in counts],
        "textposition": "outside",
        "marker": {"color": [palette.MUTED, colour]},
        "hoverinfo": "skip",
        "showlegend": False,
    }
    share, name = _LIMITS[scene.started.test]
    limit = style.line([-0.5, 1.5], [share * verified.before] * 2, name, palette.INK, 1.3, "dash")
    return style.figure(
        [bars, limit],
        title="Nonzeros in the block",
        height=height,
        xaxis=style.axis(
            tickvals=[0, 1],
            ticktext=["before", f"after:<br><b>{fate}</b>"],
            zeroline=False,
            tickangle=0,
        ),
        yaxis=style.axis(range=[0, 1.12 * max(counts)]),
        showlegend=True,
        legend=style.LEGEND_ABOVE,
        margin={"l": 36, "r": 6, "t": 52, "b": 42},
    )
