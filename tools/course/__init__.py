"""Coursework: handouts, grading and quizzes.

    lab_file.py, labs.py, draws.py, formula.py  a lab's description, and its seeded values
    handout.py, cutting.py, manual.py           a student's copy of the tree
    bench.py, probe.py, observation.py          running a test's command in a tree
    key.py, checks.py, departure.py, answers.py the right results, and the marks for others
    grader.py, reports.py, autograder.py        a lab's grade, and where it goes
    submissions.py, handed_in.py, saved_text.py what students hand in
    archives.py, exports.py                     one student's files
    classes.py, students.py, export_names.py    a class, and who is in its export
    spreadsheet.py, gradebooks.py, seating.py   a gradebook, and each student's row
    feedback.py, likeness.py                    reports for students; work that is alike
    quiz/                                       exercises on paper
"""
