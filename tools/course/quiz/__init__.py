"""Exercises on paper: one for a seed, or one for each student of a class.

    exercise.py                         what every kind of exercise has, and its text
    search.py, strings.py, rules.py     on a reference string: finding it, and the words
    levels.py, walk.py                  on page tables
    even.py, roster.py                  a class's strings, all as hard as each other; its names
    printed.py, imported.py             files to print, and for Moodle and Canvas
"""
