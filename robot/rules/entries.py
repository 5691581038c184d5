"""Which categories one log may enter at once."""

from collections.abc import Sequence

from robot.rules.schema import Contest
from robot.rules.terms import matches


def may_enter_together(contest: Contest, names: Sequence[str]) -> bool:
    rule, categories = contest.entries, [contest.categories[name] for name in names]
    if len(names) < 2:
        return True
    if len(names) > rule.at_most or any(it.checklog for it in categories):
        return False
    if len({it.operators for it in categories} - {"any"}) > 1:
        return False
    if len({it.operators == "listener" for it in categories}) > 1:
        return False
    if not all(matches(name, rule.categories) for name in names):
        return False
    if not rule.together:
        return True
    groups = [next((group for group in rule.together if matches(name, group)), None) for name in names]
    return None not in groups and len(set(groups)) == len(groups)
