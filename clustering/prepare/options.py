"""The settings of `prepare`. The command's flags and the Graph page's widgets come from here."""

import math
from datetime import date, time
from numbers import Real
from typing import Any

import numpy as np

from clustering.errors import InputError
from clustering.graph.modes import SIDES
from clustering.parameters import Parameter
from clustering.prepare.conditions import Conditions
from clustering.prepare.links import LINKS
from clustering.support.dates import DATE_ORDERS


class Moment(Parameter):
    """A point in time, which is kept as text or as a number."""

    def check(self, value: Any) -> Any:
        if isinstance(value, np.generic):
            value = str(value) if isinstance(value, np.datetime64) else value.item()
        if isinstance(value, date | time):
            return value.isoformat()
        is_number = isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
        if value is None or is_number or (isinstance(value, str) and value.strip()):
            return value
        raise InputError(f"{self.name} must be a date, a time or a number, not {value!r}.")


DATE_ORDER = Parameter(
    "date_order",
    str,
    None,
    "Order in dates",
    "Whether 03/04/2024 has the day or the month first. Needed only if the file leaves that open.",
    choices=(*DATE_ORDERS,),
)

FILTERS = (
    Conditions(
        "where",
        str,
        None,
        "Conditions",
        "Keep the rows or nodes that meet a condition on a column: kind=call,sms or kind!=spam or "
        "amount>=100. It can be given several times.",
    ),
    Moment("start", str, None, "From", "Keep the rows from this time on, such as 2024-03-01."),
    Moment("end", str, None, "Until", "Keep the rows up to this time. A day or a month is taken whole."),
    DATE_ORDER,
)

MEANINGS = (
    Parameter(
        "link",
        str,
        None,
        "Direction",
        "mutual keeps the pairs that are linked both ways, flow groups the nodes among which a random walk "
        "lingers, and similarity those that play the same role.",
        choices=LINKS,
    ),
    Parameter(
        "project",
        str,
        None,
        "Projection",
        "Of two kinds of node, keep one, and join the nodes that share the most of the other.",
        choices=SIDES,
    ),
    Parameter(
        "nearest",
        int,
        None,
        "Nearest",
        "For similarity and projections: how many of the most alike each node is joined to. "
        "More gives fewer, larger clusters.",
        low=1,
        high=1_000,
        usual=(3, 100),
    ),
)

TRIMMINGS = (
    Parameter("min_weight", float, 0.0, "Minimum weight", "Leave out the edges that weigh less.", low=0),
    Parameter(
        "drop_hubs",
        int,
        0,
        "Hubs to drop",
        "Leave out this many of the nodes with the most neighbours. Hubs can glue separate groups together.",
        low=0,
    ),
    Parameter(
        "min_degree",
        int,
        0,
        "Minimum degree",
        "Leave out nodes with fewer neighbours, until all that remain have this many.",
        low=0,
    ),
    Parameter("largest_component", bool, False, "Largest component only", "Leave out all smaller pieces."),
    Parameter("ignore_weights", bool, False, "Ignore weights", "Count every edge as 1."),
)

# In the order in which they are applied.
PREPARE_OPTIONS = (*FILTERS, *MEANINGS, *TRIMMINGS)
