from portfolios.assumptions.forms.fields import VersionField

__all__ = ["VersionField"]
