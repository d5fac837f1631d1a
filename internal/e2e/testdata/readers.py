"""Prints what cocopp and iohinspector make of esgpu's exports, as JSON. It takes the COCO and the IOH folder."""

import contextlib
import json
import math
import socket
import sys
from pathlib import Path

import numpy as np


def refuse(*_args, **_keywords):
    raise OSError("this check uses no network")


# On import, cocopp tries to download the list of its archives.
socket.getaddrinfo = socket.create_connection = refuse

coco, ioh = (Path(argument) for argument in sys.argv[1:])
targets = [10, 1, 0.1, 0.01, 1e-3, 1e-5, 1e-7, 1e-8]
erts, finals, restarted = {}, {}, {}
with contextlib.redirect_stdout(sys.stderr):
    import cocopp
    import iohinspector

    for folder in {index.parent for index in coco.rglob("*.info")}:
        for runs in cocopp.load(str(folder)):
            key = f"{runs.algId} bbob-{runs.funcId} (dim {runs.dim})"
            erts[key] = [ert if math.isfinite(ert) else -1 for ert in runs.detERT(targets)]
            ladder = [10 ** ((10 - k) / 5) for k in range(51)]
            runtimes = np.concatenate(runs.evals_with_simulated_restarts(ladder, samplesize=1500))
            shares = [float(np.mean(runtimes <= budget * runs.dim)) for budget in (100, 1000)]
            restarted.setdefault(f"{runs.algId} {runs.dim}", []).append(shares)

    manager = iohinspector.DataManager()
    manager.add_folder(str(ioh))
    for _, run in manager.load(monotonic=True, include_meta_data=True).group_by("data_id"):
        first = run.row(0, named=True)
        key = f"{first['algorithm_name']} bbob-{first['function_id']} {first['dimension']} {first['instance']}"
        finals[key] = run["raw_y"].min()

restarted = {key: np.mean(shares, axis=0).tolist() for key, shares in restarted.items()}
json.dump({"ERT": erts, "Final": finals, "Restarted": restarted}, sys.stdout)
