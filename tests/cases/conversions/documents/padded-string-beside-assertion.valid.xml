<r><c> padded </c><c/></r>
