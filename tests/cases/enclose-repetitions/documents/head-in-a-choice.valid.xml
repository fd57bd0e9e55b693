<root><para/><itemized/></root>
