<r xmlns:q="urn:q"/>
