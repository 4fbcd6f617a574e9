# Each rule has a method of its name in lifeaudit/pipeline/plan.py, which says what the job is made
# from. That gives the rule's inputs, the key that changes with any of them, and the step to run.
import re

from lifeaudit.pipeline.plan import LEDGERS
from lifeaudit.pipeline.session import Session

session = Session(workflow, config)
plan = session.plan


wildcard_constraints:
    paper="|".join(map(re.escape, plan.known)),
    subject="[a-z0-9_]+",
    kind="papers|studies|auditor",
    dataset="[a-z0-9-]+",
    number="[0-9]+",
    size="[0-9]+",


def papers_first(wildcards):
    """Then the other studies, so that small jobs fill the cores at the end."""
    return 2 if wildcards.kind == "papers" else 1
