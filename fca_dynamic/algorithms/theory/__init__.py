"""Any list of rules, without a table. They are kept as lists, so that they can be very wide."""
