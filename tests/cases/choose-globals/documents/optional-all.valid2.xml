<r xmlns:q="urn:q"><k/><q:b/></r>
