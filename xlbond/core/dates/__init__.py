"""The calendar, business days, day counts and the grid of coupon dates."""
