<list xmlns:p="urn:p" xmlns:q="urn:q" title="a"><q:item><p:link p:id="a"/></q:item></list>
