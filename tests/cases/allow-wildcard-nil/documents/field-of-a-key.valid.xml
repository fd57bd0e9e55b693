<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><note xsi:nil="true"/><title/></r>
