"""What the tests share: running the command and make, and copying the tree."""

import json
import os
import subprocess
from pathlib import Path

import warm_start
from launcher.host import build, tree

ROOT = Path(__file__).resolve().parents[1]
PATIENCE = 300  # seconds, after which a command that hangs fails its test
TEXTBOOK = "7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1"
BELADY = "1 2 3 4 1 2 5 1 2 3 4 5"
GIT = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org",
       "-c", "commit.gpgsign=false"]


def execute(*command, **options):
    """Runs to the end, with output captured as text. `options` go to subprocess.run."""
    defaults = {"capture_output": True, "text": True, "timeout": PATIENCE}
    if "input" not in options:
        defaults["stdin"] = subprocess.DEVNULL
    return subprocess.run([str(word) for word in command], **{**defaults, **options})


def faultline(*words, root=ROOT, **options):
    """A plain command of this tree is spared Python's start. The rest go through the script."""
    is_plain = root == ROOT and set(options) <= {"cwd"}
    done = is_plain and warm_start.run(words, options.get("cwd", "."), PATIENCE)
    return done or execute(root / "tools/faultline", *words, **options)


def output_of(*words, **options):
    """What a command that must succeed prints."""
    done = faultline(*words, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def json_of(command, *words, **options):
    """The --json object of a command that must succeed."""
    return json.loads(output_of(command, "--json", *words, **options))


def refusal_of(*words, status=2, **options):
    """The one line with which a command must fail."""
    done = faultline(*words, **options)
    assert (done.returncode, done.stdout) == (status, ""), done.stderr
    assert done.stderr.startswith("faultline: ") and done.stderr.count("\n") == 1, done.stderr
    return done.stderr


def built(target):
    """The path of a product such as build/sim/fifo. Safe while other tests build too."""
    return build.make(target)[0]


def outside_make(environment):
    """Untouched by the `make test` that may be running us."""
    return {name: value for name, value in environment.items() if name not in build.OUTER_MAKE}


def make(*words, root=ROOT, **options):
    """Runs make as a user would."""
    environment = outside_make(options.pop("env", os.environ))
    return execute("make", "--silent", *words, cwd=root, env=environment, **options)


def copy_tree(destination):
    """A copy of the source with nothing built, to pass as `root`."""
    tree.copy_files(tree.source_files(), Path(destination))
    return Path(destination)


def lend_npm_packages(copy):
    """Spares a copy of the source from installing them again."""
    installed = built("build/web/node_modules/.installed")
    (copy / "build/web").mkdir(parents=True)
    (copy / "build/web/node_modules").symlink_to(installed.parent)
    for file in copy.glob("tools/web/package*.json"):
        os.utime(file, (0, 0))


def committed_copy(folder):
    """A repository of the source, with one file that git does not track."""
    copy_tree(folder)
    for words in ["init"], ["add", "."], ["commit", "-m", "Everything"]:
        execute(*GIT, *words, cwd=folder, check=True)
    (folder / "stray.trace").write_text("1 2 3")
    return folder


def children_of(pid):
    return Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
