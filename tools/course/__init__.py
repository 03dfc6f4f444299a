"""Coursework: handouts, grading and quizzes.

    lab_file.py, labs.py, draws.py, formula.py  a lab's description, and its seeded values
    handout.py, cutting.py, manual.py           a student's copy of the tree
    bench.py, probe.py, observation.py          running a test's command in a tree
    key.py, checks.py, departure.py, answers.py the right results, and the marks for others
    grader.py, reports.py, autograder.py        a lab's grade, and where it goes
    submissions.py, handed_in.py, saved_text.py what students hand in
    classes.py, students.py, gradebooks.py      a whole class, and its marks
    quiz/                                       exercises on paper
"""
