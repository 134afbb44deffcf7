from pathlib import Path

import nbformat
from nbclient import NotebookClient

NOTEBOOKS = Path(__file__).parents[2] / "examples/notebooks"


def test_the_notebook_runs_and_its_conclusions_hold():
    notebook = nbformat.read(NOTEBOOKS / "pbc.ipynb", as_version=4)
    claims = """
assert separable["sample"].subjects_used[0] == 172 and separable["separability"].p[0] < 0.001
assert 0.55 < separable["components"].cumulative[1] < 0.65
assert mixed["sample"].subjects_used[0] == 312 and mixed["mcar"].p[0] < 0.05
assert (means["all patients"] > means["completers"]).all()
tests = mixed["tests"].set_index("term").p
assert tests["month"] < 0.001 and tests["arm:month"] > 0.05
assert (robust["comparisons"].p > 0.05).all() and shape["multivariate"].p[1] < 0.001
"""
    notebook.cells.append(nbformat.v4.new_code_cell(claims))
    NotebookClient(notebook, resources={"metadata": {"path": NOTEBOOKS}}).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("<iframe" in data.get("text/html", "") for data in shown) == 2


def test_the_databricks_notebook_has_the_same_cells_after_its_set_up():
    cells = nbformat.read(NOTEBOOKS / "pbc.ipynb", as_version=4).cells
    source = (NOTEBOOKS / "pbc_databricks.py").read_text().replace("# MAGIC %md\n", "").replace("# MAGIC\n", "\n")
    theirs = [cell.strip() for cell in source.replace("# MAGIC ", "").split("# COMMAND ----------")]
    assert theirs[2:] == [cell.source for cell in cells[2:]]
