"""Printed numbers, agreement rules and ledgers. Knows no paper and no lifetime model."""
