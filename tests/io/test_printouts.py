"""A matrix as statistics programs and journals print it."""

import re
from itertools import combinations, combinations_with_replacement, permutations, product

import numpy as np
import pandas as pd
import pytest

from tests.io.files import LABELS, SIGMA, R, cells, notes, read, refusal, text, xlsx

SPACED = tuple(f"Item {i + 1}" for i in range(15))
LONG = tuple(f"satisfaction_{i}" for i in range(15))
SEPARATORS = [",", ";", "\t", "xlsx"]


def saved(rows, separator):
    if separator == "xlsx":
        return xlsx(Sheet=rows)
    if separator == " ":
        return "\n".join(" ".join(filter(None, row)) for row in rows)
    if separator == ";":
        rows = [[re.sub(r"\.(?=\d)", ",", cell) for cell in row] for row in rows]
    return text(rows, separator)


def starred(value, digits=3):
    return f"{value:.{digits}f}".replace("0.", ".") + ("**" if abs(value) > 0.3 else "")


def check(content, n=None, labels=LABELS, digits=3, expected=R, **options):
    data = read(content, **options)
    assert (data.kind != "samples", data.labels, data.n) == (True, tuple(labels), n)
    np.testing.assert_allclose(data.covariance, expected, atol=0.51 * 10.0**-digits, rtol=0)
    assert not [warning for warning in data.warnings if "semidefinite" not in warning]
    return data


def spss(words=("Pearson Correlation", "Sig. (2-tailed)", "N"), columns=range(15), lead=()):
    rows = [[*("" for _ in lead), "", "", *(LABELS[j] for j in columns)]]
    for i, label in enumerate(LABELS):
        layers = (
            ["1" if i == j else starred(R[i, j]) for j in columns],
            ["" if i == j else "<.001" if R[i, j] else ".981" for j in columns],
            [str(2000 - (i != j) * (i + j)) for j in columns],
        )
        for k, (word, layer) in enumerate(zip(words, layers, strict=False)):
            group = lead if i == k == 0 else ["" for _ in lead]
            rows.append([*group, "" if k else label, word, *layer])
    return rows


@pytest.mark.parametrize("separator", [*SEPARATORS, " "])
def test_spss_output(separator):
    footnote = ["**. Correlation is significant at the 0.01 level (2-tailed)."]
    words = ("Pearson", "Sig.", "N") if separator == " " else spss.__defaults__[0]
    check(saved([["Correlations"], *spss(words), footnote], separator), n=1973)


STACKED = {
    "German": (spss(("Korrelation nach Pearson", "Signifikanz (2-seitig)", "N")), 1973),
    "Spearman": (spss(("Correlation Coefficient", "Sig.", "N"), lead=["Spearman's rho"]), 1973),
    "listwise": ([*spss(("Pearson Correlation", "Sig.")), ["c. Listwise N=1850"]], 1850),
    "in parts": ([*spss(columns=range(8)), ["Correlations"], *spss(columns=range(8, 15))], 1973),
    "by statistic": (
        [["", "", *LABELS]]
        + [["" if i else "Correlation", *row] for i, row in enumerate(cells(R, None, LABELS))]
        + [["" if i else "Sig.", *row] for i, row in enumerate(cells(R * 0, None, LABELS))],
        None,
    ),
    "JASP": (
        [["Variable", "", *LABELS]]
        + [
            row
            for i, label in enumerate(LABELS)
            for row in (
                [f"{i + 1}. {label}", "n", *["640"] * i, "—"],
                ["", "Pearson's r", *map(starred, R[i, :i]), "—"],
                ["", "p-value", *["< .001"] * i, "—"],
            )
        ],
        640,
    ),
}


@pytest.mark.parametrize("name", STACKED)
def test_several_rows_a_variable(name):
    check(*STACKED[name])


def test_spss_output_pasted_with_spaces():
    check(saved(spss(), " "), n=1973)


def test_two_groups_are_not_one_matrix():
    assert "more than one matrix" in read(spss() + spss()[1:]).warnings[0]


