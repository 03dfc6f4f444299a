# Grades the lab on each push. The run is green once every point is earned.
name: Grade
on: [push, workflow_dispatch]
permissions:
  contents: read
jobs:
  grade:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v7
      - run: sh tools/setup run
      - run: sh tools/faultline grade --junit results.xml
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: results
          path: results.xml
