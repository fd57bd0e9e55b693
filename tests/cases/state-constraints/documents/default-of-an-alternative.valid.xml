<r><c k="x"/><c k="x">text</c><c k="y">1</c></r>
