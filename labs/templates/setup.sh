#!/bin/sh
# Gradescope runs this once, to make the image. Grading the full tree builds what submissions share,
# and stops here if the image cannot earn every point. For a lab whose solution is not in the tree, it
# checks only that the tree builds and boots.
set -eu
cd "${AUTOGRADER:-/autograder}/source/faultline"
sh tools/setup run
sh tools/faultline grade @ARGUMENTS@
