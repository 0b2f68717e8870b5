"""Oracles that bound the best ratio c(S) / (w(A + S) w(B + S)): ilp, lp and sdp."""
