"""When the Data Reconciliation Process stops taking corrected data, by ISO-NE's settlement timeline."""

from tallywatt.engine.lines import Deadline

METER_DATA = Deadline(45, "meter data of directly metered assets (day 45)")
DEMAND_DATA = Deadline(70, "meter data of demand assets (day 70)")
LOAD_DATA = Deadline(85, "profiled load and peak contributions (day 85); bilaterals have until day 101")
