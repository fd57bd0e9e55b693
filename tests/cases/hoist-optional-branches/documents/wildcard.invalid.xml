<r xmlns:p="urn:p"><p:a/><p:a/><z/></r>
