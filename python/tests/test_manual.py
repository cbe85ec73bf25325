import re
from pathlib import Path

import pytest

import dirac_sp

CLONE = Path(__file__).parents[2]


@pytest.mark.filterwarnings("ignore::dirac_sp.DiracWarning")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run(page, tmp_path, monkeypatch, capsys):
    (tmp_path / "examples").symlink_to(CLONE / "examples")
    monkeypatch.chdir(tmp_path)
    exec("\n".join(re.findall(r"^```python\n(.*?)^```", (CLONE / page).read_text(), re.S | re.M)), {})
    assert "deviation" in capsys.readouterr().out


def test_every_function_is_in_the_manual():
    text = (CLONE / "docs" / "python.md").read_text()
    assert [name for name in dirac_sp.__all__ if name.islower() and name not in text] == []
