"""Everything that a user's program can rely on, as a set of lines.

`python tests/interface.py > tests/released/interface.txt` records a release. It needs only the
public package, so it runs on any of them.
"""

import dataclasses
import inspect
import io
import json
import re
import tempfile
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path

import typer

import stopset
from stopset.cli.main import app, run

# Between them, they print every key.
LINES = """
info hamming:7
convert hamming:7 h.alist
export hamming:7 h.wcnf
distance hamming:7 -o d.json
distance hamming:7 --estimate
spectrum hamming:7 --max-size 4
cycles hamming:7
group hamming:7
redundancy hamming:8 --distance 4
redundancy hamming:7 --distance 4
redundancy hamming:7
bounds hamming:8
cogs hamming:7
sad hamming:7 --size 2
pd hamming:7 --size 1
agd hamming:7 --size 3
free-columns hamming:7 --size 3
decode hamming:7 1e01e00
erasures hamming:7 --points 0.1
traps tanner:155 --max-size 4 --max-odd 4
trap-rows hamming:7 --traps traps.txt
trap-bound golay:24 --size 3 --odd 2
lift hamming:7 --girth 6
draw hamming:7 h.svg
simulate hamming:7 --decoder ml --points 0.3 --max-frames 50
simulate rm:1,3 --channel packets --points 1 --max-frames 50
solve p.toml
solve .
verify d.json
reproduce ivanov --time-limit 0.5
turbo info lte:40
turbo distance lte:40
turbo spectrum lte:40 --max-size 11
turbo design lte:40 --tries 1
turbo average turbo:1/1+D,dual,identity/4 --max-size 4
packets encode p.toml --code rm:1,3 -o shares
packets decode shares -o restored
"""


def parameters(name, function):
    for place, p in enumerate(inspect.signature(function).parameters.values()):
        yield f"{name}({p.name})"
        if p.kind != p.KEYWORD_ONLY:
            yield f"{name}({p.name}) at {place}"
        if p.default is not p.empty:
            yield f"{name}({p.name}={p.default!r})"


def python_names():
    for name in stopset.__all__:
        yield name
        if not inspect.isclass(public := getattr(stopset, name)):
            yield from parameters(name, public)
            continue
        if dataclasses.is_dataclass(public):
            yield from (f"{name}.{f.name}" for f in dataclasses.fields(public) if f.name[0] != "_")
        for owner in public.__mro__:
            for key in vars(owner) if owner.__module__.startswith("stopset") else ():
                made = key == "__init__" and not dataclasses.is_dataclass(public)
                if made or key[0] != "_":
                    yield f"{name}.{key}"
                    if callable(member := getattr(public, key)):
                        yield from parameters(f"{name}.{key}", member)


def flags(command, words="stopset"):
    yield words
    for p in command.params:
        if p.param_type_name == "option":
            yield from (f"{words} {flag}" for flag in (*p.opts, *p.secondary_opts))
    for name, below in getattr(command, "commands", {}).items():
        yield from flags(below, f"{words} {name}")


def keys(value, path):
    if isinstance(value, dict):
        for key, item in value.items():
            yield (below := f"{path}.{'N' if re.fullmatch('[0-9,]+', key) else key}")
            yield from keys(item, below) if key not in ("published", "computed") else ()
    elif isinstance(value, list):
        for item in value:
            yield from keys(item, f"{path}[]")


def json_keys():
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path("p.toml").write_text('code = "hamming:7"\nquestion = "distance"\n')
        Path("traps.txt").write_text("0 1\n")
        for line in LINES.strip().splitlines():
            with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
                run([*line.split(), "--json"])
            assert out.getvalue(), f"{line}: {err.getvalue()}"
            command = re.match("(turbo |packets )?[a-z-]+", line)[0]
            yield from keys(json.loads(out.getvalue()), f"{command} --json ")


def interface():
    return {*python_names(), *flags(typer.main.get_command(app)), *json_keys()}


if __name__ == "__main__":
    print(*sorted(interface()), sep="\n")
