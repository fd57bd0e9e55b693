<r xmlns:n="urn:p"><j xml:lang="n:a"/></r>
