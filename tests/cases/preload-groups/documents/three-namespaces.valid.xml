<root><item>1</item><p:box xmlns:p="urn:p"><item/></p:box><bag xmlns="urn:q"/></root>
