<root><a1/><a2/><a3/><a4/><a5/><a6/><a8/></root>
