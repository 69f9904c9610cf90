"""The groups of options that each command takes, in the order of its help."""

from weibayes.options.analysis import AnalysisOptions
from weibayes.options.page import PageOptions
from weibayes.options.plan import PlanOptions
from weibayes.options.reading import ReadOptions
from weibayes.options.stress import StressOptions

OF_ANALYSIS = (AnalysisOptions, StressOptions, ReadOptions, PageOptions)
OF_PLAN = (PlanOptions, StressOptions, PageOptions)
