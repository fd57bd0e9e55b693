<r xmlns:p="urn:p"><p:a/><z/></r>
