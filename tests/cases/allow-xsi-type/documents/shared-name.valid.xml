<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:p="urn:p"><s xsi:type="Circle" r="1"><c/></s><s xsi:type="p:Square" side="1"/><t xsi:type="p:Square" side="1"/></r>
