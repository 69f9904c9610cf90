"""What a report was made from, put together from the records of the jobs behind it."""

from collections.abc import Iterable, Sequence

from weibayes.pipeline.origins import Origin
from weibayes.provenance.software import Versions
from weibayes.rendering.provenance import Provenance, Simulated


def provenance(origins: Sequence[Origin], own_versions: Versions, commit: str) -> Provenance:
    """`own_versions` are those of the job that writes the report."""
    found = Provenance(commit, _by_library([*(o.versions for o in origins), own_versions]))
    for origin in origins:
        settings = origin.settings
        if "experiment" in settings:
            experiment = settings["experiment"]
            found.simulated[experiment["name"]] = Simulated(
                experiment["seed"],
                experiment["replicates"],
                _by_library(origin.shard_versions),
                unrecorded={} in origin.shard_versions,
            )
        elif "grid" in settings:
            found.settings.setdefault("papers", {})[settings["paper"]] = settings["grid"]
        elif "study" in settings:
            found.settings["study"] = settings["study"]
        elif "plan" in settings:
            found.settings.setdefault("plans", {})[settings["plan"]] = settings["entry"]
        elif "dataset" in settings:
            found.settings.setdefault("datasets", {})[settings["dataset"]] = settings["entry"]
    made = {name for origin in origins for name in origin.outputs}
    for origin in origins:
        found.inputs.update(
            (name, content)
            for name, content in origin.inputs.items()
            if name not in made and not name.endswith((".j2", ".css", ".js"))
        )
    return found


def _by_library(sets: Iterable[Versions]) -> dict[str, list[str]]:
    found: dict[str, set[str]] = {}
    for versions in sets:
        for name, version in versions.items():
            found.setdefault(name, set()).add(version)
    return {name: sorted(found[name]) for name in sorted(found)}
