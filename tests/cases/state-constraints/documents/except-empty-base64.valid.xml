<r>YWJj</r>
