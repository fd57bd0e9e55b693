<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><a xsi:nil="false"><c/></a><b/></r>
