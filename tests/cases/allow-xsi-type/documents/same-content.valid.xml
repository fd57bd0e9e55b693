<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><s xsi:type="Circle" r="1"><c/><d/></s><t xsi:type="Circle" r="1"><d/><c/></t></r>
