"""make install, uninstall and dist, and the installed command in an ordinary user's hands."""

import json
import os
import shutil
import tempfile
from pathlib import Path

import compiler_cache
import pytest
from support import BELADY, GIT, ROOT, committed_copy, copy_tree, execute, make

from launcher import VERSION, commands
from launcher.release import completion, manual

NOBODY = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}
PLAIN_PATH = f"{compiler_cache.FOLDER}/bin:/usr/bin:/bin"


def succeed(done):
    assert done.returncode == 0, done.stderr
    return done.stdout


def files_under(folder):
    return sorted(path for path in folder.rglob("*") if path.is_symlink() or path.is_file())


@pytest.fixture
def place():
    """A folder that another user can enter, as pytest's own are not."""
    with tempfile.TemporaryDirectory(prefix="faultline test, ") as name:
        os.chmod(name, 0o755)
        yield Path(name)


def from_tarball(origin, folder):
    tarball = origin / succeed(make("dist", root=origin)).strip()
    folder.mkdir()
    succeed(execute("tar", "-xf", tarball, "-C", folder))
    return folder / f"faultline-{VERSION}"


def from_clone(origin, folder):
    succeed(execute(*GIT, "clone", origin.as_uri(), folder))
    return folder


def faults_for_an_ordinary_user(command, engine, home):
    home.mkdir(exist_ok=True)
    home.chmod(0o777)
    done = execute(command, engine, "--json", "--policy", "opt", "--frames", 3, BELADY, cwd=home,
                   env={"PATH": PLAIN_PATH, "HOME": str(home)}, **NOBODY)
    return json.loads(succeed(done))["faults"]


def install_afresh(obtain, place, prefix):
    """The mode, target and contents of all that it made. A .pyc holds its source's date."""
    shutil.rmtree(prefix, ignore_errors=True)
    source = obtain(committed_copy(place / "gone/origin"), place / "gone/source")
    assert not (source / "stray.trace").exists()
    succeed(make("install", f"PREFIX={prefix}", root=source, umask=0o077))
    shutil.rmtree(place / "gone")
    return {path: (path.lstat().st_mode, path.resolve(),
                   path.is_file() and path.suffix != ".pyc" and path.read_bytes())
            for path in [prefix, *prefix.rglob("*")]}


def test_the_installed_command_stands_alone(place):
    """A clone and a tarball install the very same, so one long first run does for both."""
    prefix = place / "it's a prefix"
    assert install_afresh(from_clone, place, prefix) == install_afresh(from_tarball, place, prefix)
    succeed(execute("chmod", "-R", "a-w", prefix))
    installed = files_under(prefix)

    assert faults_for_an_ordinary_user(prefix / "bin/faultline", "refs", place / "my home") == 7
    assert files_under(prefix) == installed
    assert prefix / "share/faultline/docs/install.md" in installed
    assert list(place.glob("my home/.cache/faultline/*/tree/build/sim/opt"))


def test_a_read_only_checkout_is_built_elsewhere_and_followed(place):
    source = copy_tree(place / "source")
    source.chmod(0o555)
    assert faults_for_an_ordinary_user(source / "tools/faultline", "sim", place / "home") == 7
    shutil.copy(source / "mm/policy/fifo.c", source / "mm/policy/opt.c")
    assert faults_for_an_ordinary_user(source / "tools/faultline", "sim", place / "home") == 9
    assert not (source / "build").exists()


def test_destdir_stages_and_uninstall_takes_only_its_own(tmp_path):
    where = [f"DESTDIR={tmp_path}", "PREFIX=/opt/my tools"]
    prefix = tmp_path / "opt/my tools"
    succeed(make("install", *where))
    assert VERSION in succeed(execute(prefix / "bin/faultline", "--version"))
    (prefix / "share/faultline/mm/policy/old.c").touch()
    succeed(make("install", *where))
    assert not (prefix / "share/faultline/mm/policy/old.c").exists()
    (prefix / "bin/other").touch()
    succeed(make("uninstall", *where))
    assert files_under(tmp_path) == [prefix / "bin/other"]


@pytest.mark.parametrize("target", ["install", "uninstall"])
def test_a_folder_that_it_did_not_make_is_left_alone(tmp_path, target):
    homework = tmp_path / "share/faultline/homework.c"
    homework.parent.mkdir(parents=True)
    homework.touch()
    assert "left alone" in make(target, f"PREFIX={tmp_path}").stderr
    assert files_under(tmp_path) == [homework]


def test_the_man_page_has_every_subcommand():
    done = execute("groff", "-man", "-ww", "-Tascii", "-P-cbou", input=manual.page())
    assert done.stderr == "" and "--frames N" in done.stdout and "(default: clock)" in done.stdout
    assert all(f"\n   faultline {name}\n" in done.stdout for name in commands.names())


@pytest.mark.parametrize("words, offers", [
    (["poli"], ["policies"]),
    (["sim", "--fr"], ["--frames"]),
    (["refs", "--frames", "3", "--policy", "lru-"], ["lru-counter", "lru-matrix"]),
    (["sim", "--table", ""], ["text", "markdown", "latex"]),
    (["sim", "--file", ""], []),
])
def test_completion(words, offers):
    script = completion.script() + """
        COMP_WORDS=(faultline "$@") COMP_CWORD=$#
        _faultline
        echo "${COMPREPLY[@]}"
    """
    assert succeed(execute("bash", "-c", script, "bash", *words)).split() == offers


def test_the_dev_container_calls_set_up():
    container = json.loads((ROOT / ".devcontainer/devcontainer.json").read_text())
    shell, script, *_ = container["onCreateCommand"].split()
    assert shell == "sh" and (ROOT / script).is_file()
