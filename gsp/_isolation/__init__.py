"""Planning isolation tests: which valves to shut, so that part of a network goes dry."""