@pytest.mark.parametrize("separator", SEPARATORS)
@pytest.mark.parametrize("corner", [("ROWTYPE_", "VARNAME_"), ("_TYPE_", "_NAME_")])
@pytest.mark.parametrize(("kind", "matrix"), [("CORR", R), ("COV", SIGMA)])
def test_a_matrix_file(separator, corner, kind, matrix):
    rows = [[*corner, *LABELS], ["MEAN", "", *["3.5"] * 15], ["STDDEV", "", *["1.25"] * 15]]
    rows += [["N", label, *["500"] * 14, str(480 + i)] for i, label in enumerate(LABELS)]
    rows += [[kind, *row] for row in cells(matrix, None, LABELS, ".6f")]
    check(saved(rows, separator), 480, digits=6, expected=matrix)


def test_a_matrix_file_of_two_groups():
    body = [["CORR", *row] for row in cells(R, None, LABELS)]
    assert "30 rows of the type CORR" in refusal([["ROWTYPE_", "VARNAME_", *LABELS], *body * 2])


PAIRS = {
    "upper": list(combinations(range(15), 2)),
    "lower": [(i, j) for i in range(15) for j in range(i)],
    "with the diagonal": list(combinations_with_replacement(range(15), 2)),
    "both ways": list(permutations(range(15), 2)),
    "all": list(product(range(15), repeat=2)),
    "melted": [(j, i) for i, j in product(range(15), repeat=2)],
}


@pytest.mark.parametrize("pairs", PAIRS)
@pytest.mark.parametrize("header", ["x,y,r", "Var1,Var2,Freq", None])
def test_the_long_form(pairs, header):
    rows = [[LABELS[i], LABELS[j], f"{R[i, j]:.3f}"] for i, j in PAIRS[pairs]]
    check([header.split(","), *rows] if header else rows)


@pytest.mark.parametrize("separator", SEPARATORS)
def test_the_long_form_with_tests_and_an_index(separator):
    rows = [["", "X", "Y", "method", "n", "p-unc", "estimate", "CI_low"]]
    for k, (i, j) in enumerate(PAIRS["upper"]):
        rows += [[str(k), LABELS[i], LABELS[j], "pearson", str(300 + k), "0.01"]]
        rows[-1] += [f"{R[i, j]:.3f}", f"{R[i, j] - 0.1:.2f}"]
    check(saved(rows, separator), 300)


def test_the_long_form_of_covariances_by_index():
    rows = [[str(i + 1), str(j + 1), f"{SIGMA[i, j]:.3f}"] for i, j in PAIRS["with the diagonal"]]
    check([["i", "j", "value"], *rows], labels=map(str, range(1, 16)), expected=SIGMA)


def test_the_long_form_must_hold_each_pair_once():
    rows = [["a", "b", "r"], *([LABELS[i], LABELS[j], R[i, j]] for i, j in PAIRS["upper"])]
    assert "no entry for (“ch13”, “ch14”)" in refusal(rows[:-1])
    assert "“ch0” and “ch1” have 2 rows" in refusal([*rows, rows[1]])


def test_matches_between_teams_are_samples():
    goals = np.random.default_rng(0).poisson(3, size=(210, 3))
    rows = [[LABELS[i], LABELS[j], *g] for (i, j), g in zip(PAIRS["both ways"], goals, strict=True)]
    assert read([["home", "away", "goals", "corners", "cards"], *rows]).kind == "samples"


def stata(width, labels=LABELS, matrix=R, extra=()):
    lines = []
    for start in range(0, 15, width):
        names = [name if len(name) < 9 else f"{name[:6]}~{name[-1]}" for name in labels]
        lines += [
            "",
            " " * 13 + "|" + "".join(f"{name:>9}" for name in names[start : start + width]),
        ]
        lines += ["-" * 13 + "+" + "-" * 9 * width]
        for i in range(start, 15):
            row = matrix[i, start : min(i + 1, start + width)]
            lines += [f"{labels[i]:>12} |" + "".join(f"{value:9.4f}" for value in row)]
            lines += [" " * 13 + "|" + f"{cell:>9}" * len(row) for cell in extra]
    return "\n".join(lines)


