<root><z/><a1/><a9/></root>
