"""What a release has offered, every later one offers too."""

from offered import offered, promised


def missing_from(groups, wanted):
    missing = {heading: set(items) - set(groups.get(heading, ()))
               for heading, items in wanted.items()}
    return {heading: items for heading, items in missing.items() if items}


def test_nothing_promised_is_gone_and_nothing_new_is_unpromised():
    now, before = offered(), promised()
    assert missing_from(now, before) == {}, "users rely on these: put them back"
    del now["policies"], now["keys of --set"]  # a student's policy must need no list edited
    assert missing_from(before, now) == {}, "run tests/offered.py, to promise these too"
