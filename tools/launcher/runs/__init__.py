"""Runs of strings and programs, one or many, and what they come to."""