@pytest.mark.parametrize("width", [2, 4, 7, 14, 15])
@pytest.mark.parametrize("labels", [LABELS, LONG])
def test_stata(width, labels):
    check(". correlate ch*\n(obs=12,345)\n" + stata(width, labels), 12345, labels, digits=4)


def test_statas_other_forms():
    check("(obs=74)\n" + stata(7, matrix=SIGMA), 74, digits=4, expected=SIGMA)
    check(stata(7, extra=["0.0312", "640", ""]), 640, digits=4)
    means = "".join(f"{name:>12} |  3.{i}1  1.{i}2  1  7\n" for i, name in enumerate(LABELS))
    check("(obs=90)\n Variable | Mean Std. dev. Min Max\n----+----\n" + means + stata(7), 90)


def printed(width, rows=LABELS, columns=LABELS, matrix=R, prefix=""):
    lines = []
    for start in range(0, len(columns), width):
        lines += [" " * 8 + "".join(f"{name:>10}" for name in columns[start : start + width])]
        for label, row in zip(rows, matrix, strict=True):
            shown = ("" if np.isnan(x) else f"{x:.4f}" for x in row[start : start + width])
            lines += [f"{label:<8}" + "".join(f"{cell:>10}" for cell in shown)]
    return "".join(f"{prefix}{line}\n" for line in lines)


@pytest.mark.parametrize("width", [2, 5, 7, 13, 15])
@pytest.mark.parametrize("labels", [LABELS, SPACED])
def test_r(width, labels):
    check(printed(width, labels, labels), labels=labels, digits=4)


def test_rs_other_forms():
    check("> cov(x)\n" + printed(6, matrix=SIGMA), expected=SIGMA)
    check(printed(6, prefix="## "))
    rows, columns = [f"[{i},]" for i in range(1, 16)], [f"[,{i}]" for i in range(1, 16)]
    check(printed(6, rows, columns), labels=rows)
    for width in (6, 15):
        check(f"{printed(width)}\nn= 320\n\nP\n{printed(width, matrix=R * 0)}", 320)
        check(f"Correlation matrix\n{printed(width)}Sample Size\n[1] 320\n", 320)
        below = np.where(np.tri(15, k=-1, dtype=bool), R, np.nan)
        check(printed(width, LABELS[1:], LABELS[:-1], below[1:, :-1]))


@pytest.mark.parametrize("labels", [LABELS, range(15)])
@pytest.mark.parametrize("width", [50, 80, 130])
def test_pandas(labels, width):
    content = pd.DataFrame(R, labels, labels).to_string(line_width=width)
    check(content, labels=map(str, labels), digits=6)


def test_a_printout_that_is_cut_off():
    assert "15 rows and 14 columns" in refusal(printed(7, columns=LABELS[:14], matrix=R[:, :14]))


def journal(diagonal="", label="{i}. {name}", column="{i}", count=14, upper=False, before=2):
    extras, stats = ["M", "SD"][:before], ["3.52", "1.10"][:before]
    header = [*["Variable"] * (1 + label.count("|")), *extras]
    rows = [header + [column.format(i=j + 1) for j in range(count)]]
    for i, name in enumerate(LABELS):
        entries = [starred(R[i, j], 2) if (j > i) == upper else "" for j in range(15)]
        entries[i] = diagonal
        rows += [[*label.format(i=i + 1, name=name).split("|"), *stats, *entries[:count]]]
    return rows


JOURNALS = {
    "no diagonal": journal(),
    "dashes": journal("—", count=15),
    "ones": journal("1.00", count=15),
    "reliabilities in brackets": journal("(.85)", count=15),
    "bare reliabilities": journal(".85", count=15),
    "upper": journal("–", count=15, upper=True),
    "brackets": journal(label="({i}) {name}", column="({i})"),
    "points": journal("-", column="{i}."),
    "numbers apart": journal(label="{i}|{name}"),
    "no numbers": journal(label="{name}"),
    "no means": journal(before=0),
    "means below": [*journal("—", count=15, before=0), ["M", *["3.5"] * 15], ["SD", *[".9"] * 15]],
    "a section": [*journal()[:7], ["Outcomes"], *journal()[7:]],
}


