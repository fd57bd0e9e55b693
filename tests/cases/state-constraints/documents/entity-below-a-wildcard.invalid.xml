<r xmlns:p="urn:p"><p:a>no name</p:a></r>
