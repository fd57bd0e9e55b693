<r xmlns="urn:m"><svg xmlns="urn:s"><a href="x">y</a></svg></r>
