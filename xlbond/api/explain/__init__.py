"""One bond's working: its cash flows, and each step from its inputs to its price."""
