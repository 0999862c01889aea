from valuation.contracts.engine import ContractInputs, value_contract


def valued(method, curve=None, **changes):
    """The outcome of a method's example, with some terms changed. Its own checks must hold."""
    inputs = ContractInputs.checked(method=method.key, terms=method.example | changes, curve=curve)
    outcome = value_contract(inputs).outcome
    assert outcome.agreements
    assert [each for each in outcome.agreements if not each.holds] == []
    return outcome


def columns(outcome, *titles):
    exhibits = {each.title: each for each in outcome.exhibits}
    return {series.label: series.values for title in titles for series in exhibits[title].workings.table}
