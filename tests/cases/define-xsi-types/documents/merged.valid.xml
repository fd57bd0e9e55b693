<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><e xsi:type="A" k="a">1</e><e xsi:type="B" k="b"><c/></e></r>
