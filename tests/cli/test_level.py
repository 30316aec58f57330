import io

import pandas as pd

from clustering.cli import main


def test_level_picks_among_the_columns_of_levels(capfd):
    assert main(["run", "demo:les-miserables", "--method", "newman", "--level", "0"]) == 0
    said = capfd.readouterr()
    table = pd.read_csv(io.StringIO(said.out))
    assert table["cluster"].tolist() == table["cluster_level_0"].tolist() != table["cluster_level_1"].tolist()
    assert "This is --level 0" in said.err
    assert main(["run", "demo:les-miserables", "--method", "newman", "--level", "9"]) == 2
    assert "There is no level 9" in capfd.readouterr().err