@pytest.mark.parametrize("separator", [*SEPARATORS, " "])
@pytest.mark.parametrize("name", JOURNALS)
def test_a_journals_table(name, separator):
    footnote = ["Note. N = 1,204. *p < .05. **p < .01."]
    check(saved([["Table 2"], *JOURNALS[name], footnote], separator), 1204, digits=2)


def test_a_journals_further_habits():
    rows = journal()
    check(
        [row[:11] for row in rows] + [row[:1] + row[11:] for row in rows[:1] + rows[9:]], digits=2
    )
    intervals = [[row, ["", "", "", *["[.10, .90]"] * i]] for i, row in enumerate(rows[1:])]
    check([rows[0], *(row for both in intervals for row in both)], digits=2)
    check(text(rows).replace("**", "a").replace("-", "−"), digits=2)
    check([[*row, "250" if i else "n"] for i, row in enumerate(rows)], 250, digits=2)
    assert "At line 3, “.8z” is not a number" in refusal(text(rows).replace(".82**", ".8z", 1))


def test_reliabilities_under_named_columns():
    rows = cells(np.where(np.tri(15, dtype=bool), R, np.nan), LABELS, LABELS, ".3f")
    assert "reliabilities" in notes(check(text(rows).replace("1.000", "(.81)")))


@pytest.mark.parametrize("diagonal", [0, -0.0, 1e-16, np.nan])
@pytest.mark.parametrize("shape", [np.copy, np.tril, np.triu])
@pytest.mark.parametrize("labels", [LABELS, None])
def test_a_diagonal_of_zeros_or_blanks(diagonal, shape, labels):
    matrix = shape(R)
    np.fill_diagonal(matrix, diagonal)
    data = check(cells(matrix, labels, labels), labels=labels or map(str, range(15)), digits=12)
    assert "It was taken as 1" in notes(data)


def test_distances_are_no_correlations():
    assert "The diagonal is all 0" in refusal("0,3,4\n3,0,5\n4,5,0")


@pytest.mark.parametrize("separator", [",", ";", " "])
@pytest.mark.parametrize("upper", [False, True])
@pytest.mark.parametrize("names", ["none", "shifted", "all", "columns"])
def test_a_triangle_without_its_diagonal(separator, upper, names):
    keep = np.tri(15, k=-1, dtype=bool)
    matrix = np.where(keep.T if upper else keep, R, np.nan)
    rows, columns = (slice(-1), slice(1, None))[:: 1 if upper else -1]
    table = {
        "none": cells(matrix[rows, columns], spec=".4f"),
        "shifted": cells(matrix[rows, columns], LABELS[columns], LABELS[rows], ".4f"),
        "all": cells(matrix, LABELS, LABELS, ".4f"),
        "columns": cells(matrix, LABELS, None, ".4f"),
    }[names]
    # Between spaces, a header that is wider than the numbers is taken for a title.
    is_unnamed = names == "none" or (names, separator) == ("columns", " ")
    labels = map(str, range(15)) if is_unnamed else LABELS
    assert "diagonal" in notes(check(saved(table, separator), labels=labels, digits=4))


def test_a_triangle_that_reads_either_way():
    content = "0.5\n0.3 0.6\n0.2 0.1 0.4\n"
    assert "correlations without a diagonal. Set kind" in refusal(content)
    assert read(content, kind="covariance").covariance[1].tolist() == [0.3, 0.6, 0.1]
    assert read(content, kind="correlation").covariance[1].tolist() == [0.5, 1, 0.6, 0.1]


@pytest.mark.parametrize(
    ("line", "n"),
    [
        ("N = 213", 213),
        ("Note: N=2.150; women (n = 900).", 2150),
        ("# sample size: 88", 88),
        ("Based on 1 200 respondents", 1200),
        ("N," + "150," * 14 + "148", 148),
        ("Note. N = Neuroticism. p < .05", None),
    ],
)
def test_n_beside_a_square(line, n):
    check(text(cells(R, LABELS, LABELS, ".3f")) + line, n)
