"""The cell functions that go on where Excel's stop."""
