"""Users' files in, results out. Start reading at `reader.py`.

bytes → `formats` → `cells` → `layouts` → a matrix, or samples past the `guards` → `Dataset`
"""

from sgica.io.dataset import Dataset
from sgica.io.errors import ReadError
from sgica.io.options import ReadOptions
from sgica.io.reader import read_data

__all__ = ["Dataset", "ReadError", "ReadOptions", "read_data"]
