"""Checks that no lab's marks depend on the compiler. It is too slow for `make test`:

    PYTHONPATH=tools python3 tests/other_builds.py [--seeds 1 2] [LAB...]

This tree makes each lab's key and answers. Copies that are built with other flags, and so lay their
programs out differently, must then earn every point by those."""

import argparse
import sys
import tempfile
from pathlib import Path

from course import key, labs
from course_support import grade, right_sheet
from support import copy_tree, make

FLAGS = ["-O1", "-Os"]


def losses(root, lab, seed):
    (root / lab.folder / "key.json").write_text(key.Key(lab, afresh=True).recorded(seed))
    (root / lab.answers_file).write_text(right_sheet(lab, seed))
    return [f"{test['name']}: {test['output']}"
            for test in grade(lab.number, "--seed", seed, root=root)["tests"]
            if test["score"] < test["max_score"]]


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition(".")[0])
    parser.add_argument("labs", nargs="*", type=labs.find, metavar="LAB")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1], metavar="N")
    args, failed = parser.parse_args(), False
    for flags in FLAGS:
        with tempfile.TemporaryDirectory() as folder:
            root = copy_tree(Path(folder, "tree"))
            make("--jobs=2", f"CFLAGS={flags}", root=root).check_returncode()
            for lab in args.labs or labs.every():
                for seed in args.seeds:
                    lost = losses(root, lab, seed)
                    print(f"{flags}, lab {lab.number}, seed {seed}:",
                          "\n".join(lost) or "every point", flush=True)
                    failed |= bool(lost)
    return failed


if __name__ == "__main__":
    sys.exit(main())
