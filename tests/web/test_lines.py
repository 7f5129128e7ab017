def test_lines_are_listed_with_their_titles_in_the_order_of_the_tariff(market):
    declared = market.json("/api/lines")
    assert {"name": "ncpc", "title": "NCPC credits"} in declared["families"]
    lines = {line.pop("name"): line for line in declared["lines"]}
    base = {"title": "Base Payment", "family": "capacity", "period": ["month"], "section": "III.13.7.1.1"}
    assert lines["capacity.base"] == base
    order = list(lines)
    assert order.index("ncpc.posturing") < order.index("ncpc.rapid_response")  # III.F.2.3.9, then III.F.2.3.10.
