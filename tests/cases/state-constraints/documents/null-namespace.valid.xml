<r plain=""><a/></r>
