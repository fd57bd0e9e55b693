<r xmlns:p="urn:p"><b/></r>
