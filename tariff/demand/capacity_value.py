"""Capacity Value of a demand resource."""

from decimal import Decimal

from tallywatt.engine.money import MW
from tallywatt.tariff.demand.reduction_value import Reduction


def capacity_value(value: Reduction, icr_mw: MW, peak_forecast_mw: MW, loss_percent: Decimal) -> MW:
    """Capacity Value: raised by the reserve margin and by avoided losses; above the host's load, by losses only."""
    behind_host_mw = value.mw - value.above_host_mw
    return (behind_host_mw * icr_mw / peak_forecast_mw + value.above_host_mw) * (1 + loss_percent / 100)
