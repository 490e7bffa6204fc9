"""The manual page and the completions, in the programs that read them."""

import os
import re
import shlex

import pytest


@pytest.fixture(scope="module")
def options(run):
    """By command, found more bluntly than the generators do."""
    table = run("taktmap", "--help").stdout.split("Commands:")[1].split("\n\n")[0]
    found = {}
    for command in re.findall(r"^  (\w+)", table, re.MULTILINE):
        text = run("taktmap", command, "--help").stdout
        found[command] = set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", text, re.MULTILINE))
    assert "--objective" in found["optimize"]
    return found


# zsh completes only inside its line editor, so this starts one on a terminal of its own. Nothing is
# typed into it, which could come too early.
ZSH = "zmodload zsh/zpty; zpty inner zsh -d -i; zpty -r inner"
ZSHRC = r"""
unsetopt auto_list
fpath=($FOLDER $fpath)
autoload compinit
compinit -u
compadd() {
  if [[ ${@[1,(i)(-|--)]} != *-(O|A|D)\ * ]]; then
    local -a found
    builtin compadd -O found "$@"
    print -rl -- $found >>offered
  fi
  builtin compadd "$@"
}
zle-line-init() { LBUFFER=$LINE; zle complete-word; kill -KILL $$ }
zle -N zle-line-init
"""


@pytest.fixture(params=["bash", "fish", "zsh"])
def complete(request, run, build, scratch):
    folder = build / "completions"

    def bash(line):
        words = line.split(" ")
        script = f"""source {shlex.quote(str(folder / "taktmap"))}
            COMP_WORDS=({shlex.join(words)}) COMP_CWORD={len(words) - 1}
            _taktmap taktmap {shlex.join([words[-1], words[-2]])}
            echo "${{COMPREPLY[@]}}" """
        return set(run("bash", "-c", script).stdout.split())

    def fish(line):
        script = "source $argv[1]; complete -C $argv[2]"
        done = run("fish", "--no-config", "-c", script, folder / "taktmap.fish", line)
        return {row.split("\t")[0] for row in done.stdout.splitlines()}

    def zsh(line):
        (scratch / ".zshrc").write_text(ZSHRC)
        (scratch / "offered").write_text("")
        given = {"FOLDER": folder, "LINE": line, "ZDOTDIR": scratch, "TERM": "vt100"}
        run("zsh", "-fc", ZSH, env=os.environ | given, status=range(3))
        return set((scratch / "offered").read_text().split())

    return {"bash": bash, "fish": fish, "zsh": zsh}[request.param]


def test_commands_options_and_values_complete(complete, options):
    assert complete("taktmap ") >= set(options)
    assert complete("taktmap opt") == {"optimize"}
    for command in ("optimize", "export"):
        assert complete(f"taktmap {command} --") == options[command]
    assert complete("taktmap sweep a --objective sum") == {"sum-latency", "sum-ratio"}
    assert complete("taktmap export a --to ") >= {"lp", "mps"}


def test_every_completed_value_is_accepted(run, build):
    script = (build / "completions/taktmap").read_text()
    offers = re.findall(r"'(\w+) (--[\w-]+)'\) words='(.*)'", script)
    assert len(offers) > 10
    for command, option, values in offers:
        for value in values.split():
            done = run("taktmap", command, "missing", option, value, status=[2])
            assert f"{option}:" not in done.stderr


def test_the_manual_page_is_sound_and_has_every_option(run, build, options):
    wide = os.environ | {"MANWIDTH": "500", "LC_ALL": "C.UTF-8"}
    done = run("man", "--warnings", "--local-file", build / "taktmap.1", env=wide)
    assert done.stderr == ""
    sections = dict(re.findall(r"\n   (\w+)\n((?:\n| {7}.*)+)(?=\n)", done.stdout))
    shared = done.stdout.split("\nREADING ", 1)[1]
    for command, names in options.items():
        assert set(re.findall(r"--[\w-]+", sections[command] + shared)) >= names - {
            "--help"
        }
    assert "bad input or usage" in done.stdout
