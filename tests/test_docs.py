"""The manual is held against the product. Pytest runs its `>>>` examples itself."""

import inspect
import re
import shlex
import shutil

import pytest
import yaml
from support import MANN_FERTIG, PAPERS, ROOT, default_config

import weibayes
from weibayes.cli import main
from weibayes.pipeline.agenda import Agenda
from weibayes.pipeline.config_files import with_defaults
from weibayes.pipeline.preflight import check_data

PAGES = {path: path.read_text() for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def page(name):
    return PAGES[ROOT / name]


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", "".join(PAGES.values()), re.DOTALL)


def unmentioned(names, text):
    return [name for name in names if not re.search(rf"[`/_]{re.escape(name)}\b", text)]


def test_the_readmes_counts_are_those_of_a_real_build(build):
    stated = re.findall(r"^\| [^|]+((?:\| [\d,]+ ){5})\|$", page("README.md"), re.MULTILINE)
    built = [line.split()[1:] for line in build.output.splitlines()[-7:-2]]
    assert [row.replace("|", "").split() for row in stated] == built


@pytest.mark.parametrize("block", blocks("console"), ids=lambda block: block.split("\n")[0])
def test_commands_print_what_is_shown(block, tmp_path, monkeypatch, capsys):
    command, _, shown = block.partition("\n")
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(command.partition("weibayes ")[2])) == 0
    assert shown in ("", capsys.readouterr().out)


@pytest.mark.parametrize(
    "text", [*blocks("yaml"), (ROOT / "profiles/slurm/billion.yaml").read_text()]
)
def test_config_examples_are_accepted(text):
    config = with_defaults([yaml.safe_load(text)])
    check_data(Agenda(config))
    assert config != default_config()


def test_links_lead_somewhere():
    for path, text in PAGES.items():
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            target = (path.parent / file).resolve() if file else path
            assert target.exists(), (path.name, file)
            headings = re.findall(r"^#+ (.*)", PAGES.get(target, ""), re.MULTILINE)
            assert anchor in {"", *(each.lower().replace(" ", "-") for each in headings)}


def test_the_api_page_lists_the_public_surface():
    rows = re.findall(r"^\| `(\w+)(?:\((.*)\))?` \|(.*)", page("docs/api.md"), re.MULTILINE)
    assert sorted(name for name, _, _ in rows) == sorted(weibayes.__all__)
    instances = {
        "Analysis": weibayes.analyze(MANN_FERTIG),
        "LifeTest": MANN_FERTIG,
        "KnownShapeFit": weibayes.KnownShapeFit(MANN_FERTIG, shape=2),
        "FreeShapeFit": weibayes.FreeShapeFit(MANN_FERTIG),
    }
    for name, arguments, members in rows:
        public = getattr(weibayes, name)
        if arguments:
            assert re.findall(r"\w+", arguments) == list(inspect.signature(public).parameters)
        for member in re.findall(r"`(\w+)`", members):
            assert hasattr(instances.get(name, public), member), (name, member)


def test_every_option_and_json_key_is_described(capsys):
    def keys(value):
        for name, item in value.items() if isinstance(value, dict) else ():
            yield name
            yield from keys(item) if name != "columns" else ()

    with pytest.raises(SystemExit):
        main(["analyze", "--help"])
    flags = set(re.findall(r"--[a-z-]+", capsys.readouterr().out)) - {"--help"}
    options = {"shape": 2, "mission_time": 2, "guess_scale": 2, "asymmetry": -1}
    results = weibayes.analyze(ROOT / "data/mann_fertig.csv", **options).to_dict()
    names = flags | set(keys(results)) - {"estimate"}
    assert unmentioned(names, page("docs/your-data.md")) == []


def test_every_column_departure_and_rule_is_described(build):
    files = build.contents("tables/*/grid_*", "tables/*/departures.csv", "claims.csv").values()
    columns = {name for file in files for name in file.decode().split("\n")[0].split(",")}
    names = {name.removesuffix("_se") for name in columns} | default_config().keys()
    assert unmentioned(names, page("docs/configuration.md")) == []
    departures = [name for paper in PAPERS for name in build.table(paper, "departures").id]
    assert unmentioned(departures, page("docs/findings.md")) == []
    ran = {re.match("[a-z]+", path.name)[0] for path in build.results.glob("logs/**/*.log")}
    drawn = re.findall(r"\w+", blocks("mermaid")[0].partition("\n")[2])
    assert set(drawn) == ran
