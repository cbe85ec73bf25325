"""Turns the published dataBuoys.jld2 into CSV files. Needs h5py.

Usage: python3 scripts/convert_drifters.py dataBuoys.jld2 FOLDER
"""
import csv
import math
import sys
from collections import Counter
from pathlib import Path


def read_tables(source: str) -> dict[str, list]:
    import h5py

    with h5py.File(source, "r") as data:
        links, triangles = (data[key][()].T.tolist() for key in ("elist", "tlist"))
        # Julia stores each path, and each node in it, behind a reference.
        paths = [[int(data[node][()]) for node in data[path][()]] for path in data["TrajectoriesNodes"]]
        centres = data["HexcentersXY"][()].tolist()
    steps = Counter(step for path in paths for step in zip(path, path[1:]))
    # The centres are in Lambert's cylindrical projection: the longitude in radians, and the sine of the latitude.
    degrees = [(round(math.degrees(x), 5), round(math.degrees(math.asin(y)), 5)) for x, y in centres]
    return {
        "links": [("source", "target", "flow")] + [(a, b, steps[a, b] - steps[b, a]) for a, b in links],
        "triangles": [("v0", "v1", "v2")] + triangles,
        "positions": [("node", "longitude", "latitude")] + [(k + 1, *place) for k, place in enumerate(degrees)],
        "trajectories": paths,
    }


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        tables = read_tables(sys.argv[1])
    except ImportError:
        sys.exit("This Python has no h5py (pip install h5py, or apt install python3-h5py).")
    except (OSError, KeyError) as error:
        sys.exit(f"{sys.argv[1]} is not the published dataBuoys.jld2: {error}")
    folder = Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        with open(folder / f"{name}.csv", "w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    main()
