"""The tables follow from the stated formulas, so nothing needs a replica."""

DEPARTURES = ()
