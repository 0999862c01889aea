"""The checks that go with a submission, each passed, warned or failed, with its figures."""
