"""What each entry point loads. `make lint` checks the imports between the packages."""

import subprocess
import sys

import pytest

SWEEP = "from sgica.cli import main; main(['sweep', '--vary', 's=2', '--seeds', '1', '--out', 'o'])"
# docs/python.md says that `import sgica` loads NumPy, SciPy and cachetools. These are the others.
NOT_FOR_THE_SOLVERS = {"streamlit", "plotly", "pandas", "sklearn", "matplotlib", "PIL", "pyarrow"}
NOT_FOR_THE_SOLVERS |= {"jinja2", "joblib", "markdown_it", "openpyxl", "psutil", "tqdm"}
RECOVER = """
import numpy, sgica, sgica.cli
numpy.save("sigma.npy", sgica.simulate(12, 2, 0.5, seed=1).covariance)
sgica.cli.main(["recover", "sigma.npy"])
"""


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import sgica", NOT_FOR_THE_SOLVERS),
        ("import sgica.notebook", {"streamlit"}),
        ("import sgica.features.compare.peers", {"sklearn"}),
        (SWEEP, {"streamlit"}),
        (RECOVER, {"streamlit"}),
    ],
    ids=["sgica", "notebook", "peers", "sweep", "recover"],
)
def test_an_entry_point_loads_only_what_it_needs(code, unwanted, tmp_path):
    script = f"{code}\nimport sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert {"sgica", *unwanted} & set(loaded.splitlines()[-1].split()) == {"sgica"}
