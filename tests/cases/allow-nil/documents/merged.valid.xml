<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><e xsi:nil="true"/><e>1</e></r>
