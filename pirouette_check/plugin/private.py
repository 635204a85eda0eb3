"""The one private name of Hypothesis's that we use. Without it, a failure only prints more than it should."""

import pytest

FAILING_EXAMPLES = "_hypothesis_failing_examples"


def forget_failing_examples(item: pytest.Item) -> None:
    """Hypothesis offers a failing draw as a patch to paste into the test, but our tests have no source to patch."""
    vars(item).pop(FAILING_EXAMPLES, None)
