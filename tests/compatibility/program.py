"""Written against release 0.1. It writes into the working folder."""

import pickle
from pathlib import Path

import taktmap

SAVED = Path(__file__).parent / "format-1"

model = taktmap.load(SAVED / "waters.yaml")
result = taktmap.optimize(
    model,
    objective="max-latency",
    analysis="jitter",
    time_limit=500,
    threads=1,
    seed=1,
    progress=lambda now: (now.seconds, now.value, now.bound),
)
assert (result.status, result.value, result.bound) == ("optimal", 761584000, 761584000)
assert result.schedulable and result.gap == 0 and result.seconds >= 0
assert result.to_dict()["objective"]["name"] == "max-latency"
assert max(chain["latency_ns"] for chain in result.rows("chains")) == result.value
assert pickle.loads(pickle.dumps((model, result))) == (model, result)
result.save("best.json")
assert Path("best.json").read_text() == result.to_json()

assert taktmap.analyze(model, "best.json", policy="no-contention")
assert not taktmap.analyze(model, result, wcet_scale=2)
assert taktmap.simulate(model, result, scenarios=3).rows()[0]["observed_ns"] > 0
assert "</html>" in taktmap.report(model, result).html
settings = taktmap.export(model, result, to="systemd")
assert settings.guaranteed and settings.needs and len(settings.files) == 9
settings.save("drop-ins")
assert Path("drop-ins/Planner.service.d").is_dir()

built = taktmap.Model(
    time_unit="ms",
    cores=[{"type": "cpu"}],
    tasks=[{"name": name, "period": 10, "wcet": 6} for name in "ab"],
)
assert built == taktmap.load(SAVED / "overload.yaml") == taktmap.loads(built.to_yaml())
assert taktmap.explain(built).to_dict()["conflict"]["tasks"] == ["a", "b"]
assert taktmap.optimize(built, engine="milp", time_limit=500).status == "infeasible"

table = taktmap.load(SAVED / "tasks.csv", cores=2)
assert taktmap.check(table).rows()[0]["period_ns"] == 5_000_000
assert len(taktmap.check(taktmap.generate(4, seed=7, load=0.5)).rows()) == 4

try:
    taktmap.loads("cores: [{type: cpu}]\ntasks: [{name: a, perod: 1}]")
except taktmap.InputError as error:
    assert error.line == 2 and "perod" in error.cause
else:
    raise AssertionError("a wrong key was accepted")

# The store has the first case, with a value that only it can have given.
Path("store.jsonl").write_bytes((SAVED / "sweep.jsonl").read_bytes())
rows = taktmap.sweep(
    lambda scale: taktmap.optimize(built, wcet_scale=scale, time_limit=500),
    taktmap.grid(scale=[1, 0.5]),
    store="store.jsonl",
    workers=2,
)
assert [(row["status"], row["error"]) for row in rows] == [
    ("stored", None),
    ("optimal", None),
]
