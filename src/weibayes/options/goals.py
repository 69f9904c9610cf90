"""The goal that a plan's options state, and its name in words."""

import numpy as np

from weibayes.options.plan import PlanOptions
from weibayes.output.sections import percent
from weibayes.stats.decisions.demonstration import Goal
from weibayes.stats.quantities import Mttf, Reliability, Scale


def goal_of(options: PlanOptions) -> Goal | None:
    if options.reliability is not None and options.mission_time is not None:
        working = -np.log(-np.log(options.reliability))
        return Goal(Reliability(options.mission_time), options.reliability, float(working))
    for quantity, value in ((Mttf(), options.mttf), (Scale(), options.scale)):
        if value is not None:
            return Goal(quantity, value, float(np.log(value)))
    return None


def goal_text(goal: Goal) -> str:
    if isinstance(goal.quantity, Reliability):
        time = float(np.asarray(goal.quantity.time))
        return f"a reliability of {percent(goal.value)} at {time:,.10g}"
    return f"{'an MTTF' if goal.quantity.key == 'mttf' else 'a scale'} of {goal.value:,.10g}"
