"""Hypothesis settings: the same examples on every run, and no limit on their time.

Set VKRANGE_FUZZ to N for a run with N times as many examples.
"""

import os

from hypothesis import HealthCheck, settings


def examples(number):
    """A decorator that sets how many examples a property test tries."""
    return settings(
        max_examples=number * int(os.environ.get("VKRANGE_FUZZ", "1")),
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=[HealthCheck.too_slow],
    )
